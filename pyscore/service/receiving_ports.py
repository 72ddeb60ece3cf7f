"""The ports of `/ITL port` and of interactive scores. They take what the main port takes."""

import selectors
import socket
from collections.abc import Callable
from functools import partial

from pyscore.service.ports import reply_port_warning


class ReceivingPorts:
    def __init__(
        self,
        host: str,
        main_port: int,
        selector: selectors.BaseSelector,
        read: Callable[[socket.socket, int], None],
        say: Callable[[str], None],
        complain: Callable[[str], None],
    ) -> None:
        self._host, self._main_port, self._selector = host, main_port, selector
        self._read, self._say, self._complain = read, say, complain
        self._sockets: dict[int, socket.socket | None] = {}  # None for one that could not be opened
        self._wanted: set[int] = set()
        self._is_open = False

    def want(self, ports: set[int]) -> None:
        self._wanted = ports - {self._main_port}
        if not self._is_open:
            return
        for port in self._sockets.keys() - self._wanted:
            if listener := self._sockets.pop(port):
                self._selector.unregister(listener)
                listener.close()
        for port in sorted(self._wanted - self._sockets.keys()):
            self._sockets[port] = self._bind(port)

    def open(self) -> None:
        """Not before time runs."""
        self._is_open = True
        self.want(self._wanted)

    def close(self) -> None:
        self.want(set())

    def _bind(self, port: int) -> socket.socket | None:
        listener = socket.socket(type=socket.SOCK_DGRAM)
        try:
            if port - self._main_port in (1, 2):  # the service would answer its own answers for ever
                raise OSError(0, "replies and errors go there")
            listener.bind((self._host, port))
        except OSError as error:
            listener.close()
            advice = f"send its control messages to port {self._main_port}"
            self._complain(f"cannot listen on the score's receiving port {port} ({error.strerror}); {advice}")
            return None
        if warning := reply_port_warning(port):
            self._complain(warning)
        listener.setblocking(False)
        self._selector.register(listener, selectors.EVENT_READ, partial(self._read, listener))
        self._say(f"The score's receiving port is {self._host}:{port}.")
        return listener
