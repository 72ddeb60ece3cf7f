"""Has Linux run the sound before other programs, as far as the user may ask for that."""

import contextlib
import ctypes
import os
import platform
import struct
import sys

FOR_COMMANDS, FOR_BLOCKS = 4, 5  # below the JACK server's 10
_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}  # Python has no function for this system call
_SLICE_NANOSECONDS = 1_000_000


def ask_for_real_time(priority: int) -> None:
    """For this thread and those that it starts. A priority that JACK or the user has given it stays."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            if os.sched_getparam(0).sched_priority < priority:
                os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(priority))
        if os.sched_getscheduler(0) == os.SCHED_OTHER:
            _ask_for_short_turns(os.nice(0))


def _ask_for_short_turns(niceness: int) -> None:
    """Anyone may. From Linux 6.12, a thread that wakes cuts in on those with longer turns."""
    if number := _SCHED_SETATTR.get(platform.machine()):
        attributes = struct.pack("IIQiIQQQ", 48, 0, 0, niceness, 0, _SLICE_NANOSECONDS, 0, 0)
        ctypes.CDLL(None).syscall(number, 0, attributes, 0)
