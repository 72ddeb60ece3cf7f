"""What the player is asked, and what the display does if nobody answers."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from pyscore.viewer import Viewer

PATIENCE_SECONDS = 15.0  # nobody may be there


class Question(NamedTuple):
    what: str
    options: list[str]
    present: str | None = None

    @property
    def has_choice(self) -> bool:
        """To show all of one scene is no other choice."""
        return len(self.options) > 1 + (self.what == "scene")


class Questions:
    """Scenes and parts are asked for only on joining, so that no list comes up in a performance."""

    def __init__(
        self,
        viewer: Viewer,
        *,
        browses: bool,
        has_player: bool,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._viewer, self._has_player, self._clock = viewer, has_player, clock
        self._browses = browses
        self._service = ""
        self._to_ask = ["scene", "part"] if has_player else []
        self._deadline: float | None = None
        self._shows_all = False

    def open_ones(self) -> list[Question]:
        viewer = self._viewer
        viewer.link.keeps_browsing = self._shows_all
        if self._shows_all:
            asked = map(self._question, ["part", "scene", *["service"] * self._browses])
            worth_asking = [each for each in asked if each.has_choice or each.what == "service"]
            self._shows_all = bool(worth_asking)
            return worth_asking
        question = self._for_service() if self._browses and not self._service else self._for_view()
        if not question:
            self._deadline = None
            return []
        self._deadline = self._deadline or self._clock() + PATIENCE_SECONDS * self._has_player
        if self._clock() < self._deadline:
            return [question]
        self.dismiss()
        if question.what == "service":
            self._join(question.options[0], is_guess=True)
        return []

    def toggle_all(self) -> None:
        self._shows_all = not self._shows_all

    def answer(self, what: str, option: str) -> None:
        self._viewer.settings.choose(what, option)
        self._shows_all, self._deadline = False, None
        if what == "service":
            self._join(option, is_guess=True)

    def dismiss(self) -> None:
        if not self._shows_all and self._viewer.is_live:
            self._to_ask = self._to_ask[1:]
        self._shows_all, self._deadline = False, None

    def hold(self) -> None:
        """Somebody is there."""
        self._deadline = math.inf

    def _for_service(self) -> Question | None:
        question = self._question("service")
        chosen = self._viewer.settings.choice("service", question.options)
        if chosen or len(question.options) == 1:
            self._join(
                chosen or question.options[0], is_guess=not self._viewer.settings.is_decided("service", ())
            )
        return question if question.options and not self._service else None

    def _for_view(self) -> Question | None:
        while self._to_ask and self._viewer.is_live:
            question = self._question(what := self._to_ask[0])
            if question.has_choice and not self._viewer.settings.is_decided(what, question.options):
                return question._replace(present=None)
            del self._to_ask[0]
        return None

    def _question(self, what: str) -> Question:
        viewer, replica = self._viewer, self._viewer.playback.replica
        if what == "part":
            return Question(what, [*replica.parts, ""], viewer.part)
        if what == "scene":
            return Question(
                what, [*(name for name, each in replica.scenes.items() if each.children), ""], viewer.scene
            )
        # The advertisement of a dead service lingers, and may point to the port of a live one.
        names = {each.address: each.name for each in viewer.link.services_found}
        return Question(what, list(names.values()), self._service)

    def _join(self, name: str, *, is_guess: bool) -> None:
        self._service = name
        self._viewer.link.join(name, is_guess=is_guess)
