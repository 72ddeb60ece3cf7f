"""No output replaces what the run reads, or a file of another kind; and a score keeps to its folder."""

import json
import os
import shutil
import wave
from pathlib import Path

import pytest
from PIL import Image

from pyscore import Score, ScoreError
from pyscore.cli import main
from pyscore.features.graphics.exporting import PICTURES
from support.audio import write_wav
from support.programs import pyscore
from support.sound import tone
from support.stage import Stage

MUSICXML = '<?xml version="1.0"?>\n<!DOCTYPE score-partwise PUBLIC "a" "b">\n<score-partwise/>'
DRAWING = '<?xml version="1.0"?><!-- sky --><svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'
PIECE = """
~/s set sound file take.wav; ~/i set img photo.png; ~/v set svgf sky.svg; ~/t set txtf words.txt;
~/t watch timeLeave 0 1/8 (~/late set img late.png); ~/t tempo 240; localhost:9/cue;
"""


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def write_script(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text.replace("~", "/ITL/scene"))


@pytest.fixture
def material():
    write_wav("take.wav", tone(440, 0.1, [0.2]))
    for name in ("photo.png", "late.png", "holiday.jpg"):
        Image.new("RGB", (8, 8)).save(name)
    texts = {
        "song.xml": MUSICXML,
        "sky.svg": DRAWING,
        "words.txt": "la",
        "sounds.py": "pass",
        "profile": "mine",
    }
    texts |= {"tune.gmn": "[ c d ]", "take.jsonl": '{"format": 1, "t": 0.0, "address": "/ITL", "args": []}\n'}
    for name, text in texts.items():
        Path(name).write_text(text)
    write_script("piece.inscore", PIECE)
    write_script("other.inscore", "~/a set rect 1 1;")
    os.symlink("take.wav", "soft.wav")
    os.link("take.wav", "hard.wav")
    os.symlink("words.txt", "disguised.png")
    Stage("~/p set timeline; ~/p box b 0 1; ~/p with b image sky.svg; ~/p save boxes.xml")
    return contents()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        *((f"render piece.inscore --wav {name}.wav", "this run reads") for name in ("take", "soft", "hard")),
        ("render piece.inscore --png photo.png", "photo.png: this run reads"),
        ("render piece.inscore --svg sky.svg", "sky.svg: this run reads"),
        ("render piece.inscore --png late.png --log new.jsonl", "late.png: this run reads"),
        ("render other.inscore --wav hard.wav --audio-input take.wav", "named twice"),
        ("render --png other.inscore piece.inscore", "a script, and not a PNG picture"),
        ("render other.inscore --png holiday.jpg", "a JPEG picture, and not a PNG picture"),
        ("render other.inscore --png disguised.png", "a text file, and not a PNG picture"),
        ("render other.inscore --pdf photo.png", "a PNG picture, and not a PDF file"),
        ("render other.inscore --wav song.xml --trust", "a MusicXML file, and not a WAV file"),
        ("render other.inscore --log take.jsonl", "a performance's log, and not a log of cues"),
        ("convert tune.gmn song.xml", "a MusicXML file, and not an interactive score"),
        ("convert boxes.xml sky.svg", "sky.svg: this run reads"),
        ("serve --record take.jsonl --audio none --no-advertise --port {port}", "never overwritten"),
    ],
)
def test_a_command_spares_its_material(material, client, capsys, command, cause):
    words = command.format(port=client.port).split()
    if words[0] == "serve":
        result = pyscore(*words)
        status, errors = result.returncode, result.stderr
    else:
        status, errors = main(words), capsys.readouterr().err
    assert (status, cause in errors) == (1, True), errors
    assert contents() == material


def test_a_command_replaces_its_own_older_outputs(material):
    Path("empty.wav").touch()
    outputs = "--wav empty.wav --log o.jsonl --png o.png --svg o.svg --pdf o.pdf"
    for seconds in (0.5, 0.25):
        assert main(f"render piece.inscore {outputs} --seconds {seconds}".split()) == 0
        for suffix in ("xml", "svg", "smil"):
            assert main(["convert", "tune.gmn", f"tune.{suffix}"]) == 0
    with wave.open("empty.wav") as sound:
        assert sound.getparams()[:4] == (2, 3, 48000, 12000)
    assert json.loads(Path("o.jsonl").read_text())["address"] == "/cue"


def test_a_snapshot_spares_other_files_and_the_pictures_on_show(material, serve, client):
    serve("~/i set img photo.png;")
    for name, cause in (("song.xml", "a MusicXML file"), ("photo.png", "the score shows that picture")):
        result = pyscore("display", f"--connect=127.0.0.1:{client.port}", "--snapshot", name)
        assert (result.returncode, cause in result.stderr) == (1, True), result.stderr
        assert Path(name).read_bytes() == material[Path(name)]


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("~ save piece.inscore", "this run reads"),
        ("~ save x piece.inscore '+'", "this run reads"),
        ("~ save song.xml", "a MusicXML file, and not a saved scene"),
        ("~ save profile", "a text file, and not a saved scene"),
        ("~ export photo.png", "this run reads"),
        ("~/i exportAll disguised.png", "this run reads"),
        ("/ITL/log save words.txt", "this run reads"),
        ("/ITL/log save hard.wav", "this run reads"),
        ("/ITL/log save other.inscore", "a script, and not a text log"),
        ("/ITL/log save sounds.py", "a file of another kind"),
        ("/ITL/log save take.jsonl", "a performance's log"),
        ("~/a set timeline boxes.xml; ~/b set timeline; ~/b save boxes.xml", "this run reads"),
    ],
)
def test_a_message_spares_the_material(material, message, cause):
    [error] = Stage("/ITL load piece.inscore").attempt(message)
    assert cause in error
    assert contents() == material


