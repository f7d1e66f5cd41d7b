"""The forms in which a clerk corrects a row of a file, or sets rows aside."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from sifdesk.errors import Progress, Refused
from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.books.edits import Edit
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.columns import optional, text_column
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.open_file import grids_of
from sifdesk.sheets.read.body import row_text
from sifdesk.sheets.read.cells import text_of
from sifdesk.store.tables.imports import EditKind
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext

_REASON = text_column("reason", N_("Reason"))


class RowAt(NamedTuple):
    """A row of a file, and perhaps what is wrong in one of its columns."""

    file: str
    row: int
    heading: str = ""
    fault: str = ""


class Mending:
    """The clerk's edits to the files in a preview. `changed` is called after each."""

    def __init__(self, context: AppContext, changed: Callable[[], object]) -> None:
        self._context, self._changed = context, changed
        self.edits: tuple[Edit, ...] = ()

    def correct(self, reading: ParsedImport, faults: Sequence[RowAt]) -> None:
        """Open one row under its file's own headings, with each fault beside its cell."""
        at = faults[0]

        def show(found: list[list[object]]) -> None:
            (cells,), titles = found, dict(enumerate(reading.originals[at.file].titles))
            texts = dict.fromkeys((p for p in titles if titles[p]), "")
            texts |= {place: text for place, text in enumerate(map(text_of, cells)) if text}
            earlier = [e for e in self.edits if _is_at(e, at) and e.place is not None]
            shown = {str(place): text for place, text in texts.items()}
            shown |= {str(edit.place): edit.now for edit in earlier}
            headings = {p: titles.get(p) or xl_col_to_name(p) for p in sorted(texts)}

            def save(reason: str, **typed: str | None) -> list[Edit]:
                made = [
                    Edit(EditKind.CORRECTED, at.file, at.row, row_text(cells), reason, place, now)
                    for place, was in texts.items()
                    if (now := typed[str(place)] or "") != was
                ]
                if not made and not earlier:
                    raise Refused(_("No cell has been changed."))
                return made

            dialog = ask(
                self._context,
                _("Correct row {row}", row=at.row),
                [*(optional(text_column(str(p), title)) for p, title in headings.items()), _REASON],
                save,
                shown | {"reason": earlier[0].reason if earlier else ""},
                intro=_(
                    "{file} stays as it is. Your correction is stored with the import, and the "
                    "approver sees it.",
                    file=at.file,
                ),
                verb=_("Correct"),
            )
            places = {title: str(place) for place, title in headings.items()}
            dialog.form.mark({places[f.heading]: f.fault for f in faults if f.heading in places})
            dialog.saved.connect(lambda made: self._replace(earlier, made))

        self._with_cells(reading, [at], show)

    def set_aside(self, reading: ParsedImport, rows: Sequence[RowAt]) -> None:
        intro = ngettext(
            "The row is not imported. It stays on the Today screen until somebody deals with it.",
            "The {count} rows are not imported. They stay on the Today screen until somebody "
            "deals with them.",
            len(rows),
        )
        self._ask_why(reading, rows, EditKind.SET_ASIDE, _("Set aside"), intro)

    def keep(self, reading: ParsedImport, rows: Sequence[RowAt]) -> None:
        intro = _("Say why this row is data, and not a title or a total.")
        self._ask_why(reading, rows, EditKind.KEPT, _("Read as data"), intro)

    def take_back(self, edits: Sequence[Edit]) -> None:
        self._replace(edits, [])

    def _ask_why(
        self, reading: ParsedImport, rows: Sequence[RowAt], kind: EditKind, title: str, intro: str
    ) -> None:
        def show(found: list[list[object]]) -> None:
            def save(reason: str) -> list[Edit]:
                return [
                    Edit(kind, at.file, at.row, row_text(cells), reason)
                    for at, cells in zip(rows, found, strict=True)
                ]

            words = "\n".join([intro, *map(row_text, found[:5])])
            dialog = ask(self._context, title, [_REASON], save, intro=words, verb=title)
            dialog.saved.connect(lambda made: self._replace([], made))

        self._with_cells(reading, rows, show)

    def _replace(self, old: Sequence[Edit], new: Sequence[Edit]) -> None:
        self.edits = (*(edit for edit in self.edits if edit not in old), *new)
        self._context.tell(_("Nothing is stored until you import."))
        self._changed()

    def _with_cells(
        self,
        reading: ParsedImport,
        rows: Sequence[RowAt],
        then: Callable[[list[list[object]]], object],
    ) -> None:
        """Find the rows' cells as they were saved, in the background."""

        @cache
        def sheet(place: str) -> Grid:
            original = reading.originals[place]
            grids = grids_of(original.content, original.file, original.encoding)
            return next(grid for grid in grids if grid.place == place)

        def find(progress: Progress) -> list[list[object]]:
            return [sheet(at.file).rows[at.row - 1] for at in rows]

        self._context.run(_("Opening the original file"), find, then)


def _is_at(edit: Edit, at: RowAt) -> bool:
    return (edit.file, edit.row) == (at.file, at.row)
