"""What a clerk or a supervisor should know about a report: its time limit, and any doubt."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection

from sifdesk.language import _, current
from sifdesk.law.fire_estimate import suggested_cane_lost
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import Case, read_case
from sifdesk.office.fires.columns import CONTACT_WAYS, WITHOUT_LETTER
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.summaries import EMPTY, book_pairs

SAME_FIRE_DAYS = 7
UNUSUAL_FACTOR = 2
_SAME_NIGHT = 1  # days by which two people may differ on the date of one fire


class Remark(NamedTuple):
    """A sentence to show beside a report: a warning, or only information."""

    text: str
    is_warning: bool = True


@dataclass(frozen=True, kw_only=True)
class PartialReport:
    """A report and its cane lost, as far as they have been typed."""

    reference: str | None = None
    holding: str | None = None
    area_burnt: int | None = None
    fire_date: date | None = None
    fire_time: str | None = None
    place: str | None = None
    category: str | None = None
    variety: str | None = None
    notified: str | None = None
    posted_on: date | None = None
    letter_number: str | None = None
    cane_lost: int | None = None

    @classmethod
    def of(cls, case: Case) -> "PartialReport":
        return cls(reference=case.reference, cane_lost=case.fire.cane_lost, **vars(case.details))


def advice_on(office: Office, report: PartialReport) -> list[Remark]:
    """Return the remarks on a report that is being typed. There are none until it has a date."""
    if not report.fire_date:
        return []
    with office.reading() as connection:
        land = land_of(connection, report.holding or "", crop_year_of(report.fire_date))
        is_new_letter = not report.reference and report.notified not in WITHOUT_LETTER
        known = awaiting_letter(connection, land, report.fire_date) if is_new_letter else None
    remarks = list(advice(replace(report, reference=known.reference) if known else report, land))
    if known:
        text = _(
            "Fire {reference} on this holding is waiting for its letter. If you save, this letter "
            "is added to that fire.",
            reference=known.reference,
        )
        remarks.append(Remark(text, is_warning=False))
    if not (report.fire_time and report.place and report.category and report.variety):
        text = _("Section 35(2) also asks for the time, the place, the category and the variety.")
        remarks.append(Remark(text, is_warning=False))
    return remarks


def awaiting_letter(connection: Connection, land: HoldingFacts, day: date) -> Case | None:
    """Return the holding's undecided fire of that day, if it was recorded without a letter."""
    near = (fire for fire in land.fires if abs((fire.fire_date - day).days) <= _SAME_NIGHT)
    cases = (read_case(connection, fire.reference) for fire in near if fire.holding == land.holding)
    return next((case for case in cases if not (case.is_notified or case.is_decided)), None)


def advice(report: PartialReport, land: HoldingFacts) -> Iterator[Remark]:
    """Say whether the notice is in time, and point out what does not fit the holding."""
    day = report.fire_date
    if day is None:
        return
    if land.limits:
        yield _timeliness(report, land.limits.for_fire_notice(day))
    if max(day, report.posted_on or day) > today():
        yield Remark(_("One of the dates is in the future, according to this computer's clock."))
    if not land.holding:
        return
    yield from doubts_about_cane(report.area_burnt, report.cane_lost, land)
    burnt = report.area_burnt or 0
    for other in land.fires:
        if other.reference == report.reference:
            continue
        burnt += other.area_burnt if crop_year_of(other.fire_date) == land.crop_year else 0
        if abs((other.fire_date - day).days) <= SAME_FIRE_DAYS:
            yield Remark(
                _(
                    "This may be a second report of fire {reference}, of {day} on this holding.",
                    reference=other.reference,
                    day=current().date(other.fire_date),
                )
            )
    if land.registration is None:
        yield Remark(land.not_registered_message)
    elif burnt > land.registration.area_under_cane:
        yield Remark(
            _(
                "The holding's fires this crop year come to {burnt}, but it has {area} under cane.",
                burnt=Quantity(burnt, Measure.HECTARES),
                area=Quantity(land.registration.area_under_cane, Measure.HECTARES),
            )
        )


def about_correction(case: Case) -> Iterator[Remark]:
    """Say what an inspector changed in the book, while no supervisor has confirmed it."""
    correction = case.unconfirmed_correction
    if not correction:
        return
    before, now = (
        book_pairs(row, correction.unconfirmed, current())
        for row in (correction.confirmed, case.fire)
    )
    changes = (
        _("{field}: {now} (was {before})", field=label, now=new, before=old)
        if old != EMPTY
        else _("{field}: {now}", field=label, now=new)
        for (label, old), (_label, new) in zip(before, now, strict=True)
    )
    yield Remark(
        _(
            "{who} corrected the book of fires, and no supervisor has confirmed it. {changes}.",
            who=correction.names,
            changes=". ".join(changes),
        )
    )


def doubts_about_cane(burnt: int | None, lost: int | None, land: HoldingFacts) -> Iterator[Remark]:
    """Warn of a cane loss far from the holding's usual yield, such as a misplaced decimal point."""
    usual = suggested_cane_lost(burnt or 0, land.harvests)
    if not lost or not usual or not usual.value:
        return
    if max(lost, usual.value) > UNUSUAL_FACTOR * min(lost, usual.value):
        yield Remark(
            _(
                "Check the cane lost: {lost}, where this area of the holding usually "
                "gives {usual}.",
                lost=Quantity(lost, Measure.TONNES),
                usual=usual.quantity,
            )
        )


def _timeliness(report: PartialReport, last_day: date) -> Remark:
    day = current().date(last_day)
    if report.notified in CONTACT_WAYS:
        return Remark(
            _(
                "A call or a visit does not count as notice. The last day for the planter to post "
                "a registered letter is {day} (s35).",
                day=day,
            )
        )
    if report.notified == "no":
        return Remark(
            _("No notice is on record. The last day to post one is {day} (s35).", day=day)
        )
    if not report.posted_on:
        return Remark(_("The last day to post the notice is {day} (s35).", day=day), False)
    if report.posted_on > last_day:
        return Remark(_("Late: the last day to post the notice was {day} (s35).", day=day))
    return Remark(_("In time: the last day to post the notice was {day} (s35).", day=day), False)
