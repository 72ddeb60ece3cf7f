"""The bridge as a process. It serves Pd on its standard input and output, and Max's scripts on loopback."""

import asyncio
import contextlib
import os
import secrets
import socket
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from pyscore.bridge.host import Host
from pyscore.bridge.switchboard import Switchboard
from pyscore.scene import LOOPBACK

_FIRST_SCRIPT_SECONDS = 10.0
_GREETING_SECONDS = 5.0
_CLOSING_SECONDS = 0.05  # lets the last messages of a closing patch leave


def main(arguments: Sequence[str]) -> None:
    """With no argument, serve Pd. With a folder, be the one bridge that Max's scripts find there."""
    if os.name == "posix":
        os.closerange(3, 4096)  # release Pd's audio device and ports, so that Pd can open them again
    asyncio.run(_serve_scripts(Path(arguments[0])) if arguments else _serve_parent())


async def _serve_parent() -> None:
    switchboard = Switchboard()
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # stray output must not get among the lines
    Host(lambda size: os.read(0, size), output, asyncio.get_running_loop(), switchboard)
    await switchboard.has_no_hosts.wait()
    await _end(switchboard)


async def _serve_scripts(folder: Path) -> None:
    from filelock import FileLock, Timeout

    switchboard, loop = Switchboard(), asyncio.get_running_loop()
    # If the lock is taken, another process is the bridge.
    with contextlib.suppress(Timeout), FileLock(folder / "lock", timeout=0):
        server = socket.create_server((LOOPBACK, 0))
        password, address = secrets.token_hex(16), folder / "address"
        # Any user can reach the port, but only this user can read the password in the folder.
        address.write_text(f"{server.getsockname()[1]} {password}\n")
        patience = loop.call_later(_FIRST_SCRIPT_SECONDS, switchboard.has_no_hosts.set)

        def admit(connection: socket.socket) -> None:
            if _knows_password(connection, password):
                loop.call_soon_threadsafe(patience.cancel)
                Host(connection.recv, connection.makefile("wb"), loop, switchboard)

        def keep_accepting() -> None:
            while True:
                with contextlib.suppress(OSError):
                    threading.Thread(target=admit, args=[server.accept()[0]], daemon=True).start()

        threading.Thread(target=keep_accepting, daemon=True).start()
        await switchboard.has_no_hosts.wait()
        address.unlink(missing_ok=True)
        await _end(switchboard)


def _knows_password(connection: socket.socket, password: str) -> bool:
    with contextlib.suppress(OSError):
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.settimeout(_GREETING_SECONDS)
        if secrets.compare_digest(connection.recv(len(password)), password.encode()):
            connection.settimeout(None)
            connection.sendall(b"welcome\n")
            return True
    connection.close()
    return False


async def _end(switchboard: Switchboard) -> NoReturn:
    await asyncio.sleep(_CLOSING_SECONDS)
    await switchboard.close()
    os._exit(0)  # a thread may be waiting for a host that does not answer
