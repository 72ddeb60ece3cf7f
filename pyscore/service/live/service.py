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
from typing import Any, Protocol, TypeVar

from pyscore.features.builtin import Workers, make_score
from pyscore.features.scripting.long_scripts import long_scripts_of
from pyscore.features.sounds.sound import sound_engine_of
from pyscore.net import display_protocol, patch_protocol
from pyscore.net.access import Access
from pyscore.scene import LARGEST_SEED, ApplicationSettings, Origin, Score
from pyscore.script import Message
from pyscore.service import CannotStart
from pyscore.service.background import Background, Mailbox, Task
from pyscore.service.clock import ScoreClock
from pyscore.service.connections.advertiser import Advertiser
from pyscore.service.connections.contents import ContentServer, ContentStore
from pyscore.service.connections.displays import Displays
from pyscore.service.connections.feeds import Feeds
from pyscore.service.connections.patches import Bridges, Patches, VanillaPatches
from pyscore.service.connections.peers import Peers, Role
from pyscore.service.connections.ports import ReceivingPorts, open_ports, reply_port_warning
from pyscore.service.console import Console
from pyscore.service.files.local import LocalFiles, require_files
from pyscore.service.files.messages import load_message
from pyscore.service.files.performance_log import Recorder
from pyscore.service.live.inputs import Inputs
from pyscore.service.live.long_scripts import InputQueue, LivePacer
from pyscore.service.live.loop import EventLoop, ScoreDriver
from pyscore.service.live.outputs import Cues, LiveOutputs
from pyscore.service.live.packets import Packets
from pyscore.service.live.watching import Reloader, WatchedFiles
from pyscore.service.workers.audio import EngineLauncher, SoundSupervisor
from pyscore.service.workers.engraver import LiveEngraver
from pyscore.service.workers.javascript import JavaScriptProcess
from pyscore.service.workers.painter import LivePainter
from pyscore.service.workers.screen import Window, start_display
from pyscore.sound import NoDevice, ProcessRegistry

_SWITCH_SECONDS = 0.0002  # the longest that one thread keeps another waiting for the GIL
_DEVICE_LEAD_SECONDS = 0.15  # lets the sound worker report its clock before the first sound
_DISPLAY_TIMEOUT_SECONDS = 10.0


class _Closable(Protocol):
    def close(self) -> None: ...


_Part = TypeVar("_Part", bound=_Closable)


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
    seed: int | None = None  # None draws a new seed
    outputs: int = 2
    inputs: int | None = None  # None opens the audio inputs that the scores name
    registry: ProcessRegistry = field(default_factory=ProcessRegistry)
    server: Any = None  # the user's own pyo server
    compose: Callable[[Score], None] = lambda _: None  # is called once the scores are loaded
    composed: Sequence[Message] = ()  # the messages that `compose` sends, which a reload sends again
    watch: bool = False
    trust: bool = False
    attached: bool = False  # a patch has started the service, and shows its console
    window: Window | None = None  # for a display that starts and ends with the service


