"""What a clerk or a supervisor should know about a report: its time limit, and any doubt."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.law.fire_estimate import suggested_cane_lost
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.fires.cases import Case
from sifdesk.office.fires.holding_facts import HoldingFacts, land_of
from sifdesk.office.fires.summaries import EMPTY, book_pairs
from sifdesk.store.rows import Record

SAME_FIRE_DAYS = 7
UNUSUAL_FACTOR = 2


class Remark(NamedTuple):
    text: str
    is_warning: bool = True


def advice_on(office: Office, report: Record) -> list[Remark]:
    """For a report as far as it has been typed."""
    if not report.get("fire_date"):
        return []
    year = crop_year_of(date.fromisoformat(report["fire_date"]))
    with office.reading() as connection:
        remarks = list(advice(report, land_of(connection, report.get("holding") or "", year)))
    if not all(report.get(name) for name in ("fire_time", "place", "category", "variety")):
        text = _("Section 35(2) also asks for the time, the place, the category and the variety.")
        remarks.append(Remark(text, is_warning=False))
    return remarks


def advice(report: Record, land: HoldingFacts) -> Iterator[Remark]:
    day = date.fromisoformat(report["fire_date"])
    if land.limits:
        yield _timeliness(report, land.limits.for_fire_notice(day).isoformat())
    if max(report["fire_date"], report.get("posted_on") or "") > today().isoformat():
        yield Remark(_("A date is still to come, by this computer's clock."))
    if not land.holding:
        return
    yield from doubts_about_cane(report, land)
    burnt = report.get("area_burnt") or 0
    for other in land.fires:
        then = date.fromisoformat(other["fire_date"])
        if other["reference"] == report.get("reference"):
            continue
        burnt += other["area_burnt"] if crop_year_of(then) == land.crop_year else 0
        if abs((then - day).days) <= SAME_FIRE_DAYS:
            yield Remark(
                _(
                    "This may be a second report of fire {reference}, of {day} on this holding.",
                    reference=other["reference"],
                    day=Quantity(other["fire_date"], Measure.DATE),
                )
            )
    if land.registration is None:
        yield Remark(land.unregistered)
    elif burnt > land.registration["area_under_cane"]:
        yield Remark(
            _(
                "The holding's fires this crop year come to {burnt}, but it has {area} under cane.",
                burnt=Quantity(burnt, Measure.HECTARES),
                area=Quantity(land.registration["area_under_cane"], Measure.HECTARES),
            )
        )


def about_correction(case: Case) -> Iterator[Remark]:
    if not case.is_unconfirmed:
        return
    before, now = (
        book_pairs({name: row[name] for name in case.correction.unconfirmed}, current())
        for row in (case.correction.agreed, case.fire)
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
            who=case.correction.names,
            changes=". ".join(changes),
        )
    )


def doubts_about_cane(figures: Record, land: HoldingFacts) -> Iterator[Remark]:
    """A slip of the decimal point, caught before a notice is printed or a decision made."""
    lost = figures.get("cane_lost")
    usual = suggested_cane_lost(figures.get("area_burnt") or 0, land.harvests)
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


def _timeliness(report: Record, last_day: str) -> Remark:
    day = Quantity(last_day, Measure.DATE)
    if report.get("notified") == "no":
        return Remark(_("No notice is on record. The last day to post one: {day} (s35).", day=day))
    if not report.get("posted_on"):
        return Remark(_("The last day to post the notice: {day} (s35).", day=day), False)
    if report["posted_on"] > last_day:
        return Remark(_("Late: the last day to post the notice was {day} (s35).", day=day))
    return Remark(_("In time: the last day to post the notice was {day} (s35).", day=day), False)
