from contextlib import suppress
from itertools import product
from random import Random

import pytest

from pyscore.boxes import editing, moving
from pyscore.boxes.constraints import Length, Nesting, Relation
from pyscore.boxes.files.writing import write_piece
from pyscore.boxes.model import Box, PieceError, Point
from pyscore.boxes.piece import Piece
from support.pieces import ALLEN, MS, Show, broken, random_piece, random_relation, span


def is_satisfiable(constraints):
    """Bellman and Ford's method, from nothing."""
    bounds, dates = [bound for each in constraints for bound in each.bounds()], {}
    for _ in range(len(bounds) + 2):
        short = [
            (e, later, least)
            for e, later, least, _ in bounds
            if dates.get(later, 0) < dates.get(e, 0) + least
        ]
        for earlier, later, least in short:
            dates[later] = max(dates.get(later, 0), dates.get(earlier, 0) + least)
    return not short


@pytest.mark.parametrize("name", ALLEN)
def test_each_relation_is_made_to_hold_from_anywhere(name):
    for first, second in product([(0, 2), (1, 5), (3, 1)], [(0, 2), (2, 2), (6, 4)]):
        show = Show("box a {} {}; box b {} {}; relate a {} b".format(*first, *second, name))
        assert ALLEN[name](*show.written()["a"], *show.written()["b"])


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("box a 0 2; box b 5 3; relate a meets b", {"a": (0, 2), "b": (2, 5)}),
        ("box a 0 2; box b 5 3; relate a after b", {"a": (8.001, 10.001), "b": (5, 8)}),
        ("box a 1 2; box b 5 3; relate a equals b", {"a": (1, 3), "b": (1, 3)}),
        ("box a 0 2; box b 3 1; box c 9 1; relate a before b; move a 2", {"b": (4.001, 5.001), "c": (9, 10)}),
        ("box a 0 2; box b 3 1; relate a before b; move a 0.5", {"b": (3, 4)}),
        ("box a 2 2; box b 4 1; relate a meets b; move b 3", {"a": (1, 3)}),
        ("box a 1 2; box b 3 1; relate a meets b; move b 1.5", {"a": (0, 1.5)}),
        ("box a 0 2; box b 2 1; relate a meets b; resize a 3", {"a": (0, 3), "b": (3, 4)}),
        ("box a 1 2; box b 1 2; relate a equals b; resize a 3 start", {"a": (0, 3), "b": (0, 3)}),
        ("box a 0 1; box b 2 1; gap a.end b.start 0.5 2; move a 4", {"b": (5.5, 6.5)}),
        ("box a 0 1; box b 2 1; gap a.end b.start 0.5 2; move b 9", {"a": (6, 7)}),
        ("box a 0 1; gap a.start a.end 2", {"a": (0, 2)}),
        ("box s 1 4; box a 1 1 s; move s 3", {"s": (3, 7), "a": (4, 5)}),
        ("box s 1 4; box a 1 1 s; box b 0 1 s; move a 5", {"s": (1, 7), "a": (6, 7), "b": (1, 2)}),
        ("box s 2 4; box a 1 1 s; box b 2 1 s; move a -1", {"s": (1, 6), "a": (1, 2), "b": (4, 5)}),
        ("box s 0 4; box a 2 2 s; resize s 3", {"a": (1, 3)}),
        ("box s 0 4; box a 2 2 s; resize s 1", {"a": (0, 1)}),
        ("box x 0 1; box s 1 4; box a 1 1 s; relate x meets s; resize x 2", {"s": (2, 6), "a": (3, 4)}),
        ("box s 0 1; box a 2 2 s", {"s": (0, 4)}),
        ("box a 0 1; box b 1 1; relate a meets b; box a 2 3", {"a": (2, 5), "b": (5, 6)}),
    ],
)
def test_what_an_edit_moves(script, expected):
    assert expected.items() <= Show(script).written().items()


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ("relate c before a", "c before a contradicts a before b, b meets c"),
        ("relate a meets b", "a meets b contradicts a before b"),
        ("relate s during d", "s during d contradicts d lies in s"),
        ("gap b.start c.start 0 0", "the gap of 0 s to 0 s from b.start to c.start contradicts b meets c"),
        ("move b 0", "moving b to 0 s contradicts a before b, a starts at 0 or later"),
        (
            "resize s 0.5",
            "a duration of 0.5 s for s contradicts d lies in s, the gap of 1 s or more from d.start to d.end",
        ),
        ("resize a 0", "a duration of 0 s for a contradicts a lasts 0.001 s or more"),
        ("relate a beside b", "'beside' is no relation; the relations are before, meets"),
        ("relate a before z", "there is no box z"),
        ("relate a equals a", "a relation lies between two different boxes"),
        ("gap a.end b.start 2 1", "a gap's minimum runs from 0 up to its maximum"),
        ("gap a.middle b.start 1", "'a.middle' is no point"),
        ("box d 0 1", "d is in another structure"),
        ("box e -1 1", "a box starts at 0 or later"),
        ("point a.end strategy rubato", "a rubato, and no other strategy, names the point"),
        ("point b.end until a.start", "a rubato is paid back later, and a.start is not after b.end"),
        ("point a.end control /ITL/scene", "a control message has an address such as /pedal"),
        ("with a application pd", "there is no application pd"),
        ("unrelate a c", "there is no relation between a and c"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(edit, cause):
    show = Show("box a 0 1; box b 2 1; box c 3 1; box s 0 5; box d 1 1 s")
    show.do("relate a before b; relate b meets c; gap d.start d.end 1")
    before = write_piece(show.piece)
    [refusal] = show.refusals(edit)
    assert refusal.startswith(cause)
    assert write_piece(show.piece) == before


def test_a_relation_is_refused_just_when_no_dates_could_keep_it_and_those_named_are_enough():
    refused = 0
    for seed in range(400):
        piece = random_piece(chance := Random(seed))
        given = [
            each for box in piece.boxes.values() for each in (Length(box.id), Nesting(box.id, box.parent))
        ]
        new = Relation(*map(str, (chance.choice(list(piece.boxes)), chance.choice(list(ALLEN)), "b0")))
        if new.first == "b0":
            continue
        try:
            editing.relate(piece, new)
        except moving.Contradiction as contradiction:
            named = contradiction.reasons
        else:
            named = None
        if named is None:
            assert new in piece.relations()
        else:
            refused += 1
            assert not is_satisfiable([new, *named, *given[::2]]), seed
            assert set(named) <= {*piece.relations(), *given}
        assert broken(piece, piece.dates) == [], seed
    assert 100 < refused < 300


def test_a_move_shifts_each_other_box_by_the_least_that_keeps_its_length_and_every_relation():
    compared = 0
    for seed in range(400):
        piece = random_piece(chance := Random(seed), nested=False)
        box, change = chance.choice(list(piece.boxes)), chance.randint(-4000, 4000) * MS
        before, sign = dict(piece.dates), 1 if change > 0 else -1
        shifts = dict.fromkeys(["", *piece.boxes], 0) | {box: abs(change)}
        bounds = [bound for bound, _ in piece.network.bounds()]
        for _, (earlier, later, least, _) in product(shifts, bounds):
            pusher, pushed = (earlier, later)[::sign]
            slack = before[later] - before[earlier] - least
            shifts[pushed.box] = max(shifts[pushed.box], shifts[pusher.box] - slack)
        if not shifts[""]:  # or some box has to shrink
            moving.move(piece, box, piece.start(box) + change)
            assert piece.dates == {
                point: date + sign * shifts[point.box] for point, date in before.items()
            }, seed
            compared += sum(map(bool, shifts.values())) > 1
    assert compared > 80


def test_random_edits_keep_every_relation_and_undo_and_redo_retrace_them():
    for seed in range(120):
        piece = random_piece(chance := Random(seed), interactive=True)
        piece.history.forget()
        states = [write_piece(piece)]
        for _ in range(12):
            box, time, last = (
                chance.choice(list(piece.boxes)),
                chance.randint(-1000, 6000) * MS,
                piece.history.last_edit,
            )
            try:
                match chance.randrange(6):
                    case 0 | 1:
                        moving.move(piece, box, time, clamp=chance.random() < 0.5)
                    case 2:
                        moving.resize(piece, box, time, chance.randrange(2))
                        assert piece.duration(box) == time
                    case 3 if len(piece.boxes) - len(list(piece.walk(box))) > 2:
                        editing.remove_box(piece, box)
                    case _:
                        editing.relate(piece, random_relation(chance, piece))
            except PieceError:
                assert write_piece(piece) == states[-1]
            assert broken(piece, piece.dates) == [], seed
            states += [write_piece(piece)] if piece.history.last_edit is not last else []
        for state in reversed(states[:-1]):
            assert piece.history.undo()
            assert write_piece(piece) == state
        assert not piece.history.undo()
        for state in states[1:]:
            assert piece.history.redo()
            assert write_piece(piece) == state


def test_pushing_freely_gives_what_the_search_for_room_does(monkeypatch):
    def edited(seed):
        piece = random_piece(chance := Random(seed), interactive=True)
        for _ in range(6):
            with suppress(PieceError):
                editing.relate(piece, random_relation(chance, piece))
            for edit in (moving.move, moving.resize):
                with suppress(PieceError):
                    edit(piece, chance.choice(list(piece.boxes)), chance.randint(-1000, 6000) * MS)
        return piece.dates

    seeds = range(100)
    quick = list(map(edited, seeds))
    monkeypatch.setattr(moving, "push_freely", lambda *_: None)
    assert list(map(edited, seeds)) == quick


def test_removing_a_structure_takes_its_boxes_and_their_relations_and_ends_a_rubato():
    show = Show("box x 0 1; box s 2 4; box a 1 1 s; relate x before a; point x.start until a.end; remove s")
    assert show.ask("~/p get box relate point") == ["~/p box x 0.0 1.0", "~/p point x.start strategy fermata"]


def test_boxes_nest_deeper_than_python_recurses():
    piece = Piece()
    for depth in range(3000):
        editing.add_box(
            piece, Box(f"b{depth}", f"b{depth - 1}" if depth else ""), MS, (9000 - 2 * depth) * MS
        )
    moving.move(piece, "b0", 500 * MS)
    assert piece.dates[Point("b2999", 0)] == 3499 * MS
    moving.resize(piece, "b2999", 10_000 * MS)
    assert span(piece.dates, "b0") == (500 * MS, 13_499 * MS)
