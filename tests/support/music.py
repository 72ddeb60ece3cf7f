"""The same two bars, a half note and a half rest and then a whole note, in each language besides Guido's."""

MUSIC = {
    "musicxml": """<score-partwise version="4.0">
<part-list><score-part id="P"><part-name/></score-part></part-list><part id="P">
<measure number="1"><attributes><divisions>1</divisions><time><beats>4</beats><beat-type>4</beat-type></time>
<clef><sign>G</sign><line>2</line></clef></attributes>
<note><pitch><step>C</step><octave>5</octave></pitch><duration>2</duration><type>half</type></note>
<note><rest/><duration>2</duration><type>half</type></note></measure>
<measure number="2">
<note><pitch><step>G</step><octave>4</octave></pitch><duration>4</duration><type>whole</type></note>
</measure></part></score-partwise>""",
    "mei": """<mei xmlns="http://www.music-encoding.org/ns/mei" meiversion="5.1">
<meiHead><fileDesc><titleStmt><title/></titleStmt><pubStmt/></fileDesc></meiHead><music><body><mdiv><score>
<scoreDef meter.count="4" meter.unit="4"><staffGrp>
<staffDef n="1" lines="5" clef.shape="G" clef.line="2"/></staffGrp></scoreDef><section>
<measure><staff n="1"><layer n="1"><note pname="c" oct="5" dur="2"/><rest dur="2"/></layer></staff></measure>
<measure><staff n="1"><layer n="1"><note pname="g" oct="4" dur="1"/></layer></staff></measure>
</section></score></mdiv></body></music></mei>""",
    "abc": "X:1\nT:Tune\nM:4/4\nL:1/4\nK:C\nc2 z2 | G4 |]\n",
}
