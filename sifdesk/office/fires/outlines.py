"""The outline of burnt or measured land, and its area."""

import json
from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from math import cos, radians
from typing import NamedTuple

from sqlalchemy import select

from sifdesk.errors import Refused
from sifdesk.language import LANGUAGES, Language, _, current, language
from sifdesk.law.messages import Message, message
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.fires.evidence import DEGREE, require_own_subject
from sifdesk.office.land.plots import HoldingPlot, plot_of
from sifdesk.office.walks.rings import Corner, area_of_shape, corners_of, positions_of
from sifdesk.office.walks.rings import area_of as area_of
from sifdesk.office.walks.rings import shape_of as shape_of
from sifdesk.office.walks.traces import Trace, TraceKind, WalkReading
from sifdesk.store.records import get
from sifdesk.store.tables.field_work import StoredOutline, outlines, visits

MOST_CORNERS = 10_000
_NOTES_FORMAT = 1
_NEAR = 0.0005  # degrees, or about 50 m


class Plan(NamedTuple):
    """An outline, and that of its holding to draw it over. Either may be empty."""

    outline: list[Corner]
    holding: list[Corner]

    def fitted(self, width: float, height: float) -> list[list[tuple[float, float]]]:
        """Return both outlines at one scale, centred in a picture of this size, with north up."""
        every = [*self.outline, *self.holding]
        norths, easts = [north for north, _east in every], [east for _north, east in every]
        narrowing = cos(radians(norths[0] / DEGREE))
        wide, high = (max(easts) - min(easts)) * narrowing, max(norths) - min(norths)
        scale = 0.9 * min(width / (wide or 1), height / (high or 1))
        x, y = (max(easts) + min(easts)) / 2, (max(norths) + min(norths)) / 2
        return [
            [
                (width / 2 + (e - x) * narrowing * scale, height / 2 - (n - y) * scale)
                for n, e in one
            ]
            for one in self
        ]


class OutlineReview(NamedTuple):
    """A stored outline among the land round it, with whatever should give its reader pause."""

    plan: Plan
    plot: HoldingPlot | None
    notes: list[str]  # what was left out when it was read from its file
    fault: str = ""  # why its area cannot be trusted
    is_off_the_plot: bool = False
    on_the_plot: int | None = None  # its area there, where over a tenth of it lies elsewhere


def set_outline(office: Office, subject: str, corners: Sequence[Corner], source: str = "") -> None:
    """Store corners as the outline of an inspection or a visit, in place of any that it had."""
    from shapely import LinearRing

    ring = [corner for corner, _same in groupby(corners)]
    ring = ring[:-1] if len(ring) > 1 and ring[0] == ring[-1] else ring
    if len(ring) > 3 and not LinearRing(ring).is_simple:
        raise Refused(_("The outline crosses itself. Give the corners in order round the land."))
    _store(office, subject, ring, source)


def set_walked_outline(
    office: Office, subject: str, reading: WalkReading, number: int | None, source: str
) -> None:
    """Store one of a file's outlines, with what was left out and what was asked."""
    chosen, notes = reading.pick(number), [*reading.noted, *reading.asked]
    if len(reading.outlines) > 1:
        notes.append(message("The inspector chose: {name}.", name=chosen.name))
    _store(office, subject, corners_of(chosen.shape), source, notes, reading.asked)


def _store(
    office: Office,
    subject: str,
    ring: list[Corner],
    source: str,
    notes: Sequence[Message] = (),
    asked: Sequence[Message] = (),
) -> None:
    if len(ring) > MOST_CORNERS:
        raise Refused(_("An outline can have up to {count} corners.", count=MOST_CORNERS))
    if len(ring) < 3 or not area_of(ring):
        raise Refused(_("An outline needs at least three corners that are not in a line."))
    with office.changing(Right.INSPECT, "outline", subject) as change:
        change.save(
            StoredOutline(
                subject=subject,
                holding=require_own_subject(office, change.connection, subject).holding,
                corners=" ".join(f"{north},{east}" for north, east in ring),
                source=source or None,
                added_by=office.who,
                added_on=today(),
                notes=_in_each_language(notes, asked) if notes else None,
            )
        )


