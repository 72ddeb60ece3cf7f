"""A score on the logical clock, with all that it sends out written down."""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from pyscore.features.builtin import Workers, make_score
from pyscore.layout import Replica, lay_out
from pyscore.scene import Origin, snapshot
from pyscore.script import Message, ScriptError, parse
from pyscore.service.files.local import LocalFiles
from pyscore.service.workers.engraver import shared_engraver
from pyscore.service.workers.javascript import JavaScriptProcess
from pyscore.service.workers.painter import shared_painter
from pyscore.sound import CATALOGUE

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public corpus is not beside the checkout")


def typewriter(item, text):
    """Measures each letter as 0.08 by 0.1."""
    lines = text.split("\n")
    return 0.08 * max(map(len, lines)), 0.1 * len(lines)


class Stage:
    """In its scripts, `~` stands for /ITL/scene and `out/` for another application."""

    def __init__(self, script="", folder=None, engraver=None):
        self.replies, self.errors, self.cues, self.sounds, self.log = [], [], [], [], []
        workers = Workers(engraver or shared_engraver(), JavaScriptProcess(), shared_painter())
        self.score = make_score(self, LocalFiles(folder), CATALOGUE, workers)
        self.run(script)

    def attempt(self, script, origin=None):
        """Returns the errors."""
        script = re.sub(r"(?<!\d)~", "/ITL/scene", script).replace("out/", "localhost:9000/")
        for statement in parse(f"{script};"):
            assert not isinstance(statement, ScriptError), statement
            self.score.receive(statement, origin or Origin())
        errors, self.errors = self.errors, []
        return errors

    def run(self, script):
        assert self.attempt(script) == []
        return self

    def read(self, script):
        """As a file is read: each statement runs before the next is parsed. Returns the errors."""
        script = re.sub(r"~(?=[/ ])", "/ITL/scene", script).replace("out/", "localhost:9000/")
        self.score.receive(Message("/ITL", ("read", f"{script};")))
        errors, self.errors = self.errors, []
        return errors

    def advance(self, seconds):
        self.score.advance(Fraction(seconds))
        return self

    def ask(self, script):
        self.replies.clear()
        self.run(script)
        return [str(reply).replace("/ITL/scene", "~") for reply in self.replies]

    def get(self, name, attribute):
        [reply] = self.score.ask(Message(f"/ITL/scene/{name}".rstrip("/"), ("get", attribute)))
        return reply.args[1] if len(reply.args) == 2 else reply.args[1:]

    def heard(self):
        """The cues since the last call, without their instants."""
        cues, self.cues = self.cues, []
        return [text for _, text in cues]

    def frame(self, width=200, height=200, part=""):
        replica = Replica()
        replica.apply(snapshot(self.score).messages)
        return lay_out(replica.scenes["scene"], float(self.score.now), width, height, typewriter, part)

    def reply(self, instant, message, origin):
        self.replies.append(message)

    def report(self, problem, origin):
        self.errors.append(str(problem))

    def cue(self, instant, message):
        self.cues.append((instant, str(Message(message.address, message.args))[1:]))

    def forward(self, instant, message, origin):
        self.cues.append((instant, str(message).replace("/ITL/scene", "~")))

    def browse(self, url):
        self.log.append(f"browse {url}")

    def listen_on(self, ports):
        self.ports = ports

    def sound(self, instant, command):
        self.sounds.append((instant, command))

    def write_log(self, text):
        self.log.append(text)