class Service:
    """Make it, `prepare` it, and `run` it. `stack` closes all that the service opens."""

    def __init__(self, settings: Settings, stack: ExitStack) -> None:
        """Each part is made from parts above it: outputs and workers, then the score, then its inputs."""
        self._settings, self._stack = settings, stack
        access, port, own = settings.access, settings.port, self._own
        require_files(settings.scores)

        # What all the parts share. select() wakes to the microsecond, and epoll only to the millisecond.
        self._console = console = own(Console())
        self._clock = clock = ScoreClock()
        self._selector = selector = own(selectors.SelectSelector())
        self._mailbox = mailbox = own(Mailbox())
        self._udp, tcp = open_ports(access.listening_host, port, stack)
        if warning := reply_port_warning(port, sends_replies=True):
            console.alert(warning)

        # Where the score's output goes.
        on_report = partial(mailbox.post, Task(self._supervise_sound, changes_score=False))
        launcher = EngineLauncher(settings.registry, settings.server, on_report)
        self._audio = audio = own(SoundSupervisor(launcher, clock, console, settings.latency))
        self._cues = cues = Cues(clock.now)
        patches = Patches(console.complain)
        ports = ApplicationSettings(access.own_hosts()[0], port, port + 1, port + 2)
        self._receiving = receiving = own(ReceivingPorts(access.listening_host, port, selector, console))
        outputs = own(
            LiveOutputs(ports, self._udp, receiving, audio, cues, patches, console, settings.attached)
        )

        # The score, with its files and workers.
        self._engraver = own(LiveEngraver(mailbox, self.now))
        self._files = files = LocalFiles(
            scores=settings.scores, trust=settings.trust, background=own(Background(mailbox))
        )
        self._painter = own(LivePainter(mailbox))
        workers = Workers(self._engraver, own(JavaScriptProcess()), self._painter)
        self._score = score = make_score(outputs, files, settings.registry.specs, workers, ports)
        score.reseed(secrets.randbelow(LARGEST_SEED) if settings.seed is None else settings.seed)

        # What moves the score on: time, and inputs. The displays' feeds carry each change out.
        contents = ContentStore()
        feeds = Feeds(score, contents)
        driver = ScoreDriver(score, clock, audio.latency, cues, feeds)
        queue = InputQueue(console)
        self._recorder = own(Recorder(settings.record, console.alert)) if settings.record else None
        self._inputs = inputs = Inputs(score, driver, queue, feeds, self._recorder)

        # Inputs by TCP, from displays and from the bridges of Pd and Max.
        content_server = ContentServer(contents)
        self._displays = Displays(
            score, feeds, content_server, settings.name, access, console, inputs.receive
        )
        self._bridges = Bridges(patches, settings.name, access, console, inputs.receive_stamped)
        roles: dict[str, Role] = {
            display_protocol.JOIN: self._displays,
            display_protocol.FETCHER: content_server,
            patch_protocol.ATTACH: self._bridges,
        }
        self._peers = own(Peers(tcp, selector, roles, clock, access, console))

        # Inputs by UDP.
        self._vanilla = VanillaPatches(self._udp, patches, cues.defer)
        folder = files.piece or Path.cwd()
        self._packets = Packets(
            port, folder, self._vanilla, access, score, inputs, queue, driver, outputs, console
        )

        # Inputs from files that change.
        self._watched = WatchedFiles(score, files)
        self._reloader = own(
            Reloader(settings.scores, settings.composed, score, files, mailbox, console, inputs.receive)
        )

        # The loop that drives them all.
        self._loop = EventLoop(score, driver, selector, self._peers, feeds, queue.waiting, console)
        pacer = own(LivePacer(score, driver, self._loop, feeds, queue, inputs.record_pause))
        stack.enter_context(long_scripts_of(score).paced_by(pacer))
        self._display = start_display(port, settings.window, stack) if settings.window else None

    def prepare(self) -> None:
        """Load the scores, open the audio device and wait for the window. Time stands at 0 until `run`."""
        settings, seed, audio = self._settings, self._score.seed, self._audio
        for path in settings.scores:
            self._score.receive(load_message(path))
        settings.compose(self._score)
        try:
            audio.open(settings.audio, settings.outputs, settings.inputs, seed)
        except NoDevice as reason:
            raise CannotStart(f"{reason}. Try `pyscore doctor`, or --audio none") from None
        if audio.latency() > settings.latency:
            self._console.say(
                f"Latency is {audio.latency() * 1000:.0f} ms, the least that this block size allows."
            )
        if self._recorder:
            self._recorder.open(seed)
        if settings.advertise:
            self._own(Advertiser(settings.name, settings.port, settings.access, self._console))
        self._wait_for_display()

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> None:
        """Play until the score quits, its window is closed, or `should_stop` returns True."""
        settings, ports = self._settings, self._score.settings
        self._engraver.warm_up()
        self._files.images.warm_up()
        self._mailbox.open(self._selector, self._inputs.take_task)
        self._loop.collector.begin()
        self._clock.start(self._audio.latency() + _DEVICE_LEAD_SECONDS * self._audio.has_device)
        self._audio.start()
        self._selector.register(self._udp, selectors.EVENT_READ, partial(self._packets.read, self._udp))
        self._receiving.open(self._packets.read)
        self._bridges.open()
        self._console.say(
            f"Listening on {settings.access.listening_host}:{settings.port}. "
            f"Replies go to port {ports.outport}, errors to {ports.errport}. Ctrl-C stops."
        )
        if settings.watch:
            self._reloader.begin()
        former_switch = sys.getswitchinterval()
        sys.setswitchinterval(min(former_switch, _SWITCH_SECONDS))
        self._cues.open()
        try:
            self._loop.run(partial(self._housekeeping, should_stop))
            self._painter.finish()
        finally:
            self._score.finish()
            self._score.events.settle()
            self._cues.close()
            sys.setswitchinterval(former_switch)

    def now(self) -> Fraction:
        return self._score.now

    def post(self, job: Callable[[], None]) -> None:
        """Have `job` done on the score's thread, at the present instant. Any thread may call this."""
        self._mailbox.post(Task(job))

    def record(self, message: Message) -> None:
        """Log a message that a posted job gives the score, so that a replay has it too."""
        self._inputs.record(message, Origin(), self._score.now)

    def _own(self, part: _Part) -> _Part:
        return self._stack.enter_context(closing(part))

    def _wait_for_display(self) -> None:
        deadline = time.monotonic() + _DISPLAY_TIMEOUT_SECONDS
        while self._display and self._display.poll() is None and time.monotonic() < deadline:
            if self._displays.any_showing:
                return
            self._clock.start(self._audio.latency() + _DEVICE_LEAD_SECONDS)
            self._loop.serve_before_start()

    def _housekeeping(self, should_stop: Callable[[], bool]) -> bool:
        """Returns whether to play on. Closing the window ends the piece, but a crash of it does not."""
        self._supervise_sound()
        self._peers.drop_silent()
        self._displays.housekeeping()
        self._vanilla.drop_silent()
        self._reloader.check()
        for message in self._watched.changes():
            self._inputs.receive(message)
        return not (should_stop() or (self._display and self._display.poll() == 0))

    def _supervise_sound(self) -> None:
        if lost := self._clock.take_stall():
            self._console.alert(
                f"warning: the service stalled for {lost:.1f} s; the score goes on from where it stood"
            )
            self._audio.realign(self._score.now)
        self._audio.supervise(self._score, self._inputs.hear)
        sound_engine_of(self._score).load = self._audio.load
