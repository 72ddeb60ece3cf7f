"""A machine of the test's own, with real Pd, real Node and real services on it."""

import json
import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack, closing
from pathlib import Path

from benchmarks.venue import inside
from support.patch_files import pd_boxes
from support.programs import PYSCORE, Client, eventually, is_alive
from support.stage import ROOT

_DESKTOP = (
    "HOME",
    "XDG_CONFIG_HOME",
    "XDG_CACHE_HOME",
    "DISPLAY",
    "ALSA_CONFIG_PATH",
    "JACK_DEFAULT_SERVER",
    "JACK_NO_AUDIO_RESERVATION",
)
# Passes "RECEIVER MESSAGE;" on from a socket.
_REMOTE = """#N canvas 0 0 400 300 12;
#X obj 0 0 netreceive {port};
#X obj 0 0 list split 1;
#X obj 0 0 list;
#X obj 0 0 t b s;
#X obj 0 0 list trim;
#X obj 0 0 send;
#X connect 0 0 1 0;
#X connect 1 0 3 0;
#X connect 1 1 2 1;
#X connect 3 1 5 1;
#X connect 3 0 2 0;
#X connect 2 0 4 0;
#X connect 4 0 5 0;
"""


def probe(*objects, loadbang=""):
    """A patch in which object N takes what is sent to inN, and prints as outN and statusN."""
    boxes, cords = ["obj 0 0 loadbang", f"msg 0 0 {loadbang}"], ["0 0 1 0", "1 0 3 0"]
    for number, text in enumerate(objects):
        at, is_signal = len(boxes), "~" in text
        boxes += [
            f"obj 0 0 {each}"
            for each in (f"r in{number}", text, f"print out{number}", f"print status{number}")
        ]
        cords += [
            f"{at} 0 {at + 1} 0",
            f"{at + 1} 0 {at + 2} 0",
            *[f"{at + 1} 1 {at + 3} 0"] * (not is_signal),
        ]
    return patch(boxes, cords)


def patch(boxes, cords):
    lines = [*(f"#X {box};" for box in boxes), *(f"#X connect {cord};" for cord in cords)]
    return "\n".join(["#N canvas 0 0 400 300 12;", *lines, ""])


class Studio(ExitStack):
    def __init__(self, start, prefix, installed):
        super().__init__()
        self._start, self.installed = start, installed
        self.prefix, self._holder = prefix, prefix[-1]
        self._ports = iter(range(3000, 3100))
        self.client = self.enter_context(closing(self.inside(Client)))
        self.port = self.client.port

    def inside(self, make):
        return inside(self._holder, make)

    def serve(self, *options, port=None):
        service = self._start(
            *self.prefix, *PYSCORE, "serve", "--audio=none", "--port", port or self.port, *options
        )
        service.expect("Listening on")
        return service

    def get(self, name, attribute):
        return self.client.get(f"/ITL/scene/{name}".rstrip("/"), attribute)

    def pd(self, source, *flags, path=None):
        """Opens a file, or the text of a patch."""
        if isinstance(source, str):
            Path("probe.pd").write_text(source)
        file, port = Path("probe.pd") if isinstance(source, str) else source, next(self._ports)
        Path(f"remote{port}.pd").write_text(_REMOTE.format(port=port))
        flags = ("-nogui", "-noprefs", "-nomidi", "-nrt", "-stderr", "-path", path or self.installed, *flags)
        flags += () if "-jack" in flags else ("-noaudio",)
        program = self._host("pd", *flags, "-open", f"remote{port}.pd", "-open", file)
        remote = self.enter_context(self.inside(socket.socket))
        eventually(lambda: remote.connect_ex(("127.0.0.1", port)) == 0, "Pd's port")
        return Pd(program, remote, file)

    def max(self, *arguments, kind="pyscore", file="unsaved", package=None):
        """One node.script, as the abstraction drives it."""
        script = (package or self.installed / "pyscore") / "javascript/pyscore.node.js"
        environment = {"NODE_PATH": str(ROOT / "tests/patches/stand-in"), "TMPDIR": os.getcwd()}
        node = Max(self._host("node", script, environment=environment, stdin=subprocess.PIPE))
        self.callback(node.program.process.stdin.close)
        node.expect("ready")
        node.tell("announce", kind, str(file), *arguments)
        return node

    def _host(self, name, *words, environment=(), **options):
        """With no more of our environment than a desktop icon would have."""
        kept = {key: os.environ[key] for key in _DESKTOP if key in os.environ}
        environment = {**kept, "PATH": "/usr/bin:/bin", **dict(environment)}
        return self._start(*self.prefix, _whole_path(name), *words, env=environment, **options)

    def processes(self, word):
        """Ours, wherever they now hang in the tree of processes."""
        ours, found = os.readlink(f"/proc/{self._holder}/ns/net"), []
        for folder in Path("/proc").glob("[0-9]*"):
            try:
                words = (folder / "cmdline").read_text(errors="replace")
                if os.readlink(folder / "ns/net") == ours and words.startswith(sys.prefix) and word in words:
                    found.append(int(folder.name))
            except OSError:
                continue
        return list(filter(is_alive, found))


def _whole_path(name):
    return next(path for folder in os.get_exec_path() if (path := Path(folder, name)).is_file())


class Pd:
    def __init__(self, program, remote, file):
        self.program, self.expect, self._remote, self._file = program, program.expect, remote, file
        self._added = 0

    @property
    def errors(self):
        return [
            line
            for line in self.program.lines
            if re.search(r"^error|couldn't create|connection failed", line)
        ]

    def tell(self, receiver, *messages):
        self._remote.sendall("".join(f"{receiver} {message};\n" for message in messages).encode())

    def send(self, *messages, to=0):
        self.tell(f"in{to}", *(message.replace("~", "/ITL/scene") for message in messages))

    def edit(self, *messages):
        self.tell(f"pd-{self._file.name}", *messages)

    def click(self, start):
        """The message box that starts so, or the control beside the comment that is just that."""
        boxes = pd_boxes(self._file)
        box = next(box for box in boxes if (box.kind, box.text) == ("text", start) or box.is_message(start))
        if box.kind == "text":
            controls = (each for each in boxes if each.text.startswith(("tgl", "bng")))
            box = min(controls, key=lambda each, label=box: abs(each.x - label.x) + abs(each.y - label.y))
        self.edit(f"mouse {box.x + 8} {box.y + 8} 1 0", f"mouseup {box.x + 8} {box.y + 8} 1")

    def watch(self, start, outlet=0, label="seen"):
        """Print what leaves the object that starts so."""
        boxes = pd_boxes(self._file)
        self._added += 1
        index = next(
            index for index, box in enumerate(boxes) if box.kind == "obj" and box.text.startswith(start)
        )
        self.edit(f"obj 2000 0 print {label}", f"connect {index} {outlet} {len(boxes) - 1 + self._added} 0")


class Max:
    def __init__(self, program):
        self.program = program

    @property
    def errors(self):
        return [line for line in self.program.lines if not line.startswith(("outlet:", "info:"))]

    def tell(self, *atoms):
        print(json.dumps(atoms), file=self.program.process.stdin, flush=True)

    def send(self, *atoms):
        self.tell("send", *atoms)

    def expect(self, *atoms):
        """The next message from the outlet that starts so."""
        start = json.dumps(atoms, separators=(",", ":"), ensure_ascii=False)[:-1]
        return json.loads(self.program.expect(f"outlet: {start}").removeprefix("outlet: "))
