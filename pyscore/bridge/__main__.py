"""What a host runs. It names this file by its path, since a desktop icon sets no PYTHONPATH."""

import importlib.util
import os
import signal
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[2]

signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the host, whose end is ours
for _name in ("PYTHONHOME", "PYTHONPATH"):  # the host's are for another Python, and a service would get them
    os.environ.pop(_name, None)
_found = importlib.util.find_spec("pyscore")
if not _found or _found.origin != str(_ROOT / "pyscore" / "__init__.py"):
    sys.path.insert(0, str(_ROOT))
    os.environ["PYTHONPATH"] = str(_ROOT)

from pyscore.bridge.program import main  # noqa: E402

main(sys.argv[1:])
