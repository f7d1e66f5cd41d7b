"""Takes the planter's or a witness's signature, on the screen or on paper."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from sifdesk.language import _, current, language
from sifdesk.law.messages import N_
from sifdesk.office.fires.cases import Case, case_of
from sifdesk.office.fires.columns import AREA_BURNT, CANE_LOST, SIGNED_AS, SIGNER, VERDICTS
from sifdesk.office.fires.photos import read_photo
from sifdesk.office.fires.signatures import (
    PAD,
    Signer,
    remove_signature,
    sign_on_paper,
    sign_on_screen,
    signed_other_findings,
)
from sifdesk.office.fires.summaries import pairs
from sifdesk.store.tables.choices import GROUNDS
from sifdesk.store.tables.field_work import Inspection, InspectionSignature
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import Form, FormDialog, FormValues
from sifdesk.ui.kit.models import Heading, named
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row

_SCALE = 0.65  # of the pad on the screen


class SignaturePad(QWidget):
    """A white box to sign in, with a finger, a pen or the mouse."""

    def __init__(self) -> None:
        super().__init__(accessibleName=_("Signature"))
        self.strokes: list[list[tuple[float, float]]] = []
        self.setFixedSize(round(PAD[0] * _SCALE), round(PAD[1] * _SCALE))
        self.setCursor(Qt.CursorShape.CrossCursor)

    def clear(self) -> None:
        self.strokes = []
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.strokes.append([])
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.strokes:
            at = event.position() / _SCALE
            self.strokes[-1].append((at.x(), at.y()))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), Qt.GlobalColor.white)
            painter.setPen(Qt.GlobalColor.gray)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.drawLine(30, self.height() - 40, self.width() - 30, self.height() - 40)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(_SCALE, _SCALE)
            painter.setPen(QPen(Qt.GlobalColor.black, 4, c=Qt.PenCapStyle.RoundCap))
            for stroke in self.strokes:
                painter.drawPolyline([QPointF(*point) for point in stroke])


class SignatureDialog(FormDialog):
    """Shows the findings in the planter's language, and records what the signer says of them."""

    def __init__(
        self, context: AppContext, case: Case, seen: Inspection, *, on_paper: bool
    ) -> None:
        self._seen, self._on_paper, self.pad = seen, on_paper, SignaturePad()
        self._page_photo: Path | None = None
        planter = case.land.cultivator
        given = {"name": planter.name if planter else None, "signed_as": "planter"}
        title = _("Record a signature on paper") if on_paper else _("Sign on screen")
        super().__init__(context, title, Form(context, SIGNER, given), self._store)
        words = language((planter.language if planter else None) or current().code)
        found = pairs((AREA_BURNT, CANE_LOST), seen, words)
        found += [
            (words.text(N_("Refused under")), words.text(GROUNDS[g])) for g in seen.grounds_found
        ]
        lines = (words.text(N_("{field}: {now}")).format(field=f, now=now) for f, now in found)
        self.body.insertWidget(1, label("\n".join(lines), "heading"))
        self._chosen = label(_("Keep the signed page for the office."), "muted")
        if on_paper:
            self.body.addLayout(row(button(_("Add a photo of it…"), self._choose), self._chosen))
        else:
            self.body.addWidget(self.pad)
            self.buttons.insertWidget(0, button(_("Clear the signature"), self.pad.clear))

    def _choose(self) -> None:
        kinds = _("Photos") + " (*.jpg *.jpeg *.png *.webp *.tif *.tiff *.heic)"
        for file in file_dialogs.files_to_open(self, _("Add photos"), kinds)[:1]:
            self._page_photo = file
            self._chosen.setText(file.name)

    def _store(self, typed: FormValues) -> None:
        office, signer, file = self.context.office, Signer(**typed), self._page_photo
        if self._on_paper:
            sign_on_paper(office, self._seen, signer, read_photo(file).content if file else None)
        else:
            sign_on_screen(office, self._seen, signer, self.pad.strokes)


class SignaturesTab(Screen):
    """The tab that lists who has signed an inspection, and takes another signature."""

    def __init__(
        self, context: AppContext, case: Case, saved: Callable[[], Inspection | None]
    ) -> None:
        """`saved` saves what is typed, and returns the inspection unless a field is wrong."""
        super().__init__(context)
        self._case, self._saved, self.summary = case, saved, Banner()
        headings = [
            Heading("name", _("Name")),
            named("signed_as", _("Signs as"), SIGNED_AS),
            named("agrees", _("Agrees or disputes"), VERDICTS),
            Heading("remarks", _("Remarks"), stretch=True),
        ]
        empty = _("Nobody has signed yet. Show the findings to the planter, or to a witness.")
        self.table = Table(
            context, _("Signatures"), headings, empty, of=InspectionSignature, wrap=True
        )
        self.table.setStyleSheet("QWidget { font-size: 11pt; }")
        self.tools = QWidget()
        self.tools.setLayout(
            row(
                button(_("Sign on screen…"), lambda: self._sign(on_paper=False)),
                button(_("Signed on paper…"), lambda: self._sign(on_paper=True)),
                button(_("Remove"), self.on_current(self.table, self._remove)),
                STRETCH,
            )
        )
        self.setLayout(column(self.tools, self.summary, self.table, margin=4))

    def refresh(self) -> None:
        if inspection := self._saved():
            reference = self._case.reference
            self.context.load(
                self,
                lambda: case_of(self.office, reference).signatures_on(inspection),
                lambda signatures: self._show(signatures, inspection),
            )

    def _show(self, signatures: list[InspectionSignature], inspection: Inspection) -> None:
        self.table.show_rows(signatures)
        outdated = (
            _("The findings were changed after {name} signed them.", name=one.name)
            for one in signatures
            if signed_other_findings(one, inspection)
        )
        self.summary.say("\n".join(outdated), "warning")

    def _sign(self, *, on_paper: bool) -> None:
        inspection = self._saved()
        if inspection and None not in (inspection.area_burnt, inspection.cane_lost):
            SignatureDialog(self.context, self._case, inspection, on_paper=on_paper).open()
        else:
            text = _("Enter the area burnt and the cane lost before anybody signs.")
            self.summary.say(text, "error")

    def _remove(self, one: InspectionSignature) -> None:
        office, key = self.office, one.signature
        confirm(
            self,
            _("Take this signature off the report?"),
            _("Remove"),
            lambda: self.context.run(_("Saving"), lambda progress: remove_signature(office, key)),
        )
