"""The years ahead on paper: its charts, its own report, and its section of the Board's paper."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.law.quantities import Measure, Quantity, plain
from sifdesk.letters.document import (
    Block,
    Chart,
    Headline,
    Headlines,
    Letter,
    Line,
    Mark,
    PageBreak,
    Paragraph,
    Series,
    SeriesKind,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.letters.scales import round_rupees, rupee_scale, scale_for
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead
from sifdesk.office.outlook import wording
from sifdesk.office.outlook.assumptions import kept_assumptions
from sifdesk.office.outlook.reforms import saved_scenarios
from sifdesk.office.outlook.results import Basis, Comparison, PremiumLevel, Projection, SizeGain
from sifdesk.office.outlook.starting_point import year_to_start_from

_SIDE_BY_SIDE = 4  # scenarios in one table
_ONE_PERCENT = 100


class OutlookSection(NamedTuple):
    """What the Board's paper says about the years ahead."""

    sentences: list[str]  # for its summary
    blocks: list[Block]
    titles: list[str]  # of the columns in its workbook
    rows: list[list[Decimal]]


def outlook_section(office: Office) -> OutlookSection:
    """Work out the outlook on the office's kept assumptions, or say why there is none."""
    from sifdesk.office.outlook.years_ahead import YearsAhead

    try:
        ahead = YearsAhead(office, year_to_start_from(office), kept_assumptions(office))
        compared = ahead.compare(saved_scenarios(office))
    except Refused as refusal:
        none = _("There is no outlook for the years ahead.")
        return OutlookSection([none], [Paragraph(f"{none} {refusal}")], [], [])
    basis, projection = compared.basis, compared.projections[0]
    titles = year_titles()
    rows = [
        [Decimal(year.crop_year), *(Decimal(plain(getattr(year, f), 2)) for f in titles)]
        for year in projection.years
    ]
    blocks = [*_findings(compared), *_reforms(compared), *_assumptions(compared)]
    return OutlookSection(
        _sentences(basis, projection), blocks, [_("Crop year"), *titles.values()], rows
    )


def outlook_report(
    office: Office, compared: Comparison, level: PremiumLevel | None = None
) -> Letter:
    """Compose a result with its assumptions. It is not entered in the register of letters."""
    head, basis = letterhead(office), compared.basis
    blocks = [*_findings(compared), *_reforms(compared)]
    if level:
        blocks += [Subheading(_("Premium level")), Paragraph(wording.level_found(level))]
    if not basis.is_replay:
        blocks += [Subheading(_("Chance of running short")), short_chart(compared.projections[:1])]
    return Letter(
        kind="outlook",
        account="",
        language=current().code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=f"OL/{basis.start.crop_year}/{today().isoformat()}",
        particulars=[],
        title=_("The years after crop year {year}", year=basis.start.crop_year),
        blocks=[*blocks, *_assumptions(compared), *_year_by_year(compared.projections[0])],
        signature="",
        is_draft=True,
        logo=head.logo,
    )


def year_titles() -> dict[str, str]:
    """Return the titles of a year's figures, by their fields. The last is a percentage."""
    return {
        "premiums": _("Premiums"),
        "compensation": _("Compensation"),
        "fund": _("Average balance"),
        "fund_p5": _("Low (5%)"),
        "fund_p50": _("Median"),
        "fund_p95": _("High (95%)"),
        "short": _("Chance of a deficit by then"),
    }


def headlines(projection: Projection) -> Headlines:
    """Return the average annual loss, and the rare ones."""
    premiums = _("Premiums: {amount}", amount=round_rupees(projection.average_premiums))
    rare = (
        Headline(_("Loss in 1 year out of {n}", n=n), round_rupees(loss))
        for n, loss in projection.rare_losses.items()
    )
    average = Headline(_("Average annual loss"), round_rupees(projection.average_loss), premiums)
    return Headlines([average, *rare])


