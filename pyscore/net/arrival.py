"""When a packet really arrived, which may be well before a sleeping program reads it."""

import socket
import struct
import sys
import time

_SIOCGSTAMP = 0x8906
_TIMEVAL = struct.Struct("ll")


def seconds_since_arrival(listener: socket.socket) -> float:
    """Of the packet that was read last. Only Linux tells, and only once it has been asked."""
    if sys.platform == "linux":
        import fcntl

        try:
            seconds, microseconds = _TIMEVAL.unpack(fcntl.ioctl(listener, _SIOCGSTAMP, bytes(_TIMEVAL.size)))
        except OSError:
            return 0.0
        return max(time.time() - float(seconds) - float(microseconds) / 1e6, 0.0)
    return 0.0
