"""The live service: the score with all its workers and connections, on one thread."""

import secrets
import selectors
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from pyscore.net.access import Access
from pyscore.scene import LARGEST_SEED, ApplicationSettings, Origin, Score, Workers
from pyscore.script import Message
from pyscore.service import CannotStart
from pyscore.service.background import Mailbox
from pyscore.service.clock import ScoreClock
from pyscore.service.connections.advertiser import Advertiser
from pyscore.service.connections.displays import Displays
from pyscore.service.connections.patches import Bridges, VanillaPatches
from pyscore.service.connections.peers import Peers
from pyscore.service.connections.ports import ReceivingPorts, open_ports, reply_port_warning
from pyscore.service.console import Console
from pyscore.service.files.local import LocalFiles, require_files
from pyscore.service.files.messages import load_message
from pyscore.service.files.performance_log import Recorder
from pyscore.service.live.inputs import Inputs
from pyscore.service.live.long_scripts import LivePacer
from pyscore.service.live.loop import HOUSEKEEPING_SECONDS, PEERS_SECONDS, TimeKeeper
from pyscore.service.live.outputs import Cues, LiveOutputs
from pyscore.service.live.packets import Packets
from pyscore.service.live.watching import Reloader, WatchedFiles
from pyscore.service.workers.audio import EngineLauncher, SoundSupervisor
from pyscore.service.workers.engraver import LiveEngraver
from pyscore.service.workers.javascript import JavaScriptProcess
from pyscore.service.workers.painter import LivePainter
from pyscore.sound import NoDevice, ProcessRegistry

_SWITCH_SECONDS = 0.0002  # the longest that one thread keeps another waiting for Python
_DEVICE_LEAD_SECONDS = 0.15  # for the worker to report its clock before the first sound


@dataclass(frozen=True)
class Settings:
    scores: Sequence[Path]
    port: int
    audio: str
    latency: float
    name: str
    advertise: bool
    access: Access
    record: Path | None
    seed: int | None = None  # else a new one
    outputs: int = 2
    inputs: int | None = None  # else those that the scores name
    registry: ProcessRegistry = field(default_factory=ProcessRegistry)
    server: Any = None  # a pyo server of the user's
    compose: Callable[[Score], None] = lambda _: None  # called once the scores are loaded
    composed: Sequence[Message] = ()  # what `compose` says, for `watch` to say again
    watch: bool = False
    trust: bool = False
    attached: bool = False  # started by a patch, whose console shows ours