def test_a_score_cannot_replace_the_next_on_the_command_line(material, capsys):
    write_script("first.inscore", "~ save other.inscore;")
    assert main(["render", "first.inscore", "other.inscore", "--log", "o.jsonl"]) == 1
    assert "other.inscore: this run reads" in capsys.readouterr().err


def test_a_later_run_replaces_what_an_earlier_one_saved():
    exports = "".join(f"~/a export a.{suffix};" for suffix in PICTURES)
    Stage(f"~/a set rect 0.1 0.1; ~ save s.inscore; /ITL/log write 1; /ITL/log save l.txt; {exports}")
    Stage(f"/ITL load s.inscore; ~/a width 0.2; ~ save s.inscore; /ITL/log save l.txt; {exports}")
    assert Stage("/ITL load s.inscore").get("a", "width") == 0.2
    assert (Image.open("a.png").width > 70, Path("l.txt").read_text()) == (True, "")


def test_python_spares_the_material(material):
    score = Score()
    score.sound("take", "file", "take.wav")
    for misuse in (lambda: score.render("soft.wav", seconds=0.1), lambda: score.render("take.jsonl")):
        with pytest.raises(ScoreError, match="give another name"):
            misuse()
    with pytest.raises(ScoreError, match="a MusicXML file"):
        score.timeline("piece").save("song.xml")
    assert contents() == material


@pytest.fixture
def home(material, monkeypatch, tmp_path):
    """The material lies outside the working folder, which is the stranger's."""
    Path("piece").mkdir()
    os.symlink("../words.txt", "piece/link.txt")
    monkeypatch.chdir("piece")
    return lambda: {path: (tmp_path / path).read_bytes() for path in material} == material


@pytest.mark.parametrize(
    "script",
    [
        "/ITL/log save '../profile'",
        "/ITL/log save '../.login'",
        "/ITL/log save '../words.txt'",
        "/ITL/log save link.txt",
        "~ save '../words.txt'",
        "~ save '../other.inscore'",
        "~ save '../other.inscore' '+'",
        "~/p set timeline '../boxes.xml'; ~/p box c 0 1; ~/p save",
        "/ITL rootPath '..'; /ITL/log save words.txt",
        "/ITL rootPath '..'; <?javascript '/ITL/log save words.txt;' ?>",
        "~ watch timeLeave 0 1 (/ITL/log save '../words.txt'); ~ tempo 600",
        "~ watch GO (/ITL/log save words.txt); ~ save '../t.inscore'; /ITL load '../t.inscore'; ~ event GO",
    ],
)
def test_a_score_file_keeps_to_its_folder(home, capsys, script):
    write_script("stranger.inscore", f"/ITL/log write theirs; {script};")
    assert main(["render", "stranger.inscore", "--log", "o.jsonl"]) == 1
    assert "--trust" in capsys.readouterr().err
    assert home()
    assert not Path("../.login").exists()


def test_so_do_a_log_an_interactive_score_and_a_cue_to_the_service_itself(home, serve, client, capsys):
    Path("in.jsonl").write_text(json.dumps({"t": 0, "address": "/ITL/log", "args": ["save", "../words.txt"]}))
    Stage("~/p set timeline; ~/p box b 0 1; ~/p on b.start (/ITL/log save '../words.txt'); ~/p save p.xml")
    shutil.copy("../other.inscore", ".")
    for options in ("other.inscore --input in.jsonl", "p.xml"):
        assert main(f"render {options} --log o.jsonl".split()) == 1
        assert "--trust" in capsys.readouterr().err
    service = serve(f"localhost:{client.port}/ITL/log save '../../beyond';")
    service.expect("the name must end in .txt or .log outside the score's folder")
    assert home()


def test_outside_it_a_score_may_replace_saved_scenes_pictures_and_logs(home):
    saves = "~ save '../s.inscore'; ~/a export '../photo.png'; /ITL/log save '../run.log'; ~ save own.name;"
    for word in ("first", "second"):
        write_script("stranger.inscore", f"~/a set txt {word}; /ITL/log write {word}; {saves}")
        assert main(["render", "stranger.inscore", "--log", "o.jsonl"]) == 0
    assert all("second" in Path(name).read_text() for name in ("../s.inscore", "../run.log", "own.name"))
    assert Image.open("../photo.png").size != (8, 8)


def test_trust_lifts_the_limit_and_the_user_never_has_it(home):
    write_script("stranger.inscore", "/ITL/log write theirs; /ITL/log save '../profile';")
    assert (main(["check", "stranger.inscore"]), main(["check", "stranger.inscore", "--trust"])) == (1, 0)
    with pytest.raises(ScoreError, match="--trust"):
        Score().load("stranger.inscore")
    assert home()
    assert main(["render", "stranger.inscore", "--log", "o.jsonl", "--trust"]) == 0
    assert Path("../profile").read_text() == "theirs\n"
    Path("../profile").unlink()
    Score(trust=True).load("stranger.inscore")
    Stage("/ITL/log write mine; /ITL/log save '../words.txt'")
    assert [Path("..", name).read_text() for name in ("profile", "words.txt")] == ["theirs\n", "mine\n"]