def fan_chart(basis: Basis, projection: Projection) -> Chart:
    """Return the fund at each year's end, from the year that it starts in."""

    def figures(field: str) -> tuple[int, ...]:
        return (basis.opening, *(getattr(year, field) for year in projection.years))

    series = [Series(_("The fund"), SeriesKind.LINE, figures("fund_p50"))]
    if not basis.is_replay:
        series = [
            Series(
                _("9 simulations in 10"), SeriesKind.BAND, figures("fund_p95"), figures("fund_p5")
            ),
            Series(
                _("Half the simulations"), SeriesKind.BAND, figures("fund_p75"), figures("fund_p25")
            ),
            series[0]._replace(label=_("Median")),
        ]
    years = range(basis.start.crop_year, projection.last.crop_year + 1)
    scale = rupee_scale([*figures("fund_p5"), *figures("fund_p95")])
    return Chart(tuple(map(str, years)), series, scale, (Mark(0, _("Runs short")),))


def short_chart(projections: Sequence[Projection]) -> Chart:
    """Return the chance of having run short by each year, with a line for each scenario."""
    tones = (Tone.ALARM, Tone.GOOD, Tone.WARNING, Tone.PLAIN)
    series = [
        Series(one.scenario.title, SeriesKind.LINE, tuple(y.short for y in one.years), tone=tone)
        for one, tone in zip(projections, tones, strict=False)
    ]
    scale = scale_for((v for one in series for v in one.values), wording.percent, _ONE_PERCENT)
    return Chart(tuple(str(year.crop_year) for year in projections[0].years), series, scale)


def _sentences(basis: Basis, projection: Projection) -> list[str]:
    return list(filter(None, [wording.verdict(basis, projection), wording.history_warning(basis)]))


def _findings(compared: Comparison) -> list[Block]:
    basis, projection = compared.basis, compared.projections[0]
    said = Paragraph(" ".join(_sentences(basis, projection)))
    return [said, headlines(projection), fan_chart(basis, projection)]


def _reforms(compared: Comparison) -> list[Block]:
    if not compared.gains:
        return []
    blocks: list[Block] = [Subheading(_("Reforms, side by side"))]
    for at in range(0, len(compared.projections), _SIDE_BY_SIDE):
        some = compared.projections[at : at + _SIDE_BY_SIDE]
        columns = [wording.figures_of(one, round_rupees) for one in some]
        lines = [Line((name, *(one[name] for one in columns))) for name in columns[0]]
        heads = ("", *(one.scenario.title for one in some))
        widths = (100 - 17 * len(some), *[17] * len(some))
        blocks.append(Table(widths, tuple(range(1, len(heads))), heads, lines, small=True))
    lines, last = [], None
    for gain in compared.gains:
        if gain.scenario != last:
            lines.append(Line((last := gain.scenario,), Style.GROUP))
        lines.append(_gain_line(gain))
    heads = (_("Size"), _("Insureds"), _("Hectares"), *gain_titles().values())
    table = Table((19, 11, 15, 19, 18, 18), (1, 2, 3, 4, 5), heads, lines, small=True)
    return [*blocks, Subheading(_("Who gains and loses")), Paragraph(gain_note()), table]


def gain_titles() -> dict[str, str]:
    return {
        "gain": _("Total gain"),
        "gain_each": _("Gain per insured"),
        "gain_a_hectare": _("Gain per hectare"),
    }


def gain_note() -> str:
    return _(
        "A gain is compensation less premium in an average year, against the law as it stands. A "
        "minus sign is a loss."
    )


def _gain_line(gain: SizeGain) -> Line:
    words = current()
    area = words.quantity(Quantity(gain.area, Measure.HECTARES)) if gain.area else ""
    amounts = (getattr(gain, field) for field in gain_titles())
    figures = ("" if amount is None else round_rupees(amount) for amount in amounts)
    return Line((gain.size, words.number(gain.insureds), area, *figures))


def _assumptions(compared: Comparison) -> list[Block]:
    notes = wording.assumptions_of(compared.basis, compared.projections)
    lines = [Line((note,)) for note in notes]
    return [Subheading(_("Assumptions")), Table((100,), (), (), lines, small=True)]


def _year_by_year(projection: Projection) -> list[Block]:
    *amounts, _short = titles = year_titles()
    lines = [
        Line(
            (
                str(year.crop_year),
                *(round_rupees(getattr(year, field)) for field in amounts),
                wording.percent(year.short),
            )
        )
        for year in projection.years
    ]
    heads = (_("Year"), *titles.values())
    table = Table((6, *[14] * 6, 10), tuple(range(1, 8)), heads, lines, small=True)
    return [PageBreak(), Subheading(_("Year by year")), table]
