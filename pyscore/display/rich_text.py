"""HTML, laid out by Qt in a document that can reach no file."""

import base64
import binascii

from PySide6.QtCore import QRectF, QUrl
from PySide6.QtGui import QAbstractTextDocumentLayout, QFont, QImage, QPainter, QPalette, QTextDocument

from pyscore.display import fonts, styles
from pyscore.display.bitmaps import Bitmap
from pyscore.display.darkness import darkened_markup
from pyscore.layout import HTML_KINDS, Item, Point
from pyscore.scene import PIXELS_PER_UNIT
from pyscore.scene.html_documents import html_fault

_LARGEST_FONT = 1000  # pixels; a larger one is set at this size and scaled


class _SealedDocument(QTextDocument):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """If it were given no image, Qt would open the file itself."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return ""
        heading, _, data = QUrl(name).toString().partition(",")
        try:
            if heading.startswith("data:") and not (image := Bitmap(base64.b64decode(data)).whole).isNull():
                return image
        except (binascii.Error, ValueError):
            pass
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)
        blank.fill(0)
        return blank


def measure_text(item: Item, text: str) -> Point:
    """Plain or HTML."""
    if item.kind not in HTML_KINDS:
        return fonts.measure_plain(item, text)
    size, factor = _document_of(item).size(), _enlargement(item) / PIXELS_PER_UNIT
    return size.width() * factor, size.height() * factor


def paint_html(painter: QPainter, item: Item, box: QRectF) -> None:
    ink, context = styles.colour_of(item), QAbstractTextDocumentLayout.PaintContext()
    painter.save()
    painter.setOpacity(ink.alphaF())
    ink.setAlpha(255)
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Text, ink)
    context.palette = palette
    painter.translate(box.topLeft())
    painter.scale(_enlargement(item), _enlargement(item))
    _document_of(item).documentLayout().draw(painter, context)
    painter.restore()


def _enlargement(item: Item) -> float:
    return max(item.number("fontSize") / _LARGEST_FONT, 1.0)


def _document_of(item: Item) -> QTextDocument:
    if "document" not in item.cache:
        document = item.cache["document"] = _SealedDocument()
        font = QFont(fonts.font_of(item))
        font.setPixelSize(min(max(int(item.number("fontSize")), 1), _LARGEST_FONT))
        document.setDefaultFont(font)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        html = fonts.legible(item.word("text"))
        if not html_fault(html):  # our service sends none that has one, but another might
            document.setHtml(darkened_markup(html) if item.is_dark else html)
        document.setTextWidth(document.idealWidth())  # or nothing could be centred
    found: QTextDocument = item.cache["document"]
    return found
