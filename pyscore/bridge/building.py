"""Compiles the Pd external on the user's machine."""

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class CannotBuild(Exception):
    pass


class System(NamedTuple):
    suffix: str
    flags: tuple[str, ...]
    externals: str  # the user's folder that Pd searches by default
    places: tuple[str, ...]  # where Pd may be installed, as patterns
    how_to_get_compiler: str
    how_to_get_header: str


_ELSEWHERE = "give Pd's folder with --pd"
_BOTH_PROCESSORS = ("-arch", "arm64", "-arch", "x86_64")  # Pd may run under Rosetta
SYSTEMS = {
    "linux": System(
        ".pd_linux",
        ("-shared", "-fPIC", "-pthread", "-fvisibility=hidden"),
        "~/.local/lib/pd/extra",
        ("/usr", "/usr/local"),
        "install gcc",
        f"install puredata-dev, or {_ELSEWHERE}",
    ),
    "darwin": System(
        ".pd_darwin",
        ("-bundle", "-undefined", "dynamic_lookup", "-fvisibility=hidden", *_BOTH_PROCESSORS),
        "~/Library/Pd",
        ("/Applications/Pd*.app", "~/Applications/Pd*.app"),
        "run xcode-select --install",
        _ELSEWHERE,
    ),
    "win32": System(
        ".dll",
        ("-shared", "-static"),
        "~/AppData/Roaming/Pd",
        ("C:/Program Files/Pd*",),
        "install MinGW-w64 and put its gcc on the PATH",
        _ELSEWHERE,
    ),
}
SYSTEM = SYSTEMS.get(sys.platform, SYSTEMS["linux"])
_HEADER = "m_pd.h"
_INSIDE_PD = (".", "src", "include/pd", "include", "Contents/Resources/src", "Contents/Resources/include")


def build(sources: Path, pd: Path | None) -> bytes:
    """Returns the compiled external. Raises `CannotBuild` with the cause and its remedy."""
    compiler, headers = _compiler(), _header_folder(pd)
    libraries = [headers.parent / "bin" / "pd.dll"] if sys.platform == "win32" else []
    with tempfile.TemporaryDirectory() as folder:
        binary = Path(folder, f"pyscore{SYSTEM.suffix}")
        words = ["-O2", *SYSTEM.flags, "-I", headers, "-o", binary, *sorted(sources.glob("*.c")), *libraries]
        try:
            run = subprocess.run(
                [*compiler, *map(str, words)], capture_output=True, text=True, errors="replace"
            )
        except OSError as error:
            raise CannotBuild(f"{compiler[0]} does not run: {error.strerror}") from None
        if run.returncode or not binary.is_file():
            raise CannotBuild("\n".join([f"{compiler[0]} failed:", *run.stderr.splitlines()[:15]]))
        return binary.read_bytes()


def _compiler() -> list[str]:
    if chosen := shlex.split(os.environ.get("CC", ""), posix=os.name == "posix"):
        if not shutil.which(chosen[0]):
            raise CannotBuild(f"there is no C compiler {chosen[0]}, which CC names")
        return chosen
    if found := next(filter(shutil.which, ("cc", "gcc", "clang")), None):
        return [found]
    raise CannotBuild(f"there is no C compiler: {SYSTEM.how_to_get_compiler}")


def _header_folder(pd: Path | None) -> Path:
    for place in [pd] if pd else _usual_places():
        for inside in _INSIDE_PD:
            if (place / inside / _HEADER).is_file():
                return (place / inside).resolve()
    raise CannotBuild(
        f"Pd's header {_HEADER} is not {f'in {pd}' if pd else 'found'}: {SYSTEM.how_to_get_header}"
    )


def _usual_places() -> Iterator[Path]:
    if program := shutil.which("pd"):
        yield Path(program).resolve().parent.parent
    for pattern in (Path(each).expanduser() for each in SYSTEM.places):
        yield from sorted(pattern.parent.glob(pattern.name), reverse=True)
