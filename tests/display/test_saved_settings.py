"""displays.ini. Qt finds its folder once in a process, so each case has a process of its own."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# Format 1, which later releases must read.
REMEMBERED = """[Desk%2520%25C3%2598]
dark=1
offset=12.5
part="viola, 2"
scene=
service=hall
"""
RECALL = """from pyscore.display.application import saved_settings
s = saved_settings({}, "Desk Ø")
choices = (s.choice(what, ["hall", "viola, 2"]) for what in ("part", "service"))
print([s.dark, s.offset, *choices, s.is_decided("scene", [])])"""


@pytest.mark.skipif(sys.platform == "win32", reason="its settings are not under XDG_CONFIG_HOME")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (REMEMBERED, [1, 12.5, "viola, 2", "hall", True]),
        (
            REMEMBERED.replace("12.5", "nan").replace("=1\n", "=@Variant(\0\n"),
            [0, 0.0, "viola, 2", "hall", True],
        ),
        ("\0[[[=", [0, 0.0, "", "", False]),
    ],
)
def test_stored_choices_are_read_and_damaged_ones_are_passed_over(text, expected):
    (folder := Path(os.environ["XDG_CONFIG_HOME"], "pyscore")).mkdir(parents=True)
    (folder / "displays.ini").write_text(text)
    assert subprocess.check_output([sys.executable, "-c", RECALL], text=True) == f"{expected}\n"
