import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pythonosc.osc_bundle_builder import OscBundleBuilder
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import build_msg

from pyscore.bridge.clocks import RemoteClock
from pyscore.net import display_protocol as protocol
from pyscore.net import osc
from pyscore.net.osc import MalformedPacket, decode, encode, encode_bundle
from pyscore.script import Message

GOOD = build_msg("/a", ["x", 0.5, 3]).dgram


def test_we_agree_with_python_osc():
    args = ["é", "four", "", -7, 0.25]
    assert encode(Message("/abc", tuple(args))) == build_msg("/abc", args).dgram
    assert decode(build_msg("/abc", [*args, True]).dgram) == [(Message("/abc", (*args, 1)), None)]
    assert OscMessage(encode(Message("/a", (1e300, 2**40)))).params == [1e300, 2**40]


def test_a_float32_is_read_as_the_decimal_that_was_typed():
    assert decode(build_msg("/a", [72.3, 16777215.0]).dgram)[0].message.args == (72.3, 16777215.0)


def test_time_tags():
    inner, outer = OscBundleBuilder(2_000_000_000.25), OscBundleBuilder(0)
    inner.add_content(build_msg("/later", []))
    outer.add_content(build_msg("/now", []))
    outer.add_content(inner.build())
    assert decode(outer.build().dgram) == [(Message("/now"), None), (Message("/later"), 2_000_000_000.25)]


@pytest.mark.parametrize(
    ("tags", "data", "values"),
    [
        *((tag, b"", ()) for tag in ("I", "N", "[]")),
        ("TF", b"", (1, 0)),
        ("b", b"\0\0\0\5bytes\0\0\0", ()),
        ("b", bytes(4), ()),
        ("t", bytes(8), ()),
        ("m", b"\0\x90\x3c\x40", ()),
        ("c", b"\0\0\0a", ("a",)),
        ("r", b"\xff\x80\0\x40", (255, 128, 0, 64)),
        ("Shd", b"go\0\0" + struct.pack(">qd", 2**40, 0.1), ("go", 2**40, 0.1)),
        ("[i[fN]]", struct.pack(">if", 1, 0.5), (1, 0.5)),
    ],
)
def test_every_type_of_osc_is_read_or_skipped(tags, data, values):
    packet = b"/a\0\0" + f",{tags}i".encode().ljust(len(tags) + 6 & ~3, b"\0") + data + struct.pack(">i", 7)
    assert decode(packet) == [(Message("/a", (*values, 7)), None)]


def nested(depth):
    return encode_bundle([nested(depth - 1)]) if depth else GOOD


@pytest.mark.parametrize(
    ("packet", "cause"),
    [
        (b"", "neither an address nor a bundle"),
        (b"/abc", "a string has no end"),
        (GOOD[:-4], "ends before its arguments"),
        (b"/a\0\0,s\0\0\xe9\0\0\0", "not UTF-8"),
        (b"/a\0\0xyz\0", "type tags are missing"),
        (build_msg("/a", [b"blob"]).dgram[:-1], "ends before its arguments"),
        (b"/a\0\0,q\0\0", "no type 'q', in the message to /a"),
        (build_msg("/a", [float("nan")]).dgram, "nan is not a usable number"),
        (b"#bundle\0", "no time tag"),
        (encode_bundle([GOOD]) + struct.pack(">i", -4), "longer than its bundle"),
        (nested(100), "nest more than"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_malformed(packet, cause):
    with pytest.raises(MalformedPacket, match=cause):
        decode(packet)


@given(st.integers(0, 60), st.integers(0, 8), st.binary(max_size=8))
def test_a_damaged_packet_is_refused_or_read_as_something_that_we_can_send(start, length, junk):
    packet = encode_bundle([GOOD, GOOD])
    try:
        contents = decode(packet[:start] + junk + packet[start + length :])
    except MalformedPacket:
        return
    for message, _ in contents:
        assert decode(encode(message, precise=True))[0].message == message


def test_a_stream_is_cut_into_packets_however_it_arrives():
    data = b"".join(protocol.with_blob("/b", ("f", 7), b"12345")) + protocol.packet("/a", 0.1)
    stream = protocol.PacketStream(1000)
    image, message = (packet for index in range(len(data)) for packet in stream.feed(data[index : index + 1]))
    assert OscMessage(image).params == ["f", 7, b"12345"]
    assert protocol.blob_in(image, "/b", ("f", 7), 5) == b"12345"
    for packet, size in ((message, 5), (image, 6), (image[:-4], 5)):
        assert protocol.blob_in(packet, "/b", ("f", 7), size) is None
    assert decode(message)[0].message == Message("/a", (0.1,))
    with pytest.raises(MalformedPacket, match="above the limit"):
        list(stream.feed(b"GET / HTTP/1.1"))


def test_the_remote_clock_trusts_the_quickest_probe():
    clock = RemoteClock()
    for probe in [(0.0, 100.09, 0.1), (1.0, 101.001, 1.002), (2.0, 102.01, 2.3)]:
        clock.add_probe(*probe)
    assert clock.remote_time(5.0) == pytest.approx(105.0)
    clock.add_probe(3.0, 102.955, 3.01)  # the service's clock has stepped back
    assert clock.remote_time(5.0) == pytest.approx(104.95)


ATOMS = st.text("a,/ é", max_size=9) | st.integers(-(2**31), 2**31 - 1) | st.floats(width=32)


@given(st.text("a,/", max_size=9), st.lists(ATOMS, max_size=4), st.integers(0, 9), st.binary(max_size=9))
def test_the_quick_way_reads_what_the_whole_way_does(address, args, cut, junk):
    def outcome(read, packet):
        try:
            return repr(read(packet))
        except MalformedPacket as error:
            return str(error)

    whole = build_msg(f"/{address}", args).dgram
    for packet in (whole, whole + junk, whole[: len(whole) - cut] + junk):
        assert outcome(osc.decode_message, packet) == outcome(osc._decode_whole, packet)
