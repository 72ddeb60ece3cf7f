"""The live service: one thread that keeps the score a fixed latency ahead of the clock."""

import gc
import math
import secrets
import selectors
import socket
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from pyscore.net import calls, patch_protocol
from pyscore.net.access import Access, is_loopback
from pyscore.net.osc import MalformedPacket, decode
from pyscore.scene import (
    LARGEST_SEED,
    LOOPBACK,
    ApplicationSettings,
    Heard,
    Origin,
    Problem,
    Score,
    Workers,
    heard_message,
    is_saving,
    take_heard,
)
from pyscore.script import Message
from pyscore.service.advertiser import Advertiser
from pyscore.service.audio import Audio
from pyscore.service.bridges import Bridges
from pyscore.service.clock import ScoreClock, whole_microseconds
from pyscore.service.console import Console
from pyscore.service.devices import Engines
from pyscore.service.displays import Displays
from pyscore.service.file_messages import load_message
from pyscore.service.files import LocalFiles, require_files
from pyscore.service.future_bundles import MOST_BYTES, MOST_MESSAGES, FutureBundles
from pyscore.service.javascript_process import JavaScriptProcess
from pyscore.service.live_engraver import Delivery, LiveEngraver
from pyscore.service.live_outputs import LiveOutputs
from pyscore.service.mailbox import Mailbox
from pyscore.service.painter import LivePainter
from pyscore.service.peers import Peers
from pyscore.service.ports import CannotStart, open_ports
from pyscore.service.receiving_ports import ReceivingPorts
from pyscore.service.recorder import Recorder
from pyscore.service.reloading import Reloader
from pyscore.service.vanilla_patches import VanillaPatches
from pyscore.service.watched_files import WatchedFiles
from pyscore.sound import NoDevice, Repertoire

_LOCAL = Origin()
_HOUSEKEEPING_SECONDS = 0.05
_TURN_SECONDS = 0.002  # the longest that packets, or a busy score, keep the others waiting
_PEERS_SECONDS = 0.001  # the longest that displays and patches keep packets waiting
_PEERS_SHARE = 0.25  # of the time, which they get however busy the score is
_FURTHEST_STAMP_SECONDS = 1.0  # a patch whose clock has run away is still served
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
    repertoire: Repertoire = field(default_factory=Repertoire)
    server: Any = None  # a pyo server of the user's
    compose: Callable[[Score], None] = lambda _: None  # called once the scores are loaded
    watch: bool = False
    attached: bool = False  # started by a patch, whose console shows ours


