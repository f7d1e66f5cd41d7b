"""The notary's month (s41), the publication of prices (s47), and the actuary's review (s48)."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.board.event_years import MEDIA, is_published
from sifdesk.office.board.records import add, one_of, past_day, require_text
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.rows import Record, records
from sifdesk.store.tables.decisions import actuary_reviews, publications
from sifdesk.store.tables.register import transfers


class LateNotice(NamedTuple):
    transfer: Record
    last_day: date


def late_notices(
    office: Office, crop_year: int | None = None, since: date = date.min
) -> list[LateNotice]:
    """Section 41(1). The Board learns of a deed from its notice, so it can only look back."""
    query = select(transfers).where(transfers.c.notified_on >= since.isoformat())
    query = query.where(transfers.c.crop_year == crop_year) if crop_year else query
    with office.reading() as connection:
        rows = records(connection, query.order_by(transfers.c.number))
    limits = {year: limits_of(office, year) for year in {row["crop_year"] for row in rows}}
    found = (
        LateNotice(row, limits[row["crop_year"]].for_notary(date.fromisoformat(row["deed_on"])))
        for row in rows
    )
    return [one for one in found if one.transfer["notified_on"] > one.last_day.isoformat()]


def price_publications(connection: Connection, crop_year: int) -> list[Record]:
    columns = publications.c
    query = select(publications).where(columns.crop_year == crop_year, columns.enlarged_area == "")
    return records(connection, query.order_by(columns.number))


def prices_await_publication(connection: Connection, crop_year: int) -> bool:
    """Section 47(2)(c)."""
    printed = price_publications(connection, crop_year)
    classes = _priced(connection, crop_year)
    return not all(is_published([p for p in printed if p["insured_class"] == c]) for c in classes)


def record_price_publication(
    office: Office, crop_year: int, medium: str, title: str, published_on: date
) -> None:
    """One notice carries every price of the crop year that is on record."""
    with office.changing(Right.ISSUE_LETTERS, "publish", str(crop_year)) as change:
        classes = _priced(change.connection, crop_year)
        if not classes:
            raise Refused(_("No price is on record for crop year {year}.", year=crop_year))
        for insured_class in classes:
            add(
                change,
                publications,
                crop_year=crop_year,
                enlarged_area="",
                insured_class=insured_class,
                medium=one_of("medium", medium, MEDIA),
                title=require_text("title", title),
                published_on=past_day("published_on", published_on, first_day(crop_year)),
            )


def record_review(office: Office, actuary: str, reviewed_on: date) -> None:
    with office.changing(Right.APPROVE, "review", reviewed_on.isoformat()) as change:
        day = past_day("reviewed_on", reviewed_on)
        add(change, actuary_reviews, actuary=require_text("actuary", actuary), reviewed_on=day)


def next_review(office: Office) -> tuple[date, date] | None:
    """Section 48(1): the day of the latest review, and the last day for the next."""
    with office.reading() as connection:
        latest = connection.scalar(select(func.max(actuary_reviews.c.reviewed_on)))
    if not latest:
        return None
    day = date.fromisoformat(latest)
    return day, limits_of(office, crop_year_of(day)).for_review(day)


def _priced(connection: Connection, crop_year: int) -> list[str]:
    prices = tables.prices.c
    return sorted(
        connection.scalars(select(prices.insured_class).where(prices.crop_year == crop_year))
    )
