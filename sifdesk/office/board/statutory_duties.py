"""The notary's month (s41), the publication of prices (s47), and the actuary's review (s48)."""

from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.board.event_years import MEDIA, is_published
from sifdesk.office.board.records import (
    next_number,
    require_choice,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, require_text
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.tables.choices import InsuredClass
from sifdesk.store.tables.decisions import (
    ActuaryReview,
    Medium,
    Publication,
    publications,
)
from sifdesk.store.tables.register import Transfer, transfers


class LateNotice(NamedTuple):
    """A transfer whose notary told the Board after the last day."""

    transfer: Transfer
    last_day: date


class NextReview(NamedTuple):
    last_reviewed_on: date
    due_by: date


def late_notices(
    office: Office, crop_year: int | None = None, since: date = date.min
) -> list[LateNotice]:
    """List the notaries' notices that came later than section 41(1) allows.

    The Board learns of a deed only from its notice, so it cannot know of one that is overdue.
    """
    in_year = [transfers.c.crop_year == crop_year] if crop_year else []
    with office.reading() as connection:
        notified = read(connection, Transfer, transfers.c.notified_on >= since, *in_year)
    limits = {year: limits_of(office, year) for year in {one.crop_year for one in notified}}
    notices = (LateNotice(one, limits[one.crop_year].for_notary(one.deed_on)) for one in notified)
    return [one for one in notices if one.transfer.notified_on > one.last_day]


def price_publications(connection: Connection, crop_year: int) -> list[Publication]:
    """List the notices in which a crop year's sugar prices were published."""
    columns = publications.c
    return read(
        connection, Publication, columns.crop_year == crop_year, columns.enlarged_area == ""
    )


def prices_await_publication(connection: Connection, crop_year: int) -> bool:
    """Tell whether a price on record has yet to be published as section 47(2)(c) requires."""
    printed = price_publications(connection, crop_year)
    return not all(
        is_published([one for one in printed if one.insured_class == insured_class])
        for insured_class in _classes_with_a_price(connection, crop_year)
    )


def record_price_publication(
    office: Office, crop_year: int, medium: Medium, title: str, published_on: date
) -> None:
    """Record a notice, which counts for every price of the crop year that is on record."""
    with office.changing(Right.ISSUE_LETTERS, "publish", str(crop_year)) as change:
        classes = _classes_with_a_price(change.connection, crop_year)
        if not classes:
            raise Refused(_("No price is on record for crop year {year}.", year=crop_year))
        for insured_class in classes:
            publication = Publication(
                number=next_number(change.connection, Publication),
                crop_year=crop_year,
                enlarged_area="",
                insured_class=insured_class,
                medium=require_choice("medium", medium, MEDIA),
                title=require_text("title", title),
                published_on=check_date("published_on", published_on, first_day(crop_year)),
            )
            change.add(publication)


def record_review(office: Office, actuary: str, reviewed_on: date) -> None:
    """Record that an actuary has reviewed the Fund."""
    with office.changing(Right.APPROVE, "review", reviewed_on.isoformat()) as change:
        review = ActuaryReview(
            number=next_number(change.connection, ActuaryReview),
            reviewed_on=check_date("reviewed_on", reviewed_on),
            actuary=require_text("actuary", actuary),
        )
        change.add(review)


def next_review(office: Office) -> NextReview | None:
    """Return when the next review is due under section 48(1), or None if none is on record."""
    with office.reading() as connection:
        latest = max((one.reviewed_on for one in read(connection, ActuaryReview)), default=None)
    if not latest:
        return None
    return NextReview(latest, limits_of(office, crop_year_of(latest)).for_review(latest))


def _classes_with_a_price(connection: Connection, crop_year: int) -> list[InsuredClass]:
    prices = tables.prices.c
    query = select(prices.insured_class).where(prices.crop_year == crop_year)
    return sorted(map(InsuredClass, connection.scalars(query)))
