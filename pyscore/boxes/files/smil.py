"""A piece as a SMIL 3.0 presentation: its boxes at their written dates, with no performer and no OSC."""

from collections.abc import Mapping

from pyscore.boxes.chart import chart_of
from pyscore.boxes.files.markup import Markup
from pyscore.boxes.model import Box, Point
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import SECOND, decimal


def write_smil(piece: Piece, pictures: Mapping[str, str], recordings: Mapping[str, str]) -> str:
    """Each box lights up at its place in the chart. `pictures` and `recordings` give URIs by name."""
    xml, figures = Markup(), chart_of(piece).figures
    numbers = {figure.id: number for number, figure in enumerate(figures, 1)}
    with xml.element(
        "smil", {"xmlns": "http://www.w3.org/ns/SMIL", "version": "3.0", "baseProfile": "Language"}
    ):
        with xml.element("head"):
            for name, text in (("title", piece.heading.title), ("author", piece.heading.composer)):
                xml.leaf("meta", "", {"name": name, "content": text})
            with xml.element("layout"):
                xml.leaf("root-layout", "", {"width": 1280, "height": 720, "backgroundColor": "white"})
                length = piece.length
                for number, figure in enumerate(figures, 1):
                    shares = {
                        "left": piece.dates[Point(figure.id, 0)] / length,
                        "top": figure.top,
                        "width": piece.duration(figure.id) / length,
                        "height": figure.bottom - figure.top,
                    }
                    colour = None if figure.is_structure or figure.image in pictures else figure.color
                    look = {"fit": "fill", "showBackground": "whenActive", "backgroundColor": colour}
                    place = {side: f"{share:.3%}" for side, share in shares.items()}
                    xml.leaf("region", "", {"xml:id": f"region-{number}", **place, **look})
        with xml.element("body"), xml.element("par"):
            for box, is_entered in piece.tour():
                _open_box(
                    xml, piece, box, numbers[box.id], pictures, recordings
                ) if is_entered else xml.close()
    return xml.document()


def _open_box(
    xml: Markup,
    piece: Piece,
    box: Box,
    number: int,
    pictures: Mapping[str, str],
    recordings: Mapping[str, str],
) -> None:
    begin, duration = (f"{decimal(time, SECOND)}s" for time in (piece.start(box.id), piece.duration(box.id)))
    xml.open("par", {"xml:id": f"box-{number}", "title": box.label, "begin": begin, "dur": duration})
    shown = {"region": f"region-{number}", "dur": duration}
    if box.image in pictures:
        xml.leaf("img", "", {"src": pictures[box.image], "alt": box.label, **shown})
    else:
        xml.leaf("smilText", box.label, shown)
    if box.tone and box.tone.sound in recordings:
        xml.leaf("audio", "", {"src": recordings[box.tone.sound]})