class Service:
    """Everything that it opens is closed by `stack`."""

    def __init__(self, settings: Settings, stack: ExitStack) -> None:
        self._settings, self._stack = settings, stack
        require_files(settings.scores)
        self.console = Console()
        stack.callback(self.console.close)
        self._commands, listener = open_ports(settings.access.listening_host, settings.port, stack)
        self._clock = ScoreClock()
        self._mailbox = mailbox = stack.enter_context(closing(Mailbox()))
        engines = Engines(settings.repertoire, settings.server, lambda: mailbox.post(self._supervise))
        self._audio: Audio = Audio(engines, self._clock, self.console, lambda: self._score.now, self._hear)
        stack.callback(self._audio.close)
        port = settings.port
        ports = ApplicationSettings(settings.access.own_hosts()[0], port, port + 1, port + 2)
        self._outputs = LiveOutputs(
            ports, self._commands, self._audio, self.console, prints_in_patch=settings.attached
        )
        stack.callback(self._outputs.sender.close)
        piece = settings.scores[0].parent if settings.scores else None
        self._engraver = LiveEngraver(
            lambda: self._score.now, lambda delivery: mailbox.post(partial(self._take_engraving, delivery))
        )
        stack.callback(self._engraver.close)
        self._files = LocalFiles(piece)
        stack.callback(self._files.background.close)
        self._painter = stack.enter_context(closing(LivePainter()))
        workers = Workers(self._engraver, stack.enter_context(closing(JavaScriptProcess())), self._painter)
        self._score: Score = Score(self._outputs, self._files, settings.repertoire.specs, workers, ports)
        self._watched, self._future = WatchedFiles(self._score, self._files), FutureBundles()
        self._reloader = Reloader(settings.scores, self._score, self._files, self.console, self._receive)
        stack.callback(self._reloader.close)
        self._score.reseed(secrets.randbelow(LARGEST_SEED) if settings.seed is None else settings.seed)
        # select() wakes to the microsecond, and epoll only to the millisecond.
        self._selector = stack.enter_context(selectors.SelectSelector())
        access, patches = settings.access, self._outputs.patches
        self._peers = stack.enter_context(
            closing(Peers(listener, self._selector, self._clock, access, self.console))
        )
        self._displays = Displays(
            self._peers, self._score, settings.name, access, self.console, self._receive
        )
        self._feeds = self._displays.feeds
        self._bridges = Bridges(self._peers, patches, access, self.console, self._receive_stamped)
        self._vanilla = VanillaPatches(self._commands, patches, self._outputs.defer)
        self._receiving = ReceivingPorts(
            settings.access.listening_host,
            settings.port,
            self._selector,
            self._read_commands,
            self.console.say,
            self.console.complain,
        )
        stack.callback(self._receiving.close)
        self._score.listen_on = self._receiving.want
        self._recorder: Recorder | None = None
        self._running = False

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
                f"Latency is {self._latency * 1000:.0f} ms, the least that this block size allows."
            )
        if settings.record:
            self._recorder = Recorder(settings.record, seed, self.console.alert)
            self._stack.callback(self._recorder.close)
        if settings.advertise:
            self._stack.callback(
                Advertiser(settings.name, settings.port, settings.access, self.console).close
            )

    def post(self, job: Callable[[], None]) -> None:
        """Have `job` done on the score's thread, at the present instant. Any thread may call this."""

        def run() -> None:
            self._catch_up()
            job()
            self._score.events.settle()

        self._mailbox.post(run)

    def wait_for_display(self, patience: float, gave_up: Callable[[], bool]) -> None:
        deadline = time.monotonic() + patience
        while not self._displays.any_showing and time.monotonic() < deadline and not gave_up():
            self._clock.start(self._latency + _DEVICE_LEAD_SECONDS)
            self._poll(_HOUSEKEEPING_SECONDS if self._feeds.update() is None else 0.0)
            self._serve_peers(_PEERS_SECONDS)

    def run(self, should_stop: Callable[[], bool] = lambda: False) -> None:
        settings, ports = self._settings, self._score.settings
        self._engraver.stop_waiting()
        self._files.images.warm_up()
        for background in (self._files.background, self._painter.background):
            background.stop_waiting(self.post)
        self._mailbox.open(self._selector)
        gc.freeze()  # a full collection over all that is loaded would take longer than the latency
        self._clock.start(self._latency + _DEVICE_LEAD_SECONDS * self._audio.has_device)
        self._audio.start()
        self._running = True
        self._selector.register(
            self._commands, selectors.EVENT_READ, partial(self._read_commands, self._commands)
        )
        self._receiving.open()
        self._bridges.open(settings.name)
        self.console.say(
            f"Listening on {settings.access.listening_host}:{settings.port}. "
            f"Replies go to port {ports.outport}, errors to {ports.errport}. Ctrl-C stops."
        )
        if settings.watch:
            self._reloader.begin(self.post)
        try:
            self._keep_time(should_stop)
            self._painter.finish()
        finally:
            self._score.stop_timelines()
            self._score.events.settle()
            self._outputs.send_due_cues(math.inf)

    def _keep_time(self, should_stop: Callable[[], bool]) -> None:
        housekeeping, idle, served_at = 0.0, 0.0, time.monotonic()
        while True:
            self._catch_up()
            now = self._clock.now()
            next_cue, quit_at = self._outputs.send_due_cues(now), self._outputs.quit_at
            if quit_at is not None and now >= quit_at:
                return
            if time.monotonic() >= housekeeping:
                housekeeping = time.monotonic() + _HOUSEKEEPING_SECONDS
                self._keep_house()
                if should_stop():
                    return
            next_update, due = self._feeds.update(), self._next_due(next_cue)
            if self._peers.have_work:
                share = (time.monotonic() - served_at - idle) * _PEERS_SHARE
                self._serve_peers(min(max(due - self._clock.now(), share), _PEERS_SECONDS))
                next_update = 0.0  # they may have changed the score
            served_at = time.monotonic()
            idle = self._poll(
                min(due - self._clock.now(), _HOUSEKEEPING_SECONDS if next_update is None else next_update)
            )

    def _next_due(self, next_cue: float | None) -> float:
        """The second at which the score next needs this thread."""
        next_event = self._next_event()
        dues = (
            next_cue,
            self._outputs.quit_at,
            None if next_event is None else float(next_event) - self._latency,
        )
        return min((due for due in dues if due is not None), default=math.inf)

    def _keep_house(self) -> None:
        self._supervise()
        self._peers.drop_silent()
        self._displays.keep_house()
        self._vanilla.drop_silent()
        self._reloader.look()
        for message in self._watched.news():
            self._receive(message)

    @property
    def _latency(self) -> float:
        return max(self._settings.latency, self._audio.least_latency)

    def _poll(self, timeout: float) -> float:
        """Returns the seconds that it slept."""
        began = time.monotonic()
        events = self._selector.select(max(0.0, timeout))
        slept = time.monotonic() - began
        for key, ready in events:
            self._guarded(key.data, ready)
        return slept

    def _serve_peers(self, seconds: float) -> None:
        self._guarded(self._peers.work, seconds)

    def _guarded(self, action: Callable[[Any], object], argument: object) -> None:
        try:
            action(argument)
        except Exception as fault:  # a fault of ours must not end a performance
            self.console.complain(f"internal error {fault!r}")

    def _catch_up(self) -> None:
        """Advance to the present. A score that is too heavy falls behind, but the service still answers."""
        scheduler = self._score.scheduler
        horizon = whole_microseconds(self._clock.now() + self._latency)
        deadline = time.monotonic() + _TURN_SECONDS
        while (due := self._next_event()) is not None and due <= horizon:
            self._feeds.before(due)
            # Stop on a whole microsecond, since the next input is stamped where we stop.
            scheduler.advance(Fraction(math.ceil(due * 1_000_000), 1_000_000))
            if time.monotonic() > deadline:
                return
        if self._outputs.quit_at is None:
            scheduler.advance(horizon)

    def _next_event(self) -> Fraction | None:
        """Nothing happens after a `quit`, though it takes the latency to be heard."""
        return self._score.scheduler.next_instant() if self._outputs.quit_at is None else None

    def _supervise(self) -> None:
        self._audio.supervise()
        self._score.sound_load = self._audio.load

    def _hear(self, heard: Heard) -> None:
        """What came in at the device is an input like any other, and is recorded. A replay hears the rest."""
        self._catch_up()
        if not heard.is_input:
            take_heard(self._score, heard)
        elif message := heard_message(self._score, heard):
            self._run(message, Origin(), self._score.now)

    def _take_engraving(self, delivery: Delivery) -> None:
        """The pages are shown from the instant of their `set`, so the latency is not paid twice."""
        self._catch_up()
        self._feeds.broadcast()
        delivery.take_in()
        self._feeds.broadcast(delivery.ordered_at)
        self._score.events.settle()

    def _read_commands(self, listener: socket.socket, _: int) -> None:
        deadline = time.monotonic() + _TURN_SECONDS
        while time.monotonic() < deadline:
            try:
                packet, (host, port) = listener.recvfrom(65536)
            except OSError:
                return
            if (host, port) == (LOOPBACK, self._settings.port):
                self.console.complain("ignored a message that the service forwarded to itself")
            elif self._settings.access.may_command(host):
                self._take_packet(packet, self._origin(host, port), port)
            else:
                self.console.complain(f"ignored a message from {host}, which --allow does not list")
            self._outputs.send_due_cues(self._clock.now())

    def _origin(self, host: str, port: int) -> Origin:
        # Another machine, or JavaScript, could have the score send a message to the service itself.
        is_suspect = bool(self._settings.access.allowed) or self._score.javascript.has_run
        relayed = is_suspect and port == self._outputs.sender.port
        return Origin(host, confined=relayed or not is_loopback(host), source_port=port)

    def _take_packet(self, packet: bytes, origin: Origin, port: int) -> None:
        try:
            contents = decode(packet)
        except MalformedPacket as error:
            self._score.report(Problem(f"malformed packet from {origin.host}: {error}"), origin)
            return
        self._catch_up()
        to_score_time = self._clock.now() - time.time()
        if contents and (number := calls.number_of(contents[0].message)) is not None:
            origin, contents = replace(origin, caller=(port, number)), contents[1:]
        self._score.settings.received += len(contents)
        if (last := max((due or 0.0 for _, due in contents), default=0.0)) and not self._has_room(
            whole_microseconds(last + to_score_time), len(contents), len(packet), origin
        ):
            return
        for message, due in contents:
            instant = whole_microseconds(due + to_score_time) if due else self._score.now
            if message.address not in (patch_protocol.VANILLA_HELLO, patch_protocol.VANILLA_SEND):
                self._run(message, origin, instant)
            elif taken := self._vanilla.take(message, origin, port):
                self._run(*taken, instant)
        if origin.caller:
            self._outputs.answer(origin, calls.DONE)

    def _has_room(self, due: Fraction, messages: int, size: int, origin: Origin) -> bool:
        if due <= self._score.now or self._future.admits(self._score.now, due, messages, size):
            return True
        limits = f"{MOST_MESSAGES:,} messages or {MOST_BYTES >> 20} MB"
        self._score.report(
            Problem(f"a bundle from {origin.host} is dropped: {limits} are waiting for their time"), origin
        )
        return False

    def _receive(self, message: Message, origin: Origin = _LOCAL) -> None:
        if self._running:
            self._catch_up()
        self._run(message, origin, self._score.now)

    def _receive_stamped(self, message: Message, origin: Origin, sent: float) -> None:
        """As if it had arrived at that second."""
        self._catch_up()
        sent = min(sent, self._clock.now() + _FURTHEST_STAMP_SECONDS)
        self._run(message, origin, whole_microseconds(max(sent, 0.0) + self._latency))

    def _run(self, message: Message, origin: Origin, instant: Fraction) -> None:
        self.record(message, origin, instant)
        self._score.receive(message, origin, at=instant)

    def record(self, message: Message, origin: Origin, instant: Fraction) -> None:
        if self._recorder and not message.to and not is_saving(message):
            self._recorder.write(max(instant, self._score.now), message, origin)
