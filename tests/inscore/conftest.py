from pathlib import Path

import pytest

from support.stage import Stage


@pytest.fixture
def piece(tmp_path):
    """A stage whose piece is in a folder of its own, with these files."""

    def write(files=None):
        folder = tmp_path / "piece"
        folder.mkdir(exist_ok=True)
        for name, text in (files or {}).items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text.replace("~/", "/ITL/scene/"))
        return Stage(folder=folder)

    return write
