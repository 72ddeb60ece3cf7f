"""The viewer serves a program that has no Qt, such as a gateway for browsers."""

import json
import sys
from pathlib import Path

from PIL import Image

PROGRAM = """
import json, sys, time
from contextlib import closing
from pathlib import Path
from pyscore.script import Destination
from pyscore.viewer import DiskCache, Identity, Settings, Viewer

identity, address = Identity("gateway", "", "token"), Destination("127.0.0.1", int(sys.argv[1]))
with closing(Viewer(identity, address, Settings({}), DiskCache(Path("cache")))) as viewer:
    while not (viewer.is_live and viewer.playback.is_complete("", "")):
        viewer.advance()
        time.sleep(0.01)
objects = viewer.playback.replica.scenes["scene"].children
Path("received.png").write_bytes(viewer.playback.contents.images[objects["photo"].word("image")].read())
loaded = [name for name in sys.modules if name.startswith(("PySide6", "shiboken6", "pyscore.display"))]
print("result", json.dumps([list(objects), objects["music"].word("sheets"), loaded]))
"""


def test_a_process_without_qt_gets_the_replica_with_its_image_and_its_page(serve, client, start):
    Image.effect_noise((300, 300), 80).save("photo.png")
    serve("~/photo set img photo.png; ~/music set gmn '[ c d e f g a ]';")
    program = start(sys.executable, "-c", PROGRAM, client.port)
    names, page, qt_modules = json.loads(program.expect("result ").removeprefix("result "))
    assert (names, qt_modules, program.wait()) == (["photo", "music"], [], 0)
    assert page.startswith("<svg")
    assert Path("received.png").read_bytes() == Path("photo.png").read_bytes()
