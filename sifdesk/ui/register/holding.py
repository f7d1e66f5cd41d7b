"""One holding's past: transfers, changes of area, deeds and harvests, each of which opens."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source
from sifdesk.office.core.rights import Right
from sifdesk.office.register import area_changes
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.holdings import DOCUMENTS, Past, attach_document, document, past_of
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.rows import Record
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, combo_box, label, row
from sifdesk.ui.register.printing import print_rectification, print_transfer


class HoldingDialog(Dialog):
    def __init__(self, context: AppContext, holding: str) -> None:
        title = _("Holding {holding}", holding=holding)
        super().__init__(context.window, title)
        self._context, self._holding = context, holding
        headings = [
            Heading("when", _("When")),
            Heading("holding", _("Holding")),
            Heading("what", _("What"), stretch=True),
        ]
        self.table = Table(context, title, headings, _("Nothing yet."), wrap=True, sortable=False)
        self.table.opened.connect(lambda event: event["open"] and event["open"]())
        self._kind = combo_box(_("Kind"))
        for kind, name in DOCUMENTS.items():
            self._kind.addItem(_(name), kind)
        keeps = context.office.may(Right.KEEP_REGISTER)
        tools = row(
            *([self._kind, button(_("Attach a scan…"), self._attach)] if keeps else []),
            STRETCH,
            button(_("Open"), self.table.open_current),
            button(_("Close"), self.close),
        )
        hint = label(_("Enter opens a line's notice, scan or harvest."), "muted")
        self.setLayout(column(label(title, "heading"), hint, self.table, tools, margin=16))
        self.resize(860, 520)
        context.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        office, holding = self._context.office, self._holding
        self._context.load(
            self,
            lambda: past_of(office, holding),
            lambda past: self.table.show_rows(list(self._events(past))),
        )

    def _events(self, past: Past) -> Iterator[Record]:
        context, date = self._context, current().date

        def event(
            about: Record, when: object, what: str, opening: Callable[[], object] | None = None
        ) -> Record:
            return {"when": when, "holding": about["holding"], "what": what, "open": opening}

        for one in past.transfers:
            seller, buyer = (
                name_of(context.office, one[s]) for s in ("from_account", "to_account")
            )
            text = _("Transferred from {seller} to {buyer}", seller=seller, buyer=buyer)
            yield event(one, date(one["deed_on"]), text, partial(print_transfer, context, one))
        for one in past.links:
            area, former = in_both(one["area"]), one["former_holding"]
            text = _("{area} from holding {holding}", area=area, holding=former)
            yield event(one, one["from_crop_year"], text)
        for one in past.area_changes:
            text = _(
                "{kind}: {under_cane} under cane, {to_harvest} to be harvested. {evidence}",
                kind=_(area_changes.KINDS[one["kind"]]),
                under_cane=in_both(one["under_cane"]),
                to_harvest=in_both(one["to_harvest"]),
                evidence=one["evidence"],
            )
            yield event(one, date(one["day"]), text, partial(print_rectification, context, one))
        for one in past.documents:
            text = f"{_(DOCUMENTS[one['kind']])} · {one['name']}"
            yield event(one, date(one["day"]), text, partial(self._open_scan, one["digest"]))
        for one in reversed(past.harvests):
            cane, area = Quantity(one["cane"], Measure.TONNES), in_both(one["area_harvested"])
            source = Source("harvests", (one["crop_year"], one["holding"]))
            text = _("Harvest: {cane} of cane from {area}", cane=cane, area=area)
            yield event(one, one["crop_year"], text, partial(open_source, context, source))

    def _attach(self) -> None:
        office, holding, kind = self._context.office, self._holding, self._kind.currentData()
        scans = f"{_('Scans')} (*.pdf *.jpg *.jpeg *.png *.tif *.tiff)"
        if files := file_dialogs.files_to_open(self, _("Attach a scan…"), scans):

            def attach(progress: object) -> None:
                for file in files:
                    attach_document(office, holding, kind, file)

            self._context.run(_("Saving"), attach)

    def _open_scan(self, digest: str) -> None:
        content, suffix = document(self._context.office, digest)
        file = self._context.scratch_folder() / f"scan{suffix}"
        file.write_bytes(content)
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(file))):
            self._context.tell(_("This computer has no program that opens {file}.", file=str(file)))
