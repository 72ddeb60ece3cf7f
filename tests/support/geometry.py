"""Where objects stand. In a window of 200 by 200, one unit is 100 pixels and the centre is (100, 100)."""

from pyscore.script import Message


def boxes(stage, name, **window):
    """Left, top, right and bottom of each place where the object is drawn."""
    found = []
    for placed in stage.frame(**window).placed:
        if placed.item.address == f"/ITL/scene/{name}":
            corners = [
                ((x - 0.5) * placed.width, (y - 0.5) * placed.height)
                for x in placed.clip[:2]
                for y in placed.clip[2:]
            ]
            xs, ys = zip(*(placed.matrix.apply(*corner) for corner in corners), strict=True)
            found.append(tuple(round(edge, 6) for edge in (min(xs), min(ys), max(xs), max(ys))))
    return found


def click(stage, x, y, event="mouseDown"):
    """Sends a mouse event as a display would report it. Returns the cues that follow."""
    frame = stage.frame()
    address = frame.hit(x, y).item.address
    stage.score.receive(Message(address, ("event", event, *frame.relative_to(address, x, y).pointer)))
    return stage.heard()
