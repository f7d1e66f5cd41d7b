"""All that should give a supervisor pause before deciding a fire."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from math import cos, hypot, radians

from sqlalchemy import Connection, select

from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import Measure, Quantity, half_up
from sifdesk.law.time_limits import crop_year_of
from sifdesk.maps.scene import Bounds, bounds_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.fires.burnt_ground import BurntGround, burnt_ground, photos_on, position_of
from sifdesk.office.fires.cases import Case, FireFigures
from sifdesk.office.fires.outlines import doubt_about
from sifdesk.office.fires.signatures import signed_other_findings
from sifdesk.office.fires.warnings import about_correction, doubts_about_cane
from sifdesk.office.money.paid_fires import paid_fires
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.rows import as_json
from sifdesk.store.tables.choices import Ground, YesNo
from sifdesk.store.tables.field_work import (
    FireReport,
    Inspection,
    Photo,
    StoredOutline,
)
from sifdesk.store.tables.stations import merged

FAR_METRES = 1000
AREA_FACTOR = 1.25  # by which a walk and the area entered may differ
LEAST_AREA_DIFFERENCE = 500  # square metres
REPORTED_FACTOR = 2
CHANGED_AREA_PERCENT = 5
REPEAT_DAYS = 180  # counts across the end of a crop year
PHOTO_DAYS = 30  # after the inspection
_METRES_A_DEGREE = 111_200


def doubts_at(office: Office, case: Case, figures: FireFigures) -> list[str]:
    """Return a sentence for each doubt about deciding a fire at these figures."""
    with office.reading() as connection:
        return doubts_about(connection, case, figures)


def doubts_about(connection: Connection, case: Case, figures: FireFigures) -> list[str]:
    """Return the doubts, within a transaction that is already open.

    A refusal pays nothing, so what bears only on the amount is then left out.
    """
    inspection, photos, ground = case.latest, [], None
    if inspection:
        photos = photos_on(connection, inspection)
        ground = burnt_ground(connection, case, inspection)
    found = [*_conflicts(connection, case, photos), *_about_the_record(case)]
    if inspection and ground:
        found += _about_signatures(case, inspection)
        found += _about_photo_dates(photos, case.fire.fire_date, inspection.inspected_on)
        found += _about_places(photos, ground)
    if figures.refused_under:
        return found
    if inspection and ground:
        found += _about_grounds(inspection)
        outline = get(connection, StoredOutline, inspection.evidence)
        found += filter(None, [doubt_about(outline) if outline else ""])
        found += _about_the_walk(ground, figures.area_burnt or 0)
        found += _about_a_changed_area(case, figures)
    else:
        found.append(_("No inspection is on record. The figures come only from the book of fires."))
    found += _about_the_size(case, figures)
    found += _about_other_fires(connection, case)
    return found


def _conflicts(connection: Connection, case: Case, photos: Sequence[Photo]) -> Iterator[str]:
    rows = [
        *((table, case.reference) for table in (tables.fires, FireReport.table)),
        *((Inspection.table, one.inspection) for one in case.inspections),
        *((StoredOutline.table, one.evidence) for one in case.inspections),
        *((one.table, one.signature) for one in case.signatures),
        *((one.table, one.photo) for one in photos),
    ]
    ours = {(table.name, as_json([key])) for table, key in rows}
    query = select(*merged.c["table_name", "row_key", "conflicts"]).where(merged.c.conflicts > 0)
    if count := sum(count for *place, count in connection.execute(query) if tuple(place) in ours):
        yield ngettext(
            "Two stations disagree about this fire: {count} conflict is still open in Exchange.",
            "Two stations disagree about this fire: {count} conflicts are still open in Exchange.",
            count,
        )


def _about_the_record(case: Case) -> Iterator[str]:
    yield from (remark.text for remark in about_correction(case))
    if max(case.fire.fire_date, case.fire.posted_on) > today():
        yield _("One of the dates is in the future, according to this computer's clock.")
    if case.latest and not case.inspections[-1].finished_on:
        yield _("A newer inspection has been started and is not finished.")


def _about_signatures(case: Case, inspection: Inspection) -> Iterator[str]:
    for one in case.signatures_on(inspection):
        if one.agrees != YesNo.YES:
            yield _('{name} disputes the findings: "{why}"', name=one.name, why=one.remarks or "")
        elif signed_other_findings(one, case.as_corrected(inspection)):
            yield _("The findings were changed after {name} signed them.", name=one.name)


def _about_photo_dates(photos: Sequence[Photo], fire: date, inspected: date) -> Iterator[str]:
    latest = max(fire, inspected) + timedelta(PHOTO_DAYS)
    for photo in photos:
        try:
            taken = date.fromisoformat((photo.taken_at or "")[:10])
        except ValueError:  # the camera gave no time
            continue
        about = {"photo": photo.caption or photo.photo, "day": current().date(taken)}
        if taken < fire:
            yield _('The photo "{photo}" was taken on {day}, before the fire.', **about)
        elif taken > latest:
            yield _('The photo "{photo}" was taken on {day}, long after the inspection.', **about)


def _about_places(photos: Sequence[Photo], ground: BurntGround) -> Iterator[str]:
    """Point out a walk or a photo that is far from the land."""
    if ground.walk and ground.plot and (away := _distance(ground.walk, ground.plot)) > FAR_METRES:
        yield _("The outline lies {km} km from the holding.", km=_km(away))
    land = [box for box in (ground.walk, ground.plot) if box]
    placed = [
        (photo.caption or photo.photo, bounds_of([at]))
        for photo in photos
        if (at := position_of(photo))
    ]
    for name, box in placed:
        away = min(_distance(box, other) for other in land or [placed[0][1]])
        if away > FAR_METRES and land:
            yield _(
                'The photo "{photo}" was taken {km} km from the land.', photo=name, km=_km(away)
            )
        elif away > FAR_METRES:
            yield _(
                'The photos "{first}" and "{photo}" were taken {km} km apart.',
                first=placed[0][0],
                photo=name,
                km=_km(away),
            )


def _about_grounds(inspection: Inspection) -> Iterator[str]:
    if unanswered := [f"({one})" for one, answer in inspection.answers.items() if not answer]:
        yield ngettext(
            "The inspector left {count} question on the grounds of refusal unanswered: {grounds}.",
            "The inspector left {count} questions on the grounds of refusal unanswered: {grounds}.",
            len(unanswered),
            grounds=", ".join(unanswered),
        )
    if found := ", ".join(f"({one})" for one in inspection.grounds_found):
        yield _("The inspector found a ground of refusal: {grounds}.", grounds=found)
    if inspection.cause == "insured" and Ground.DELIBERATE not in inspection.grounds_found:
        yield _("The inspector found that the insured or an agent set the fire.")


def _about_the_walk(ground: BurntGround, area: int) -> Iterator[str]:
    """Compare the area with the part of the walk on the holding, or else with the whole walk."""
    if not ground.walk:
        return
    if ground.area_on_plot is not None and _differ(ground.area_on_plot, area):
        yield _(
            "The outline covers {walked} of this holding, but the area burnt is {area}.",
            walked=_hectares(ground.area_on_plot),
            area=_hectares(area),
        )
    elif _differ(ground.area_walked, area + ground.area_of_others):
        yield _(
            "The outline encloses {walked}, but the area entered for this fire is {area}.",
            walked=_hectares(ground.area_walked),
            area=_hectares(area + ground.area_of_others),
        )


def _about_a_changed_area(case: Case, figures: FireFigures) -> Iterator[str]:
    """Point out an area that was changed alone, since the amount follows only the cane lost."""
    was = FireFigures.of(case.fire) if case.is_decided else case.proposed_by(case.latest)
    area, lost = figures.area_burnt, figures.cane_lost
    if not (area and lost and was.area_burnt) or lost != was.cane_lost:
        return
    if abs(area - was.area_burnt) * 100 > was.area_burnt * CHANGED_AREA_PERCENT:
        yield _(
            "The area burnt was changed from {before}, but the cane lost was not, so the amount "
            "is the same. In proportion, the cane lost would be {lost}.",
            before=_hectares(was.area_burnt),
            lost=Quantity(half_up(lost * area, was.area_burnt), Measure.TONNES),
        )


def _about_the_size(case: Case, figures: FireFigures) -> Iterator[str]:
    area, land = figures.area_burnt or 0, case.land
    yield from (remark.text for remark in doubts_about_cane(area, figures.cane_lost, land))
    if case.is_notified and area > REPORTED_FACTOR * case.area_reported:
        yield _(
            "The planter reported only {reported} as burnt, and this decision is for {area}.",
            reported=_hectares(case.area_reported),
            area=_hectares(area),
        )
    others = sum(
        fire.area_burnt
        for fire in land.fires
        if fire.reference != case.reference and crop_year_of(fire.fire_date) == land.crop_year
    )
    if others and land.registration and area + others > land.registration.area_under_cane:
        yield _(
            "The holding's fires this crop year come to {burnt}, but it has {area} under cane.",
            burnt=_hectares(area + others),
            area=_hectares(land.registration.area_under_cane),
        )


def _about_other_fires(connection: Connection, case: Case) -> Iterator[str]:
    near = [
        (fire, days)
        for fire in case.land.fires
        if fire.reference != case.reference
        and (
            (days := abs((case.fire.fire_date - fire.fire_date).days)) <= REPEAT_DAYS
            or crop_year_of(fire.fire_date) == case.land.crop_year
        )
    ]
    paid = paid_fires(connection) if near else set()
    for fire, days in near:
        if fire.reference in paid:
            outcome = _("It has been paid.")
        elif fire.refused_under:
            outcome = _("It was refused.")
        else:
            outcome = (
                _("It has not been decided yet.")
                if fire.cane_lost is None
                else _("It has been decided.")
            )
        yield ngettext(
            "This holding had another fire, {reference}, {count} day from this one. {outcome}",
            "This holding had another fire, {reference}, {count} days from this one. {outcome}",
            days,
            reference=fire.reference,
            outcome=outcome,
        )


def _differ(first: int, second: int) -> bool:
    less, more = sorted((first, second))
    return more > less * AREA_FACTOR and more - less > LEAST_AREA_DIFFERENCE


def _distance(first: Bounds, second: Bounds) -> float:
    """Return the metres between two boxes."""
    east = max(0, first.west - second.east, second.west - first.east)
    north = max(0, first.south - second.north, second.south - first.north)
    return hypot(east * cos(radians(first.north)), north) * _METRES_A_DEGREE


def _km(metres: float) -> str:
    return current().number(round(metres / 1000))


def _hectares(area: int) -> Quantity:
    return Quantity(area, Measure.HECTARES)
