"""Discovery and permissions, between machines that are network namespaces."""

import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from support.programs import PYSCORE, eventually, pyscore

SCORE = """
/ITL/scene color 10 200 30;
/ITL/scene/a set rect 0.1 0.1;
/ITL/scene/a watch mouseDown (/ITL/log write hit);
"""
BROWSE = """
import sys, zeroconf
info = zeroconf.Zeroconf(interfaces=["127.0.0.1"]).get_service_info(sys.argv[1], "hall." + sys.argv[1], 10000)
print(info.parsed_addresses(), info.port)
"""
ACT_AS_DISPLAY = """
import socket
from pyscore.net import display_protocol as p
with socket.create_connection(("10.9.0.1", 7000)) as link:
    link.sendall(p.packet(p.JOIN, 1) + p.packet("/ITL/scene/a", "del"))
    link.sendall(p.packet(p.DROP, "/ITL/scene", "quit.inscore"))
    for name, event in (("*", "mouseDown"), ("a", "del"), ("a", "mouseDown")):
        link.sendall(p.packet(p.MOUSE, "/ITL/scene/" + name, event, *[0.0] * 6))
    link.sendall(p.packet(p.PING, 0.0))
    while p.PONG.encode() not in link.recv(65536):
        pass
"""


def discovered(prefix, count):
    """`discover` looks for a fixed time, in which a busy service may not answer."""

    def look():
        listed = pyscore("discover", prefix=prefix).stdout
        return listed.count("\n") >= count and listed

    return eventually(look, f"{count} services")


@pytest.fixture
def hall(start):
    def launch(prefix, *options):
        Path("piece").mkdir(exist_ok=True)
        Path("piece/score.inscore").write_text(SCORE)
        Path("piece/quit.inscore").write_text("/ITL quit;")
        service = start(
            *prefix, *PYSCORE, "serve", "piece/score.inscore", "--audio=none", "--name=hall", *options
        )
        service.expect("Advertised as")
        return service

    return launch


def test_by_default_the_service_is_found_on_loopback_and_nowhere_else(hosts, hall):
    stage, laptop = hosts
    service = hall(stage)
    for service_type in ("_pyscore._tcp.local.", "_osc._udp.local."):
        found = subprocess.run(
            [*stage, sys.executable, "-c", BROWSE, service_type], capture_output=True, text=True
        )
        assert found.stdout == "['127.0.0.1'] 7000\n"
    assert discovered(stage, 1) == "hall\t127.0.0.1:7000\n"
    assert "found no service" in pyscore("discover", prefix=laptop).stderr
    listening = subprocess.run(
        [*stage, "ss", "-Hlntu", "sport = 7000"], capture_output=True, text=True
    ).stdout
    assert [line.split()[4] for line in listening.splitlines()] == ["127.0.0.1:7000"] * 2
    assert service.interrupt() == 0


def test_a_display_says_that_it_is_looking_then_finds_the_service_and_finds_it_again(
    screen, machine, hall, start
):
    _, stage = machine()
    display = start(*stage, *PYSCORE, "display")
    display.expect("Looking for a pyscore service")
    service = hall(stage)
    display.expect("Showing hall")
    service.interrupt()
    display.expect("Lost hall. Looking for it")
    hall(stage, "--port=7100")
    display.expect("Showing hall")
    assert display.interrupt() == 0


def test_two_services_of_one_name_can_be_told_apart(machine, hall):
    _, stage = machine()
    hall(stage)
    second = hall(stage, "--port=7100")
    assert discovered(stage, 2) == "hall\t127.0.0.1:7000\nhall-2\t127.0.0.1:7100\n"
    assert pyscore("display", "--service=hall-2", "--snapshot=a.png", prefix=stage).returncode == 0
    second.expect("A display joined")


def test_with_lan_another_machine_may_watch_and_click_but_not_command(hosts, hall):
    stage, laptop = hosts
    service = hall(stage, "--lan")
    assert pyscore("display", "--snapshot=a.png", prefix=laptop).returncode == 0
    assert Image.open("a.png").getpixel((5, 5)) == (10, 200, 30, 255)
    assert (
        "no answer" in pyscore("send", "--connect=10.9.0.1:7000", "/ITL/scene/a", "del", prefix=laptop).stderr
    )
    service.expect("ignored a message from 10.9.0.2")
    subprocess.run([*laptop, sys.executable, "-c", ACT_AS_DISPLAY], check=True, timeout=30)
    assert pyscore("send", "/ITL/scene", "get", "count", prefix=stage).stdout == "/ITL/scene count 1\n"
    service.interrupt()
    assert service.lines.count("hit") == 1


def test_an_allowed_machine_commands_but_reads_only_the_piece(hosts, hall):
    stage, laptop = hosts
    Path("secret.txt").write_text("secret")
    service = hall(stage, "--allow=10.9.0.0/24")

    def send(message):
        return pyscore("send", "--connect=10.9.0.1:7000", message, prefix=laptop)

    assert send("/ITL hello").stdout == '/ITL "10.9.0.1" 7000 7001 7002\n'
    assert send("/ITL/scene/b set txtf quit.inscore").returncode == 0
    assert send("/ITL/scene/b get text").stdout == '/ITL/scene/b text "/ITL quit;"\n'
    assert "only the piece's folder" in send("/ITL/scene/b set txtf '../secret.txt'").stderr
    service.expect("only the piece's folder")
    send("/ITL/scene eval (localhost:7000/ITL/scene/b set txtf '../secret.txt')")
    service.expect("only the piece's folder")


def test_allow_alone_admits_no_other_display(hosts, hall, start):
    stage, laptop = hosts
    hall(stage, "--allow=10.9.0.77")
    start(*laptop, *PYSCORE, "display", "--snapshot=a.png").expect("was not started with --lan")


def test_an_unknown_host_is_one_error_and_holds_nothing_up(machine, hall):
    _, stage = machine()
    service = hall(stage)
    assert (
        pyscore("send", "/ITL/scene eval (nowhere.invalid:9/a, /ITL get rate)", prefix=stage).stdout
        == "/ITL rate 10\n"
    )
    service.expect("cannot find the host nowhere.invalid")
