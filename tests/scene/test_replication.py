from hypothesis import given
from hypothesis import strategies as st

from pyscore.features.builtin import REGISTRY
from pyscore.layout import Replica
from pyscore.net.osc import decode, encode
from pyscore.scene import snapshot, take_changes
from support.stage import Stage

ADDRESSES = ["~", "~/a", "~/b", "~/a/k", "~/*", "/ITL/two", "/ITL/two/a"]
METHODS = [
    *("set rect 1 2", "set arc 1 1 0 90", "set txt a 1", "set layer", "set line wa 1 30", "set sound click"),
    *("del", "new", "reset", "lock 1", "dx 1", "dy 1", "hue 30", "dalpha -9", "penColor red", "fontSize 9"),
    *("tempo 60", "date 1 3", "durClock", "watch mouseUp (out/x)", "watch", "push", "pop", "write more"),
]
steps = st.one_of(
    st.tuples(st.sampled_from(ADDRESSES), st.sampled_from(METHODS)).map(" ".join),
    st.sampled_from(["~/sync a b hv", "~/sync b a", "~/sync a", "flush", "flush", "a part", "a part"]),
)


def contents(items):
    return [(item.address, item.kind, item.values, contents(item.children)) for item in items.values()]


def truth(nodes):
    return [
        (node.address, node.kind.name, {key: node.get(key) for key in REGISTRY.keys}, truth(node.children))
        for node in nodes.values()
    ]


def deliver(update, replica):
    replica.apply(decode(encode(message, precise=True))[0].message for message in update.messages)


@given(st.lists(steps, min_size=10, max_size=50))
def test_updates_and_a_late_snapshot_both_give_the_score_itself(script):
    stage, early, late = Stage("~/a set rect 1 1; ~/b set txt b"), Replica(), Replica()
    stage.score.changes.wanted = True
    deliver(snapshot(stage.score), early)
    for step in [*script, "flush"]:
        if step in ("flush", "a part"):
            deliver(take_changes(stage.score, None if step == "flush" else 1), early)
        else:
            assert not [error for error in stage.attempt(step) if "internal error" in error]
    deliver(snapshot(stage.score), late)
    assert contents(early.scenes) == contents(late.scenes) == truth(stage.score.root.children)


def test_a_steady_tempo_costs_no_traffic_and_a_value_goes_once():
    stage = Stage("~/a set rect 1 1; ~/a watch timeEnter 1 2 (out/x); ~/a tempo 60")
    stage.score.changes.wanted = True
    assert take_changes(stage.advance(100).score).messages == []
    assert list(map(str, take_changes(stage.run("~/a x 1; ~/a x 2").score).messages)) == [
        "/ITL/scene/a x 2.0"
    ]
