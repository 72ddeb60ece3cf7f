"""Where the score's replies, errors, cues and sound commands go in live play."""

import math
import socket
import threading
import time
import webbrowser
from collections import deque
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from pyscore.features.sounds.commands import SoundCommand
from pyscore.net import calls
from pyscore.net.osc import encode
from pyscore.net.sender import UdpSender
from pyscore.scene import ApplicationSettings, Origin, Problem
from pyscore.script import Argument, Destination, Message
from pyscore.service.connections.patches import Patches
from pyscore.service.connections.ports import ReceivingPorts
from pyscore.service.console import Console, Throttle
from pyscore.service.workers.audio import SoundSupervisor

_GRACE_SECONDS = 0.0003
_LONGEST_SLEEP_SECONDS = 0.02  # sleeps are short, since the clock may be set forward


class Cues:
    """Cues that wait for their instant. A second thread sends them while the score's thread is busy."""

    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._waiting: deque[tuple[float, Callable[[], None]]] = deque()
        self._sending, self._has_some = threading.Lock(), threading.Event()
        self._is_open = False

    def open(self) -> None:
        """Call once the clock has started."""
        self._is_open = True
        threading.Thread(target=self._keep_sending, daemon=True).start()

    def defer(self, instant: Fraction, send: Callable[[], None]) -> None:
        self._waiting.append((float(instant), send))
        if not self._has_some.is_set():
            self._has_some.set()

    def send_due(self, now: float) -> float:
        """Returns the instant of the next cue."""
        with self._sending:
            while self._waiting and self._waiting[0][0] <= now:
                self._waiting.popleft()[1]()
            return self._waiting[0][0] if self._waiting else math.inf

    def close(self) -> None:
        """Send all the remaining cues now."""
        self._is_open = False
        self._has_some.set()
        self.send_due(math.inf)

    def _keep_sending(self) -> None:
        while self._has_some.wait() and self._is_open:
            self._has_some.clear()
            while self._is_open and (due := self.send_due(self._now())) < math.inf:
                time.sleep(min(max(due - self._now(), 0) + _GRACE_SECONDS, _LONGEST_SLEEP_SECONDS))


class LiveOutputs:
    """Replies and errors leave at once. Cues wait for their instant, since the scheduler runs ahead."""

    def __init__(
        self,
        settings: ApplicationSettings,
        commands: socket.socket,
        receiving: ReceivingPorts,
        audio: SoundSupervisor,
        cues: Cues,
        patches: Patches,
        console: Console,
        prints_in_patch: bool,
    ) -> None:
        self.sender = UdpSender(console.complain, commands)
        self._settings, self._audio, self._console = settings, audio, console
        self._receiving, self._prints_in_patch = receiving, prints_in_patch
        self._cues, self._patches = cues, patches
        self._errors = Throttle(burst=2000, per_second=200)
        self._browsing = Throttle(burst=3, per_second=0.2)

    def reply(self, instant: Fraction, message: Message, origin: Origin) -> None:
        if origin.caller:
            self.answer(origin, calls.REPLY, message.address, *message.args)
        elif not origin.patch:
            self.sender.send(encode(message), Destination(origin.host, self._settings.outport))
        elif outlet := self._patches.outlet_of(origin):
            outlet.reply(message)

    def answer(self, origin: Origin, address: str, *args: Argument) -> None:
        assert origin.caller
        port, number = origin.caller
        self.sender.send(
            encode(Message(address, (number, *args)), precise=True), Destination(origin.host, port)
        )

    def report(self, problem: Problem, origin: Origin) -> None:
        outlet = self._patches.outlet_of(origin)
        if not (outlet and self._prints_in_patch):  # the patch's console would show the problem twice
            self._console.complain(str(problem))
        # A caller would raise a warning as an error.
        goes_to_sender = outlet or (problem.is_for_sender and not origin.caller)
        if (problem.is_warning and not goes_to_sender) or not self._errors.admits():
            return
        if outlet:
            outlet.error(str(problem))
        elif origin.caller:
            self.answer(origin, calls.ERROR, str(problem))
        elif not origin.patch and self._settings.sends_errors:
            error = Message(self._settings.error_address, (f" {problem}",))
            self.sender.send(encode(error), Destination(origin.host, self._settings.errport))

    def cue(self, instant: Fraction, message: Message) -> None:
        assert message.to
        if message.to.is_patch:
            self._patches.cue(instant, message)
        else:
            self.sender.anticipate(message.to.host)
            self._cues.defer(instant, partial(self.sender.send, encode(message), message.to))

    def forward(self, instant: Fraction, message: Message, origin: Origin) -> None:
        assert message.to
        self.sender.anticipate(message.to.host)
        source = Destination(origin.host, origin.source_port)
        self._cues.defer(instant, partial(self.sender.send, encode(message), message.to, source))

    def browse(self, url: str) -> None:
        if self._browsing.admits():
            self._console.say(f"Opening {url}")
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        else:
            self._console.complain(f"{url} is not opened: the score has opened too many just now")

    def listen_on(self, ports: set[int]) -> None:
        self._receiving.want(ports)

    def sound(self, instant: Fraction, command: SoundCommand) -> None:
        self._audio.play(instant, command)

    def write_log(self, text: str) -> None:
        self._console.say(text)

    def close(self) -> None:
        self.sender.close()
