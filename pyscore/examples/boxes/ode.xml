<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score SYSTEM "iscore.dtd">
<score format="1">
  <title>Ode to Joy</title>
  <composer>Beethoven</composer>
  <date/>
  <applications/>
  <sounds>
    <sound id="part1">synth amp 0.369</sound>
    <sound id="part2">synth amp 0.369</sound>
  </sounds>
  <boxes>
    <box id="taps" name="Taps: Tune" start-date="0" duration="35556" posy="100" height="11">
      <boxes>
        <box id="tap-1" name="1" start-date="0" duration="556" posy="72" height="72" cursor="cursor" cursor-from="0" cursor-to="1/4">
          <interaction-points>
            <interaction-point event="0" key="space">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-2" name="2" start-date="556" duration="555" posy="72" height="72" cursor="cursor" cursor-from="1/4" cursor-to="1/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-3" name="3" start-date="1111" duration="556" posy="72" height="72" cursor="cursor" cursor-from="1/2" cursor-to="3/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-4" name="4" start-date="1667" duration="555" posy="72" height="72" cursor="cursor" cursor-from="3/4" cursor-to="1">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-5" name="5" start-date="2222" duration="556" posy="72" height="72" cursor="cursor" cursor-from="1" cursor-to="5/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-6" name="6" start-date="2778" duration="555" posy="72" height="72" cursor="cursor" cursor-from="5/4" cursor-to="3/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-7" name="7" start-date="3333" duration="556" posy="72" height="72" cursor="cursor" cursor-from="3/2" cursor-to="7/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-8" name="8" start-date="3889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="7/4" cursor-to="2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-9" name="9" start-date="4444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="2" cursor-to="9/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-10" name="10" start-date="5000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="9/4" cursor-to="5/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-11" name="11" start-date="5556" duration="555" posy="72" height="72" cursor="cursor" cursor-from="5/2" cursor-to="11/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-12" name="12" start-date="6111" duration="556" posy="72" height="72" cursor="cursor" cursor-from="11/4" cursor-to="3">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-13" name="13" start-date="6667" duration="833" posy="72" height="72" cursor="cursor" cursor-from="3" cursor-to="27/8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-14" name="14" start-date="7500" duration="278" posy="72" height="72" cursor="cursor" cursor-from="27/8" cursor-to="7/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-15" name="15" start-date="7778" duration="1111" posy="72" height="72" cursor="cursor" cursor-from="7/2" cursor-to="4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-16" name="16" start-date="8889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="4" cursor-to="17/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-17" name="17" start-date="9444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="17/4" cursor-to="9/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-18" name="18" start-date="10000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="9/2" cursor-to="19/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-19" name="19" start-date="10556" duration="555" posy="72" height="72" cursor="cursor" cursor-from="19/4" cursor-to="5">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-20" name="20" start-date="11111" duration="556" posy="72" height="72" cursor="cursor" cursor-from="5" cursor-to="21/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-21" name="21" start-date="11667" duration="555" posy="72" height="72" cursor="cursor" cursor-from="21/4" cursor-to="11/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-22" name="22" start-date="12222" duration="556" posy="72" height="72" cursor="cursor" cursor-from="11/2" cursor-to="23/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-23" name="23" start-date="12778" duration="555" posy="72" height="72" cursor="cursor" cursor-from="23/4" cursor-to="6">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-24" name="24" start-date="13333" duration="556" posy="72" height="72" cursor="cursor" cursor-from="6" cursor-to="25/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-25" name="25" start-date="13889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="25/4" cursor-to="13/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-26" name="26" start-date="14444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="13/2" cursor-to="27/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-27" name="27" start-date="15000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="27/4" cursor-to="7">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-28" name="28" start-date="15556" duration="833" posy="72" height="72" cursor="cursor" cursor-from="7" cursor-to="59/8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-29" name="29" start-date="16389" duration="278" posy="72" height="72" cursor="cursor" cursor-from="59/8" cursor-to="15/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-30" name="30" start-date="16667" duration="1111" posy="72" height="72" cursor="cursor" cursor-from="15/2" cursor-to="8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-31" name="31" start-date="17778" duration="555" posy="72" height="72" cursor="cursor" cursor-from="8" cursor-to="33/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-32" name="32" start-date="18333" duration="556" posy="72" height="72" cursor="cursor" cursor-from="33/4" cursor-to="17/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-33" name="33" start-date="18889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="17/2" cursor-to="35/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-34" name="34" start-date="19444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="35/4" cursor-to="9">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-35" name="35" start-date="20000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="9" cursor-to="37/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-36" name="36" start-date="20556" duration="277" posy="72" height="72" cursor="cursor" cursor-from="37/4" cursor-to="75/8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-37" name="37" start-date="20833" duration="278" posy="72" height="72" cursor="cursor" cursor-from="75/8" cursor-to="19/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-38" name="38" start-date="21111" duration="556" posy="72" height="72" cursor="cursor" cursor-from="19/2" cursor-to="39/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-39" name="39" start-date="21667" duration="555" posy="72" height="72" cursor="cursor" cursor-from="39/4" cursor-to="10">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-40" name="40" start-date="22222" duration="556" posy="72" height="72" cursor="cursor" cursor-from="10" cursor-to="41/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-41" name="41" start-date="22778" duration="278" posy="72" height="72" cursor="cursor" cursor-from="41/4" cursor-to="83/8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-42" name="42" start-date="23056" duration="277" posy="72" height="72" cursor="cursor" cursor-from="83/8" cursor-to="21/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-43" name="43" start-date="23333" duration="556" posy="72" height="72" cursor="cursor" cursor-from="21/2" cursor-to="43/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-44" name="44" start-date="23889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="43/4" cursor-to="11">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-45" name="45" start-date="24444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="11" cursor-to="45/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-46" name="46" start-date="25000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="45/4" cursor-to="23/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-47" name="47" start-date="25556" duration="1111" posy="72" height="72" cursor="cursor" cursor-from="23/2" cursor-to="12">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-48" name="48" start-date="26667" duration="555" posy="72" height="72" cursor="cursor" cursor-from="12" cursor-to="49/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-49" name="49" start-date="27222" duration="556" posy="72" height="72" cursor="cursor" cursor-from="49/4" cursor-to="25/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-50" name="50" start-date="27778" duration="555" posy="72" height="72" cursor="cursor" cursor-from="25/2" cursor-to="51/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-51" name="51" start-date="28333" duration="556" posy="72" height="72" cursor="cursor" cursor-from="51/4" cursor-to="13">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-52" name="52" start-date="28889" duration="555" posy="72" height="72" cursor="cursor" cursor-from="13" cursor-to="53/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-53" name="53" start-date="29444" duration="556" posy="72" height="72" cursor="cursor" cursor-from="53/4" cursor-to="27/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-54" name="54" start-date="30000" duration="556" posy="72" height="72" cursor="cursor" cursor-from="27/2" cursor-to="55/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-55" name="55" start-date="30556" duration="555" posy="72" height="72" cursor="cursor" cursor-from="55/4" cursor-to="14">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-56" name="56" start-date="31111" duration="556" posy="72" height="72" cursor="cursor" cursor-from="14" cursor-to="57/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-57" name="57" start-date="31667" duration="555" posy="72" height="72" cursor="cursor" cursor-from="57/4" cursor-to="29/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-58" name="58" start-date="32222" duration="556" posy="72" height="72" cursor="cursor" cursor-from="29/2" cursor-to="59/4">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-59" name="59" start-date="32778" duration="555" posy="72" height="72" cursor="cursor" cursor-from="59/4" cursor-to="15">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-60" name="60" start-date="33333" duration="834" posy="72" height="72" cursor="cursor" cursor-from="15" cursor-to="123/8">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-61" name="61" start-date="34167" duration="277" posy="72" height="72" cursor="cursor" cursor-from="123/8" cursor-to="31/2">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
        <box id="tap-62" name="62" start-date="34444" duration="1112" posy="72" height="72" cursor="cursor" cursor-from="31/2" cursor-to="16">
          <interaction-points>
            <interaction-point event="0" key="space" strategy="tempo" hurry="1">
              <control-message>/tap</control-message>
            </interaction-point>
          </interaction-points>
        </box>
      </boxes>
    </box>
    <box id="part1" name="Tune" start-date="0" duration="35556" posy="87" height="41.5">
      <boxes>
        <box id="part1-1" name="F#4" start-date="0" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-2" name="F#4" start-date="556" duration="555" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-3" name="G4" start-date="1111" duration="556" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-4" name="A4" start-date="1667" duration="555" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-5" name="A4" start-date="2222" duration="556" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-6" name="G4" start-date="2778" duration="555" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-7" name="F#4" start-date="3333" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-8" name="E4" start-date="3889" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-9" name="D4" start-date="4444" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-10" name="D4" start-date="5000" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-11" name="E4" start-date="5556" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-12" name="F#4" start-date="6111" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-13" name="F#4" start-date="6667" duration="833" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-14" name="E4" start-date="7500" duration="278" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-15" name="E4" start-date="7778" duration="1111" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-16" name="F#4" start-date="8889" duration="555" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-17" name="F#4" start-date="9444" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-18" name="G4" start-date="10000" duration="556" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-19" name="A4" start-date="10556" duration="555" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-20" name="A4" start-date="11111" duration="556" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-21" name="G4" start-date="11667" duration="555" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-22" name="F#4" start-date="12222" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-23" name="E4" start-date="12778" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-24" name="D4" start-date="13333" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-25" name="D4" start-date="13889" duration="555" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-26" name="E4" start-date="14444" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-27" name="F#4" start-date="15000" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-28" name="E4" start-date="15556" duration="833" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-29" name="D4" start-date="16389" duration="278" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-30" name="D4" start-date="16667" duration="1111" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-31" name="E4" start-date="17778" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-32" name="E4" start-date="18333" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-33" name="F#4" start-date="18889" duration="555" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-34" name="D4" start-date="19444" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-35" name="E4" start-date="20000" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-36" name="F#4" start-date="20556" duration="277" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-37" name="G4" start-date="20833" duration="278" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-38" name="F#4" start-date="21111" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-39" name="D4" start-date="21667" duration="555" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-40" name="E4" start-date="22222" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-41" name="F#4" start-date="22778" duration="278" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-42" name="G4" start-date="23056" duration="277" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-43" name="F#4" start-date="23333" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-44" name="E4" start-date="23889" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-45" name="D4" start-date="24444" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-46" name="E4" start-date="25000" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-47" name="A3" start-date="25556" duration="1111" posy="14.29" height="14.29" sound="part1" pitch="57" velocity="96"/>
        <box id="part1-48" name="F#4" start-date="26667" duration="555" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-49" name="F#4" start-date="27222" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-50" name="G4" start-date="27778" duration="555" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-51" name="A4" start-date="28333" duration="556" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-52" name="A4" start-date="28889" duration="555" posy="100" height="14.29" sound="part1" pitch="69" velocity="96"/>
        <box id="part1-53" name="G4" start-date="29444" duration="556" posy="85.71" height="14.29" sound="part1" pitch="67" velocity="96"/>
        <box id="part1-54" name="F#4" start-date="30000" duration="556" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-55" name="E4" start-date="30556" duration="555" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-56" name="D4" start-date="31111" duration="556" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-57" name="D4" start-date="31667" duration="555" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-58" name="E4" start-date="32222" duration="556" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-59" name="F#4" start-date="32778" duration="555" posy="78.57" height="14.29" sound="part1" pitch="66" velocity="96"/>
        <box id="part1-60" name="E4" start-date="33333" duration="834" posy="64.29" height="14.29" sound="part1" pitch="64" velocity="96"/>
        <box id="part1-61" name="D4" start-date="34167" duration="277" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
        <box id="part1-62" name="D4" start-date="34444" duration="1112" posy="50" height="14.29" sound="part1" pitch="62" velocity="96"/>
      </boxes>
    </box>
    <box id="part2" name="Harp" start-date="0" duration="35556" posy="43.5" height="41.5">
      <boxes>
        <box id="part2-1" name="D3" start-date="0" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-2" name="A3" start-date="278" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-3" name="D4" start-date="556" duration="277" posy="100" height="7.69" sound="part2" pitch="62" velocity="64"/>
        <box id="part2-4" name="A3" start-date="833" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-5" name="D3" start-date="1111" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-6" name="A3" start-date="1389" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-7" name="D4" start-date="1667" duration="277" posy="100" height="7.69" sound="part2" pitch="62" velocity="64"/>
        <box id="part2-8" name="A3" start-date="1944" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-9" name="C#3" start-date="2222" duration="278" posy="50" height="7.69" sound="part2" pitch="49" velocity="64"/>
        <box id="part2-10" name="A3" start-date="2500" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-11" name="C#4" start-date="2778" duration="278" posy="96.15" height="7.69" sound="part2" pitch="61" velocity="64"/>
        <box id="part2-12" name="A3" start-date="3056" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-13" name="A2" start-date="3333" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-14" name="E3" start-date="3611" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-15" name="A3" start-date="3889" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-16" name="E3" start-date="4167" duration="277" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-17" name="B2" start-date="4444" duration="278" posy="42.31" height="7.69" sound="part2" pitch="47" velocity="64"/>
        <box id="part2-18" name="F#3" start-date="4722" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-19" name="B3" start-date="5000" duration="278" posy="88.46" height="7.69" sound="part2" pitch="59" velocity="64"/>
        <box id="part2-20" name="F#3" start-date="5278" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-21" name="A2" start-date="5556" duration="277" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-22" name="F#3" start-date="5833" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-23" name="A3" start-date="6111" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-24" name="F#3" start-date="6389" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-25" name="A2" start-date="6667" duration="277" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-26" name="F#3" start-date="6944" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-27" name="A3" start-date="7222" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-28" name="F#3" start-date="7500" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-29" name="A2" start-date="7778" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-30" name="E3" start-date="8056" duration="277" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-31" name="G3" start-date="8333" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-32" name="E3" start-date="8611" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-33" name="D3" start-date="8889" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-34" name="A3" start-date="9167" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-35" name="D4" start-date="9444" duration="278" posy="100" height="7.69" sound="part2" pitch="62" velocity="64"/>
        <box id="part2-36" name="A3" start-date="9722" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-37" name="D3" start-date="10000" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-38" name="A3" start-date="10278" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-39" name="C4" start-date="10556" duration="277" posy="92.31" height="7.69" sound="part2" pitch="60" velocity="64"/>
        <box id="part2-40" name="A3" start-date="10833" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-41" name="B2" start-date="11111" duration="278" posy="42.31" height="7.69" sound="part2" pitch="47" velocity="64"/>
        <box id="part2-42" name="G3" start-date="11389" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-43" name="B3" start-date="11667" duration="277" posy="88.46" height="7.69" sound="part2" pitch="59" velocity="64"/>
        <box id="part2-44" name="G3" start-date="11944" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-45" name="G2" start-date="12222" duration="278" posy="26.92" height="7.69" sound="part2" pitch="43" velocity="64"/>
        <box id="part2-46" name="D3" start-date="12500" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-47" name="B3" start-date="12778" duration="278" posy="88.46" height="7.69" sound="part2" pitch="59" velocity="64"/>
        <box id="part2-48" name="D3" start-date="13056" duration="277" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-49" name="A2" start-date="13333" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-50" name="F#3" start-date="13611" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-51" name="A3" start-date="13889" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-52" name="F#3" start-date="14167" duration="277" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-53" name="A2" start-date="14444" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-54" name="E3" start-date="14722" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-55" name="A3" start-date="15000" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-56" name="F#3" start-date="15278" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-57" name="A2" start-date="15556" duration="277" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-58" name="E3" start-date="15833" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-59" name="G3" start-date="16111" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-60" name="E3" start-date="16389" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-61" name="D3" start-date="16667" duration="277" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-62" name="A3" start-date="16944" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-63" name="D4" start-date="17222" duration="556" posy="100" height="7.69" sound="part2" pitch="62" velocity="64"/>
        <box id="part2-64" name="A2" start-date="17778" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-65" name="E3" start-date="18056" duration="277" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-66" name="A3" start-date="18333" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-67" name="E3" start-date="18611" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-68" name="A2" start-date="18889" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-69" name="F#3" start-date="19167" duration="277" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-70" name="A3" start-date="19444" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-71" name="F#3" start-date="19722" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-72" name="A2" start-date="20000" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-73" name="E3" start-date="20278" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-74" name="A3" start-date="20556" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-75" name="E3" start-date="20833" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-76" name="A2" start-date="21111" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-77" name="F#3" start-date="21389" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-78" name="A3" start-date="21667" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-79" name="F#3" start-date="21944" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-80" name="A2" start-date="22222" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-81" name="E3" start-date="22500" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-82" name="A3" start-date="22778" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-83" name="E3" start-date="23056" duration="277" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-84" name="Bb2" start-date="23333" duration="278" posy="38.46" height="7.69" sound="part2" pitch="46" velocity="64"/>
        <box id="part2-85" name="F#3" start-date="23611" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-86" name="Bb3" start-date="23889" duration="278" posy="84.62" height="7.69" sound="part2" pitch="58" velocity="64"/>
        <box id="part2-87" name="F#3" start-date="24167" duration="277" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-88" name="B2" start-date="24444" duration="278" posy="42.31" height="7.69" sound="part2" pitch="47" velocity="64"/>
        <box id="part2-89" name="F#3" start-date="24722" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-90" name="E3" start-date="25000" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-91" name="Ab3" start-date="25278" duration="278" posy="76.92" height="7.69" sound="part2" pitch="56" velocity="64"/>
        <box id="part2-92" name="A2" start-date="25556" duration="277" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-93" name="E3" start-date="25833" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-94" name="C#3" start-date="26111" duration="278" posy="50" height="7.69" sound="part2" pitch="49" velocity="64"/>
        <box id="part2-95" name="A2" start-date="26389" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-96" name="D3" start-date="26667" duration="277" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-97" name="A3" start-date="26944" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-98" name="D4" start-date="27222" duration="278" posy="100" height="7.69" sound="part2" pitch="62" velocity="64"/>
        <box id="part2-99" name="A3" start-date="27500" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-100" name="D3" start-date="27778" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-101" name="A3" start-date="28056" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-102" name="C4" start-date="28333" duration="278" posy="92.31" height="7.69" sound="part2" pitch="60" velocity="64"/>
        <box id="part2-103" name="A3" start-date="28611" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-104" name="B2" start-date="28889" duration="278" posy="42.31" height="7.69" sound="part2" pitch="47" velocity="64"/>
        <box id="part2-105" name="G3" start-date="29167" duration="277" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-106" name="B3" start-date="29444" duration="278" posy="88.46" height="7.69" sound="part2" pitch="59" velocity="64"/>
        <box id="part2-107" name="G3" start-date="29722" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-108" name="G2" start-date="30000" duration="278" posy="26.92" height="7.69" sound="part2" pitch="43" velocity="64"/>
        <box id="part2-109" name="D3" start-date="30278" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-110" name="B3" start-date="30556" duration="277" posy="88.46" height="7.69" sound="part2" pitch="59" velocity="64"/>
        <box id="part2-111" name="D3" start-date="30833" duration="278" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-112" name="A2" start-date="31111" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-113" name="F#3" start-date="31389" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-114" name="A3" start-date="31667" duration="277" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-115" name="F#3" start-date="31944" duration="278" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-116" name="A2" start-date="32222" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-117" name="E3" start-date="32500" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-118" name="A3" start-date="32778" duration="278" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-119" name="F#3" start-date="33056" duration="277" posy="69.23" height="7.69" sound="part2" pitch="54" velocity="64"/>
        <box id="part2-120" name="A2" start-date="33333" duration="278" posy="34.62" height="7.69" sound="part2" pitch="45" velocity="64"/>
        <box id="part2-121" name="E3" start-date="33611" duration="278" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-122" name="G3" start-date="33889" duration="278" posy="73.08" height="7.69" sound="part2" pitch="55" velocity="64"/>
        <box id="part2-123" name="E3" start-date="34167" duration="277" posy="61.54" height="7.69" sound="part2" pitch="52" velocity="64"/>
        <box id="part2-124" name="A3" start-date="34444" duration="1112" posy="80.77" height="7.69" sound="part2" pitch="57" velocity="64"/>
        <box id="part2-125" name="D3" start-date="34444" duration="1112" posy="53.85" height="7.69" sound="part2" pitch="50" velocity="64"/>
        <box id="part2-126" name="D2" start-date="34444" duration="1112" posy="7.69" height="7.69" sound="part2" pitch="38" velocity="64"/>
      </boxes>
    </box>
  </boxes>
  <allen-relations>
    <allen-relation type="meets">
      <motherbox>tap-1</motherbox>
      <childbox>tap-2</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-2</motherbox>
      <childbox>tap-3</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-3</motherbox>
      <childbox>tap-4</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-4</motherbox>
      <childbox>tap-5</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-5</motherbox>
      <childbox>tap-6</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-6</motherbox>
      <childbox>tap-7</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-7</motherbox>
      <childbox>tap-8</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-8</motherbox>
      <childbox>tap-9</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-9</motherbox>
      <childbox>tap-10</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-10</motherbox>
      <childbox>tap-11</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-11</motherbox>
      <childbox>tap-12</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-12</motherbox>
      <childbox>tap-13</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-13</motherbox>
      <childbox>tap-14</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-14</motherbox>
      <childbox>tap-15</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-15</motherbox>
      <childbox>tap-16</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-16</motherbox>
      <childbox>tap-17</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-17</motherbox>
      <childbox>tap-18</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-18</motherbox>
      <childbox>tap-19</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-19</motherbox>
      <childbox>tap-20</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-20</motherbox>
      <childbox>tap-21</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-21</motherbox>
      <childbox>tap-22</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-22</motherbox>
      <childbox>tap-23</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-23</motherbox>
      <childbox>tap-24</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-24</motherbox>
      <childbox>tap-25</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-25</motherbox>
      <childbox>tap-26</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-26</motherbox>
      <childbox>tap-27</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-27</motherbox>
      <childbox>tap-28</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-28</motherbox>
      <childbox>tap-29</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-29</motherbox>
      <childbox>tap-30</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-30</motherbox>
      <childbox>tap-31</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-31</motherbox>
      <childbox>tap-32</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-32</motherbox>
      <childbox>tap-33</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-33</motherbox>
      <childbox>tap-34</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-34</motherbox>
      <childbox>tap-35</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-35</motherbox>
      <childbox>tap-36</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-36</motherbox>
      <childbox>tap-37</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-37</motherbox>
      <childbox>tap-38</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-38</motherbox>
      <childbox>tap-39</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-39</motherbox>
      <childbox>tap-40</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-40</motherbox>
      <childbox>tap-41</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-41</motherbox>
      <childbox>tap-42</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-42</motherbox>
      <childbox>tap-43</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-43</motherbox>
      <childbox>tap-44</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-44</motherbox>
      <childbox>tap-45</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-45</motherbox>
      <childbox>tap-46</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-46</motherbox>
      <childbox>tap-47</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-47</motherbox>
      <childbox>tap-48</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-48</motherbox>
      <childbox>tap-49</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-49</motherbox>
      <childbox>tap-50</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-50</motherbox>
      <childbox>tap-51</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-51</motherbox>
      <childbox>tap-52</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-52</motherbox>
      <childbox>tap-53</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-53</motherbox>
      <childbox>tap-54</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-54</motherbox>
      <childbox>tap-55</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-55</motherbox>
      <childbox>tap-56</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-56</motherbox>
      <childbox>tap-57</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-57</motherbox>
      <childbox>tap-58</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-58</motherbox>
      <childbox>tap-59</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-59</motherbox>
      <childbox>tap-60</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-60</motherbox>
      <childbox>tap-61</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>tap-61</motherbox>
      <childbox>tap-62</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-1</motherbox>
      <childbox>part1-2</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-2</motherbox>
      <childbox>part1-3</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-3</motherbox>
      <childbox>part1-4</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-4</motherbox>
      <childbox>part1-5</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-5</motherbox>
      <childbox>part1-6</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-6</motherbox>
      <childbox>part1-7</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-7</motherbox>
      <childbox>part1-8</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-8</motherbox>
      <childbox>part1-9</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-9</motherbox>
      <childbox>part1-10</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-10</motherbox>
      <childbox>part1-11</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-11</motherbox>
      <childbox>part1-12</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-12</motherbox>
      <childbox>part1-13</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-13</motherbox>
      <childbox>part1-14</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-14</motherbox>
      <childbox>part1-15</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-15</motherbox>
      <childbox>part1-16</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-16</motherbox>
      <childbox>part1-17</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-17</motherbox>
      <childbox>part1-18</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-18</motherbox>
      <childbox>part1-19</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-19</motherbox>
      <childbox>part1-20</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-20</motherbox>
      <childbox>part1-21</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-21</motherbox>
      <childbox>part1-22</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-22</motherbox>
      <childbox>part1-23</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-23</motherbox>
      <childbox>part1-24</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-24</motherbox>
      <childbox>part1-25</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-25</motherbox>
      <childbox>part1-26</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-26</motherbox>
      <childbox>part1-27</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-27</motherbox>
      <childbox>part1-28</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-28</motherbox>
      <childbox>part1-29</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-29</motherbox>
      <childbox>part1-30</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-30</motherbox>
      <childbox>part1-31</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-31</motherbox>
      <childbox>part1-32</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-32</motherbox>
      <childbox>part1-33</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-33</motherbox>
      <childbox>part1-34</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-34</motherbox>
      <childbox>part1-35</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-35</motherbox>
      <childbox>part1-36</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-36</motherbox>
      <childbox>part1-37</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-37</motherbox>
      <childbox>part1-38</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-38</motherbox>
      <childbox>part1-39</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-39</motherbox>
      <childbox>part1-40</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-40</motherbox>
      <childbox>part1-41</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-41</motherbox>
      <childbox>part1-42</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-42</motherbox>
      <childbox>part1-43</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-43</motherbox>
      <childbox>part1-44</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-44</motherbox>
      <childbox>part1-45</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-45</motherbox>
      <childbox>part1-46</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-46</motherbox>
      <childbox>part1-47</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-47</motherbox>
      <childbox>part1-48</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-48</motherbox>
      <childbox>part1-49</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-49</motherbox>
      <childbox>part1-50</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-50</motherbox>
      <childbox>part1-51</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-51</motherbox>
      <childbox>part1-52</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-52</motherbox>
      <childbox>part1-53</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-53</motherbox>
      <childbox>part1-54</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-54</motherbox>
      <childbox>part1-55</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-55</motherbox>
      <childbox>part1-56</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-56</motherbox>
      <childbox>part1-57</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-57</motherbox>
      <childbox>part1-58</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-58</motherbox>
      <childbox>part1-59</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-59</motherbox>
      <childbox>part1-60</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-60</motherbox>
      <childbox>part1-61</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part1-61</motherbox>
      <childbox>part1-62</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-1</motherbox>
      <childbox>part2-2</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-2</motherbox>
      <childbox>part2-3</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-3</motherbox>
      <childbox>part2-4</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-4</motherbox>
      <childbox>part2-5</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-5</motherbox>
      <childbox>part2-6</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-6</motherbox>
      <childbox>part2-7</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-7</motherbox>
      <childbox>part2-8</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-8</motherbox>
      <childbox>part2-9</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-9</motherbox>
      <childbox>part2-10</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-10</motherbox>
      <childbox>part2-11</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-11</motherbox>
      <childbox>part2-12</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-12</motherbox>
      <childbox>part2-13</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-13</motherbox>
      <childbox>part2-14</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-14</motherbox>
      <childbox>part2-15</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-15</motherbox>
      <childbox>part2-16</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-16</motherbox>
      <childbox>part2-17</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-17</motherbox>
      <childbox>part2-18</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-18</motherbox>
      <childbox>part2-19</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-19</motherbox>
      <childbox>part2-20</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-20</motherbox>
      <childbox>part2-21</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-21</motherbox>
      <childbox>part2-22</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-22</motherbox>
      <childbox>part2-23</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-23</motherbox>
      <childbox>part2-24</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-24</motherbox>
      <childbox>part2-25</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-25</motherbox>
      <childbox>part2-26</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-26</motherbox>
      <childbox>part2-27</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-27</motherbox>
      <childbox>part2-28</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-28</motherbox>
      <childbox>part2-29</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-29</motherbox>
      <childbox>part2-30</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-30</motherbox>
      <childbox>part2-31</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-31</motherbox>
      <childbox>part2-32</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-32</motherbox>
      <childbox>part2-33</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-33</motherbox>
      <childbox>part2-34</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-34</motherbox>
      <childbox>part2-35</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-35</motherbox>
      <childbox>part2-36</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-36</motherbox>
      <childbox>part2-37</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-37</motherbox>
      <childbox>part2-38</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-38</motherbox>
      <childbox>part2-39</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-39</motherbox>
      <childbox>part2-40</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-40</motherbox>
      <childbox>part2-41</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-41</motherbox>
      <childbox>part2-42</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-42</motherbox>
      <childbox>part2-43</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-43</motherbox>
      <childbox>part2-44</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-44</motherbox>
      <childbox>part2-45</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-45</motherbox>
      <childbox>part2-46</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-46</motherbox>
      <childbox>part2-47</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-47</motherbox>
      <childbox>part2-48</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-48</motherbox>
      <childbox>part2-49</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-49</motherbox>
      <childbox>part2-50</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-50</motherbox>
      <childbox>part2-51</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-51</motherbox>
      <childbox>part2-52</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-52</motherbox>
      <childbox>part2-53</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-53</motherbox>
      <childbox>part2-54</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-54</motherbox>
      <childbox>part2-55</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-55</motherbox>
      <childbox>part2-56</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-56</motherbox>
      <childbox>part2-57</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-57</motherbox>
      <childbox>part2-58</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-58</motherbox>
      <childbox>part2-59</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-59</motherbox>
      <childbox>part2-60</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-60</motherbox>
      <childbox>part2-61</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-61</motherbox>
      <childbox>part2-62</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-62</motherbox>
      <childbox>part2-63</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-63</motherbox>
      <childbox>part2-64</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-64</motherbox>
      <childbox>part2-65</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-65</motherbox>
      <childbox>part2-66</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-66</motherbox>
      <childbox>part2-67</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-67</motherbox>
      <childbox>part2-68</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-68</motherbox>
      <childbox>part2-69</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-69</motherbox>
      <childbox>part2-70</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-70</motherbox>
      <childbox>part2-71</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-71</motherbox>
      <childbox>part2-72</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-72</motherbox>
      <childbox>part2-73</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-73</motherbox>
      <childbox>part2-74</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-74</motherbox>
      <childbox>part2-75</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-75</motherbox>
      <childbox>part2-76</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-76</motherbox>
      <childbox>part2-77</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-77</motherbox>
      <childbox>part2-78</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-78</motherbox>
      <childbox>part2-79</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-79</motherbox>
      <childbox>part2-80</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-80</motherbox>
      <childbox>part2-81</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-81</motherbox>
      <childbox>part2-82</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-82</motherbox>
      <childbox>part2-83</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-83</motherbox>
      <childbox>part2-84</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-84</motherbox>
      <childbox>part2-85</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-85</motherbox>
      <childbox>part2-86</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-86</motherbox>
      <childbox>part2-87</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-87</motherbox>
      <childbox>part2-88</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-88</motherbox>
      <childbox>part2-89</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-89</motherbox>
      <childbox>part2-90</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-90</motherbox>
      <childbox>part2-91</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-91</motherbox>
      <childbox>part2-92</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-92</motherbox>
      <childbox>part2-93</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-93</motherbox>
      <childbox>part2-94</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-94</motherbox>
      <childbox>part2-95</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-95</motherbox>
      <childbox>part2-96</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-96</motherbox>
      <childbox>part2-97</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-97</motherbox>
      <childbox>part2-98</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-98</motherbox>
      <childbox>part2-99</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-99</motherbox>
      <childbox>part2-100</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-100</motherbox>
      <childbox>part2-101</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-101</motherbox>
      <childbox>part2-102</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-102</motherbox>
      <childbox>part2-103</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-103</motherbox>
      <childbox>part2-104</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-104</motherbox>
      <childbox>part2-105</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-105</motherbox>
      <childbox>part2-106</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-106</motherbox>
      <childbox>part2-107</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-107</motherbox>
      <childbox>part2-108</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-108</motherbox>
      <childbox>part2-109</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-109</motherbox>
      <childbox>part2-110</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-110</motherbox>
      <childbox>part2-111</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-111</motherbox>
      <childbox>part2-112</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-112</motherbox>
      <childbox>part2-113</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-113</motherbox>
      <childbox>part2-114</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-114</motherbox>
      <childbox>part2-115</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-115</motherbox>
      <childbox>part2-116</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-116</motherbox>
      <childbox>part2-117</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-117</motherbox>
      <childbox>part2-118</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-118</motherbox>
      <childbox>part2-119</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-119</motherbox>
      <childbox>part2-120</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-120</motherbox>
      <childbox>part2-121</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-121</motherbox>
      <childbox>part2-122</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-122</motherbox>
      <childbox>part2-123</childbox>
    </allen-relation>
    <allen-relation type="meets">
      <motherbox>part2-123</motherbox>
      <childbox>part2-124</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>part2-124</motherbox>
      <childbox>part2-125</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>part2-125</motherbox>
      <childbox>part2-126</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-1</motherbox>
      <childbox>part1-1</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-2</motherbox>
      <childbox>part1-2</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-3</motherbox>
      <childbox>part1-3</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-4</motherbox>
      <childbox>part1-4</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-5</motherbox>
      <childbox>part1-5</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-6</motherbox>
      <childbox>part1-6</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-7</motherbox>
      <childbox>part1-7</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-8</motherbox>
      <childbox>part1-8</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-9</motherbox>
      <childbox>part1-9</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-10</motherbox>
      <childbox>part1-10</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-11</motherbox>
      <childbox>part1-11</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-12</motherbox>
      <childbox>part1-12</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-13</motherbox>
      <childbox>part1-13</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-14</motherbox>
      <childbox>part1-14</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-15</motherbox>
      <childbox>part1-15</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-16</motherbox>
      <childbox>part1-16</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-17</motherbox>
      <childbox>part1-17</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-18</motherbox>
      <childbox>part1-18</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-19</motherbox>
      <childbox>part1-19</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-20</motherbox>
      <childbox>part1-20</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-21</motherbox>
      <childbox>part1-21</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-22</motherbox>
      <childbox>part1-22</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-23</motherbox>
      <childbox>part1-23</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-24</motherbox>
      <childbox>part1-24</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-25</motherbox>
      <childbox>part1-25</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-26</motherbox>
      <childbox>part1-26</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-27</motherbox>
      <childbox>part1-27</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-28</motherbox>
      <childbox>part1-28</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-29</motherbox>
      <childbox>part1-29</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-30</motherbox>
      <childbox>part1-30</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-31</motherbox>
      <childbox>part1-31</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-32</motherbox>
      <childbox>part1-32</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-33</motherbox>
      <childbox>part1-33</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-34</motherbox>
      <childbox>part1-34</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-35</motherbox>
      <childbox>part1-35</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-36</motherbox>
      <childbox>part1-36</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-37</motherbox>
      <childbox>part1-37</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-38</motherbox>
      <childbox>part1-38</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-39</motherbox>
      <childbox>part1-39</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-40</motherbox>
      <childbox>part1-40</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-41</motherbox>
      <childbox>part1-41</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-42</motherbox>
      <childbox>part1-42</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-43</motherbox>
      <childbox>part1-43</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-44</motherbox>
      <childbox>part1-44</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-45</motherbox>
      <childbox>part1-45</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-46</motherbox>
      <childbox>part1-46</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-47</motherbox>
      <childbox>part1-47</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-48</motherbox>
      <childbox>part1-48</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-49</motherbox>
      <childbox>part1-49</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-50</motherbox>
      <childbox>part1-50</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-51</motherbox>
      <childbox>part1-51</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-52</motherbox>
      <childbox>part1-52</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-53</motherbox>
      <childbox>part1-53</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-54</motherbox>
      <childbox>part1-54</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-55</motherbox>
      <childbox>part1-55</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-56</motherbox>
      <childbox>part1-56</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-57</motherbox>
      <childbox>part1-57</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-58</motherbox>
      <childbox>part1-58</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-59</motherbox>
      <childbox>part1-59</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-60</motherbox>
      <childbox>part1-60</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-61</motherbox>
      <childbox>part1-61</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-62</motherbox>
      <childbox>part1-62</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-1</motherbox>
      <childbox>part2-1</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-1</motherbox>
      <childbox>part2-2</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-2</motherbox>
      <childbox>part2-3</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-2</motherbox>
      <childbox>part2-4</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-3</motherbox>
      <childbox>part2-5</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-3</motherbox>
      <childbox>part2-6</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-4</motherbox>
      <childbox>part2-7</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-4</motherbox>
      <childbox>part2-8</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-5</motherbox>
      <childbox>part2-9</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-5</motherbox>
      <childbox>part2-10</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-6</motherbox>
      <childbox>part2-11</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-6</motherbox>
      <childbox>part2-12</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-7</motherbox>
      <childbox>part2-13</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-7</motherbox>
      <childbox>part2-14</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-8</motherbox>
      <childbox>part2-15</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-8</motherbox>
      <childbox>part2-16</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-9</motherbox>
      <childbox>part2-17</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-9</motherbox>
      <childbox>part2-18</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-10</motherbox>
      <childbox>part2-19</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-10</motherbox>
      <childbox>part2-20</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-11</motherbox>
      <childbox>part2-21</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-11</motherbox>
      <childbox>part2-22</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-12</motherbox>
      <childbox>part2-23</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-12</motherbox>
      <childbox>part2-24</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-13</motherbox>
      <childbox>part2-25</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-13</motherbox>
      <childbox>part2-26</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-13</motherbox>
      <childbox>part2-27</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-14</motherbox>
      <childbox>part2-28</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-15</motherbox>
      <childbox>part2-29</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-15</motherbox>
      <childbox>part2-30</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-15</motherbox>
      <childbox>part2-31</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-15</motherbox>
      <childbox>part2-32</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-16</motherbox>
      <childbox>part2-33</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-16</motherbox>
      <childbox>part2-34</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-17</motherbox>
      <childbox>part2-35</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-17</motherbox>
      <childbox>part2-36</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-18</motherbox>
      <childbox>part2-37</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-18</motherbox>
      <childbox>part2-38</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-19</motherbox>
      <childbox>part2-39</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-19</motherbox>
      <childbox>part2-40</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-20</motherbox>
      <childbox>part2-41</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-20</motherbox>
      <childbox>part2-42</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-21</motherbox>
      <childbox>part2-43</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-21</motherbox>
      <childbox>part2-44</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-22</motherbox>
      <childbox>part2-45</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-22</motherbox>
      <childbox>part2-46</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-23</motherbox>
      <childbox>part2-47</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-23</motherbox>
      <childbox>part2-48</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-24</motherbox>
      <childbox>part2-49</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-24</motherbox>
      <childbox>part2-50</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-25</motherbox>
      <childbox>part2-51</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-25</motherbox>
      <childbox>part2-52</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-26</motherbox>
      <childbox>part2-53</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-26</motherbox>
      <childbox>part2-54</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-27</motherbox>
      <childbox>part2-55</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-27</motherbox>
      <childbox>part2-56</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-28</motherbox>
      <childbox>part2-57</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-28</motherbox>
      <childbox>part2-58</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-28</motherbox>
      <childbox>part2-59</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-29</motherbox>
      <childbox>part2-60</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-30</motherbox>
      <childbox>part2-61</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-30</motherbox>
      <childbox>part2-62</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-30</motherbox>
      <childbox>part2-63</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-31</motherbox>
      <childbox>part2-64</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-31</motherbox>
      <childbox>part2-65</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-32</motherbox>
      <childbox>part2-66</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-32</motherbox>
      <childbox>part2-67</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-33</motherbox>
      <childbox>part2-68</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-33</motherbox>
      <childbox>part2-69</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-34</motherbox>
      <childbox>part2-70</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-34</motherbox>
      <childbox>part2-71</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-35</motherbox>
      <childbox>part2-72</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-35</motherbox>
      <childbox>part2-73</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-36</motherbox>
      <childbox>part2-74</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-37</motherbox>
      <childbox>part2-75</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-38</motherbox>
      <childbox>part2-76</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-38</motherbox>
      <childbox>part2-77</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-39</motherbox>
      <childbox>part2-78</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-39</motherbox>
      <childbox>part2-79</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-40</motherbox>
      <childbox>part2-80</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-40</motherbox>
      <childbox>part2-81</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-41</motherbox>
      <childbox>part2-82</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-42</motherbox>
      <childbox>part2-83</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-43</motherbox>
      <childbox>part2-84</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-43</motherbox>
      <childbox>part2-85</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-44</motherbox>
      <childbox>part2-86</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-44</motherbox>
      <childbox>part2-87</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-45</motherbox>
      <childbox>part2-88</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-45</motherbox>
      <childbox>part2-89</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-46</motherbox>
      <childbox>part2-90</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-46</motherbox>
      <childbox>part2-91</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-47</motherbox>
      <childbox>part2-92</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-47</motherbox>
      <childbox>part2-93</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-47</motherbox>
      <childbox>part2-94</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-47</motherbox>
      <childbox>part2-95</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-48</motherbox>
      <childbox>part2-96</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-48</motherbox>
      <childbox>part2-97</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-49</motherbox>
      <childbox>part2-98</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-49</motherbox>
      <childbox>part2-99</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-50</motherbox>
      <childbox>part2-100</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-50</motherbox>
      <childbox>part2-101</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-51</motherbox>
      <childbox>part2-102</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-51</motherbox>
      <childbox>part2-103</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-52</motherbox>
      <childbox>part2-104</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-52</motherbox>
      <childbox>part2-105</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-53</motherbox>
      <childbox>part2-106</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-53</motherbox>
      <childbox>part2-107</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-54</motherbox>
      <childbox>part2-108</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-54</motherbox>
      <childbox>part2-109</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-55</motherbox>
      <childbox>part2-110</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-55</motherbox>
      <childbox>part2-111</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-56</motherbox>
      <childbox>part2-112</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-56</motherbox>
      <childbox>part2-113</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-57</motherbox>
      <childbox>part2-114</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-57</motherbox>
      <childbox>part2-115</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-58</motherbox>
      <childbox>part2-116</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-58</motherbox>
      <childbox>part2-117</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-59</motherbox>
      <childbox>part2-118</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-59</motherbox>
      <childbox>part2-119</childbox>
    </allen-relation>
    <allen-relation type="started-by">
      <motherbox>tap-60</motherbox>
      <childbox>part2-120</childbox>
    </allen-relation>
    <allen-relation type="contains">
      <motherbox>tap-60</motherbox>
      <childbox>part2-121</childbox>
    </allen-relation>
    <allen-relation type="finished-by">
      <motherbox>tap-60</motherbox>
      <childbox>part2-122</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-61</motherbox>
      <childbox>part2-123</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-62</motherbox>
      <childbox>part2-124</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-62</motherbox>
      <childbox>part2-125</childbox>
    </allen-relation>
    <allen-relation type="equals">
      <motherbox>tap-62</motherbox>
      <childbox>part2-126</childbox>
    </allen-relation>
  </allen-relations>
</score>
