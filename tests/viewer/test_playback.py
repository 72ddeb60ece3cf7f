"""From the score through its mirror to a display's replica, with no sockets and no waiting."""

import hashlib
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from benchmarks.watched_display import digest_of
from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.features.music.sheet import sheet_of
from pyscore.layout import Replica
from pyscore.net.display_protocol import FILE, TEXT, Content
from pyscore.net.osc import decode
from pyscore.scene import snapshot, take_changes
from pyscore.script import Message
from pyscore.service.connections.contents import ContentStore
from pyscore.service.connections.feeds import EncodedScore
from pyscore.viewer.cache import MemoryCache
from pyscore.viewer.client import frame_end
from pyscore.viewer.playback import Playback
from support.stage import Stage

LONG = "words " * 400
PAGES = r"'[ c/4 d e f \newPage g a b c \newPage d e f g \newPage a b c d \newPage e f g a ]'"


class Chain:
    def __init__(self, script="", memory=None):
        self.stage, self.seconds = Stage(script), 0.0
        self.contents = ContentStore(lambda: self.seconds)
        self.mirror = EncodedScore(self.contents)
        self.stage.score.changes.wanted = True
        self.mirror.take(snapshot(self.stage.score))
        self.playback = self.join(memory)

    def join(self, memory=None):
        playback = Playback(memory)
        playback.start(0.0, [message for message, _ in decode(self.mirror.snapshot(0.0)[4:])[1:]])
        return playback

    def run(self, script="", until=1.0):
        if script:
            assert not [error for error in self.stage.attempt(script) if "internal error" in error]
        first, *rest = (each for each, _ in decode(self.mirror.take(take_changes(self.stage.score))[4:]))
        self.playback.add(first.args[0], rest)
        self.playback.advance(until)
        return self

    def fetch(self, contents=None, playback=None):
        playback = playback or self.playback
        for content in playback.wants("", "") if contents is None else contents:
            data = self.contents.get(content.digest)
            playback.take_content(content, Bitmap(data) if content.is_image else data.decode())
        playback.advance(1.0)
        return playback

    def value(self, name, key):
        return self.playback.replica.find(f"/ITL/scene/{name}").values[key][0]


ADDRESSES = ["~", "~/a", "~/b", "~/a/k", "~/*"]
METHODS = [
    *(
        "set rect 1 2",
        "set txt a",
        f"set txt '{LONG}'",
        f"write '{LONG}'",
        "write more",
        "set layer",
        "width 3",
    ),
    *("del", "reset", "dx 1", "part oboe", "part", "tempo 60"),
]
steps = st.one_of(
    st.tuples(st.sampled_from(ADDRESSES), st.sampled_from(METHODS)).map(" ".join),
    st.sampled_from(["flush", "fetch", "fetch one"]),
)


@given(st.lists(steps, min_size=10, max_size=40))
def test_an_early_and_a_late_display_both_come_to_equal_the_score_however_contents_arrive(script):
    chain, truth = Chain("~/a set rect 1 1; ~/b set txt b"), Replica()
    for step in script:
        if step.startswith("fetch"):
            chain.fetch(chain.playback.wants("", "")[: 1 if step == "fetch one" else None])
        else:
            chain.run() if step == "flush" else chain.stage.attempt(step)
        assert chain.playback.replica.parts in ([], ["oboe"])
    chain.run()
    truth.apply(snapshot(chain.stage.score).messages)
    for playback in (chain.fetch(), chain.fetch(playback=chain.join())):
        assert digest_of(playback.replica) == digest_of(truth)
        assert playback.is_complete("", "oboe")
        assert playback.replica.parts == truth.parts


def test_an_update_has_the_instant_of_its_change_and_shows_in_the_frame_that_holds_it():
    chain = Chain("~/a set rect 1 1; ~/a watch timeEnter 101/100 2 (~/a x 1); ~/a tempo 240")
    chain.stage.advance(Fraction(3, 2))
    assert chain.run(until=frame_end(0.999)).value("a", "x") == 0
    assert chain.playback.advance(frame_end(1.001))
    assert (chain.value("a", "x"), chain.playback.instant) == (1, 1.01)
    assert not chain.playback.advance(2)


def test_an_object_keeps_its_picture_and_size_until_the_next_has_come_and_all_else_goes_on():
    for name, side in (("old", 40), ("new", 80)):
        Image.new("RGB", (side, side)).save(f"{name}.png")
    old, new = (hashlib.sha256(Path(f"{name}.png").read_bytes()).hexdigest() for name in ("old", "new"))
    chain = Chain("~/a set img old.png; ~/cue set txt wait")
    assert (chain.value("a", "image"), chain.value("a", "width")) == ("", 0.1)
    chain.fetch()
    chain.run("~/a set img new.png; ~/a x 1; ~/cue set txt go")
    assert [chain.value("a", key) for key in ("image", "width", "x")] == [old, 0.1, 1]
    assert chain.value("cue", "text") == "go"
    assert not chain.playback.is_complete("scene", "")
    chain.fetch()
    assert [chain.value("a", key) for key in ("image", "width")] == [new, 0.2]


