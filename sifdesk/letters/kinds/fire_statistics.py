"""The report of fires by place, cause, month and repeat claimant, as it is printed."""

from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.document import Block, Letter, Line, Paragraph, Style, Subheading, Table
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.fires.statistics import (
    GROUPINGS,
    FireGroup,
    FireStatistics,
    Grouping,
    fire_statistics,
)
from sifdesk.office.money.balances import rs


def report_of_fires(office: Office, crop_year: int | None) -> Letter:
    """Return the fires of one crop year or of all, with a table for each way of grouping them."""
    head, day = letterhead(office), today()
    found = {by: fire_statistics(office, by, crop_year) for by in GROUPINGS}
    whole = found[Grouping.LOCALITY]
    notes = notes_on(whole, Grouping.LOCALITY)
    blocks: list[Block] = [Paragraph(headline_of(whole.total)), Paragraph(" ".join(notes))]
    for by, one in found.items() if whole.groups else ():
        blocks.append(Subheading(_(GROUPINGS[by])))
        blocks += [Paragraph(note) for note in notes_on(one, by) if note not in notes]
        blocks.append(_table(one) if one.groups else Paragraph(_("There are none.")))
    years = _("Crop year {year}", year=crop_year) if crop_year else _("Every crop year")
    return Letter(
        kind="report-of-fires",
        account="",
        language=current().code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=f"RF/{day:%Y%m%d}/{office.last_entry()}",
        particulars=[],
        title=_("Report of fires as at {day}", day=current().date(day)),
        blocks=[Subheading(years), *blocks],
        signature="",
        is_draft=True,
        logo=head.logo,
    )


def headline_of(total: FireGroup) -> str:
    return ngettext(
        "{count} fire burnt {area} and {cane} of cane. The compensation is {amount}.",
        "{count} fires burnt {area} and {cane} of cane. The compensation is {amount}.",
        total.fires,
        area=Quantity(total.area_burnt, Measure.HECTARES),
        cane=Quantity(total.cane_lost, Measure.TONNES),
        amount=rs(total.compensation),
    )


def notes_on(found: FireStatistics, by: Grouping) -> list[str]:
    """Return what a reader must know of how the fires were counted."""
    notes = [_("A fire counts once for each holding. The amounts are before any limitation (s38).")]
    if by is Grouping.CLAIMANT:
        notes.append(_("Only the cultivators with fires on two or more days are counted."))
    if years := ", ".join(map(str, found.without_rates)):
        notes.append(
            _("No rates are entered for {years}, so no amounts can be shown.", years=years)
        )
    return notes


def _table(found: FireStatistics) -> Table:
    heads = (
        *(_("Name"), _("Fires"), _("Undecided"), _("Area burnt"), _("Cane lost")),
        *(_("Cane compensated"), _("To planters"), _("To millers")),
    )
    lines = [*map(Line, map(_cells, found.groups)), Line(_cells(found.total), Style.TOTAL)]
    return Table((16, 8, 10, 12, 12, 12, 15, 15), tuple(range(1, 8)), heads, lines, small=True)


def _cells(group: FireGroup) -> tuple[str, ...]:
    words = current()
    figures = (
        Quantity(group.area_burnt, Measure.HECTARES),
        Quantity(group.cane_lost, Measure.TONNES),
        Quantity(group.cane_compensated, Measure.TONNES),
        Quantity(group.to_planters, Measure.RUPEES),
        Quantity(group.to_millers, Measure.RUPEES),
    )
    counts = words.number(group.fires), words.number(group.undecided)
    return group.name, *counts, *map(words.quantity, figures)
