"""The report's tables, which the window, the PDF and the workbook all show."""

from collections.abc import Sequence
from typing import NamedTuple

from sifdesk.language import _, current
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.law.quantities import RUPEE, Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.office.board.report import Experience, Report, by_area_and_class, loss_ratio, total_of

TEXT, TONNES, RUPEES, PERCENT = Measure.TEXT, Measure.TONNES, Measure.RUPEES, Measure.PERCENT


Cells = tuple[str | int | None, ...]  # one for each column; a figure is in its smallest unit


class ReportColumn(NamedTuple):
    title: str
    measure: Measure


class ReportTable(NamedTuple):
    """One table of the report."""

    name: str  # short enough for a sheet's tab
    title: str
    columns: Sequence[ReportColumn]
    rows: list[Cells]
    total: Cells | None = None
    chart: tuple[int, ...] = ()  # the columns drawn as bars, one group a row

    def label(self, row: Cells) -> str:
        """Return the name of a row in a chart, which is its cells of text."""
        cells = zip(row, self.columns, strict=True)
        return ", ".join(str(cell) for cell, column in cells if column.measure == TEXT)

    def shown(self, row: Cells) -> list[str]:
        """Return each cell of a row as people read it."""
        return [self._text(cell, at) for at, cell in enumerate(row)]

    def _text(self, cell: str | int | None, at: int) -> str:
        if cell is None:
            return ""
        measure = self.columns[at].measure
        if measure == RUPEES:
            # Cents are given in all of a column or in none of it, so that its digits line up.
            has_cents = any(int(row[at] or 0) % RUPEE for row in self.rows)
            return current().rupees(int(cell), always_cents=has_cents)
        return current().quantity(Quantity(cell, measure))


def report_tables(report: Report) -> list[ReportTable]:
    """Lay the report's figures out as tables, in the current language."""
    money = [
        ReportColumn(_("Premiums"), RUPEES),
        ReportColumn(_("Compensation"), RUPEES),
        ReportColumn(_("Loss ratio"), PERCENT),
    ]
    place = [ReportColumn(_("Enlarged area"), TEXT), ReportColumn(_("Class"), TEXT)]
    sugar = [ReportColumn(_("Insurable sugar"), TONNES), ReportColumn(_("Sugar accrued"), TONNES)]
    year, first = ReportColumn(_("Crop year"), TEXT), report.years[0].general.crop_year
    names = {
        one.general.crop_year: str(one.general.crop_year)
        if one.approved
        else _("{year} (draft)", year=one.general.crop_year)
        for one in report.years
    }
    latest, ever = report.years[-1].general, total_of(report.detail, 0)
    fires = [(one.fire_premium, one.fire_compensation) for one in report.years]
    fire_premium, fire_paid = map(sum, zip(*fires, strict=True))
    return [
        ReportTable(
            _("This year"),
            _("General insurance in crop year {year}", year=report.crop_year),
            [*place, *sugar, *money],
            [
                (*_place(row), row.insurable_sugar, row.sugar_accrued, *_money(row))
                for row in report.this_year
            ],
            (_("Total"), "", latest.insurable_sugar, latest.sugar_accrued, *_money(latest)),
            (4, 5),
        ),
        ReportTable(
            _("Over the years"),
            _("General insurance over the years"),
            [year, *money],
            [(names[one.general.crop_year], *_money(one.general)) for one in report.years],
            (_("Total"), *_money(ever)),
            (1, 2),
        ),
        ReportTable(
            _("All years together"),
            _("By area and class, {first} to {last} together", first=first, last=report.crop_year),
            [*place, *money],
            [(*_place(row), *_money(row)) for row in by_area_and_class(report.detail, 0)],
            (_("Total"), "", *_money(ever)),
            (4,),
        ),
        ReportTable(
            _("Fire insurance"),
            _("Fire insurance over the years"),
            [year, *money],
            [
                (name, premium, paid, loss_ratio(paid, premium))
                for name, (premium, paid) in zip(names.values(), fires, strict=True)
            ],
            (_("Total"), fire_premium, fire_paid, loss_ratio(fire_paid, fire_premium)),
        ),
        ReportTable(
            _("Funds"),
            _("Position of each fund on {day}", day=current().date(report.day)),
            [ReportColumn(_("Fund"), TEXT), ReportColumn(_("Standing to its credit"), RUPEES)],
            [(_(LEDGER_ACCOUNTS[fund]), amount) for fund, amount in report.funds.items()],
            (_("Total"), sum(report.funds.values())),
        ),
        ReportTable(
            _("Year by year"),
            _("By area and class, year by year"),
            [year, *place, *money],
            [(names[row.crop_year], *_place(row), *_money(row)) for row in report.detail],
        ),
    ]


def report_note() -> str:
    """Return the note that says what the report's amounts include."""
    return _(
        "Amounts are those assessed, before set-off, limitation and payment. The loss ratio is "
        "compensation ÷ premiums. Refiners are in the funds only."
    )


def _place(row: Experience) -> tuple[str, str]:
    return row.enlarged_area, _(CLASS_NAMES[row.insured_class])


def _money(row: Experience) -> tuple[int, int, int | None]:
    return row.premium, row.compensation, row.loss_ratio
