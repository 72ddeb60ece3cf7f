"""What a host and the bridge say to each other: lines of `KIND OBJECT MILLISECONDS ATOM…`.

A symbol is a quote mark and then percent-encoded UTF-8. Installed externals outlive upgrades of the
package, so these lines must stay as they are.
"""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote, unquote

from pyscore.script import Atom

# These kinds of line come from the host, and carry the host's logical time.
TICK = "tick"
NEW = "new"  # the object's class, an identifier of its patch, the patch's folder, and the arguments
FOLDER = "folder"  # the patch was saved elsewhere
IN = "in"
FREE = "free"

# These kinds of line go to the host, and carry the time at which to act, or 0.
OUT = "out"
STATUS = "status"
POST = "post"
ERROR = "error"
KEEP = "keep"  # the arguments with which the host announces the object to a new bridge, should this one die


class Line(NamedTuple):
    kind: str
    number: int
    seconds: float
    atoms: Sequence[Atom] = ()


def read(data: bytes) -> Line:
    """Raises ValueError if the line is malformed."""
    kind, number, milliseconds, *words = data.decode("ascii").split()
    atoms = [unquote(word[1:]) if word.startswith("'") else float(word) for word in words]
    return Line(kind, int(number), float(milliseconds) / 1000, atoms)


def write(line: Line) -> bytes:
    words = (
        f"'{quote(atom, errors='replace')}" if isinstance(atom, str) else repr(atom) for atom in line.atoms
    )
    return " ".join([line.kind, str(line.number), f"{line.seconds * 1000:.6f}", *words]).encode() + b"\n"