def _in_each_language(notes: Sequence[Message], asked: Sequence[Message]) -> str:
    """Word the notes in every language, as a report is in the planter's, not the inspector's."""
    worded = {code: "\n".join(map(language(code).say, notes)) for code in LANGUAGES}
    questions = {code: " ".join(map(language(code).say, asked)) for code in LANGUAGES}
    return json.dumps({"format": _NOTES_FORMAT, **worded, "asked": questions}, ensure_ascii=False)


def doubt_about(stored: StoredOutline) -> str:
    """Say what is wrong with an outline, or what its inspector was asked about it, if anything."""
    with suppress(ValueError, LookupError, TypeError):
        if asked := json.loads(stored.notes or "")["asked"][current().code]:
            return _("The inspector was asked to check the outline: {why}", why=str(asked))
    return fault_of(stored)


def _notes_in(words: Language, stored: str) -> list[str]:
    """Read what `_in_each_language` wrote. Anything else is shown as it stands."""
    with suppress(ValueError, LookupError, TypeError):
        stored = str(json.loads(stored)[words.code])
    return stored.splitlines()


def review_of(
    office: Office, subject: str, holding: str, words: Language | None = None
) -> OutlineReview:
    """Return an outline for the screen, checked against itself and against the holding's plot."""
    plan = plan_of(office, subject, holding)
    with office.reading() as connection:
        stored, plot = get(connection, StoredOutline, subject), plot_of(connection, holding)
    if not stored or len(plan.outline) < 3:
        return OutlineReview(plan, plot, [])
    land, notes = shape_of(plan.outline), _notes_in(words or current(), stored.notes or "")
    is_off = plot is not None and plot.geometry.distance(land) > _NEAR
    inside = area_of_shape(land.intersection(plot.geometry)) if plot and plot.area else None
    if is_off or (inside or 0) >= 0.9 * area_of(plan.outline):
        inside = None
    return OutlineReview(plan, plot, notes, fault_of(stored), is_off, inside)


def fault_of(stored: StoredOutline) -> str:
    """Say why an outline's area is wrong, if an earlier release stored a walk as it came."""
    from sifdesk.office.walks.cleaning import clean

    corners = stored_corners(stored.corners)
    if stored.notes or not stored.source:
        return ""
    with suppress(Refused):
        reading = clean([Trace(TraceKind.POLYGON, list(positions_of(corners)))])
        areas = [one.area for one in reading.outlines]
        is_as_drawn = abs(area_of_shape(shape_of(corners)) - area_of(corners)) < 0.01 * areas[0]
        if abs(areas[0] - area_of(corners)) <= 0.03 * areas[0] or (is_as_drawn and len(areas) > 1):
            return ""
    return _(
        "This walk was stored with a second lap, a crossing or a stray GPS point in "
        "it, so its area is wrong. Load it from its file again."
    )


def plan_of(office: Office, subject: str, holding: str) -> Plan:
    """Return an inspection's or a visit's outline, with the holding's as it was last measured."""
    measured = (
        select(outlines.c.corners)
        .join(visits, visits.c.visit == outlines.c.subject)
        .where(visits.c.holding == holding, visits.c.visit != subject)
        .where(visits.c.measured_area.is_not(None), visits.c.finished_on.is_not(None))
        .order_by(visits.c.visited_on.desc(), visits.c.visit)
    )
    with office.reading() as connection:
        own = get(connection, StoredOutline, subject)
        return Plan(
            stored_corners(own.corners if own else None),
            stored_corners(connection.scalar(measured)),
        )


def stored_corners(text: str | None) -> list[Corner]:
    pairs = (pair.split(",") for pair in (text or "").split())
    return [(int(north), int(east)) for north, east in pairs]
