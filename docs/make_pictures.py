"""Remakes the pictures that the tutorials render, by following them as they are written."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

DOCS = Path(__file__).resolve().parent


def save_files(page: Path, folder: Path) -> None:
    """Those that the page tells its reader to save."""
    text = page.read_text("utf-8")
    for name, content in re.findall(r"Save this as `([\w./]+)`[^`]*```\w+\n(.*?)```", text, re.S):
        (folder / name).write_text(content, "utf-8")


def commands_in(page: Path) -> list[list[str]]:
    """The arguments of each `pyscore` command."""
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text("utf-8"), re.S)
    lines = (line for block in blocks for line in block.splitlines() if line.startswith("pyscore "))
    return [shlex.split(line, comments=True)[1:] for line in lines]


def remake(page: Path, folder: Path) -> None:
    save_files(page, folder)
    for words in commands_in(page):
        if "--png" in words:
            subprocess.run([sys.executable, "-m", "pyscore", *words], cwd=folder, check=True)
            shutil.copy(folder / words[words.index("--png") + 1], DOCS / "pictures")


if __name__ == "__main__":
    for tutorial in DOCS.glob("tutorial-*.md"):
        with TemporaryDirectory() as scratch:
            remake(tutorial, Path(scratch))
