"""What a display is set to, and what it remembers of that from one run to the next."""

import contextlib
from collections.abc import Callable, Container, Mapping
from urllib.parse import quote

from PySide6.QtCore import QSettings

from pyscore.scene import Refusal
from pyscore.scene.arguments import Args, expect, to_name
from pyscore.scene.roster import SETTINGS
from pyscore.script import Argument, Atom

_CHECKS: dict[str, Callable[[Args], Atom]] = {**SETTINGS, "service": lambda args: to_name(expect(args, 1)[0])}
_NUMBERS = ("offset", "dark")


class Settings:
    """What the player picks or the conductor orders is remembered under `name`. What was `given` is not."""

    def __init__(self, given: Mapping[str, Atom], name: str | None = None) -> None:
        self._firm = dict(given)
        self._remembered: dict[str, Atom] = {}
        self._file = None
        if name:
            self._file = QSettings(
                QSettings.Format.IniFormat, QSettings.Scope.UserScope, "pyscore", "displays"
            )
            self._file.beginGroup(quote(name, safe=""))
            for what in _CHECKS.keys() & set(self._file.childKeys()):
                with contextlib.suppress(ValueError, Refusal):
                    text = str(self._file.value(what))
                    self._remembered[what] = _CHECKS[what]([float(text) if what in _NUMBERS else text])

    @property
    def offset(self) -> float:
        """In ms."""
        return float(self._firm.get("offset", self._remembered.get("offset", 0.0)))

    @property
    def dark(self) -> int:
        return int(self._firm.get("dark", self._remembered.get("dark", 0)))

    def choice(self, what: str, offered: Container[str]) -> str:
        """One that is only remembered may belong to another piece, and counts if it is on offer."""
        if what in self._firm:
            return str(self._firm[what])
        remembered = str(self._remembered.get(what, ""))
        return remembered if remembered and remembered in offered else ""

    def is_decided(self, what: str, offered: Container[str]) -> bool:
        """The choice may have been for none."""
        return what in self._firm or self._remembered.get(what) == "" or bool(self.choice(what, offered))

    def choose(self, what: str, value: Argument) -> None:
        """What makes no sense is passed over, since it may come from the wire."""
        with contextlib.suppress(KeyError, Refusal):
            self._firm[what] = _CHECKS[what]([value])
            if self._file is not None:
                self._file.setValue(what, self._firm[what])