class Service:
    """Everything that it opens is closed by `stack`."""

    def __init__(self, settings: Settings, stack: ExitStack) -> None:
        self._settings, self._stack = settings, stack
        require_files(settings.scores)
        self.console = Console()
        stack.callback(self.console.close)
        self._commands, self._listener = open_ports(settings.access.listening_host, settings.port, stack)
        if warning := reply_port_warning(settings.port, sends_replies=True):
            self.console.alert(warning)
        self._clock = ScoreClock()
        self._cues = Cues(self._clock.now)
        self._mailbox = mailbox = stack.enter_context(closing(Mailbox()))
        launcher = EngineLauncher(settings.registry, settings.server, lambda: mailbox.post(self._supervise))
        self._audio: SoundSupervisor = SoundSupervisor(
            launcher,
            self._clock,
            self.console,
            lambda: self._score.now,
            lambda heard: self._inputs.hear(heard),
        )
        stack.callback(self._audio.close)
        port = settings.port
        ports = ApplicationSettings(settings.access.own_hosts()[0], port, port + 1, port + 2)
        self._outputs = LiveOutputs(
            ports, self._commands, self._audio, self._cues, self.console, prints_in_patch=settings.attached
        )
        stack.callback(self._outputs.sender.close)
        piece = settings.scores[0].parent if settings.scores else None
        self._engraver = LiveEngraver(
            lambda: self._score.now,
            lambda delivery: mailbox.post(partial(self._inputs.take_engraving, delivery)),
        )
        stack.callback(self._engraver.close)
        self._files = LocalFiles(piece, trust=settings.trust)
        self._files.opened.update(settings.scores)  # the first must not replace the second
        stack.callback(self._files.background.close)
        self._painter = stack.enter_context(closing(LivePainter()))
        workers = Workers(self._engraver, stack.enter_context(closing(JavaScriptProcess())), self._painter)
        self._score: Score = Score(self._outputs, self._files, settings.registry.specs, workers, ports)
        self._score.reseed(secrets.randbelow(LARGEST_SEED) if settings.seed is None else settings.seed)
        # select() wakes to the microsecond, and epoll only to the millisecond.
        self._selector = stack.enter_context(selectors.SelectSelector())
        self._connect(settings, stack)

    def _connect(self, settings: Settings, stack: ExitStack) -> None:
        """All that gives the score its input."""
        score, clock, console = self._score, self._clock, self.console
        access, outputs = settings.access, self._outputs
        self._peers = stack.enter_context(
            closing(Peers(self._listener, self._selector, clock, access, console))
        )
        self._keeper = keeper = TimeKeeper(
            score, clock, self._latency, outputs, self._cues, self._selector, self._peers, console
        )
        self._inputs: Inputs = Inputs(score, keeper, clock, self._latency)
        inputs = self._inputs
        score.pauses.pacer = stack.enter_context(closing(LivePacer(keeper, score, inputs.record_pause)))
        self._watched = WatchedFiles(score, self._files)
        self._reloader = Reloader(
            settings.scores, settings.composed, score, self._files, console, inputs.receive
        )
        stack.callback(self._reloader.close)
        self._displays = Displays(self._peers, score, settings.name, access, console, inputs.receive)
        keeper.feeds = self._displays.feeds
        self._bridges = Bridges(self._peers, outputs.patches, access, console, inputs.receive_stamped)
        self._vanilla = VanillaPatches(self._commands, outputs.patches, self._cues.defer)
        self._packets = Packets(
            settings.port,
            self._files.piece or Path.cwd(),
            self._vanilla,
            access,
            score,
            inputs,
            keeper,
            clock,
            outputs,
            console,
        )
        self._receiving = ReceivingPorts(
            settings.access.listening_host,
            settings.port,
            self._selector,
            self._packets.read,
            self.console.say,
            self.console.complain,
        )
        stack.callback(self._receiving.close)
        self._score.listen_on = self._receiving.want

    def prepare(self) -> None:
        """Load the scores and open the audio device. Time stands at 0 until `run`."""
        settings, seed = self._settings, self._score.seed
        for path in settings.scores:
            self._score.receive(load_message(path))
        settings.compose(self._score)
        try:
            self._audio.open(settings.audio, settings.outputs, settings.inputs, seed)
        except NoDevice as reason:
            raise CannotStart(f"{reason}. Try `pyscore doctor`, or --audio none") from None
        if self._audio.least_latency > settings.latency:
            self.console.say(
                f"Latency is {self._latency() * 1000:.0f} ms, the least that this block size allows."
            )
        if settings.record:
            self._inputs.recorder = Recorder(settings.record, seed, self.console.alert)
            self._stack.callback(self._inputs.recorder.close)
        if settings.advertise:
            self._stack.callback(
                Advertiser(settings.name, settings.port, settings.access, self.console).close
            )

    def post(self, job: Callable[[], None]) -> None:
        """Have `job` done on the score's thread, at the present instant. Any thread may call this."""

        def run() -> None:
            self._keeper.catch_up()
            job()
            self._score.events.settle()

        self._mailbox.post(run)

    def wait_for_display(self, timeout: float, gave_up: Callable[[], bool]) -> None:
        deadline = time.monotonic() + timeout
        while not self._displays.any_showing and time.monotonic() < deadline and not gave_up():
            self._clock.start(self._latency() + _DEVICE_LEAD_SECONDS)
            self._keeper.poll(HOUSEKEEPING_SECONDS if self._keeper.feeds.update() is None else 0.0)
            self._keeper.serve_peers(PEERS_SECONDS)

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> None:
        settings, ports = self._settings, self._score.settings
        self._engraver.stop_waiting()
        self._files.images.warm_up()
        for background in (self._files.background, self._painter.background):
            background.stop_waiting(self.post)
        self._mailbox.open(self._selector, self._keeper.when_free)
        self._keeper.collector.begin()
        self._clock.start(self._latency() + _DEVICE_LEAD_SECONDS * self._audio.has_device)
        self._audio.start()
        self._selector.register(
            self._commands, selectors.EVENT_READ, partial(self._packets.read, self._commands)
        )
        self._receiving.open()
        self._bridges.open(settings.name)
        self.console.say(
            f"Listening on {settings.access.listening_host}:{settings.port}. "
            f"Replies go to port {ports.outport}, errors to {ports.errport}. Ctrl-C stops."
        )
        if settings.watch:
            self._reloader.begin(self.post)
        former_switch = sys.getswitchinterval()
        sys.setswitchinterval(min(former_switch, _SWITCH_SECONDS))
        self._cues.open()
        try:
            self._keeper.run(partial(self._keep_house, should_stop))
            self._painter.finish()
        finally:
            self._score.stop_timelines()
            self._score.events.settle()
            self._cues.close()
            sys.setswitchinterval(former_switch)

    def record(self, message: Message, origin: Origin, instant: Fraction) -> None:
        self._inputs.record(message, origin, instant)

    def _keep_house(self, should_stop: Callable[[], bool]) -> bool:
        self._supervise()
        self._peers.drop_silent()
        self._displays.housekeeping()
        self._vanilla.drop_silent()
        self._reloader.look()
        for message in self._watched.news():
            self._inputs.receive(message)
        return not should_stop()

    def _latency(self) -> float:
        return max(self._settings.latency, self._audio.least_latency)

    def _supervise(self) -> None:
        if lost := self._clock.take_stall():
            self.console.alert(
                f"warning: the service stalled for {lost:.1f} s; the score goes on from where it stood"
            )
            self._audio.realign()
        self._audio.supervise()
        self._score.sound_load = self._audio.load
