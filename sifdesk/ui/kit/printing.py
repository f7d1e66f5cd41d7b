"""Prints letters: text as text and lines as lines, from the same layout as their PDF."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPageLayout, QPageSize, QPainter, QPen
from PySide6.QtPrintSupport import QPrinter

from sifdesk.errors import Cancelled, Progress, Refused
from sifdesk.language import _
from sifdesk.language.locale_data import NBSP
from sifdesk.letters.document import Letter
from sifdesk.letters.pdf.barcode import Barcode
from sifdesk.letters.pdf.charts import GREY
from sifdesk.letters.pdf.fonts import BOLD, width_of
from sifdesk.letters.pdf.layout import Layout
from sifdesk.letters.pdf.operators import STAMP_ANGLE, STAMP_COLOUR, footer, stamp_size
from sifdesk.letters.pdf.pagination import LEFT, PAGE_HEIGHT, PAGE_WIDTH, WIDTH, Shape, Strip, Text
from sifdesk.letters.pdf.sheets import Side, sides_to_print
from sifdesk.ui.kit.theme import font_family

_FINE = 20  # Qt sizes a font in whole pixels, so text is set this many times larger and shrunk


def use_a4(printer: QPrinter) -> None:
    """Print on A4 at full size, so that the address meets the envelope's window."""
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setPageOrientation(QPageLayout.Orientation.Portrait)
    printer.setFullPage(True)
    printer.setPageMargins(QMarginsF())


def print_letters(
    letters: Sequence[Callable[[], Letter]],
    printer: QPrinter,
    progress: Progress,
    before_sending: Callable[[], None],
) -> int:
    """Print letters, each given as a function that reads it, and return how many pages were sent.

    Windows cannot take back a job that Qt has begun. So Cancel stops everything only until
    `before_sending` is called, and after that the refusal says how much the printer already has.
    """
    sides = _sides(letters, printer, progress)
    progress(_("Printing"), 0, len(sides))
    before_sending()
    use_a4(printer)
    painter = QPainter()
    if not painter.begin(printer):
        raise Refused(_("The printer did not answer. Check that it is on, and try again."))
    sent, is_stopped = 0, False
    laid_out = lru_cache(1)(lambda place: (letter := letters[place](), Layout(letter)))
    try:
        for side in sides:
            if sent:
                progress(_("Printing"), sent, len(sides))
                if not printer.newPage():
                    break
            if side.page is not None:
                _paint_page(painter, printer.resolution(), *laid_out(side.letter), side.page)
            sent += 1
    except Cancelled:
        is_stopped = True
    finally:
        has_ended = painter.end() and printer.printerState() != QPrinter.PrinterState.Error
    if is_stopped and has_ended:
        text = _(
            "Printing was stopped after page {sent} of {pages}. What was sent will still be "
            "printed, unless you cancel it in the printer's own queue."
        )
    elif sent < len(sides) or not has_ended:
        text = _(
            "The printer failed at page {sent} of {pages}. Check what came out, and print the rest "
            "again. No letter is issued twice."
        )
    else:
        return sent
    raise Refused(text.format(sent=sent, pages=len(sides)))


def _sides(
    letters: Sequence[Callable[[], Letter]], printer: QPrinter, progress: Progress
) -> list[Side]:
    lengths = []
    for done, letter in enumerate(letters):
        progress(_("Preparing the pages"), done, len(letters))
        lengths.append(len(Layout(letter()).pages))
    ranges = printer.pageRanges()
    sides = sides_to_print(
        lengths,
        lambda page: ranges.isEmpty() or ranges.contains(page),
        1 if printer.supportsMultipleCopies() else printer.copyCount(),
        both_sides=printer.duplex() != QPrinter.DuplexMode.DuplexNone,
    )
    if not sides:
        raise Refused(_("There are no such pages. Nothing was printed."))
    return sides


def _paint_page(painter: QPainter, dpi: int, letter: Letter, layout: Layout, page: int) -> None:
    painter.save()
    painter.scale(dpi / 72, dpi / 72)
    if letter.stamp:
        _stamp(painter, letter.stamp)
    for top, strip in layout.pages[page]:
        _graphics(painter, top, strip)
    for x, y, width, height in Barcode(letter.barcode).bars() if letter.barcode else ():
        painter.fillRect(QRectF(x, PAGE_HEIGHT - y - height, width, height), Qt.GlobalColor.black)
    painter.scale(1 / _FINE, 1 / _FINE)
    for top, strip in layout.pages[page]:
        for text in strip.texts:
            _write(painter, text, top)
    for text in footer(letter, page + 1, len(layout.pages)):
        _write(painter, text)
    painter.restore()


def _graphics(painter: QPainter, top: float, strip: Strip) -> None:
    for y, height, colour in strip.boxes:
        painter.fillRect(QRectF(LEFT, top + y, WIDTH, height), QColor(colour))
    for shape in strip.shapes:
        _shape(painter, top, shape)
    for frame in strip.frames:
        image, room = _on_white(frame.content), QRectF(frame.x, top, frame.width, frame.height)
        size = QSizeF(image.size()).scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio)
        place = QRectF(QPointF(), size)
        place.moveCenter(room.center())
        painter.drawImage(place, image)
    if box := strip.answer_box:
        painter.setPen(QPen(QColor(GREY), 0.4))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(QRectF(box.x, top, box.width, strip.height))


def _shape(painter: QPainter, top: float, shape: Shape) -> None:
    points, colour = [QPointF(x, top + y) for x, y in shape.points], QColor(shape.colour)
    if shape.thickness:
        style = Qt.PenStyle.DashLine if shape.dashed else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour, shape.thickness, style, Qt.PenCapStyle.FlatCap))
        painter.drawPolyline(points)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(points)


def _stamp(painter: QPainter, stamp: str) -> None:
    size = stamp_size(stamp)
    painter.save()
    painter.translate(PAGE_WIDTH / 2, PAGE_HEIGHT / 2)
    painter.rotate(-STAMP_ANGLE)
    painter.scale(1 / _FINE, 1 / _FINE)
    _write(painter, Text(-width_of(stamp, BOLD, size) / 2, 35, stamp, BOLD, size, STAMP_COLOUR))
    painter.restore()


def _write(painter: QPainter, text: Text, top: float = 0) -> None:
    """Write text with the widths that the layout measured: no hinting, kerning or ligatures."""
    font = QFont(font_family())
    font.setPixelSize(round(text.size * _FINE))
    font.setBold(text.font == BOLD)
    font.setKerning(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    painter.setFont(font)
    painter.setPen(QColor(text.colour))
    painter.drawText(QPointF(text.x, top + text.y) * _FINE, text.text.replace(NBSP, " "))


@lru_cache(maxsize=2)
def _on_white(content: bytes) -> QImage:
    """Read a picture onto white, since not every driver takes a transparent one."""
    picture = QImage.fromData(content)
    white = QImage(picture.size(), QImage.Format.Format_RGB32)
    white.fill(Qt.GlobalColor.white)
    with QPainter(white) as painter:
        painter.drawImage(0, 0, picture)
    return white
