import os
import shutil
from pathlib import Path

import pytest
import soundfile
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from PIL import Image

from pyscore.features.builtin import KINDS
from pyscore.layout import Replica
from pyscore.scene import Origin, snapshot
from pyscore.script import Message, parse
from support.contents import BY_NAME, CONTENT, write_files
from support.stage import Stage

REMOTE = Origin("192.0.2.7", confined=True)
NAMES = st.sampled_from(["a", "b", "é-1", "a/k", "a/k/deep"])
ADDRESSES = st.builds("/ITL/{}/{}".format, st.sampled_from(["scene", "scene", "two"]), NAMES)
TEXTS = st.text(st.sampled_from("\\\"'\r\n;#$(*é a"), max_size=6)
FLOATS = st.one_of(st.floats(-4, 4), st.floats(-1e30, 1e30), st.sampled_from([0.5, 1, 2]))
VALUES = {
    "f": st.tuples(FLOATS | st.sampled_from(["0.5sw", "-1sh"])),
    "f f": st.tuples(FLOATS, FLOATS),
    "i": st.tuples(st.integers(0, 99)),
    "i i i i?": st.tuples(*[st.integers(0, 255)] * 4),
    "0/1": st.tuples(st.integers(0, 1)),
    "time": st.tuples(st.integers(-9, 99), st.integers(1, 24)),
}
ROWS = {name: row for kind in KINDS.values() for name, row in kind.attributes.items()}
SETTINGS = st.sampled_from(sorted(ROWS)).flatmap(
    lambda name: (st.just(BY_NAME[name]) if name in BY_NAME else VALUES[ROWS[name].signature]).map(
        lambda values: (name, *values)
    )
)


def scripted(*scripts):
    return st.sampled_from([next(parse(f"/x {each};")).args for each in scripts])


MAKING = st.one_of(
    scripted(*(f"set {kind} {CONTENT[kind]}" for kind in KINDS if kind != "timeline")),
    scripted(
        "set gmn expr(seq &a [e])",
        "set pianoroll expr(par [c] [g])",
        "set rect 1sw 0.5",
        "set sound file hush.wav",
    ),
    TEXTS.map(lambda text: ("set", "txt", text)),
)
OTHERS = scripted(
    *(
        "dy 0.25",
        "push",
        "pop",
        "del",
        "write e",
        "expr reeval",
        "voiceColor 2 red",
        "map system",
        "vdate 50",
    ),
    *("alias '/p' 'x[0,127]' y", "param amp 0.1", "follow b", "analyse rms level", "clock", "dhue 40"),
    "map '([0.1, 0.7[ [-1., 1.[) ([0/1, 1/3[)'",
    "map named '([0, 2[ [0, 1[) ([0/1, 1/4[)'",
    "watch timeEnter 1000 1 2001 2 (/ITL/scene/$self x '$date%f', host:9/cue 1 1. 'a b')",
    "watch+ mouseDown (./k watch GO (/ITL/scene/a color red, /ITL/scene/b pop))",
    "watch keyDown '\"' (patch:/key '$1')",
)
OF_CONTAINERS = [
    *(
        "sync a b",
        "sync b a syncTop hv absolute",
        "sync k:named *",
        "a/debug map 2",
        "signal/wave 0.5 0.25 -1.",
    ),
    *(
        "signal/wave size 3",
        "signal/wave default 0.5",
        "signal/all set wave 'wave * 2' 0.5",
        "signal/wave alias '/w'",
    ),
    *(
        "signal connect wave 'a:rotatex[0,90]'",
        "signal/wave follow a 0 1",
        "fileWatcher watch words.txt (/ITL hello)",
    ),
]
STEPS = st.one_of(
    st.builds(Message, ADDRESSES, MAKING),
    st.builds(Message, ADDRESSES | st.sampled_from(["/ITL/scene", "/ITL/*/*"]), SETTINGS),
    st.builds(Message, ADDRESSES | st.just("/ITL/*/*"), SETTINGS | OTHERS),
    st.builds(Message, st.just("/ITL/*/*"), OTHERS),
    st.builds(Message, ADDRESSES, TEXTS.map(lambda text: ("watch", "GO", f"/odd {text}", text))),
    st.sampled_from([next(parse(f"/ITL/scene/{each};")) for each in OF_CONTAINERS]),
)
QUERIES = ("*", "stack", "expr", "exprTree", "text", "voiceColor", "param", "follow", "analyse", "vdate")


def all_that_can_be_seen(stage):
    """What `get` tells, and what a display is given. Floats have 9 digits."""
    score, replies = stage.score, []
    replica = Replica()
    replica.apply(snapshot(score).messages)
    for node in score.root.descendants():
        replies += score.ask(Message(node.address, ("get", *QUERIES)))
        own = [
            "sync get",
            "signal get",
            "signal get connect",
            "signal/* get size default follow",
            "debug get",
        ]
        for query in [*own, *["fileWatcher get"] * (node is node.scene)]:
            replies += sorted(score.ask(next(parse(f"{node.address}/{query};"))), key=str)
        values = replica.find(node.address).values
        overruled = [key for key in ("x", "y", "width", "height") if values[f"{key}Share"][1]]
        overruled += ["width", "height", "fit"] * (
            node.kind.has_natural_size and bool({"width", "height"} & {*overruled})
        )
        drawn = {
            *node.kind.attributes,
            "text",
            "image",
            "sheets",
            "maps",
            "traces",
            "syncOffset",
            "mouse",
            "keys",
        }
        replies += [
            Message(node.address, (key, *values[key]))
            for key in sorted(drawn & values.keys())
            if key not in overruled
        ]
    return [
        (each.address, *(float(f"{value:.9g}") if isinstance(value, float) else value for value in each.args))
        for each in replies
    ]


