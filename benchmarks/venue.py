"""Machines on one switch, as network namespaces, for benchmarks and tests. It needs root."""

import ctypes
import os
import signal
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import NamedTuple, TypeVar

_NETWORK_NAMESPACE = 0x40000000

Made = TypeVar("Made")


class Machine(NamedTuple):
    pid: int
    address: str

    @property
    def prefix(self) -> list[str]:
        """Runs a command on it."""
        return ["nsenter", "--net", "--target", str(self.pid)]

    def ip(self, *commands: str) -> None:
        subprocess.run([*self.prefix, "ip", "-batch", "-"], input="\n".join(commands), text=True, check=True)

    def inside(self, make: Callable[[], Made]) -> Made:
        return inside(self.pid, make)


def inside(pid: int, make: Callable[[], Made]) -> Made:
    """A socket stays in the namespace of the thread that made it."""

    def entered() -> Made:
        with open(f"/proc/{pid}/ns/net") as namespace:
            assert ctypes.CDLL(None).setns(namespace.fileno(), _NETWORK_NAMESPACE) == 0
        return make()

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(entered).result()


class Venue(ExitStack):
    """`stage` is 10.9.0.1, and each new machine has the next address. None of them reaches anything else."""

    def __init__(self) -> None:
        super().__init__()
        self._count = 0
        self._switch = self._namespace("")
        self._switch.ip("link add name switch type bridge mcast_snooping 0", "link set switch up")
        self.stage = self.machine()

    def machine(self, *, is_plugged: bool = True) -> Machine:
        self._count += 1
        machine = self._namespace(f"10.9.0.{self._count}")
        if is_plugged:
            self.plug(machine)
        return machine

    def plug(self, machine: Machine) -> None:
        port = _port(machine)
        self._switch.ip(
            f"link add name {port} up master switch type veth peer name cable netns {machine.pid}"
        )
        machine.ip(f"address add {machine.address}/24 dev cable", "link set cable up")

    def cut(self, machine: Machine) -> None:
        """Its packets vanish, and neither end is told."""
        self._switch.ip(f"link set {_port(machine)} nomaster")

    def mend(self, machine: Machine) -> None:
        self._switch.ip(f"link set {_port(machine)} master switch")

    def throttle(self, machine: Machine, megabits: int) -> None:
        """What it receives, with half a second of queue, as a cheap access point has."""
        queue = f"tc qdisc add dev {_port(machine)} root tbf rate {megabits}mbit burst 32k latency 500ms"
        subprocess.run([*self._switch.prefix, *queue.split()], check=True)

    def spoil(self, machine: Machine, delay: int, jitter: int, loss: float) -> None:
        """In ms and percent, each way. It needs vde-switch and vde-wirefilter."""
        port = _port(machine)
        self._switch.ip(
            f"link add name {port}s up type bridge mcast_snooping 0",
            *(f"tuntap add {port}{end} mode tap" for end in "ab"),
            f"link set {port} master {port}s",
            f"link set {port}a up master {port}s",
            f"link set {port}b up master switch",
        )
        hub = os.path.join(self.enter_context(tempfile.TemporaryDirectory()), "hub")
        self._hold(*self._switch.prefix, "vde_switch", "--hub", "--tap", f"{port}a", "--sock", hub)
        wire = f"wirefilter -v {hub}:tap://{port}b -d {delay}+{jitter} -l {loss}"
        self._hold(
            *self._switch.prefix, "sh", "-c", f"until [ -S {hub}/ctl ]; do sleep 0.05; done; exec {wire} 2>&1"
        )

    def _namespace(self, address: str) -> Machine:
        holder = self._hold("unshare", "--net", "sh", "-c", "ip link set lo up && echo up && exec cat")
        assert holder.stdout
        assert holder.stdout.readline() == b"up\n", "network namespaces need root"
        return Machine(holder.pid, address)

    def _hold(self, *command: str) -> subprocess.Popen[bytes]:
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        self.enter_context(process)
        self.callback(_kill, process.pid)
        return process


def _port(machine: Machine) -> str:
    return f"port{machine.address.rpartition('.')[2]}"


def _kill(group: int) -> None:
    with suppress(ProcessLookupError):
        os.killpg(group, signal.SIGKILL)
