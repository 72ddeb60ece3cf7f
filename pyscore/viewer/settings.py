"""A display's settings: its service, scene, part, offset and dark mode."""

import contextlib
from collections.abc import Callable, Container, Mapping

from pyscore.scene import Refusal
from pyscore.scene.arguments import Args, expect, to_name
from pyscore.scene.roster import SETTINGS
from pyscore.script import Argument, Atom

_CHECKS: dict[str, Callable[[Args], Atom]] = {**SETTINGS, "service": lambda args: to_name(expect(args, 1)[0])}
_NUMBERS = ("offset", "dark")


class Settings:
    """Values that were `given`, as on the command line, overrule the `saved` ones of an earlier run.

    `save` is called with each value that the player picks or the conductor orders.
    """

    def __init__(
        self,
        given: Mapping[str, Atom],
        saved: Mapping[str, str] | None = None,
        save: Callable[[str, Atom], None] = lambda what, value: None,
    ) -> None:
        self._chosen, self._save = dict(given), save
        self._saved: dict[str, Atom] = {}
        for what, text in (saved or {}).items():
            with contextlib.suppress(KeyError, ValueError, Refusal):
                self._saved[what] = _CHECKS[what]([float(text) if what in _NUMBERS else text])

    @property
    def offset(self) -> float:
        """How many milliseconds late this screen shows a frame."""
        return float(self._chosen.get("offset", self._saved.get("offset", 0.0)))

    @property
    def dark(self) -> int:
        return int(self._chosen.get("dark", self._saved.get("dark", 0)))

    def choice(self, what: str, offered: Container[str]) -> str:
        """A saved choice may come from another piece, so it counts only if it is among those `offered`."""
        if what in self._chosen:
            return str(self._chosen[what])
        saved = str(self._saved.get(what, ""))
        return saved if saved and saved in offered else ""

    def is_decided(self, what: str, offered: Container[str]) -> bool:
        """True if there is no need to ask. An empty choice, of all scenes or of no part, counts too."""
        return what in self._chosen or self._saved.get(what) == "" or bool(self.choice(what, offered))

    def choose(self, what: str, value: Argument) -> None:
        """An unknown setting or a bad value is ignored, since it may come from the network."""
        with contextlib.suppress(KeyError, Refusal):
            self._chosen[what] = _CHECKS[what]([value])
            self._save(what, self._chosen[what])
