"""What a display keeps on its disk, and what it asks its player."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image

from pyscore.display.bitmaps import Bitmap
from pyscore.display.following.cache import Cache
from pyscore.display.following.settings import Settings
from pyscore.display.questions import PATIENCE_SECONDS, Questions
from pyscore.layout import Replica
from pyscore.net.display_protocol import Content
from pyscore.net.finder import Found
from pyscore.scene import snapshot
from support.stage import Stage

# Format 1, which later releases must read.
REMEMBERED = """[Desk%2520%25C3%2598]
dark=1
offset=12.5
part="viola, 2"
scene=
service=hall
"""
RECALL = """from pyscore.display.following.settings import Settings
s = Settings({}, "Desk Ø")
choices = (s.choice(what, ["hall", "viola, 2"]) for what in ("part", "service"))
print([s.dark, s.offset, *choices, s.is_decided("scene", [])])"""


def named(data, is_image=False):
    return Content(hashlib.sha256(data).hexdigest(), len(data), is_image)


def test_the_cache_gives_back_only_what_has_its_hash(tmp_path):
    cache, content = Cache(tmp_path / "cache"), named(b"words")
    assert cache.load(content) is None
    assert cache.store(content, [b"wo", b"rms"]) is None
    assert cache.store(content, [b"wo", b"rds"]) == cache.load(content) == "words"
    (tmp_path / "cache" / content.digest).write_bytes(b"worms")
    assert cache.load(content) is None


def test_the_cache_drops_what_was_used_longest_ago_and_nothing_of_anyone_elses(tmp_path):
    cache, files = Cache(tmp_path, largest=30_000), [bytes([65 + number]) * 10_000 for number in range(4)]
    Path("diary.txt").write_bytes(files[0] * 9)
    for age, data in enumerate(files):
        cache.store(named(data), [data])
        os.utime(named(data).digest, (age, age))
        assert cache.load(named(files[0]))
    assert [bool(cache.load(named(data))) for data in files] == [True, False, True, True]
    assert Path("diary.txt").exists()


def test_a_picture_is_shown_although_the_cache_cannot_be_written(tmp_path):
    Image.new("RGB", (8, 6)).save("a.png")
    data = Path("a.png").read_bytes()
    assert Cache(tmp_path / "a.png" / "cache").store(named(data, True), [data]).whole.width() == 8


def test_an_image_that_is_too_large_or_in_another_format_is_not_decoded():
    Image.new("1", (8001, 8000)).save("vast.png")
    Image.new("RGB", (4, 4)).save("a.ppm")
    for data in (
        Path("vast.png").read_bytes(),
        Path("a.ppm").read_bytes(),
        b"<svg width='9' height='9'/>",
        b"?",
    ):
        assert Bitmap(data).whole.isNull()


@pytest.mark.skipif(sys.platform == "win32", reason="its settings are not under XDG_CONFIG_HOME")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (REMEMBERED, [1, 12.5, "viola, 2", "hall", True]),
        (
            REMEMBERED.replace("12.5", "nan").replace("=1\n", "=@Variant(\0\n"),
            [0, 0.0, "viola, 2", "hall", True],
        ),
        ("\0[[[=", [0, 0.0, "", "", False]),
    ],
)
def test_stored_choices_are_read_and_damaged_ones_are_passed_over(text, expected):
    (folder := Path(os.environ["XDG_CONFIG_HOME"], "pyscore")).mkdir(parents=True)
    (folder / "displays.ini").write_text(text)
    assert subprocess.check_output([sys.executable, "-c", RECALL], text=True) == f"{expected}\n"


class Desk:
    """Stands in for a follower, and for its link."""

    def __init__(self, services, script="", has_player=True, **given):
        self.settings, self.link, self.is_live, self.seconds = Settings(given), self, False, 1.0
        self.in_sight = [Found(name, (name, 7000)) for name in services]
        self.playback, self.part, self.scene, self.chosen = SimpleNamespace(replica=Replica()), "", "", None
        self.load(script)
        self.questions = Questions(self, browses=True, has_player=has_player, clock=lambda: self.seconds)

    def load(self, script):
        self.playback.replica.apply(snapshot(Stage(script).score).messages)

    def join(self, name, is_guess):
        self.chosen, self.is_live = name, True

    def asked(self, after=0.0):
        self.seconds += after
        return [(what, options) for what, options, _ in self.questions.open_ones()]


SCENES = "~/a set layer; ~/a part oboe; /ITL/two new; /ITL/two/a set layer; /ITL/empty new"


def test_the_player_is_asked_for_the_service_then_the_scene_then_the_part():
    desk = Desk(["hall", "foyer"], SCENES)
    for what, options in (
        ("service", ["hall", "foyer"]),
        ("scene", ["scene", "two", ""]),
        ("part", ["oboe", ""]),
    ):
        assert desk.asked() == [(what, options)]
        desk.questions.answer(what, options[1])
    assert (desk.asked(), desk.chosen) == ([], "foyer")
    desk.questions.toggle_all()
    assert [what for what, _ in desk.asked(after=1000)] == ["part", "scene", "service"]


def test_with_nobody_there_the_first_service_is_joined_and_the_lists_go_away():
    desk = Desk(["hall", "foyer"], SCENES)
    assert desk.asked()
    assert desk.asked(after=PATIENCE_SECONDS - 1)
    assert (desk.asked(after=2), desk.chosen) == ([], "hall")
    for what in ("scene", "part"):
        assert desk.asked()[0][0] == what
        assert desk.asked(after=PATIENCE_SECONDS) == []
    assert desk.asked() == []


def test_a_list_waits_for_a_player_who_has_touched_it():
    desk = Desk(["hall", "foyer"])
    desk.asked()
    desk.questions.hold()
    assert (len(desk.asked(after=1000)), desk.chosen) == (1, None)


def test_nothing_is_asked_that_has_one_answer_or_was_given_or_comes_up_in_a_performance():
    for desk, service in (
        (Desk(["hall"]), "hall"),
        (Desk(["hall", "foyer"], SCENES, service="loft", scene="two", part="oboe"), "loft"),
        (Desk(["hall", "foyer"], SCENES, has_player=False), "hall"),
    ):
        assert (desk.asked(), desk.asked(), desk.chosen) == ([], [], service)
        desk.load(SCENES)
        assert desk.asked() == []
