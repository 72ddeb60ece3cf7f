<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE score SYSTEM "iscore.dtd">
<!-- The score of figure 2 in A. Allombert, "Un format de partitions interactives" (2008), with sounds of
     our own. The piece itself is the structure S1. E2 waits for the space bar, a click or /control, and
     after 6 seconds goes by itself. The end of E1, and S2 with E3 inside it, all wait with it. -->
<score format="1">
  <title>S1</title>
  <composer>after Allombert, figure 2</composer>
  <sounds>
    <sound id="low">synth freq 110 amp 0.45 attack 0.8 release 1.2 brightness 0.35</sound>
    <sound id="high">fm freq 330 ratio 2 index 1.2 amp 0.2 attack 0.01 release 1</sound>
    <sound id="air">noise color pink low 400 high 1600 amp 0.35 attack 1.5 release 1.5</sound>
    <sound id="bell">fm freq 880 ratio 3.5 index 2 amp 0.25 attack 0.003 decay 2.5 release 0.5</sound>
  </sounds>
  <boxes>
    <box id="E1" start-date="500" duration="5000" posy="92" height="16" sound="low"/>
    <box id="E2" start-date="3000" duration="4500" posy="64" height="16" sound="high">
      <interaction-points>
        <interaction-point event="0" maximum="6000">
          <control-message>/control</control-message>
        </interaction-point>
      </interaction-points>
    </box>
    <box id="S2" start-date="9000" duration="5000" posy="40" height="34" sound="air">
      <boxes>
        <box id="E3" start-date="1500" duration="2500" posy="80" height="60" sound="bell"/>
      </boxes>
    </box>
  </boxes>
  <allen-relations>
    <allen-relation type="overlaps"><motherbox>E1</motherbox><childbox>E2</childbox></allen-relation>
    <allen-relation type="before"><motherbox>E2</motherbox><childbox>S2</childbox></allen-relation>
  </allen-relations>
  <osc-receiving-port>1999</osc-receiving-port>
</score>
