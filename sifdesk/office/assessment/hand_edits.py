"""Lists what people changed by hand in a crop year's books, for the approver's brief."""

from collections.abc import Callable, Iterable, Iterator

from sqlalchemy import Connection, func, or_, select

from sifdesk.office.assessment.mended_rows import mended_rows
from sifdesk.office.assessment.row_changes import (
    HandEdit,
    Version,
    act_numbered,
    changes_made_by,
    histories,
    steps,
    year_of_row,
)
from sifdesk.office.assessment.second_person import (
    BOARDS_BOOKS,
    is_decided,
    overrides_the_act,
    years_bearing_on,
)
from sifdesk.office.books import definitions as books
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.field_work import fire_decisions
from sifdesk.store.tables.signing import EditReason

_BY_HAND = ("edit", "withdraw", "change area")  # the journal's actions
_RETURNS = (books.HARVESTS, books.FACTORY_RETURNS, books.REGISTRATIONS, books.AREAS, books.HOLIDAYS)
EXPLAINED_BOOKS = (*_RETURNS, *BOARDS_BOOKS)  # those whose edits are listed with their reasons


def _edited_returns(connection: Connection, crop_year: int) -> Iterator[HandEdit]:
    """Yield the returns and registrations that were typed, corrected or withdrawn in a form."""
    journal, names = tables.journal.c, [book.name for book in _RETURNS]
    touching = or_(*(journal.tables.contains(f" {name} ", autoescape=True) for name in names))
    is_news = _news_in(connection, crop_year)
    for entry in connection.scalars(
        select(journal.entry).where(journal.action.in_(_BY_HAND), touching)
    ).all():
        for change in changes_made_by(connection, entry, names):
            if is_news(entry, change.record):
                yield HandEdit(entry, change.text, reason_for(connection, entry))


def _changed_figures_of_the_board(connection: Connection, crop_year: int) -> Iterator[HandEdit]:
    """Yield the Board's figures that were typed, or were changed in any way at all."""
    is_news, journal = _news_in(connection, crop_year), tables.journal.c
    typed = set(connection.scalars(select(journal.entry).where(journal.action.in_(_BY_HAND))))
    for versions in _histories_with_edits(connection, crop_year):
        for place, (entry, change) in enumerate(steps(versions)):
            if not any(is_decided(record) and is_news(entry, record) for record in change.records):
                continue
            is_first_decision = change.before and not is_decided(change.before)
            if is_first_decision and act_numbered(connection, entry).action == "decide-fire":
                continue
            if place or entry in typed or overrides_the_act(change.after):
                yield HandEdit(entry, change.text, reason_for(connection, entry))


def _mended_files(connection: Connection, crop_year: int) -> Iterator[HandEdit]:
    """Yield what clerks corrected, set aside or answered in the previews of imports."""
    return mended_rows(connection, crop_year, _shown_before(connection, crop_year))


# Each is given a connection and a crop year.
SOURCES: tuple[Callable[[Connection, int], Iterable[HandEdit]], ...] = (
    _edited_returns,
    _mended_files,
    _changed_figures_of_the_board,
)


def hand_edits(connection: Connection, crop_year: int, as_of: int) -> list[HandEdit]:
    """Return the edits that were made up to a journal entry, oldest first."""
    found = (edit for source in SOURCES for edit in source(connection, crop_year))
    return sorted((edit for edit in found if edit.entry <= as_of), key=lambda edit: edit.entry)


def reason_for(connection: Connection, entry: int) -> str:
    """Return the reason that was given for an edit or a fire's decision, if any was."""
    if given := get(connection, EditReason, entry):
        return given.reason
    decided = fire_decisions.c
    return connection.scalar(select(func.max(decided.reason)).where(decided.entry == entry)) or ""


def _histories_with_edits(connection: Connection, crop_year: int) -> Iterator[list[Version]]:
    """Yield the versions of the Board's figures, without the many that were only imported."""
    journal, past = tables.journal.c, tables.superseded.c
    for book in BOARDS_BOOKS:
        typed = select(journal.entry).where(journal.action.in_(_BY_HAND))
        changing = select(past.last_entry).where(past.table_name == book.name)
        edited = or_(book.table.c.entry.in_(typed), book.table.c.entry.in_(changing))
        among = () if book in (books.DECLARATIONS, books.RATES) else (edited,)  # these may override
        yield from histories(connection, book, years_bearing_on(crop_year, book), 0, *among)


def _news_in(connection: Connection, crop_year: int) -> Callable[[int, BookRecord], bool]:
    """Return a test of whether an edit belongs in this year's brief.

    Those of the year itself do, and so do those of its history that no earlier brief showed.
    """
    shown = _shown_before(connection, crop_year)

    def is_news(entry: int, record: BookRecord) -> bool:
        year = year_of_row(record)
        return year == crop_year or (year < crop_year and entry > shown)

    return is_news


def _shown_before(connection: Connection, crop_year: int) -> int:
    """Return the last journal entry that the brief of the year before took in."""
    drafts, approvals = tables.drafts.c, tables.approvals.c
    signed = select(func.max(drafts.as_of)).where(
        drafts.crop_year == crop_year - 1,
        drafts.crop_year == approvals.crop_year,
        drafts.draft == approvals.draft,
    )
    return connection.scalar(signed) or 0
