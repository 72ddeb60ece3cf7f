"""Each target takes any bytes, and raises only if the product has a fault. `SEEDS` are good inputs."""

import contextlib
import math
import tempfile
from fractions import Fraction
from functools import cache
from pathlib import Path

from pyscore.features.builtin import Workers, make_score
from pyscore.features.scripting.javascript import JavaScriptOutcome
from pyscore.layout import Replica, lay_out
from pyscore.net.osc import MalformedPacket, decode, encode, encode_bundle
from pyscore.notation import NotationError
from pyscore.notation.documents import read_text
from pyscore.notation.gmn import translate
from pyscore.notation.gmn.operators import OPERATORS, apply
from pyscore.notation.gmn.voices import read_voices, write_voices
from pyscore.scene import Origin, snapshot
from pyscore.script import Message, UnreadableText, decode_text, flatten, parse
from pyscore.service.files.local import LocalFiles
from pyscore.service.workers.painter import NoPainter
from pyscore.sound import CATALOGUE
from support.stage import typewriter

_CONFINED = Origin("192.0.2.7", confined=True)


class _Sealed:
    """Outputs and workers that go nowhere, so that no input can reach a host, a browser or a file."""

    def __getattr__(self, name):
        return lambda *_: None

    def run(self, code, variables, seed, read):
        return JavaScriptOutcome(code)

    def report(self, problem, origin):
        assert "internal error" not in problem.cause, problem

    def sound(self, instant, command):
        assert all(map(math.isfinite, command.parameters.values())), command


@cache
def _empty_folder():
    return tempfile.TemporaryDirectory()


def _perform(messages):
    sealed = _Sealed()
    files = LocalFiles(Path(_empty_folder().name), writes=False)
    score = make_score(sealed, files, CATALOGUE, Workers(sealed, sealed, NoPainter()))
    for message in (*_STAGE, *messages):
        score.receive(message, _CONFINED)
    score.advance(Fraction(3, 100))
    score.receive(Message("/ITL", ("save", "all.inscore")), _CONFINED)
    state, replica = snapshot(score), Replica()
    numbers = (
        atom for message in state.messages for atom in flatten(message.args) if isinstance(atom, float)
    )
    assert all(map(math.isfinite, numbers))
    replica.apply(state.messages)
    for scene in replica.scenes.values():
        lay_out(scene, 0.03, 300, 200, typewriter)


def script(data):
    with contextlib.suppress(UnreadableText):
        _perform([Message("/ITL", ("read", decode_text(data).text))])


def time_map(data):
    text = data.decode(errors="replace")
    messages = [Message("/ITL/scene/*", (method, text)) for method in ("map", "map+")]
    _perform(
        [*messages, *parse("/ITL/scene/sync b a hv; /ITL/scene/* get map; /ITL/scene/* event mouseDown 9 9;")]
    )


def gmn(data):
    with contextlib.suppress(NotationError):
        text, _ = read_text(data)
        translate(text, unfinished=len(data) % 2, in_message=True)
        voices = read_voices(text)
        write_voices(apply(list(OPERATORS)[len(data) % len(OPERATORS)], voices, voices[::-1]))


def packet(data):
    with contextlib.suppress(MalformedPacket):
        _perform([message for message, _ in decode(data)])


_STAGE = list(
    parse(
        """/ITL/scene/a set rect 1 1; /ITL/scene/b set txt hello; /ITL/scene/s set sound sine;
        /ITL/scene/signal/w size 4; /ITL/scene/* watch mouseDown (/ITL/scene/b date '$date');"""
    )
)
_SCRIPTS = [
    "n = 2; c = 200 0 0; /ITL/scene/a color $c - @max($n++ 4) * (!$n ? 1 : -2); # end\n__END__",
    "/ITL/scene/a watch timeEnter 0 1 1 4 (./k set line wa 1 45, "
    "h:9/x '$(/ITL/scene/a get x)'); /ITL/scene/a tempo 9e3;",
    "/ITL/scene/g set grid 3 2; /ITL/scene/g xborder 2; /ITL/scene/sync a g:m Hv syncTop; "
    "/ITL/scene/a width 0.5sw;",
    "/ITL/scene/n set gmn expr(seq [c] (rhythm '{[d e], [f]}' [a/8])); "
    "/ITL/scene/r set pianoroll expr(par &n ~n);",
    "/ITL/scene/r set pianorollstream '[c'; /ITL/scene/r clipTime 0 2; "
    "/ITL/scene/r voiceColor 1 red; /ITL/scene/r write d;",
    "/ITL/scene/signal/p set w 'w * 2' 0.5; /ITL/scene/signal/w 0.5 1; "
    "/ITL/scene/signal connect w 'a:dx[0,1]'; /ITL/scene/g set graph p;",
    "/ITL/scene/a alias /p 'x[0,9]' y; /p 1 2; /ITL forward h:9; "
    "/ITL/filter reject '/ITL/{a,b}*'; /ITL/scene/a get * frame;",
    "<?javascript /ITL/scene/h set html '<table><td colspan=2>x'; ?> "
    "/ITL/scene/b watch keyDown [a-z] (/ITL reset); /ITL/scene keyDown a;",
    "/ITL/scene/v set svg '<svg><path d=\"M0 0L9 9\"/></svg>'; /ITL/scene/v height 1; "
    "/ITL/scene/m set memimg v; /ITL/scene/v edit;",
    "/ITL/scene/s param freq 330 0.5; /ITL/scene/s note 60 90 1; /ITL/scene/s start; "
    "/ITL/scene/a effect shadow 1 2; /ITL/scene/a push;",
]
TARGETS = {"script": script, "map": time_map, "gmn": gmn, "packet": packet}
SEEDS = {
    "script": [text.encode() for text in _SCRIPTS],
    "map": [
        b"( [-1., 0.[ [-1., 1.[ ) ( [0/1, 1/4[ ) /* a /* b */ */ ([0., 1.[ [-1., 1.[) ([1/4, 1/2[) # c",
        b"( [0, 2[ [0, 1[ ) ( [0:0:0, 0:1:50[ )\n( [2, 5[ [0, 1[ ) ( [0:1:50, 0:3:0[ )",
        b"( [0., 2.5[ ) ( [0, 1e1[ )",
    ],
    "gmn": [
        rb'$v = "c d"; { [ \clef<"f"> \key<-2> \meter<"3/4"> $v e#0*3/8. _ | \slur(a {c, e&2} b) '
        rb"], [ \staff<1> g/1 ] }",
        rb'[ \repeatBegin \tuplet<"-3-">(c/12 d e) \volta<"1.">(f/4) '
        rb"\repeatEnd \tieBegin:1 g \tieEnd:1 \grace(a/8) b ]",
        rb'[ \pageFormat<w=21cm,h=9cm> \i<"p"> \cresc(c \trill(d)) \lyrics<"a-b">(e f) '
        rb"\oct<1> \cue(g) s1:5: empty (* c *) ]",
    ],
    "packet": [
        encode_bundle(encode(each) for each in parse(text) if isinstance(each, Message)) for text in _SCRIPTS
    ],
}
