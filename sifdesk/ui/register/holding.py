"""One holding's past: transfers, changes of area, deeds and harvests, each of which opens."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source
from sifdesk.office.core.rights import Right
from sifdesk.office.register import area_changes
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.holdings import (
    DOCUMENTS,
    HoldingPast,
    attach_document,
    past_of,
)
from sifdesk.office.search.suggestions import name_of
from sifdesk.store.tables.register import DocumentKind
from sifdesk.ui.kit.book_rows import open_source
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, combo_box, label, row
from sifdesk.ui.register.printing import print_rectification, print_transfer
from sifdesk.ui.register.scans import choose_scans, open_scan
from sifdesk.ui.register.undo import ask_to_undo


class _Event(NamedTuple):
    """One line of a holding's past."""

    when: str | int  # a day in words, or a crop year
    holding: str | None
    what: str
    open: Callable[[], object] | None = None
    entry: int = 0  # in the journal, if it can be reversed


class HoldingDialog(Dialog):
    """Lists a holding's past, and attaches scans to it."""

    def __init__(self, context: AppContext, holding: str) -> None:
        title = _("Holding {holding}", holding=holding)
        super().__init__(context.window, title)
        self._context, self._holding = context, holding
        headings = [
            Heading("when", _("When")),
            Heading("holding", _("Holding")),
            Heading("what", _("What"), stretch=True),
        ]
        self.table = Table(
            context,
            title,
            headings,
            _("There is nothing here yet."),
            of=_Event,
            wrap=True,
            sortable=False,
        )
        self.table.opened.connect(lambda event: event.open and event.open())
        self._kind = combo_box(_("Kind"))
        for kind, name in DOCUMENTS.items():
            self._kind.addItem(_(name), kind.value)
        keeps = context.may(Right.KEEP_REGISTER)
        tools = row(
            *([self._kind, button(_("Attach a scan…"), self._attach)] if keeps else []),
            STRETCH,
            *([button(_("Undo or reverse…"), self._undo)] if keeps else []),
            button(_("Open"), self.table.open_current),
            button(_("Close"), self.close),
        )
        hint = label(
            _("Choose a line and press Enter to open its notice, scan or harvest."), "muted"
        )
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

    def _events(self, past: HoldingPast) -> Iterator[_Event]:
        context, date = self._context, current().date
        for transfer in past.transfers:
            text = _(
                "Transferred from {seller} to {buyer}",
                seller=name_of(context.office, transfer.from_account),
                buyer=name_of(context.office, transfer.to_account),
            )
            show_notice = partial(print_transfer, context, transfer)
            yield _Event(
                date(transfer.deed_on), transfer.holding, text, show_notice, transfer.entry
            )
        for link in past.links:
            area, former = in_both(link.area), link.former_holding
            text = _("{area} from holding {holding}", area=area, holding=former)
            yield _Event(link.from_crop_year, link.holding, text, None, link.entry)
        for change in past.area_changes:
            text = _(
                "{kind}: {under_cane} under cane, {to_harvest} to be harvested. {evidence}",
                kind=_(area_changes.KINDS[change.kind]),
                under_cane=in_both(change.under_cane),
                to_harvest=in_both(change.to_harvest),
                evidence=change.evidence,
            )
            show_notice = partial(print_rectification, context, change)
            yield _Event(date(change.day), change.holding, text, show_notice, change.entry)
        for scan in past.documents:
            text = f"{_(DOCUMENTS[scan.kind])} · {scan.name}"
            yield _Event(
                date(scan.day),
                scan.holding,
                text,
                partial(open_scan, context, scan.digest),
                scan.entry,
            )
        for harvest in reversed(past.harvests):
            cane, area = Quantity(harvest.cane, Measure.TONNES), in_both(harvest.area_harvested)
            text = _("Harvest: {cane} of cane from {area}", cane=cane, area=area)
            source = Source("harvests", (harvest.crop_year, harvest.holding))
            show_row = partial(open_source, context, source)
            yield _Event(harvest.crop_year, harvest.holding, text, show_row)

    def _undo(self) -> None:
        if (event := self.table.current) and event.entry:
            ask_to_undo(self._context, event.entry)
        else:
            self._context.tell(
                _("Choose a transfer, a split, a merger, a change of area or a scan.")
            )

    def _attach(self) -> None:
        office, holding, kind = (
            self._context.office,
            self._holding,
            DocumentKind(self._kind.currentData()),
        )
        if files := choose_scans(self):

            def attach(progress: object) -> None:
                for file in files:
                    attach_document(office, holding, kind, file)

            self._context.run(_("Saving"), attach)
