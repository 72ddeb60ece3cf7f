"""Looking at, and acting on, the virtual screen. With no window manager, a window opens at (0, 0)."""

import ctypes
import os
import subprocess

import numpy as np
from PIL import ImageGrab

from support.programs import eventually


def xdotool(*words):
    return subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True).stdout.split()


def grab():
    return ImageGrab.grab(xdisplay=os.environ["DISPLAY"]).convert("RGB")


def see(colour, x, y):
    eventually(lambda: grab().getpixel((x, y)) == colour, f"{colour} at {x}, {y}")


def red_cursor():
    """The rightmost red pixel in the middle row of a window of 400 by 400, as a list of one x or none."""
    return np.flatnonzero((np.asarray(grab())[200, :400] == (255, 0, 0)).all(axis=1))[-1:].tolist()


def windows():
    return xdotool("search", "--onlyvisible", "--name", "pyscore")


def close_window():
    """Send what a window manager sends when its close button is pressed."""
    window = int(eventually(windows, "a window")[0])
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    display = ctypes.c_void_p(x11.XOpenDisplay(None))
    protocols, delete = (x11.XInternAtom(display, name, 0) for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
    client_message = 33
    event = (ctypes.c_long * 24)(client_message, 0, 1, 0, window, protocols, 32, delete)
    x11.XSendEvent(display, ctypes.c_long(window), 0, ctypes.c_long(0), event)
    x11.XCloseDisplay(display)
