"""The same code, on a score that is being written, on one that is playing, and through a client."""

import queue
from fractions import Fraction

import pytest

from pyscore import Client, Notation, Score, ScoreError, Sound
from support.programs import PATIENCE


@pytest.fixture(params=["playing", "client"])
def running(request, serve, client):
    if request.param == "client":
        serve()
        with Client(port=client.port, timeout=PATIENCE) as score:  # while another program has the reply ports
            yield score
    else:
        score = Score()
        score.play(wait=False, audio="none", port=client.port, advertise=False)
        yield score
        score.stop()


def use_objects(score):
    box = score.rect("box", 0.5, 0.25, x=0.1, color="red", date=1 / 3)
    box.y -= 0.123456789
    box.show = False
    assert (box.x, box.y, box.width, box.show) == (0.1, -0.123456789, 0.5, False)
    assert (box.color, box.date) == ((255, 0, 0, 255), Fraction(1, 3))
    for value, alpha in ((255 * 0.1, 26), (254.6, 255), (1, 1), (-1.0, 0)):
        box.alpha = value
        assert box.alpha == alpha
    box.color = (255, 127.4, 0.0)
    box.opacity = 0.3
    assert (box.color, box.opacity) == ((255, 127, 0, 76), 0.3)
    assert score.rect("veil", 1, 1, opacity=0, color="red").color == (255, 0, 0, 0)
    label = score.text("label", 'a "b"; (c, $1)')
    label.text += "!"
    assert label.text == 'a "b"; (c, $1)!'
    music = score.notation("music", "[ c d e ]")
    box.sync(music, "bottom", "h")
    pad = score.sound("pad", "noise", color="pink", low=100)
    pad.high = 900
    assert (pad.low, pad.high) == (100, 900)
    pedal = score.signal("pedal", 3)
    pedal.connect(pad, "low", 100, 300)
    score.signal("half", of=1 - pedal / 2).connect(box, "x")
    pedal.push(0, 0.5)
    assert (pedal.values, pad.low, box.x) == ([0, 0.5], 250, 0.75)
    score.run("size = 0.3; /ITL/scene/other set sound sine amp $size")
    assert (type(score["other"]), type(score["music"]), score["other"].amp) == (Sound, Notation, 0.3)
    assert score.scene("second").ellipse("dot", 1, 1).address == "/ITL/second/dot"
    box.delete()
    assert ("box" in score, "label" in score) == (False, True)


def misuse_objects(score):
    box, pad = score.rect("box", 1, 1), score.sound("pad", "sine")
    for misuse, cause in [
        (lambda: setattr(box, "color", "blurple"), "blurple"),
        (lambda: setattr(box, "x", float("nan")), "finite numbers"),
        (lambda: setattr(box, "date", "soon"), "'soon' is no time"),
        (lambda: setattr(pad, "frq", 3), "'frq' is not one of freq"),
        (lambda: score.sound("take", "file", "nowhere.wav"), "cannot find nowhere.wav"),
        (lambda: score.rect("a b", 1, 1), "a name has letters"),
        (lambda: score.rect("*", 1, 1), "is a pattern"),
        (lambda: score.run("/ITL/scene/box x 'a"), "<script>:1:18"),
        (lambda: box.get("smell"), "has no smell"),
        (lambda: box.on_enter(0, 1)(lambda what: None), "the function needs 1"),
    ]:
        with pytest.raises(ScoreError, match=cause):
            misuse()
    with pytest.raises(AttributeError):
        box.temp = 90
    with pytest.raises(AttributeError):
        _ = pad.frq


def test_objects_before_the_score_plays():
    use_objects(Score())
    misuse_objects(Score())


def test_objects_while_it_plays(running):
    use_objects(running)
    misuse_objects(running)


def test_callbacks_while_it_plays(running, client):
    heard = queue.SimpleQueue()
    cursor = running.rect("cursor", 1, 1)

    @cursor.on_enter(1 / 64, 1000)
    def entered():
        cursor.tempo = 0
        heard.put(cursor.date >= Fraction(1, 64))
        cursor.fire("NEXT", "verse", 2)

    cursor.on("NEXT")(lambda name, number: heard.put((name, number)))
    cursor.on("mouseDown")(lambda x: heard.put(x))
    cursor.tempo = 240
    assert [heard.get(timeout=PATIENCE) for _ in range(2)] == [True, ("verse", 2)]
    client.send("/ITL/scene/cursor", "event", "mouseDown", 100, 0)
    assert heard.get(timeout=PATIENCE) == 0.25
    running.after(0.01)(lambda: running.cue(f"localhost:{client.cue_port}/later", 1))
    assert client.read(client.cues) == ["/later", 1]


def test_a_client_waits_for_the_engraver(serve, client):
    serve()
    with Client(port=client.port, timeout=PATIENCE) as score:
        assert score.notation("music", "[ c d e ]").duration == Fraction(3, 4)


def test_a_client_with_no_service_says_so(client):
    with pytest.raises(ScoreError, match=f"no answer from 127.0.0.1:{client.port}"):
        Client(port=client.port, timeout=0.05)


def test_a_busy_port_is_an_error_and_the_score_can_still_be_played(serve, client):
    service, score = serve(), Score()
    with pytest.raises(ScoreError, match="is in use"):
        score.play(port=client.port, audio="none", advertise=False)
    service.interrupt()
    instants = []
    score.every(0.02)(lambda: instants.append(score.now))
    score.play(0.05, port=client.port, audio="none", advertise=False)
    assert instants == [0.02, 0.04]
