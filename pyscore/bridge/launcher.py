"""Runs the service and the displays that a patch asks for. Each ends when its standard input closes."""

import asyncio
import contextlib
import os
import re
import socket
import subprocess
import sys
from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path

from pyscore.scene import DEFAULT_PORT, LOOPBACK
from pyscore.script import Destination

Say = Callable[[str], None]

_LISTENING = re.compile(r"Listening on [\d.]+:(\d+)")
_PORTS = range(DEFAULT_PORT, DEFAULT_PORT + 300, 3)  # each service uses three ports
_GRACE_SECONDS = 3.0
_NOTICE_SECONDS = 0.2  # lets the link notice that the stopped service has ended
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Launcher:
    """Runs each program in an asyncio task. Cancelling the task ends the program."""

    def __init__(self, post: Say, complain: Say) -> None:
        self.address: Destination | None = None  # where the launched service listens, once it does
        self._post, self._complain = post, complain
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._ending: list[asyncio.Task[None]] = []

    def begin(self, name: str, work: Callable[[], Awaitable[None]]) -> bool:
        """Start `work` once stopped programs have ended. Returns False if work of that name is running."""
        if name in self._tasks and not self._tasks[name].done():
            return False
        self._tasks[name] = asyncio.create_task(_after(self._ending, work))
        return True

    def stop(self) -> None:
        for task in self._tasks.values():
            task.cancel()
        self._ending = [task for task in (*self._ending, *self._tasks.values()) if not task.done()]
        self._tasks.clear()

    async def close(self) -> None:
        self.stop()
        await asyncio.gather(*self._ending, return_exceptions=True)

    async def serve(self, port: int | None, arguments: Sequence[str], folder: str) -> None:
        """Returns when the service has ended."""

        def hear(line: str) -> None:
            if listening := _LISTENING.match(line):
                self.address = Destination(LOOPBACK, int(listening[1]))
            else:
                self._post(line)

        try:
            await self._run("serve", [f"--port={port or _free_port()}", *arguments], folder, hear)
        finally:
            self.address = None

    async def display(self, arguments: Sequence[str], folder: str) -> None:
        """Returns when the window is closed."""
        await self._run("display", arguments, folder, self._post)

    async def _run(self, command: str, arguments: Sequence[str], folder: str, hear: Say) -> None:
        try:
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "pyscore", command, "--attached", *arguments),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                cwd=folder if os.path.isdir(folder) else Path.home(),
                env={**os.environ, "PYTHONIOENCODING": "utf-8"},
                creationflags=_NO_CONSOLE,
            )
        except (OSError, ValueError) as error:
            self._complain(f"cannot run pyscore {command}: {error}")
            return
        assert process.stdout
        assert process.stderr
        try:
            await asyncio.gather(_relay(process.stdout, hear), _relay(process.stderr, self._complain))
            if await process.wait():
                self._complain(f"the {command} command ended with status {process.returncode}")
        finally:
            await _end(process)


async def _after(ending: list[asyncio.Task[None]], work: Callable[[], Awaitable[None]]) -> None:
    if not all(task.done() for task in ending):
        await asyncio.wait(ending)
        await asyncio.sleep(_NOTICE_SECONDS)
    await work()


async def _relay(stream: asyncio.StreamReader, say: Say) -> None:
    while not stream.at_eof():
        with contextlib.suppress(ValueError):  # a line too long for any console
            if line := (await stream.readline()).decode(errors="replace").rstrip():
                say(line.removeprefix("pyscore: "))


async def _end(process: asyncio.subprocess.Process) -> None:
    assert process.stdin
    process.stdin.close()
    try:
        await asyncio.wait_for(process.wait(), _GRACE_SECONDS)
    except TimeoutError:
        with contextlib.suppress(ProcessLookupError):
            process.kill()


def _free_port() -> int:
    for port in _PORTS:
        with contextlib.suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind((LOOPBACK, port))
            return port
    return DEFAULT_PORT
