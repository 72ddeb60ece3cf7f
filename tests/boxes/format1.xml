<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score SYSTEM "iscore.dtd">
<!-- Every later release must read this file whole. -->
<score format="1">
  <title>Marée &amp; &lt;vent&gt;</title>
  <composer>Anonymous</composer>
  <date>2026</date>
  <applications>
    <application id="pd">
      <name>Pure Data</name>
      <ip>127.0.0.1</ip>
      <port>3000</port>
    </application>
    <application id="lights">
      <name/>
      <ip>localhost</ip>
      <port>3001</port>
    </application>
  </applications>
  <sounds>
    <sound id="pad">synth amp 0.3</sound>
  </sounds>
  <boxes>
    <box id="s" name="a &quot;structure&quot;" id-application="pd" start-date="1000" duration="8000.5" posy="90" height="40.5" color="teal" image="wave.svg" cursor="cursor" cursor-from="1/4" cursor-to="3">
      <start-message>/open 1 0.5 word "two words" "7" "say ""hi"""</start-message>
      <start-message id-application="lights">/dim 0.25</start-message>
      <start-message id-application="">/ITL/scene/lamp show 1</start-message>
      <end-message/>
      <interaction-points>
        <interaction-point event="0" key="p" strategy="rubato" until="n.end" maximum="2500">
          <control-message>/pedal 1</control-message>
        </interaction-point>
        <interaction-point event="1" strategy="tempo" hurry="1">
          <control-message/>
        </interaction-point>
      </interaction-points>
      <boxes>
        <!-- A third of a second in. -->
        <box id="n" start-date="333.333333" duration="1000" sound="pad" pitch="60.5" velocity="90">
          <end-message>./pad param amp 0.1</end-message>
        </box>
      </boxes>
    </box>
    <box id="t" start-date="9000.5" duration="1000" sound="pad">
      <start-message>localhost:4000/direct</start-message>
    </box>
  </boxes>
  <allen-relations>
    <allen-relation type="met-by">
      <motherbox>t</motherbox>
      <childbox>s</childbox>
    </allen-relation>
  </allen-relations>
  <gaps>
    <gap from="n.end" to="t.start" minimum="500" maximum="20000"/>
    <gap from="start" to="s.start" minimum="250"/>
  </gaps>
  <osc-receiving-port>1999</osc-receiving-port>
</score>
