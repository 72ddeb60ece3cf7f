"""The core by itself, and with a feature that it has never heard of."""

from fractions import Fraction

import pytest

from pyscore.scene import Score, snapshot
from pyscore.scene.attribute import numbers, word
from pyscore.scene.kind import Content, Kind
from pyscore.scene.registry import Level, Messages, Registration, Registry, registrations_in
from pyscore.scene.state import State
from pyscore.service.files.local import LocalFiles
from support.stage import Stage

BELL = Kind("bell", "", "A bell", lambda _: Content({}), lambda _: (), own_attributes=(numbers("pitch", ""),))


def registry_with(*more):
    return Registry([*registrations_in("pyscore.scene"), *more])


def stage_with(*more):
    stage = Stage()
    stage.score = Score(registry_with(*more), stage, LocalFiles())
    return stage


def test_the_core_alone_keeps_time_and_fires_events_and_has_no_types():
    stage = stage_with().run("~ watch timeEnter 1 2 (out/bar); ~ tempo 120").advance(3)
    assert stage.cues == [(Fraction(2), "bar")]
    assert stage.score.registry.kinds == {}
    assert "has no method color" in stage.attempt("~ color red")[0]


def test_a_feature_brings_its_type_its_messages_and_its_state():
    strokes, removed = State(lambda _: []), []
    messages = Messages(
        Level.OBJECT,
        {"ring": lambda call: strokes(call.node).append(call.node.number("pitch"))},
        {"strokes": lambda call: [tuple(strokes(call.node))]},
    )
    stage = stage_with(
        Registration((BELL,), messages=(messages,), on_removal=lambda call: removed.append(call.node.name))
    )
    stage.run("~/a set bell; ~/b set bell; ~/a ring; ~/a dpitch 60; ~/a ring")
    assert stage.ask("~/* get strokes") == ["~/a strokes 0.0 60.0", "~/b strokes"]
    assert "/ITL/scene/a pitch 60.0" in map(str, snapshot(stage.score).messages)
    stage.run("~/b del")
    assert removed == ["b"]


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        (Registration(kinds=(BELL,)), "bell is registered twice"),
        (Registration(messages=(Messages(Level.ANY, {"watch": print}),)), "watch is registered twice"),
        (
            Registration(attributes={"Time": (word("pitch", ""),)}),
            "pitch is registered twice, with different",
        ),
    ],
)
def test_two_features_cannot_take_one_name(second, cause):
    with pytest.raises(ValueError, match=cause):
        registry_with(Registration(kinds=(BELL,)), second)
