"""A piece as an SVG drawing, to print or to publish."""

from collections.abc import Mapping, Sequence

from pyscore.boxes.chart import chart_of
from pyscore.boxes.files.markup import Markup
from pyscore.boxes.piece import Piece
from pyscore.boxes.plot import FLAG_REACH, INK, PAPER, RULER_HEIGHT, Area, Place, Plot
from pyscore.boxes.units import SECOND

_MARGIN, _TITLE_HEIGHT, _HEIGHT = 30, 44, 720
_LEAST_WIDTH, _MOST_WIDTH = 1100, 30_000
_USUAL_BOX = 36  # pixels that the median box gets at least, so a long piece is a long strip


class _Canvas:
    def __init__(self, xml: Markup, pictures: Mapping[str, str]) -> None:
        self._xml, self._pictures = xml, pictures

    def rect(
        self, area: Area, fill: str, opacity: float = 1.0, outline: str = "", width: float = 1.0
    ) -> None:
        stroke = {"stroke": outline, "stroke-width": width} if outline else {}
        self._xml.leaf("rect", "", {**_placed(area), "fill": fill, "fill-opacity": opacity, **stroke})

    def line(self, places: Sequence[Place], colour: str, width: float = 1.0, *, dashed: bool = False) -> None:
        stroke = {"stroke": colour, "stroke-width": width, "stroke-dasharray": "4 3" if dashed else None}
        self._xml.leaf("polyline", "", {"points": _listed(places), "fill": "none", **stroke})

    def polygon(self, places: Sequence[Place], fill: str) -> None:
        self._xml.leaf("polygon", "", {"points": _listed(places), "fill": fill})

    def text(self, x: float, middle: float, text: str, colour: str, size: float) -> None:
        place = {"x": f"{x:.2f}", "y": f"{middle + size * 0.33:.2f}"}
        self._xml.leaf("text", text, {**place, "fill": colour, "font-size": f"{size:.3g}"})

    def picture(self, area: Area, name: str) -> bool:
        if data := self._pictures.get(name):
            self._xml.leaf("image", "", {**_placed(area), "preserveAspectRatio": "none", "xlink:href": data})
        return bool(data)


def write_svg(piece: Piece, pictures: Mapping[str, str]) -> str:
    """`pictures` has a data URI for each image, so that the drawing stands alone."""
    chart, span = chart_of(piece), max(piece.length / SECOND, 1.0)
    times = [
        piece.dates[point] / SECOND for figure in chart.figures for point in piece.boxes[figure.id].points
    ]
    lengths = sorted(end - start for start, end in zip(times[::2], times[1::2], strict=True)) or [span]
    width = round(min(max(span / lengths[len(lengths) // 2] * _USUAL_BOX, _LEAST_WIDTH), _MOST_WIDTH))
    area = Area(_MARGIN, _TITLE_HEIGHT + RULER_HEIGHT + FLAG_REACH, width, _HEIGHT)
    page = Area(0, 0, width + 4 * _MARGIN, area.top + _HEIGHT + _MARGIN)
    xml = Markup()
    attributes = {
        "xmlns": "http://www.w3.org/2000/svg",
        "xmlns:xlink": "http://www.w3.org/1999/xlink",
        "width": f"{page.width:g}",
        "height": f"{page.height:g}",
        "viewBox": f"0 0 {page.width:g} {page.height:g}",
        "font-family": "Carlito, Calibri, sans-serif",
    }
    with xml.element("svg", attributes):
        xml.leaf("title", chart.title)
        canvas = _Canvas(xml, pictures)
        canvas.rect(page, PAPER)
        canvas.text(_MARGIN, _TITLE_HEIGHT / 2, chart.title, INK, 20)
        Plot(chart, times, area, 0.0, span).draw(canvas)
    return xml.document()


def _placed(area: Area) -> dict[str, str]:
    return {name: f"{value:.2f}" for name, value in zip(("x", "y", "width", "height"), area, strict=True)}


def _listed(places: Sequence[Place]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in places)
