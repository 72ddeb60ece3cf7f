"""Parts, page turns and the conductor's orders, on the logical clock."""

import pytest

from pyscore import Score, ScoreError
from pyscore.features.ensemble.roster import MOST_SEATS, roster_of
from support.stage import ROOT, Stage

PAGES = r"'[ c/1 \newPage d \newPage e \newPage f \newPage g ]'"
DESKS = f"""~/oboe set gmn {PAGES}; ~/oboe part oboe; ~/oboe columns 1; ~/all set gmn {PAGES};
~/box set layer; ~/box part horn; ~/box/horn set gmn {PAGES}; ~/box/horn columns 1"""


def seen(stage, part=""):
    return [placed.item.address.removeprefix("/ITL/scene/") for placed in stage.frame(part=part).placed]


def pages(stage):
    return [stage.get(name, "page") for name in ("oboe", "box/horn", "all")]


def test_an_object_is_seen_by_its_parts_and_takes_its_children_and_slaves_along():
    stage = Stage("""~/title set txt a; ~/winds set txt b; ~/winds part oboe horn; ~/oboe set rect 1 1;
        ~/oboe part oboe; ~/oboe/mark set txt c; ~/cursor set rect 0.1 0.1; ~/sync cursor oboe""")
    assert seen(stage, "oboe") == ["title", "winds", "oboe", "oboe/mark", "cursor"]
    assert seen(stage, "horn") == ["title", "winds"]
    assert seen(stage) == seen(stage, "tuba") == ["title"]
    assert seen(stage.run("~ part horn")) == ["title", "winds"]
    assert seen(stage.run("~/winds part; ~/cursor part horn"), "oboe") == [
        "title",
        "winds",
        "oboe",
        "oboe/mark",
    ]
    assert seen(stage, "tuba") == ["title", "winds"]


def test_a_part_may_be_a_number_as_pd_sends_it_or_have_an_accent_as_macos_spells_it():
    stage = Stage("~/a set txt a; ~/a part 1. 'flu\u0302te'")
    assert seen(stage, "1") == seen(stage, "flûte") == ["a"]


def test_parts_in_python(tmp_path):
    score = Score()
    mark = score.rect("mark", 1, 1, part="oboe")
    assert mark.part == ("oboe",)
    mark.part = ["horn", "tuba"]
    score.render("none.png")
    score.render("horn.png", part="horn")
    assert (tmp_path / "none.png").read_bytes() != (tmp_path / "horn.png").read_bytes()
    with pytest.raises(ScoreError, match="there is no part oboe; the score has: horn, tuba"):
        score.render("a.png", part="oboe")


def test_a_turn_moves_the_players_own_music_or_else_everyones_and_stops_at_the_ends():
    stage = Stage(DESKS)
    assert pages(stage.run("~ turn 1 oboe; ~ turn 1 oboe; ~ turn 1 horn")) == [3, 2, 1]
    assert pages(stage.run("~ turn 1 tuba")) == [3, 2, 3]
    assert pages(stage.run("~ turn 1; ~ turn 1; ~ turn -1 horn; ~ turn -1 horn")) == [3, 1, 5]
    assert pages(stage.run("~ part oboe; ~ turn 1")) == [4, 1, 5]


def test_a_score_can_watch_turns():
    stage = Stage(f"{DESKS}; ~ watch turn (out/turn '$1' '$2'); ~/oboe watch page (out/page '$1')")
    assert sorted(stage.run("~ turn 1 oboe").heard()) == ["page 2", "turn 1 oboe"]


def test_an_early_turn_outlasts_a_change_of_tempo_but_not_a_jump():
    stage = Stage(f"{DESKS}; ~/c set rect 1 1; ~/oboe follow c; ~/c tempo 240")
    assert pages(stage.advance(0.5).run("~ turn 1 oboe; ~/c tempo 120"))[0] == 2
    assert pages(stage.run("~/c date 0"))[0] == 1
    assert pages(stage.run("~ turn 1 oboe; ~ turn 1 oboe").advance(2.6))[0] == 2
    assert pages(stage.run("~/c tempo 0; ~ turn 1 oboe; ~/c tempo 60"))[0] == 2


def test_a_mistyped_order_warns_the_sender():
    stage = Stage()
    assert stage.read("/ITL display desk part cello; ~/a set rect 1 1; ~/a part flute cello") == []
    roster_of(stage.score).seat("desk").state = "present"
    for order, warning in [
        ("desk part celo", "there is no part celo for the display desk; the score has: flute, cello"),
        ("desk scene sceen", "there is no scene sceen for the display desk; the score has: scene"),
        ("dsek part cello", "no display named dsek has come, so the order waits; did you mean desk?"),
    ]:
        assert stage.attempt(f"/ITL display {order}") == [f"<script>:1:1: warning: {warning}"]


def test_orders_wait_for_a_display_that_has_not_come():
    stage = Stage("/ITL display Desk part viola; /ITL display Beamer offset 30; /ITL display * dark 1")
    assert stage.ask("/ITL get displays")[0] == '/ITL displays Desk awaited "" viola 0.0 0.0 0.0'
    assert roster_of(stage.score).seats["Beamer"].orders == {"offset": 30.0, "dark": 1}
    assert stage.attempt("/ITL display Desk flash")[0].endswith("warning: no display named Desk is here")
    for number in range(MOST_SEATS + 5):
        roster_of(stage.score).seat(str(number))
    assert len(roster_of(stage.score).seats) == MOST_SEATS
    assert "Desk" in roster_of(stage.score).seats


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("/ITL display Desk", "the name of a display is expected"),
        ("/ITL display Desk explode", "'explode' is not one of flash, part"),
        ("/ITL display Desk offset 9000", "at most 5000 ms"),
        ("/ITL display Desk part a b", "1 value expected"),
        ("/ITL display '' part a", "a name has 1 to 64"),
        ("~ turn", "a number of turns"),
    ],
)
def test_a_faulty_order_says_why(message, cause):
    stage = Stage()
    assert cause in stage.attempt(message)[0]
    assert not roster_of(stage.score).seats


def test_the_quartet_gives_each_player_a_part_with_the_cursor_on_it():
    stage = Stage(f"/ITL load '{ROOT / 'pyscore/examples/quartet.inscore'}'").advance(14)
    for part in ("violin1", "violin2", "viola", "cello"):
        assert seen(stage, part) == [
            part,
            "cursor",
            "title",
            "track",
            "cursor",
            *["hint"] * (part in ("violin2", "viola")),
            "strings",
        ]
        assert [stage.get(part, name) for name in ("duration", "page", "pageCount")] == [(12, 1), 2, 2]
    assert seen(stage)[:2] == ["score", "cursor"]
    assert len(stage.sounds) > 60
