"""`Client` has the objects and methods of a `Score`, for a service that runs in another program."""

import contextlib
import threading
import time
from contextlib import closing
from random import Random
from typing import Self

from pyscore.api.channel import ScoreError
from pyscore.api.remote_channel import RemoteChannel
from pyscore.api.scenes import Scene
from pyscore.scene import DEFAULT_PORT, LOOPBACK
from pyscore.script import Destination, Message


class Client(Scene):
    """Connects to `host` and `port`. With neither, zeroconf finds the service of that `name`, or any."""

    __slots__ = ("_remote", "random")

    def __init__(
        self,
        host: str | None = None,
        port: int | None = None,
        *,
        name: str | None = None,
        timeout: float = 5.0,
    ) -> None:
        given = Destination(host or LOOPBACK, port or DEFAULT_PORT) if host or port else None
        self._remote = RemoteChannel(given or _discover(name, timeout), timeout)
        super().__init__(self._remote, "/ITL/scene")
        try:
            self.random = Random(str(self._remote.call(Message("/ITL", ("get", "seed")))[0].args[1]))
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def wait(self, seconds: float | None = None) -> None:
        """Take callbacks for that long, or until `close` or Ctrl-C."""
        with contextlib.suppress(KeyboardInterrupt):
            self._remote.closed.wait(seconds)

    def close(self) -> None:
        """Disconnect. The service plays on."""
        self._remote.close()


def _discover(name: str | None, timeout: float) -> Destination:
    from pyscore.net.discovery import Browser

    changed, deadline = threading.Event(), time.monotonic() + timeout
    try:
        with closing(Browser(changed.set)) as browser:
            while changed.wait(deadline - time.monotonic()):
                changed.clear()
                for sighting in browser.sightings():
                    if name in (None, sighting.name) and (host := sighting.live_host()):
                        return Destination(host, sighting.port)
    except (OSError, RuntimeError) as error:
        raise ScoreError(f"zeroconf does not start: {error}") from None
    raise ScoreError(f"found no service{f' named {name}' if name else ''} in {timeout:g} s")
