"""Recording from JACK. The latency is generous, since a test machine is no stage machine."""

import subprocess

from support.audio import read_wav
from support.programs import eventually

LIVE = ("--audio", "jack", "--latency", "400")


def connections():
    return subprocess.run(["jack_lsp", "-c"], capture_output=True, text=True).stdout


def record(start, seconds, port="pyscore:output_1"):
    recorder = start("jack_rec", "-f", "live.wav", "-d", seconds, "-b", 24, "-B", 1 << 20, port)
    eventually(lambda: "   jackrec:input1" in connections(), "the recorder connect")
    return recorder


def recorded(recorder):
    assert recorder.wait() == 0
    return read_wav("live.wav")[:, 0]
