"""Real processes and sockets, on loopback or in a network namespace of the test's own."""

import os
import queue
import select
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path

import pytest
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import build_msg

PYSCORE = [sys.executable, "-P", "-m", "pyscore"]
PATIENCE = 30


def require(*tools):
    for tool in tools:
        if not shutil.which(tool):
            pytest.skip(f"{tool} is not installed")


def eventually(condition, what):
    """For what another process does in its own time."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"never saw {what}"
        time.sleep(0.02)
    return result


def pyscore(*arguments, prefix=(), **options):
    command = [*prefix, *PYSCORE, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def install_wheel(folder):
    """Of this checkout, with nothing fetched."""
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    checkout = Path(__file__).parents[2]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", *offline, "--target", folder, checkout], check=True
    )


def without_progress(errors):
    """The lines of a command's standard error. A render that takes over a second adds its progress there."""
    return [line for line in errors.splitlines() if not line.startswith("Rendering: ")]


def _about(pid, name):
    """A file of /proc, or nothing if the process has gone."""
    try:
        return Path(f"/proc/{pid}/{name}").read_text(errors="replace")
    except OSError:
        return ""


def _state_and_parent(pid):
    return _about(pid, "stat").rpartition(")")[2].split()[:2] or ["Z", ""]


def is_alive(pid):
    return _state_and_parent(pid)[0] != "Z"


def freeze(pid):
    """Stop a process, and wait until it has stopped."""
    os.kill(pid, signal.SIGSTOP)
    eventually(lambda: _state_and_parent(pid)[0] == "T", "the process stop")


def has_unread_input(pid):
    with open(os.open(f"/proc/{pid}/fd/0", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        return bool(select.select([pipe], [], [], 0)[0])


class Program:
    """Runs in a process group of its own, as a job in a terminal does."""

    def __init__(self, command, **options):
        self.lines = []
        self._unread = queue.SimpleQueue()
        self.process = subprocess.Popen(
            list(map(str, command)),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,
            **options,
        )
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with self.process.stdout as pipe:
            for line in pipe:
                self.lines.append(line.rstrip("\n"))
                self._unread.put(self.lines[-1])
        self._unread.put(None)

    def expect(self, text):
        """The next line that holds `text`."""
        deadline = time.monotonic() + PATIENCE
        try:
            while (line := self._unread.get(timeout=max(0, deadline - time.monotonic()))) is not None:
                if text in line:
                    return line
        except queue.Empty:
            pass
        pytest.fail(f"no line with {text!r} in {self.lines[-30:]}")

    def has_printed(self, text):
        """Wait for a line that holds `text`, even one that `expect` has passed."""
        return eventually(lambda: any(text in line for line in self.lines), f"a line with {text!r}")

    def children(self, word=""):
        """Found by their parent, since the thread that started a child may end at any time."""
        pids = (int(name) for name in os.listdir("/proc") if name.isdigit())
        ours = (pid for pid in pids if _state_and_parent(pid)[1] == str(self.process.pid))
        return [pid for pid in ours if word in _about(pid, "cmdline")]

    def wait(self):
        status = self.process.wait(PATIENCE)
        self._reader.join(PATIENCE)
        return status

    def interrupt(self):
        os.killpg(self.process.pid, signal.SIGINT)
        return self.wait()

    def close(self):
        if self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(5)
            except subprocess.TimeoutExpired:
                os.killpg(self.process.pid, signal.SIGKILL)
        self.wait()


class Client:
    """An OSC client built on python-osc alone. It picks the service's port, and holds the two after it."""

    def __init__(self):
        for self.port in range(21000 + os.getpid() % 1000 * 8, 32000, 4):
            with ExitStack() as stack:
                sockets = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(4)]
                try:
                    # The service's port is tried last, so that no other test's service finds it taken.
                    for offset, each in reversed(list(enumerate(sockets))):
                        each.bind(("127.0.0.1", self.port + offset))
                        each.settimeout(PATIENCE)
                    socket.create_server(("127.0.0.1", self.port)).close()
                except OSError:
                    continue
                self.close = stack.pop_all().close
            sockets[0].close()
            _, self.replies, self.errors, self.cues = sockets
            self.cue_port = self.port + 3
            return

    def send_raw(self, packet):
        self.replies.sendto(packet, ("127.0.0.1", self.port))

    def send(self, address, *args):
        self.send_raw(build_msg(address, list(args)).dgram)

    def get(self, address, attribute):
        self.send(address, "get", attribute)
        reply = self.read(self.replies)
        assert reply[:2] == [address, attribute]
        return reply[2] if len(reply) == 3 else reply[2:]

    def read(self, port):
        message = OscMessage(port.recv(65536))
        return [message.address, *message.params]
