"""Imports a remittance, after a preview of its rows and its total."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import date_column, optional, text_column
from sifdesk.office.money.balances import rs
from sifdesk.office.money.remittance_files import (
    REMITTANCE,
    post_remittance,
    preview_remittance,
    remitted_rows,
    row_count,
)
from sifdesk.office.money.waiting import Waiting
from sifdesk.sheets.read.remittance import read_remittance
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.money.waiting import tell_if_waiting
from sifdesk.ui.reading.import_dialog import ImportDialog, choose_spreadsheets
from sifdesk.ui.reading.review import FileKind

_FIELDS = (
    date_column("day", N_("Received on")),
    text_column("reference", N_("The Syndicate's reference")),
    optional(text_column("not_a_repeat", N_("If this is not a repeat, explain why"))),
)


@dataclass(frozen=True, eq=False)
class RemittanceImport:
    """Takes the user from choosing a remittance's file to posting it."""

    context: AppContext
    title: str
    crop_year: int | None  # None for deductions under section 44
    imported: Callable[[], object]

    def start(self) -> None:
        context, office = self.context, self.context.office
        paths = choose_spreadsheets(context, _("Import a remittance"))
        if len(paths) > 1:
            context.tell(_("Choose one remittance at a time."))
        elif paths:
            kind = FileKind(
                [REMITTANCE],
                read_remittance,
                lambda reading, progress: preview_remittance(office, reading, self.crop_year),
                _headline,
            )
            values = {"day": today()}
            dialog = ImportDialog(context, self.title, kind, paths, self._post, _FIELDS, values)
            dialog.saved.connect(lambda: self.imported())
            dialog.saved.connect(partial(tell_if_waiting, context))
            dialog.open()

    def _post(
        self, reading: ParsedImport, day: date, reference: str, not_a_repeat: str | None
    ) -> int | Waiting:
        office = self.context.office
        return post_remittance(office, reading, self.crop_year, day, reference, not_a_repeat)


def _headline(reading: ParsedImport, plan: Plan) -> str:
    rows = remitted_rows(reading)
    return ngettext(
        "{file} holds {amount} in {count} row. Check that against the bank's statement.",
        "{file} holds {amount} in {count} rows. Check that against the bank's statement.",
        row_count(reading),
        file=reading.originals[reading.batches[0].file].file,
        amount=rs(sum(one.amount for one in rows)),
    )
