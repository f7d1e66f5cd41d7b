"""Importing a remittance: the file, what it leaves in doubt, and its total to check."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from sifdesk.errors import Progress
from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.core.columns import (
    choice_column,
    date_column,
    optional,
    text_column,
)
from sifdesk.office.money import remittances
from sifdesk.office.money.balances import rs
from sifdesk.office.money.remittances import Remitted
from sifdesk.sheets.formats.csv_reader import LEGACY
from sifdesk.sheets.read.remittance import read_remittance, remitted_rows
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext

_REFERENCE = text_column("reference", N_("The Syndicate's reference"))
_ENCODING = optional(choice_column("encoding", N_("Encoding"), LEGACY))


@dataclass(frozen=True, eq=False)
class RemittanceImport:
    """Takes the user from choosing a remittance's file to posting it."""

    context: AppContext
    title: str
    crop_year: int | None  # None for deductions under section 44
    imported: Callable[[], object]

    def start(self) -> None:
        kinds = _("Spreadsheets") + " (*.csv *.tsv *.txt *.xlsx *.xls *.ods)"
        paths = file_dialogs.files_to_open(self.context.window, _("Import a remittance"), kinds)
        if len(paths) > 1:
            self.context.tell(_("Choose one remittance at a time."))
        elif paths:
            self._read(paths[0])

    def _read(self, path: Path) -> None:
        def read(progress: Progress) -> list[Remitted] | None:
            reading = read_remittance(path)
            return None if reading.doubts_encoding else remitted_rows(reading)

        def go_on(found: list[Remitted] | None) -> None:
            if found is None:
                self._ask_encoding(path)
            else:
                self._confirm(path, found)

        self.context.run(_("Reading {file}", file=path.name), read, go_on)

    def _ask_encoding(self, path: Path) -> None:
        ask(
            self.context,
            _("Import a remittance"),
            [_ENCODING],
            lambda encoding: remitted_rows(read_remittance(path, encoding)),
            intro=_("{file} can be read in more than one way.", file=path.name),
            verb=_("Continue"),
        ).saved.connect(lambda rows: self._confirm(path, rows))

    def _confirm(self, path: Path, rows: list[Remitted]) -> None:
        intro = ngettext(
            "{file} holds {amount} in {count} row. Check that against the bank's statement.",
            "{file} holds {amount} in {count} rows. Check that against the bank's statement.",
            len(rows),
            file=path.name,
            amount=rs(sum(one.amount for one in rows)),
        )
        ask(
            self.context,
            self.title,
            [date_column("day", N_("Received on")), _REFERENCE],
            partial(
                remittances.import_remittance, self.context.office, path.name, rows, self.crop_year
            ),
            {"day": today()},
            intro=intro,
            verb=_("Import"),
        ).saved.connect(self.imported)
