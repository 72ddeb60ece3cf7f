"""Small scores for the engraver's tests, and ways to read what it gives back."""

from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from pyscore.display.pictures import qt_arguments
from pyscore.mapping.regions import unpack_regions
from pyscore.notation import A4, Job
from pyscore.notation.engraver import engrave

TREBLE = 'lines="5" clef.shape="G" clef.line="2" meter.count="4" meter.unit="4"'
FOUR_FOUR = "<time><beats>4</beats><beat-type>4</beat-type></time>"
TYPES = {48: "whole", 24: "half", 12: "quarter", 6: "eighth", 3: "16th"}  # at 12 divisions a quarter


def engraved(language, source, page_format=A4):
    return engrave(Job(language, source, page_format))


def mei(section, staves=1, head="", staff=TREBLE):
    definitions = "".join(f'<staffDef n="{n + 1}" {staff}/>' for n in range(staves))
    return (
        f'<mei xmlns="http://www.music-encoding.org/ns/mei"><meiHead>{head}</meiHead><music>'
        f"<body><mdiv><score>"
        f"<scoreDef><staffGrp>{definitions}</staffGrp></scoreDef><section>{section}</section>"
        "</score></mdiv></body></music></mei>"
    )


def bar(*staves, marks="", attributes=""):
    content = "".join(
        f'<staff n="{n}"><layer n="1">{notes}</layer></staff>' for n, notes in enumerate(staves, 1)
    )
    return f"<measure {attributes}>{content}{marks}</measure>"


def notes(*values, attributes=""):
    return "".join(f'<note pname="b" oct="4" dur="{value}" {attributes}/>' for value in values)


def musicxml(*parts, head="", opening=FOUR_FOUR):
    """Each part is a list of the contents of its bars."""
    listing = "".join(f'<score-part id="{n}"><part-name/></score-part>' for n in range(len(parts)))
    first = f"<attributes><divisions>12</divisions>{opening}</attributes>"
    bodies = "".join(
        f'<part id="{n}">'
        + "".join(
            f'<measure number="{k + 1}">{"" if k else first}{content}</measure>'
            for k, content in enumerate(bars)
        )
        + "</part>"
        for n, bars in enumerate(parts)
    )
    return f"<score-partwise>{head}<part-list>{listing}</part-list>{bodies}</score-partwise>"


def note(duration=48, more="", *, kind=None, alter=0):
    kind = kind or TYPES.get(duration)
    pitch = f"<pitch><step>B</step><alter>{alter}</alter><octave>4</octave></pitch>"
    return (
        f"<note>{pitch}<duration>{duration}</duration>{f'<type>{kind}</type>' if kind else ''}{more}</note>"
    )


def direction(content, sound=""):
    return f"<direction><direction-type>{content}</direction-type>{sound}</direction>"


def regions(engraving, name="staff1", page=0):
    return unpack_regions(engraving.pages[page].maps[name], Fraction)


def spans(engraving, name="staff1", page=0):
    return " ".join(f"{region.start}-{region.end}" for region in regions(engraving, name, page))


def bars_played(engraving):
    """The numbers of the bars in playing order, for music with one note a bar."""
    played = sorted(
        (region.start, (page, region.top, region.left))
        for page in range(len(engraving.pages))
        for region in regions(engraving, page=page)
    )
    places = sorted({place for _, place in played})
    return [places.index(place) + 1 for _, place in played]


def texts(engraving, page=0):
    return [
        element.text for element in ElementTree.fromstring(engraving.pages[page].svg).iterfind(".//{*}text")
    ]


def count_glyph(engraving, code):
    return sum(page.svg.count(f'href="#{code}"') for page in engraving.pages)


def pixels(page, *, border=0, svg=None):
    """As Qt draws the page at its natural size: RGBA, indexed by y and then x."""
    if not QGuiApplication.instance():
        QGuiApplication(qt_arguments(windows=False))
    width, height = round(page.width) + 2 * border, round(page.height) + 2 * border
    image = QImage(width, height, QImage.Format.Format_RGBA8888)
    image.fill(0)
    renderer = QSvgRenderer((svg or page.svg).encode())
    assert renderer.isValid()
    with QPainter(image) as painter:
        renderer.render(painter, QRectF(border, border, page.width, page.height))
    return np.frombuffer(image.constBits(), np.uint8).reshape(height, width, 4).copy()


def ink_box(picture):
    rows, columns = np.nonzero(picture[..., 3] > 60)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