@settings(
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
    max_examples=int(os.environ.get("EXAMPLES", 120)),
)
@given(st.lists(MAKING, min_size=3, max_size=3), st.lists(STEPS, min_size=10, max_size=40))
def test_a_saved_score_loads_as_the_same_score(tmp_path, firsts, steps):
    write_files(tmp_path)
    stage = Stage("/ITL/two new; ~/signal/wave size 4; /ITL/two/signal/wave size 4", tmp_path)
    making = (
        Message(f"/ITL/scene/{name}", args) for name, args in zip(("a", "b", "a/k"), firsts, strict=True)
    )
    for message in (*making, *steps):
        stage.score.receive(message)
    assert not [error for error in stage.errors if "internal error" in error]
    stage.errors.clear()
    stage.run("/ITL save all.inscore")
    loaded = Stage(folder=tmp_path)
    errors = loaded.attempt("/ITL load all.inscore")
    assert [
        error
        for error in errors
        if not any(word in error for word in ("mapping is missing", "has no signal"))
    ] == []
    assert all_that_can_be_seen(loaded) == all_that_can_be_seen(stage)


def test_loading_restores_a_scene_that_has_changed_since():
    stage = Stage("~/a set rect 1 1; ~/b set rect 1 1; ~/a watch x (out/moved); ~ save s.inscore")
    before = all_that_can_be_seen(stage)
    stage.run(
        "~/a color red; ~/a watch GO (/x); ~/sync a b; ~/b alias /p; "
        "~/b map '([0., 1.[ [0., 1.[) ([0/1, 1/1[)'"
    )
    assert all_that_can_be_seen(stage.run("/ITL load s.inscore")) == before
    assert stage.heard() == []


def test_chosen_attributes_are_saved_and_a_plus_adds_to_the_file():
    Stage(
        "~/a set rect 1 1; ~/a/k set layer; ~/a x 0.5; ~/a save x s.inscore; ~/a/k save scale s.inscore '+'"
    )
    assert Path("s.inscore").read_text().splitlines()[1:] == [
        "/ITL/scene/a x 0.5;",
        "/ITL/scene/a/k x 0.0;",
        "/ITL/scene/a/k scale 1.0;",
    ]


def test_paths_are_relative_to_the_saved_file_so_that_the_piece_can_move(tmp_path):
    for folder in ("piece/art", "piece/saves"):
        Path(folder).mkdir(parents=True)
    Image.new("RGB", (40, 40)).save("piece/art/dot é.png")
    soundfile.write("piece/hush.wav", [0.0], 8000)
    Stage(
        "~/a set img 'art/dot é.png'; ~/s set sound file hush.wav; ~ save saves/s.inscore", tmp_path / "piece"
    )
    shutil.move("piece", "moved")
    assert Stage("/ITL load moved/saves/s.inscore").ask("~ get") == [
        '~/a set img "../art/dot é.png"',
        '~/s set sound file "../hush.wav"',
    ]


def test_a_save_that_fails_leaves_the_former_file_and_no_other(monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    stage = Stage("~/a set rect 1 1; ~ save s.inscore; ~/a x 1")
    former = Path("s.inscore").read_bytes()
    monkeypatch.setattr(os, "fsync", full_disk)
    assert "No space left on device" in stage.attempt("~ save s.inscore")[0]
    assert (Path("s.inscore").read_bytes(), os.listdir()) == (former, ["s.inscore"])


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("~ save ../s.inscore", "only in the piece's folder"),
        ("~ export ../s.png", "only in the piece's folder"),
        ("/ITL/log save ../s.txt", "only in the piece's folder"),
        ("~ save sounds.py", "must end in .inscore"),
        ("~ save main.inscore '+'", "may not replace a file from before this run"),
    ],
)
def test_another_machine_writes_only_its_own_files_in_the_piece(piece, message, cause):
    stage = piece({"main.inscore": "kept"})
    assert cause in stage.attempt(message, REMOTE)[0]
    assert stage.attempt("~ save own.inscore; ~ save own.inscore", REMOTE) == []
    assert sorted(map(str, Path().rglob("*.*"))) == ["piece/main.inscore", "piece/own.inscore"]
    assert Path("piece/main.inscore").read_text() == "kept"


def test_a_scene_in_format_1_opens_whole():
    stage = Stage(f"/ITL load '{Path(__file__).with_name('format1.inscore')}'")
    assert stage.ask("~ get count; ~/title get text; ~/cursor get date y tempo; ~/sync get") == [
        "~ count 4",
        '~/title text "a \\"b\\" c\\"',
        "~/cursor date 2 8",
        '~/cursor y "-1sh"',
        "~/cursor tempo 0.0",
        "~/sync cursor tune syncTop",
    ]
    stage.run("/fader 127; ~/theme set gmn [g]; ~/tune expr reeval; ~/title pop; ~/title event GO")
    assert stage.ask("~/cursor get x; ~/tune get") == ["~/cursor x 1.0", '~/tune set gmn "[ g1/4 e ]"']
    assert stage.heard() == ["pushed 1"]


def test_faulty_music_is_saved_as_it_was_written_and_is_one_error_when_loaded():
    stage, loaded = Stage(), Stage()
    assert len(stage.attempt("~/a set pianorollstream '[ c d ]e'; ~/a keyboard 1; ~ save s.inscore")) == 1
    [error] = loaded.attempt("/ITL load s.inscore")
    assert "expected nothing after the end of the score" in error
    assert (loaded.score.find("/ITL/scene/a").content.written, loaded.get("a", "keyboard")) == ("[ c d ]e", 1)
