"""The script that Pd or Max runs. The host names it by its path, since a desktop icon sets no PYTHONPATH."""

import importlib.util
import os
import signal
import sys
from pathlib import Path

_ROOT = Path(__file__).parents[2]

signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the host, and the bridge ends with the host
# The host set these for another Python, and a service would inherit them.
for _name in ("PYTHONHOME", "PYTHONPATH"):
    os.environ.pop(_name, None)
_found = importlib.util.find_spec("pyscore")
if not _found or _found.origin != str(_ROOT / "pyscore" / "__init__.py"):
    sys.path.insert(0, str(_ROOT))
    os.environ["PYTHONPATH"] = str(_ROOT)

from pyscore.bridge.program import main  # noqa: E402

main(sys.argv[1:])
