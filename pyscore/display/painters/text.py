"""Plain text, and HTML, which Qt lays out in a document that can reach no file."""

import base64
from contextlib import suppress

from PySide6.QtCore import QRectF, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QFont,
    QFontMetricsF,
    QImage,
    QPainter,
    QPalette,
    QTextDocument,
)

from pyscore.display.drawing import styles
from pyscore.display.drawing.base import Images, ItemPainter, box_of, paint_border, painted_bounds
from pyscore.display.drawing.bitmaps import Bitmap
from pyscore.display.drawing.dark_mode import darkened_markup
from pyscore.features.graphics.html_documents import html_fault
from pyscore.layout import HTML_KINDS, TEXT_KINDS, Item, Placed, Point
from pyscore.scene import PIXELS_PER_UNIT

_LARGEST_FONT = 1000  # pixels; a larger font is set at this size and scaled


class _TextPainter(ItemPainter):
    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        item, box = placed.item, box_of(placed)
        paint_border(painter, placed)
        if text := styles.clean_text(item.word("text")):
            factor = styles.font_scale(item) * PIXELS_PER_UNIT
            painter.scale(factor, factor)
            painter.setFont(styles.font_of(item))
            painter.setPen(styles.colour_of(item))
            painter.drawText(QRectF(box.topLeft() / factor, box.size() / factor), styles.TEXT_FLAGS, text)

    def sprite_bounds(self, placed: Placed) -> QRectF:
        """Italics, accents and musical signs reach out of the text's box."""
        item = placed.item
        metrics = QFontMetricsF(styles.font_of(item))
        ink = metrics.tightBoundingRect("".join(dict.fromkeys(item.word("text"))))
        above, below = max(-ink.top() - metrics.ascent(), 0), max(ink.bottom() - metrics.descent(), 0)
        beside, factor = metrics.height() / 3, styles.font_scale(item) * PIXELS_PER_UNIT
        margins = (side * factor for side in (-beside, -above, beside, below))
        return painted_bounds(placed) | box_of(placed).normalized().adjusted(*margins)


class _HtmlPainter(ItemPainter):
    def paint(self, painter: QPainter, placed: Placed, images: Images) -> None:
        paint_border(painter, placed)
        item, context = placed.item, QAbstractTextDocumentLayout.PaintContext()
        ink, palette = styles.colour_of(item), QPalette()
        painter.save()
        painter.setOpacity(ink.alphaF())
        ink.setAlpha(255)
        palette.setColor(QPalette.ColorRole.Text, ink)
        context.palette = palette
        painter.translate(box_of(placed).topLeft())
        painter.scale(_enlargement(item), _enlargement(item))
        _document_of(item).documentLayout().draw(painter, context)
        painter.restore()

    def is_slow(self, item: Item) -> bool:
        return True

    def measure(self, item: Item, text: str) -> Point:
        size, factor = _document_of(item).size(), _enlargement(item) / PIXELS_PER_UNIT
        return size.width() * factor, size.height() * factor


class _SealedDocument(QTextDocument):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Always answers, with a blank image if need be, since otherwise Qt would open the file itself."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return ""
        heading, _, data = QUrl(name).toString().partition(",")
        with suppress(ValueError):
            if heading.startswith("data:") and not (image := Bitmap(base64.b64decode(data)).whole).isNull():
                return image
        blank = QImage(1, 1, QImage.Format.Format_ARGB32)
        blank.fill(0)
        return blank


def _enlargement(item: Item) -> float:
    return max(item.number("fontSize") / _LARGEST_FONT, 1.0)


def _document_of(item: Item) -> QTextDocument:
    if "document" not in item.cache:
        document = item.cache["document"] = _SealedDocument()
        font = QFont(styles.font_of(item))
        font.setPixelSize(min(max(int(item.number("fontSize")), 1), _LARGEST_FONT))
        document.setDefaultFont(font)
        document.setDocumentMargin(0)
        document.setUseDesignMetrics(True)
        html = styles.clean_text(item.word("text"))
        if not html_fault(html):  # our service sends no faulty HTML, but a false service might
            document.setHtml(darkened_markup(html) if item.is_dark else html)
        document.setTextWidth(document.idealWidth())  # without a width, Qt cannot centre a line
    found: QTextDocument = item.cache["document"]
    return found


PAINTERS = {**dict.fromkeys(TEXT_KINDS, _TextPainter()), **dict.fromkeys(HTML_KINDS, _HtmlPainter())}
