"""Notices when two visits to one holding do not tell the same story."""

from collections.abc import Callable, Iterable

from sifdesk.language import _, current
from sifdesk.office.fires.columns import PROPOSALS
from sifdesk.store.tables.field_work import FindingKind, Visit

COLUMNS = {FindingKind(column.field): column for column in PROPOSALS}
_CLOSE = 30  # days, within which a field does not change much
_POINTS = 500  # hundredths of a percent


def disagreements(
    visit: Visit, others: Iterable[Visit], name_of: Callable[[str], str]
) -> dict[FindingKind, str]:
    """Say, for each finding of a visit, what other visits to the holding found instead."""
    found: dict[FindingKind, list[str]] = {}
    for other in others:
        if (
            other.visit == visit.visit
            or not other.finished_on
            or other.crop_year != visit.crop_year
        ):
            continue
        days = abs((other.visited_on - visit.visited_on).days)
        for kind, ours in visit.findings.items():
            theirs, column = other.findings.get(kind), COLUMNS[kind]
            adds_up = kind is FindingKind.EXTENT_DESTROYED and theirs is not None
            if not adds_up and (days > _CLOSE or not _differ(kind, ours, other, days)):
                continue
            what = _("Nothing was found.")
            if theirs is not None:
                what = _("{field}: {now}", field=_(column.label), now=column.shown(theirs)) + "."
            text = _(
                "{inspector} also visited this holding on {day}. {found}",
                inspector=name_of(other.inspector),
                day=current().date(other.visited_on),
                found=what,
            )
            warning = [_("Accepted extents are added together.")] if adds_up else []
            found.setdefault(kind, []).extend([text, *warning])
    return {kind: " ".join(texts) for kind, texts in found.items()}


def _differ(kind: FindingKind, ours: int | str, other: Visit, days: int) -> bool:
    theirs = other.findings.get(kind)
    if theirs is None:  # only a visit that found nothing at all speaks against a finding
        return not other.findings and kind is not FindingKind.MEASURED_AREA and bool(ours)
    if isinstance(ours, str) or isinstance(theirs, str):
        return False
    allowed = ours // 20 if kind is FindingKind.MEASURED_AREA else _POINTS
    return abs(ours - theirs) > (allowed if days else 0)
