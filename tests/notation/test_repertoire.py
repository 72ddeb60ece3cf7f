"""Real pieces that others wrote, where the shared corpus is beside the checkout."""

import json

import pytest

from pyscore.notation import Job
from pyscore.notation.engraver import engrave
from support.stage import SHARED, needs_shared

FOLDER = SHARED / "corpus" / "repertoire"
INDEX = json.loads((FOLDER / "index.json").read_text()) if FOLDER.is_dir() else {}
SYMPHONIES = ("Beethoven_Op.125_4.mxl", "Beethoven_Op.67_1.mxl")  # too slow for every run


@needs_shared
@pytest.mark.parametrize("name", [name for name in INDEX if name not in SYMPHONIES and name[-4:] != ".mid"])
def test_a_real_piece_has_its_length_and_its_page_says_what_sounds(name):
    language = "mei" if name.endswith(".mei") else "musicxml"
    engraving = engrave(Job(language, (FOLDER / name).read_bytes(), breaks="drop"))
    lengths = {"written": str(engraving.written), "performed": str(engraving.performed)}
    assert {key: value for key, value in INDEX[name].items() if key in lengths}.items() <= lengths.items()
    assert [cause for cause, *_ in engraving.warnings if "page shows" in cause or "not played" in cause] == []
    assert engraving.movements == (4 if name == "opus18no4.mxl" else 1)
