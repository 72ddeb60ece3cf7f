"""One sender's fault costs the others nothing."""

import os
import signal
import socket
import struct
import time

from pythonosc.osc_message_builder import build_msg

from pyscore.net import display_protocol as protocol
from pyscore.net.osc import encode_bundle
from support.programs import PYSCORE

POINT = (
    "~/p set timeline; ~/p box b 0 100; ~/p point b.start control /go;"
    "~/p on b.start (localhost:{port}/fired); ~/p start;"
)


def test_an_impulse_fires_a_point_and_a_bad_message_spares_its_bundle(serve, client):
    serve(POINT)
    client.send_raw(encode_bundle([b"/odd\0\0\0\0,q\0\0", b"/go\0,I\0\0"]))
    assert client.read(client.cues) == ["/fired"]
    assert "OSC has no type 'q', in the message to /odd" in client.read(client.errors)[1]


def test_a_wrong_clock_is_named_and_costs_that_sender_only(serve, client):
    def bundle(ahead, packets):
        tag = int((time.time() + ahead + 2_208_988_800) * 2**32)
        return b"#bundle\0" + struct.pack(">Q", tag) + encode_bundle(packets)[16:]

    service = serve(POINT)
    for _ in range(26):
        client.send_raw(bundle(3600, [build_msg("/a", []).dgram] * 4000))
        client.get("/ITL", "version")
    service.expect("is the sender's clock right?")
    assert "is dropped" in client.read(client.errors)[1]
    client.cues.sendto(bundle(1, [build_msg("/go", []).dgram]), ("127.0.0.1", client.port))
    assert client.read(client.cues) == ["/fired"]


def test_a_service_on_the_reply_port_of_another_is_warned(machine, start):
    def serve(port):
        return start(*prefix, *PYSCORE, "serve", "--audio=none", "--no-advertise", "--port", port)

    _, prefix = machine()
    serve(7000).expect("Listening")
    serve(7000).expect("Stop it, or use --port 7010")
    serve(7001).expect("warning: the service on port 7000 answers to port 7001")
    serve(6998).expect("warning: the service on port 6998 answers to port 7000")


def test_a_display_that_gave_up_while_the_service_was_busy_is_not_announced(serve, client):
    def call(name):
        connection = socket.create_connection(("127.0.0.1", client.port))
        connection.sendall(protocol.packet(protocol.JOIN, protocol.VERSION, name, name, "nonce"))
        return connection

    service = serve()
    service.process.send_signal(signal.SIGSTOP)
    os.waitpid(service.process.pid, os.WUNTRACED)
    try:
        call("impatient").close()
    finally:
        service.process.send_signal(signal.SIGCONT)
    with call("patient"):
        assert service.expect("A display joined").endswith("as patient.")
