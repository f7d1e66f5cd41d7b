"""The report's tables, which the window, the PDF and the workbook all show."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sifdesk.language import _, current
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.law.quantities import RUPEE, Measure, Quantity
from sifdesk.law.records import CLASS_NAMES
from sifdesk.office.board.report import Experience, Report, added_up, by_area_and_class, loss_ratio

TEXT, TONNES, RUPEES, PERCENT = Measure.TEXT, Measure.TONNES, Measure.RUPEES, Measure.PERCENT


class ReportTable(NamedTuple):
    name: str  # short enough for a sheet's tab
    title: str
    columns: Sequence[tuple[str, Measure]]
    rows: list[tuple[Any, ...]]
    total: tuple[Any, ...] | None = None
    chart: tuple[int, ...] = ()  # the columns drawn as bars, one group a row

    def label(self, row: Sequence[Any]) -> str:
        return ", ".join(
            c for c, (_title, kind) in zip(row, self.columns, strict=True) if kind == TEXT
        )

    def shown(self, row: Sequence[Any]) -> list[str]:
        return [self._worded(cell, at) for at, cell in enumerate(row)]

    def _worded(self, cell: Any, at: int) -> str:
        """Cents are given in all of a column or in none of it, so that its digits line up."""
        measure = self.columns[at][1]
        if measure == RUPEES:
            return current().rupees(cell, always_cents=any(row[at] % RUPEE for row in self.rows))
        return "" if cell is None else current().quantity(Quantity(cell, measure))


def report_tables(report: Report) -> list[ReportTable]:
    money = [(_("Premiums"), RUPEES), (_("Compensation"), RUPEES), (_("Loss ratio"), PERCENT)]
    place = [(_("Enlarged area"), TEXT), (_("Class"), TEXT)]
    sugar = [(_("Insurable sugar"), TONNES), (_("Sugar accrued"), TONNES)]
    year, first = (_("Crop year"), TEXT), report.years[0].general.crop_year
    names = {
        one.general.crop_year: str(one.general.crop_year)
        if one.approved
        else _("{year} (draft)", year=one.general.crop_year)
        for one in report.years
    }
    latest, ever = report.years[-1].general, added_up(report.detail, 0)
    fires = [(one.fire_premium, one.fire_compensation) for one in report.years]
    fire_premium, fire_paid = map(sum, zip(*fires, strict=True))
    return [
        ReportTable(
            _("This year"),
            _("General insurance in crop year {year}", year=report.crop_year),
            [*place, *sugar, *money],
            [(*_place(row), *row[3:5], *_money(row)) for row in report.this_year],
            (_("Total"), "", *latest[3:5], *_money(latest)),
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
            [(_("Fund"), TEXT), (_("Standing to its credit"), RUPEES)],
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
    return _(
        "Amounts are those assessed, before set-off, limitation and payment. The loss ratio is "
        "compensation ÷ premiums. Refiners are in the funds only."
    )


def _place(row: Experience) -> tuple[str, str]:
    return row.enlarged_area, _(CLASS_NAMES[row.insured_class])


def _money(row: Experience) -> tuple[int, int, int | None]:
    return row.premium, row.compensation, row.loss_ratio
