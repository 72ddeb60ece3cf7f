"""Installs the bundled externals and patches where Pd or Max finds them, and copies out the examples."""

import contextlib
import hashlib
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path

from pyscore.bridge.building import SYSTEM, build

PD_PATCHES = "pyscore-patches"
MAX_PATCHES = "examples/pyscore"
_RECORD = "pyscore-bridge.txt"
_MANIFEST = ".pyscore-installed.json"
_PACKAGE = Path(__file__).parents[1]
# A wheel has the externals and patches inside the package, and a checkout has them beside it.
_BUNDLED = _PACKAGE if (_PACKAGE / "externals").is_dir() else _PACKAGE.parent


class Installation:
    """A folder to install into. Methods raise OSError. A patch or score that the user has changed is kept."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.kept: list[Path] = []
        self._digests: dict[str, str] = {}  # the SHA-256 of each patch and score as it was installed
        with contextlib.suppress(OSError, ValueError, TypeError):
            self._digests = dict(json.loads((folder / _MANIFEST).read_bytes()))

    def put(self, files: Mapping[str, bytes]) -> None:
        for name, data in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            # A running Pd has the old binary mapped, and would crash if that were written over.
            temporary = path.with_name(f".{path.name}.part")
            try:
                temporary.write_bytes(data)
                temporary.replace(path)
            finally:
                temporary.unlink(missing_ok=True)

    def put_patches(self, host: str, inside: str) -> None:
        for part in (host, "scores"):
            self.put_unless_changed(_files(_BUNDLED / "patches" / part, f"{inside}/{part}/"))

    def put_unless_changed(self, files: Mapping[str, bytes]) -> None:
        for name, data in files.items():
            path = self.folder / name
            if path.exists() and _digest(path.read_bytes()) not in (self._digests.get(name), _digest(data)):
                self.kept.append(path)
            else:
                self.put({name: data})
                self._digests[name] = _digest(data)
        self.put({_MANIFEST: json.dumps(self._digests, indent=1).encode()})


def usual_folder(what: str) -> Path:
    if what == "examples":
        return Path("pyscore-examples")
    if what == "pd":
        return Path(SYSTEM.externals).expanduser()
    documents = Path.home() / "Documents"
    versions = [each for each in documents.glob("Max *") if each.name[4:].isdecimal()]
    return max(versions, key=lambda each: int(each.name[4:]), default=documents / "Max 9") / "Packages"


def install_examples(installation: Installation) -> None:
    installation.put_unless_changed(_files(_PACKAGE / "examples"))


def install_vanilla(installation: Installation) -> None:
    """Install the Pd abstractions and patches, which need no compiler."""
    installation.put(
        {name: data for name, data in _files(_BUNDLED / "externals/pd").items() if name.endswith(".pd")}
    )
    installation.put_patches("pd", PD_PATCHES)


def install_external(installation: Installation, pd: Path | None) -> None:
    """Compile and install the Pd external. Raises `CannotBuild`."""
    binary = build(_BUNDLED / "externals/pd", pd)
    installation.put({_RECORD: _record(Path(sys.executable))})
    installation.put({f"{name}{SYSTEM.suffix}": binary for name in ("pyscore", "pyscore.signal~")})


def install_package(installation: Installation, version: str) -> None:
    files = _files(_BUNDLED / "externals/max")
    description = {**json.loads(files["package-info.json"]), "version": version}
    files["package-info.json"] = json.dumps(description, indent=2).encode()
    windowless = Path(sys.executable).with_name("pythonw.exe")  # python.exe would open a console window
    record = _record(windowless if windowless.is_file() else Path(sys.executable))
    installation.put({**files, f"javascript/{_RECORD}": record})
    installation.put_patches("max", MAX_PATCHES)


def _record(python: Path) -> bytes:
    """The absolute paths of Python and the bridge, since a host started from its icon has no usable PATH."""
    paths = (python.absolute(), (_PACKAGE / "bridge" / "__main__.py").absolute())
    return b"".join(os.fsencode(path) + b"\n" for path in paths)


def _files(folder: Path, prefix: str = "") -> dict[str, bytes]:
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {prefix + path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
