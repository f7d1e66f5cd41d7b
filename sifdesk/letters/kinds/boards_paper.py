"""The Board's paper: a page of summary, and then a part for each subject."""

from collections.abc import Iterator

from sifdesk.language import _, current, ngettext
from sifdesk.law.money.accounts import GENERAL
from sifdesk.law.quantities import HECTARE, SquareMetres, half_up
from sifdesk.letters.document import (
    Block,
    Chart,
    Headline,
    Headlines,
    Letter,
    Line,
    PageBreak,
    Paragraph,
    Picture,
    Pictures,
    Series,
    SeriesKind,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.letters.kinds.outlook import OutlookSection
from sifdesk.letters.scales import round_rupees, rupee_scale, scale_for
from sifdesk.maps.base import ISLAND
from sifdesk.maps.printed import map_picture
from sifdesk.maps.scene import Layer, Look, Point, Scene, Symbol
from sifdesk.office.board.report import Report
from sifdesk.office.board.report_tables import TEXT, ReportTable, report_note, report_tables
from sifdesk.office.outlook.paper import YEARS_OF_FIRES, Paper
from sifdesk.office.outlook.paper_tables import paper_tables
from sifdesk.office.outlook.season_words import listed

_FIRE = Look("#c81e1e", symbol=Symbol.CIRCLE)


def boards_paper(paper: Paper, ahead: OutlookSection) -> Letter:
    """Compose the paper, in the current language. It is not entered in the register of letters."""
    head, period, words = paper.letterhead, paper.period, current()
    covers = _(
        "This paper covers {first} to {last}. It was prepared on {day}.",
        first=words.date(period.first),
        last=words.date(paper.ends),
        day=words.date(paper.day),
    )
    return Letter(
        kind="boards-paper",
        account="",
        language=words.code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=f"BP/{period.crop_year}" + (f"/{period.quarter}" if period.quarter else ""),
        particulars=[],
        title=period.title,
        blocks=[
            Paragraph(covers),
            _headlines(paper),
            *_summary(paper, ahead),
            *(_insurance_chart(paper.report) if paper.report else ()),
            PageBreak(),
            *_parts(paper, ahead),
        ],
        signature="",
        is_draft=True,
        logo=head.logo,
    )


def _headlines(paper: Paper) -> Headlines:
    cards = []
    for row in paper.register[-1:]:
        note = _("on {area}", area=_whole_hectares(row.under_cane))
        cards.append(Headline(_("Planters"), current().number(row.planters), note))
    if paper.report:
        latest = paper.report.years[-1]
        year = latest.general.crop_year
        note = (
            _("Crop year {year}", year=year) if latest.approved else _("{year} (draft)", year=year)
        )
        cards.append(Headline(_("General premiums"), round_rupees(latest.general.premium), note))
        cards.append(Headline(_("Compensation"), round_rupees(latest.general.compensation), note))
    funds = sum(fund.now for fund in paper.funds)
    tone = Tone.ALARM if funds < 0 else Tone.PLAIN
    return Headlines([*cards, Headline(_("All the funds"), round_rupees(funds), _("Today"), tone)])


def _summary(paper: Paper, ahead: OutlookSection) -> Iterator[Block]:
    subjects = {
        _("The register"): _on_register(paper),
        _("Premiums and compensation"): _on_insurance(paper),
        _("Fires"): [_on_fires(paper)],
        _("Funds"): _on_funds(paper),
        _("Outlook"): [*_on_estimate(paper), *ahead.sentences],
        _("Decisions pending"): paper.awaiting or [_("Nothing is waiting for a decision.")],
    }
    for title, sentences in subjects.items():
        if text := " ".join(sentences):
            yield from (Subheading(title), Paragraph(text))


def _on_register(paper: Paper) -> Iterator[str]:
    if not paper.register:
        yield _("No land is registered yet.")
        return
    first, last = paper.register[0], paper.register[-1]
    yield ngettext(
        "For crop year {year}, {count} planter registered {area} under cane.",
        "For crop year {year}, {count} planters registered {area} under cane.",
        last.planters,
        year=last.crop_year,
        area=_whole_hectares(last.under_cane),
    )
    if first[1:] != last[1:]:
        yield _(
            "In {year} the figures were {planters} and {area}.",
            year=first.crop_year,
            planters=current().number(first.planters),
            area=_whole_hectares(first.under_cane),
        )


def _on_insurance(paper: Paper) -> Iterator[str]:
    if paper.report:
        latest = paper.report.years[-1]
        yield _(
            "For crop year {year}, general premiums come to {premium} and compensation to {paid}.",
            year=latest.general.crop_year,
            premium=round_rupees(latest.general.premium),
            paid=round_rupees(latest.general.compensation),
        )
        if not latest.approved:
            yield _("These are the figures of a draft, which the Board has not approved.")
    else:
        yield _("No crop year has been assessed yet.")
    year = paper.period.crop_year
    if areas := sorted({row.enlarged_area for row in paper.declarations if row.crop_year == year}):
        yield _("{year} is declared an event year in {areas}.", year=year, areas=listed(areas))
    else:
        yield _("No event year is declared for {year}.", year=year)


def _on_fires(paper: Paper) -> str:
    if not paper.fires:
        return _("No fire was recorded in the period.")
    burnt = sum(fire.area_burnt for fire in paper.fires)
    area = f"{current().number(half_up(burnt * 10, HECTARE), 1)}\N{NO-BREAK SPACE}ha"
    return ngettext(
        "{count} fire burnt {area} in the period.",
        "{count} fires burnt {area} in the period.",
        len(paper.fires),
        area=area,
    )


def _on_funds(paper: Paper) -> Iterator[str]:
    yield _(
        "The funds held {opening} when the period began, and {closing} on {day}.",
        opening=round_rupees(sum(fund.opening for fund in paper.funds)),
        closing=round_rupees(sum(fund.closing for fund in paper.funds)),
        day=current().date(paper.ends),
    )
    yield _(
        "The General Insurance Account, which pays for event years, stands at {amount} today.",
        amount=round_rupees(next(fund.now for fund in paper.funds if fund.fund == GENERAL)),
    )


def _on_estimate(paper: Paper) -> Iterator[str]:
    if saved := paper.estimate:
        yield _(
            "On {day}, compensation for crop year {year} was estimated at {amount}.",
            day=current().date(saved.record.day),
            year=saved.record.crop_year,
            amount=round_rupees(saved.compensation),
        )


def _parts(paper: Paper, ahead: OutlookSection) -> Iterator[Block]:
    tables = paper_tables(paper)
    if paper.register:
        years = tuple(str(row.crop_year) for row in paper.register)
        planters = tuple(row.planters for row in paper.register)
        areas = tuple(row.under_cane for row in paper.register)
        yield Subheading(tables.register.title)
        yield Chart(
            years,
            [Series(_("Planters"), SeriesKind.COLUMNS, planters)],
            scale_for(planters, current().number),
        )
        land = Series(_("Area under cane"), SeriesKind.COLUMNS, areas, tone=Tone.PLAIN)
        yield Chart(years, [land], scale_for(areas, _whole_hectares, HECTARE))
        yield _set_out(tables.register)[1]
    if paper.report:
        yield from _insurance(paper.report)
    yield from _set_out(tables.event_years, _("No event year has been declared."))
    yield from _set_out(tables.fires, _on_fires(paper))
    yield from _maps(paper)
    yield from _set_out(tables.funds)
    if tables.estimate:
        yield from _set_out(tables.estimate)
    yield from (Subheading(_("The years ahead")), *ahead.blocks)


def _insurance_chart(report: Report) -> list[Block]:
    over_the_years = report_tables(report)[1]
    premiums = tuple(year.general.premium for year in report.years)
    paid = tuple(year.general.compensation for year in report.years)
    series = [
        Series(_("Premiums"), SeriesKind.COLUMNS, premiums),
        Series(_("Compensation"), SeriesKind.COLUMNS, paid, tone=Tone.WARNING),
    ]
    years = tuple(str(row[0]) for row in over_the_years.rows)
    return [Subheading(over_the_years.title), Chart(years, series, rupee_scale([*premiums, *paid]))]


def _insurance(report: Report) -> Iterator[Block]:
    this_year, over_the_years, _together, fire, *_rest = report_tables(report)
    for table in (this_year, over_the_years, fire):
        yield from _set_out(table)
    yield Paragraph(report_note())


def _maps(paper: Paper) -> Iterator[Block]:
    """Map the period's fires beside those of the years before it."""
    year, pictures = paper.period.crop_year - YEARS_OF_FIRES, []
    for caption, fires in (
        (_("Fires in the period"), paper.fires),
        (_("Earlier fires, since crop year {year}", year=year), paper.earlier_fires),
    ):
        at = [
            Point(paper.places[f.holding], f.reference) for f in fires if f.holding in paper.places
        ]
        if at:
            scene = Scene([Layer(_("Fire"), _FIRE, points=at)], ISLAND)
            pictures.append(Picture(map_picture(scene), caption))
    if pictures:
        yield Pictures(pictures)
    if lacking := sum(fire.holding not in paper.places for fire in paper.fires):
        yield Paragraph(
            ngettext(
                "{count} fire of the period is not on a map, as its holding has no plot.",
                "{count} fires of the period are not on a map, as their holdings have no plot.",
                lacking,
            )
        )


def _set_out(table: ReportTable, if_empty: str = "") -> tuple[Block, Block]:
    if not table.rows:
        return Subheading(table.title), Paragraph(if_empty)
    count = len(table.columns)
    widths = (100 - (count - 1) * (100 // count), *[100 // count] * (count - 1))
    figures = tuple(at for at, one in enumerate(table.columns) if one.measure != TEXT)
    lines = [Line(tuple(table.shown(row))) for row in table.rows]
    lines += [Line(tuple(table.shown(table.total)), Style.TOTAL)] if table.total else []
    heads = tuple(one.title for one in table.columns)
    return Subheading(table.title), Table(widths, figures, heads, lines, small=True)


def _whole_hectares(area: SquareMetres) -> str:
    return f"{current().number(half_up(area, HECTARE))}\N{NO-BREAK SPACE}ha"
