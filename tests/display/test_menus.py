"""The menus from which a player picks a service, a scene and a part."""

from types import SimpleNamespace

from pyscore.display.windows.menus import TIMEOUT_SECONDS, Menus
from pyscore.layout import Replica
from pyscore.net.finder import Found
from pyscore.scene import snapshot
from pyscore.viewer.client import Settings
from support.stage import Stage


class Desk:
    """Stands in for a viewer, and for its link."""

    def __init__(self, services, script="", has_player=True, **given):
        self.settings, self.link, self.is_live, self.seconds = Settings(given), self, False, 1.0
        self.services_found = [Found(name, (name, 7000)) for name in services]
        self.playback, self.part, self.scene, self.chosen = SimpleNamespace(replica=Replica()), "", "", None
        self.load(script)
        self.menus = Menus(self, browses=True, has_player=has_player, clock=lambda: self.seconds)

    def load(self, script):
        self.playback.replica.apply(snapshot(Stage(script).score).messages)

    def join(self, name, is_guess):
        self.chosen, self.is_live = name, True

    def asked(self, after=0.0):
        self.seconds += after
        return [(what, options) for what, options, _ in self.menus.open_menus()]


SCENES = "~/a set layer; ~/a part oboe; /ITL/two new; /ITL/two/a set layer; /ITL/empty new"


def test_the_player_is_asked_for_the_service_then_the_scene_then_the_part():
    desk = Desk(["hall", "foyer"], SCENES)
    for what, options in (
        ("service", ["hall", "foyer"]),
        ("scene", ["scene", "two", ""]),
        ("part", ["oboe", ""]),
    ):
        assert desk.asked() == [(what, options)]
        desk.menus.answer(what, options[1])
    assert (desk.asked(), desk.chosen) == ([], "foyer")
    desk.menus.toggle_all()
    assert [what for what, _ in desk.asked(after=1000)] == ["part", "scene", "service"]


def test_with_nobody_there_the_first_service_is_joined_and_the_lists_go_away():
    desk = Desk(["hall", "foyer"], SCENES)
    assert desk.asked()
    assert desk.asked(after=TIMEOUT_SECONDS - 1)
    assert (desk.asked(after=2), desk.chosen) == ([], "hall")
    for what in ("scene", "part"):
        assert desk.asked()[0][0] == what
        assert desk.asked(after=TIMEOUT_SECONDS) == []
    assert desk.asked() == []


def test_a_list_waits_for_a_player_who_has_touched_it():
    desk = Desk(["hall", "foyer"])
    desk.asked()
    desk.menus.cancel_timeout()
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