def test_a_text_that_changes_faster_than_it_travels_is_still_shown():
    chain = Chain(f"~/a set txt '{LONG}'")
    first = chain.playback.wants("", "")
    for _ in range(20):
        chain.run("~/a write more")
    assert len(wanted := chain.playback.wants("", "")) == 2
    assert first[0] in wanted
    chain.fetch(first)
    assert chain.value("a", "text") == LONG


def test_the_pages_to_come_are_fetched_ahead_so_a_turn_waits_for_nothing():
    chain = Chain(f"~/a set gmn {PAGES}; ~/a columns 1")
    for page in (2, 3, 4, 5, 4):
        chain.fetch()
        chain.run(f"~/a page {page}")
        assert (
            chain.value("a", "sheets") == sheet_of(chain.stage.score.find("/ITL/scene/a")).pages[page - 1].svg
        )


def test_large_images_and_pages_to_come_are_fetched_only_for_ones_own_part():
    Image.effect_noise((1200, 1200), 80).save("large.bmp")
    chain = Chain(
        f"~/a set gmn {PAGES}; ~/a columns 1; ~/b set layer; ~/b/photo set img large.bmp; ~/* part oboe"
    )
    assert len(chain.playback.wants("", "horn")) == len(chain.playback.wants("other", "oboe")) == 1
    assert [each.is_image for each in chain.playback.wants("scene", "oboe")] == [False, False, False, True]


def test_the_service_keeps_only_what_the_score_uses_or_has_just_used():
    chain = Chain(f"~/a set txt '{LONG}'; ~/b set txt '{LONG}'")
    [(digest, *_)] = chain.playback.wants("", "")
    for script, seconds, is_kept in (("~/a del", 100, True), ("~/b set txt b", 109, True), ("", 111, False)):
        chain.run(script).seconds = seconds
        assert bool(chain.contents.get(digest)) == is_kept


def test_a_display_forgets_images_that_are_no_longer_shown_and_stops_at_its_limit():
    chain = Chain(memory=MemoryCache(soft_limit=100_000, hard_limit=200_000))
    for shade in range(10):
        Image.new("RGB", (100, 100), (shade, 0, 0)).save(f"{shade}.png")
        chain.run(f"~/a set img {shade}.png").fetch()
        assert list(chain.playback.contents.images) == [chain.value("a", "image")]
    for shade in range(9):
        chain.run(f"~/b{shade} set img {shade}.png").fetch()
    assert (len(chain.playback.contents.images), chain.playback.contents.is_full) == (4, True)


@pytest.mark.parametrize(
    "name",
    [
        (FILE, "../../../etc/passwd", 10),
        (FILE, "/" + "a" * 63, 10),
        (FILE, "a" * 64, -1),
        (FILE, "a" * 64, 2**31 - 1),
        (TEXT, "a" * 64, 10, 1),
        (TEXT, "a" * 64, 10, -2),
        ("/pyscore/ahead", "/ITL/scene/a", "..", 10, "a" * 64, 0.5, "a" * 64),
    ],
)
def test_a_name_or_a_size_that_cannot_be_is_never_asked_for(name):
    playback = Chain("~/a set txt a").playback
    playback.add(0.0, [Message(name[0], name[1:]), Message("/ITL/scene/a", ("text", ""))])
    playback.advance(1.0)
    assert playback.wants("", "") == []
    playback.add(0.0, [Message(TEXT, ("a" * 64, 10, 0)), Message("/ITL/scene/a", ("text", ""))])
    assert playback.wants("", "") == [Content("a" * 64, 10)]


def test_a_tree_too_deep_to_draw_and_updates_that_would_wait_for_ever_are_bounded():
    playback = Playback()
    playback.start(0.0, [Message("/ITL" + "/a" * depth, ("set", "layer")) for depth in range(1, 3000)])
    assert playback.replica.find("/ITL" + "/a" * 64)
    assert not playback.replica.find("/ITL" + "/a" * 65)
    playback.add(1e9, [Message("/ITL/a", ("x", 1.0)), Message("/ITL", ("sync",)), Message("/ITL/a", ())])
    playback.advance(0.0)
    assert (playback.replica.scenes["a"].number("x"), playback.instant) == (1, 0)


def test_of_too_many_waiting_updates_the_oldest_are_shown_early():
    playback = Chain("~/a set layer").playback
    for count in range(1, 5004):
        playback.add(5.0, [Message("/ITL/scene/a", ("x", float(count)))])
    playback.advance(0.0)
    assert playback.replica.find("/ITL/scene/a").number("x") == 3
