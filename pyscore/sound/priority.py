"""Asks Linux to run the sound before other programs, as far as the user's rights allow."""

import contextlib
import ctypes
import os
import platform
import struct
import sys

FOR_COMMANDS, FOR_BLOCKS = 4, 5  # both are below the JACK server's priority of 10
_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}  # Python has no function for this system call
_SLICE_NANOSECONDS = 1_000_000


def ask_for_real_time(priority: int) -> None:
    """Raise this thread and the threads that it starts. A higher priority from JACK or the user stays."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            if os.sched_getparam(0).sched_priority < priority:
                os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(priority))
        if os.sched_getscheduler(0) == os.SCHED_OTHER:
            _ask_for_short_turns(os.nice(0))


def _ask_for_short_turns(niceness: int) -> None:
    """This needs no privilege. From Linux 6.12, a thread that wakes preempts those with longer slices."""
    if number := _SCHED_SETATTR.get(platform.machine()):
        attributes = struct.pack("IIQiIQQQ", 48, 0, 0, niceness, 0, _SLICE_NANOSECONDS, 0, 0)
        ctypes.CDLL(None).syscall(number, 0, attributes, 0)
