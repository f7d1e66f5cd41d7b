"""The photos and the outline of an inspection or a visit."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.core.columns import text_column
from sifdesk.office.fires.evidence import photo_caption, position_text
from sifdesk.office.fires.holding_facts import HoldingFacts
from sifdesk.office.fires.outline_files import corners_in, typed_corners
from sifdesk.office.fires.outlines import Plan, area_of, plan_of, set_outline
from sifdesk.office.fires.photos import PhotoWithContent, add_photos, photos_of, remove_photo
from sifdesk.ui.fires.parts import LongText
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.theme import colours
from sifdesk.ui.kit.widgets import STRETCH, Banner, Dialog, button, column, confirm, label, row

_CORNERS = text_column("corners", N_("Corners"))


class Photos(Screen):
    """The tab that lists, adds and removes photos."""

    def __init__(self, context: AppContext, subject: str) -> None:
        super().__init__(context)
        self._subject = subject
        self._photos: list[PhotoWithContent] = []
        self.list = QListWidget()
        self.list.setIconSize(QSize(200, 150))
        self.list.setSpacing(3)
        self.list.setAccessibleName(_("Photos"))
        self.list.itemActivated.connect(lambda: self._enlarge())
        self._hint = label(
            _("No photo yet. Add them from the camera's card or the phone."), "muted"
        )
        self.tools = QWidget()
        add, remove = button(_("Add photos…"), self._choose), button(_("Remove"), self._remove)
        self.tools.setLayout(row(add, remove, STRETCH))
        self.setLayout(column(self.tools, self._hint, self.list))

    def refresh(self) -> None:
        self.context.load(self, lambda: photos_of(self.office, self._subject), self._show)

    def _add(self, files: list[Path]) -> None:
        self.context.run(
            _("Adding photos"), lambda progress: add_photos(self.office, self._subject, files)
        )

    def _choose(self) -> None:
        kinds = _("Photos") + " (*.jpg *.jpeg *.png *.webp *.tif *.tiff)"
        if files := file_dialogs.files_to_open(self, _("Add photos"), kinds):
            self._add(files)

    def _show(self, photos: list[PhotoWithContent]) -> None:
        if photos == self._photos:
            return
        self._photos = photos
        self._hint.setVisible(not photos)
        self.list.clear()
        for photo in photos:
            small = _picture(photo, self.list.iconSize(), self.devicePixelRatio())
            QListWidgetItem(QIcon(small), photo_caption(photo).replace(" · ", "\n"), self.list)

    def _enlarge(self) -> None:
        photo, shown = self._photos[self.list.currentRow()], label()
        dialog = Dialog(self.context.window, photo_caption(photo))
        shown.setAccessibleName(photo_caption(photo))
        shown.setPixmap(_picture(photo, self.context.window.size() * 0.75, self.devicePixelRatio()))
        close = row(STRETCH, button(_("Close"), dialog.reject))
        dialog.setLayout(column(shown, close, margin=10))
        dialog.open()

    def _remove(self) -> None:
        if not self.list.selectedItems():
            self.context.tell(_("Choose a row first."))
            return
        key = self._photos[self.list.currentRow()].photo
        confirm(
            self,
            _("Take this photo off the report?"),
            _("Remove"),
            lambda: self.context.run(_("Saving"), lambda progress: remove_photo(self.office, key)),
        )


def _picture(photo: PhotoWithContent, size: QSize, ratio: float) -> QPixmap:
    picture = QPixmap()
    picture.loadFromData(photo.content)
    picture.setDevicePixelRatio(ratio)
    smooth = Qt.TransformationMode.SmoothTransformation
    return picture.scaled(size * ratio, Qt.AspectRatioMode.KeepAspectRatio, smooth)


class Drawing(QWidget):
    """A shaded outline, drawn with the dashed outline of its holding."""

    plan = Plan([], [])

    def paintEvent(self, event: QPaintEvent) -> None:
        if not any(self.plan):
            return
        outline, holding = self.plan.fitted(self.width(), self.height())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours().error), 3))
            painter.setBrush(QColor(colours().error_wash))
            painter.drawPolygon([QPointF(*point) for point in outline])
            painter.setPen(QPen(QColor(colours().ink), 2, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon([QPointF(*point) for point in holding])


class Outline(Screen):
    """The tab that takes an outline from a file or from typed corners, and gives its area."""

    used = Signal(object)  # the area, when "Use this area" is chosen

    def __init__(self, context: AppContext, subject: str, land: HoldingFacts) -> None:
        super().__init__(context)
        self._subject, self._land = subject, land
        self.drawing, self.summary = Drawing(), Banner()
        self.drawing.setAccessibleName(_("Outline"))
        self.drawing.setMinimumHeight(120)
        self._use = button(
            _("Use this area"), lambda: self.used.emit(area_of(self.drawing.plan.outline))
        )
        self.tools = QWidget()
        load, typed = (
            button(_("From a file…"), self._choose),
            button(_("Type corners…"), self._type),
        )
        self.tools.setLayout(row(load, typed, self._use, STRETCH))
        layout = column(self.tools, self.summary, self.drawing)
        layout.setStretchFactor(self.drawing, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        self.context.load(
            self, lambda: plan_of(self.office, self._subject, self._land.holding), self._show
        )

    def _choose(self) -> None:
        kinds = "GPX, KML (*.gpx *.kml *.kmz)"
        for file in file_dialogs.files_to_open(self, _("Outline"), kinds)[:1]:
            self.context.run(_("Reading {file}", file=file.name), self._reader(file))

    def _reader(self, file: Path) -> Callable[[object], None]:
        return lambda progress: set_outline(self.office, self._subject, corners_in(file), file.name)

    def _type(self) -> None:
        field = LongText(grows=False)
        now = "\n".join(position_text(*corner) for corner in self.drawing.plan.outline)
        FormDialog(
            self.context,
            _("Outline"),
            Form(self.context, [_CORNERS], {"corners": now}, own_fields={"corners": field}),
            lambda typed: set_outline(
                self.office, self._subject, typed_corners(typed["corners"] or "")
            ),
            intro=_("One corner a line, in order round the land, such as -20.1234, 57.5678."),
        ).open()

    def _show(self, plan: Plan) -> None:
        self.drawing.plan = plan
        self.drawing.update()
        self._use.setEnabled(bool(plan.outline))
        if not plan.outline:
            self.summary.say(
                _("No outline yet. Take it from a GPX or KML file, or type its corners.")
            )
            return
        area, registration = area_of(plan.outline), self._land.registration
        declared = registration.area_under_cane if registration else None
        lines = [_("The shaded outline encloses {area}.", area=Quantity(area, Measure.HECTARES))]
        if declared is not None:
            lines.append(
                _("Declared under cane: {area}.", area=Quantity(declared, Measure.HECTARES))
            )
        lines += [_("The dashed line is the holding.")] if plan.holding else []
        self.summary.say(" ".join(lines), "warning" if area > (declared or area) else "good")
