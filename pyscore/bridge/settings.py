"""The settings of a patch's object, which come from its arguments or from messages of the same names."""

from collections.abc import Sequence
from typing import NamedTuple

from pyscore.net.patch_protocol import EVERY_PATCH
from pyscore.scene import DEFAULT_PORT
from pyscore.scene.arguments import to_text
from pyscore.script import HOST, PATCH_NAME, PATCH_NAME_RULE, Atom, Destination

SETTERS = ("find", "connect", "disconnect", "name", "lead")
_MET = "met"
_LONGEST_LEAD = 5000


class Target(NamedTuple):
    """The service to join: one of that name, the one at that address, or else the only one in sight."""

    name: str = ""
    address: Destination | None = None


class Settings(NamedTuple):
    target: Target | None = Target()
    name: str = EVERY_PATCH
    lead: float = 0.0  # milliseconds
    met: str = ""  # the id of the service's run that the object last joined

    def changed(self, setter: str, values: Sequence[Atom]) -> "Settings":
        """Returns the settings with one changed. Raises ValueError with the cause."""
        match setter, values:
            case "find", _:
                return self._replace(target=Target(text_of(values)))
            case "connect", _:
                return self._replace(target=Target(address=_address(values)))
            case "disconnect", []:
                return self._replace(target=None)
            case "name", _ if PATCH_NAME.fullmatch(text_of(values)):
                return self._replace(name=text_of(values))
            case "name", _:
                raise ValueError(f"{PATCH_NAME_RULE}, unlike '{text_of(values)}'")
            case "lead", [float(lead)] if abs(lead) <= _LONGEST_LEAD:
                return self._replace(lead=lead)
            case "lead", _:
                raise ValueError(f"lead takes a number of milliseconds, up to {_LONGEST_LEAD}")
            case _ if setter == _MET:
                return self._replace(met=text_of(values))
        raise ValueError(f"there is no option {text_of([f'-{setter}', *values])}")

    def as_options(self, *, with_target: bool) -> list[Atom]:
        options: list[Atom] = ["-name", self.name, "-lead", self.lead, f"-{_MET}", self.met]
        if not with_target:
            return options
        if not self.target:
            return [*options, "-disconnect"]
        address = self.target.address
        return [*options, *(("-connect", *address) if address else ("-find", self.target.name))]


def split_options(atoms: Sequence[Atom]) -> tuple[list[Atom], list[tuple[str, list[Atom]]]]:
    """The plain arguments, and then each `-option` with its values."""
    plain: list[Atom] = []
    options: list[tuple[str, list[Atom]]] = []
    for atom in atoms:
        wants_text = bool(options) and options[-1] in (("name", []), ("find", []))
        if isinstance(atom, str) and atom.startswith("-") and (not wants_text or atom[1:] in SETTERS):
            options.append((atom[1:], []))
        else:
            (options[-1][1] if options else plain).append(atom)
    return plain, options


def text_of(atoms: Sequence[Atom]) -> str:
    return " ".join(map(to_text, atoms))


def _address(values: Sequence[Atom]) -> Destination:
    host, _, port = text_of(values).replace(":", " ").partition(" ")
    port = port or str(DEFAULT_PORT)
    if not HOST.fullmatch(host) or not port.isdecimal() or not 0 < int(port) < 65536:
        raise ValueError(
            f"connect takes a host and a port, such as localhost 7000, and not '{text_of(values)}'"
        )
    return Destination(host, int(port))
