import json
import os
import re
import subprocess
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
from PIL import Image

from pyscore.boxes.files.reading import is_piece, read_piece
from pyscore.boxes.files.writing import write_piece
from pyscore.cli import main
from support.audio import write_wav
from support.music import MUSIC
from support.pieces import EXAMPLES, Show, random_piece
from support.programs import require
from support.stage import ROOT, SHARED, needs_shared

DTD = ROOT / "pyscore/boxes/files/iscore.dtd"
FORMAT_1 = Path(__file__).with_name("format1.xml")
RELATION = '<allen-relation type="{}"><motherbox>{}</motherbox><childbox>{}</childbox></allen-relation>'
PLAIN = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE iscore SYSTEM "iscore.dtd">
<score><title>Marée</title>
<applications><application id="x"><ip>127.0.0.1</ip><port>3000</port></application></applications>
<boxes>
<box id="a" id-application="x" start-date="1000" duration="2000"><start-message>/a 1</start-message>
<interaction-points><interaction-point event="0"><control-message>/go
</control-message></interaction-point></interaction-points></box>
<box id="b" id-application="x" start-date="2000" duration="3000"><end-message>/b</end-message></box>
</boxes>
<allen-relations>{}</allen-relations>
<osc-receiving-port>1999</osc-receiving-port></score>
""".format(RELATION.format("overlaps", "a", "b"))


def read(text):
    piece, faults, warnings, _ = read_piece(text if isinstance(text, bytes) else text.encode(), "x.xml")
    assert (faults, warnings) == ([], [])
    return piece


def whole(piece):
    return piece.heading, piece.boxes, piece.dates, set(piece.relations())


def rendered(score, *inputs):
    lines = (json.dumps({"t": t, "address": address, "args": []}) for t, address in inputs)
    Path("in.jsonl").write_text("\n".join(lines))
    assert main(["render", str(score), "--input", "in.jsonl", "--log", "out.jsonl"]) == 0
    return [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]


@needs_shared
@pytest.mark.parametrize(
    ("pedal", "drone", "bells"), [(3.25, (3.25, 7.25), (5.25, 10.25)), (1.5, (1.5, 5.5), (3.5, 8.5))]
)
def test_the_fermata_example(pedal, drone, bells):
    log = rendered(SHARED / "examples/fermata.xml", (pedal, "/pedal"))
    spans = {"drone": drone, "bells": bells, "wind": (3, 3.5)}
    assert {entry["address"]: entry["t"] for entry in log} == {
        f"/{name}/{edge}": t
        for name, span in spans.items()
        for edge, t in zip(("start", "stop"), span, strict=True)
    }
    assert {entry["to"] for entry in log} == {"127.0.0.1:3000"}


def test_render_knows_it_by_its_root_and_runs_to_its_end():
    Path("long.musicxml").write_text(PLAIN.replace('duration="3000"', 'duration="30000"'))
    assert rendered("long.musicxml", (1.5, "/go")) == [
        {"t": 1.5, "address": "/a", "args": [1], "to": "127.0.0.1:3000"},
        {"t": 32.5, "address": "/b", "args": [], "to": "127.0.0.1:3000"},
    ]
    assert not is_piece(MUSIC["musicxml"].encode())
    assert not is_piece(b"<!-- <score> --><!DOCTYPE x [<!ENTITY a '<score>'>]><score-partwise/>")


@pytest.mark.parametrize(
    "changed",
    [
        PLAIN.replace("</boxes>", "").replace("</allen-relations>", "</allen-relations></boxes>"),
        PLAIN.replace("</boxes>", "").replace("</score>", "</boxes></score>"),
        PLAIN.replace("osc-receiving", "receiving"),
        PLAIN.replace('"overlaps"', '" Overlaps"')
        .replace('"1000"', '"1e3"')
        .replace("<motherbox>", "<motherbox>\n "),
        PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace("UTF-8", "UTF-16").encode("utf-16"),
        PLAIN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    ],
)
def test_other_spellings_are_the_same_piece(changed):
    assert is_piece(changed if isinstance(changed, bytes) else changed.encode())
    assert whole(read(changed)) == whole(read(PLAIN))


def test_the_papers_listing_never_closes_its_boxes():
    piece, faults, warnings, _ = read_piece(PLAIN.replace("</boxes>", "").encode(), "x.xml")
    assert (whole(piece), faults) == (whole(read(PLAIN)), [])
    assert [warning[:2] for warning in warnings] == [("</boxes> is missing, and is taken to be here", 12)]


def test_a_file_of_format_1_with_every_extension_is_written_back_as_it_was():
    assert write_piece(read(FORMAT_1.read_bytes())) == FORMAT_1.read_text(encoding="utf-8")


def test_the_score_in_the_manual_is_sound():
    [text] = re.findall("```xml\n(.*?)```", (ROOT / "docs/formats.md").read_text("utf-8"), re.S)
    Path("manual.xml").write_text(text)
    assert [entry["t"] for entry in rendered("manual.xml", (2, "/pedal"))] == [2, 5]


def test_random_pieces_make_the_round_trip():
    for seed in range(150):
        piece = random_piece(Random(seed), interactive=True)
        assert whole(read(write_piece(piece))) == whole(piece), seed


def test_comments_and_what_is_unknown_are_kept():
    text = PLAIN.replace("<score>", '<!--top--><score xmlns:my="urn:my"><my:notes a="1">x<b/>y</my:notes>')
    text = text.replace('<box id="b"', '<!--on b--><box my:mood="&lt;calm&gt;" id="b"')
    piece, faults, warnings, _ = read_piece(text.replace("/go\n", "/go<!--inner-->").encode(), "x.xml")
    assert (faults, [warning.line for warning in warnings]) == ([], [3, 8])
    written = write_piece(piece)
    for kept in (
        "<!--top-->",
        "<!--inner-->",
        'my:mood="&lt;calm&gt;"',
        '<my:notes a="1">x<b />y</my:notes>',
    ):
        assert kept in written
    assert re.search('<!--on b-->\\s*<box id="b"', written)
    assert write_piece(read_piece(written.encode(), "x.xml").piece) == written


def test_boxes_nest_to_any_depth_with_or_without_a_list():
    opening = (f'<box id="b{n}" start-date="1" duration="{5000 - 2 * n}">' for n in range(2000))
    piece = read(f"<score><boxes>{''.join(opening)}{'</box>' * 2000}</boxes></score>")
    assert piece.dates["b1999", 0] == 2000 * 10**6
    assert whole(read(write_piece(piece))) == whole(piece)


def test_the_dtd_accepts_what_is_written_and_bundled_and_not_a_wrong_relation():
    require("xmllint")

    def is_valid(path):
        return not subprocess.run(
            ["xmllint", "--noout", "--nonet", "--dtdvalid", DTD, path], capture_output=True
        ).returncode

    Path("plain.xml").write_text(PLAIN)
    Path("wrong.xml").write_text(PLAIN.replace("overlaps", "beside"))
    assert all(
        map(is_valid, ["plain.xml", FORMAT_1, *EXAMPLES.glob("*.xml"), *SHARED.glob("examples/*.xml")])
    )
    assert not is_valid("wrong.xml")


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (
            'start-date="2000"',
            'start-date="2,5"',
            "9:1: start-date: '2,5' is not a number; write decimals with a point",
        ),
        (' duration="3000"', "", "9:1: <box> needs the attribute duration"),
        ('duration="3000"', 'duration="0"', "9:1: a box starts at 0 or later, lasts 0.001 s or more"),
        ('duration="3000"', 'duration="nan"', "9:1: duration: 'nan' is not a number"),
        ('<box id="b"', '<box id="a"', "9:1: there is a box a already"),
        (
            '<box id="b" id-application="x"',
            '<box id="b" id-application="y"',
            "9:1: id-application: there is no app",
        ),
        ('<box id="b" id-application="x"', '<box id="b"', "9:47: /b has no application to go to"),
        ('<box id="b"', '<box image="no.png" id="b"', "9:1: cannot find no.png"),
        ('<box id="b"', '<box sound="pad" id="b"', "9:1: b cannot sound: there is no sound pad"),
        ("<boxes>", '<sounds><sound id="s">hum</sound></sounds><boxes>', "5:9: incorrect parameters"),
        ("/b<", "b<", "9:66: a message starts with an address"),
        ('event="0"', 'event="2"', "7:21: event: '2' is neither 0 nor 1"),
        ("<childbox>b", "<childbox>z", "11:18: there is no box z"),
        (
            "</allen-relations>",
            RELATION.format("after", "a", "b") + "</allen-relations>",
            "a after b contradicts a overlaps b",
        ),
        (">3000<", ">70000<", "4:15: '70000' is no port"),
        (">1999<", ">x<", "3:1: osc-receiving-port: 'x' is no port"),
        ("</title>", "</titel>", "3:22: malformed XML: mismatched tag"),
        ("<score>", '<score format="2">', "3:1: this score is in format 2, and this pyscore reads format 1"),
        ('"iscore.dtd">', '"iscore.dtd" [<!ENTITY x SYSTEM "secret.txt">]>', "the entity x is refused"),
        ('"iscore.dtd">', '"iscore.dtd" [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>', "the entity b is refused"),
    ],
)
def test_check_names_the_file_the_line_and_the_cause(old, new, fault, capsys):
    Path("bad.xml").write_text(PLAIN.replace(old, new))
    assert main(["check", "bad.xml"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert all(re.match(r"bad.xml:\d+:\d+: ", line) for line in lines)
    assert any(fault in line for line in lines), lines


def test_dates_that_break_a_relation_are_mended_with_a_warning(capsys):
    Path("loose.xml").write_text(PLAIN.replace("overlaps", "meets"))
    assert [entry["t"] for entry in rendered("loose.xml", (1, "/go"))] == [1, 6]
    assert "loose.xml:11:18: warning: the dates do not keep a meets b" in capsys.readouterr().err


def test_a_file_with_a_fault_plays_on_and_is_not_saved_over(tmp_path):
    Path("bad.xml").write_text(text := PLAIN.replace("<childbox>b", "<childbox>z"))
    show = Show(folder=tmp_path)
    assert len(show.refusals("~/p set timeline bad.xml")) == 1
    assert show.do("start").played()["b"] == (2, 5, 5)
    assert "saving over it would lose those parts" in show.refusals("save")[0]
    assert Path("bad.xml").read_text() == text


def test_a_saved_piece_has_its_sounds_and_its_text_as_text(tmp_path):
    show = Show("~/pad set sound sine freq 220; box a 0.1 0.2; with a sound pad", tmp_path)
    show.run("""~/p with a name '<b>&"]]>'; ~/p on a.end (h:9/x '1' 1 1.0 '' 'a "b"' '\\clef'); ~/p save""")
    again = Show(folder=tmp_path, source="p.xml")
    assert again.piece.boxes == show.piece.boxes
    assert again.ask("~/p/pad get") == ["~/p/pad set sound sine freq 220.0"]


def test_saving_spares_other_files_and_a_failure_leaves_the_old_one(tmp_path, monkeypatch):
    Path("tune.xml").write_text(MUSIC["musicxml"])
    Path("p.xml").write_text(PLAIN)
    Path("p.xml").chmod(0o640)
    show = Show("box a 0 1", tmp_path)
    assert "tune.xml holds something else" in show.refusals("save tune.xml")[0]
    assert "p.xml holds something else" in show.refusals("save")[0]
    assert "must end in .xml" in show.refusals("save sounds.py")[0]
    assert "XML cannot hold the character" in show.refusals("title 'a\x01'; save p.xml; undo")[0]

    def fail(_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        assert "No space left" in show.refusals("save p.xml")[0]
    assert (Path("p.xml").read_text(), sorted(os.listdir())) == (PLAIN, ["p.xml", "tune.xml"])
    show.do("save p.xml")
    assert (list(read(Path("p.xml").read_bytes()).boxes), Path("p.xml").stat().st_mode & 0o777) == (
        ["a"],
        0o640,
    )


def test_check_saves_nothing_and_render_does():
    Path("make.inscore").write_text("/ITL/scene/p set timeline; /ITL/scene/p save made.xml;")
    assert (main(["check", "make.inscore"]), Path("made.xml").exists()) == (0, False)
    assert (main(["render", "make.inscore", "--log", "out.jsonl"]), Path("made.xml").exists()) == (0, True)


@pytest.fixture
def dressed():
    Image.new("RGB", (4, 4), "blue").save("sky.png")
    write_wav("a b.wav", [0.0])
    Path("piece.xml").write_text(
        """<score><title>&lt;T&gt;</title><sounds><sound id="tape">file "a b.wav"</sound></sounds><boxes>
        <box id="s" name="&lt;i&gt;&amp;" start-date="1000" duration="3000" color="red">
        <box id="a" start-date="500" duration="1250" image="sky.png" sound="tape"/></box></boxes></score>"""
    )


def test_svg_draws_boxes_to_scale_with_their_images(dressed):
    assert main(["convert", "piece.xml", "piece.svg"]) == 0
    svg = ElementTree.parse("piece.svg").getroot()
    outer, inner = (
        [float(each.get(side)) for side in ("x", "width")]
        for each in svg.findall("{*}rect[@stroke='#ff0000']")
    )
    assert [(inner[0] - outer[0]) / outer[1], inner[1] / outer[1]] == pytest.approx([1 / 6, 5 / 12], abs=1e-4)
    assert {"<T>", "<i>&", "a"} <= {text.text for text in svg.findall("{*}text")}
    assert (
        svg.find("{*}image")
        .get("{http://www.w3.org/1999/xlink}href")
        .startswith("data:image/png;base64,iVBOR")
    )


def test_an_image_that_is_missing_is_a_fault_and_the_rest_is_drawn(dressed, capsys):
    Path("sky.png").unlink()
    assert (main(["convert", "piece.xml", "piece.svg"]), Path("piece.svg").exists()) == (1, True)
    assert "piece.xml:3:9: cannot find sky.png" in capsys.readouterr().err


def test_smil_nests_its_times_as_the_piece_does(dressed):
    assert main(["convert", "piece.xml", "piece.smil"]) == 0
    smil = ElementTree.parse("piece.smil").getroot()
    outer = smil.find("{*}body/{*}par/{*}par")
    times = [[par.get(name) for name in ("title", "begin", "dur")] for par in (outer, outer.find("{*}par"))]
    assert times == [["<i>&", "1s", "3s"], ["a", "0.5s", "1.25s"]]
    assert outer.find("{*}par/{*}audio").get("src") == "a%20b.wav"
    regions = {
        each.get("{http://www.w3.org/XML/1998/namespace}id"): each for each in smil.findall(".//{*}region")
    }
    assert regions[outer.find("{*}par/{*}img").get("region")].get("left") == "37.500%"
