"""Small books for the law's tests, written in hectares, tonnes and rupees."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from sifdesk.language import language
from sifdesk.law.assessment import Assessment
from sifdesk.law.checks.year import checks_of
from sifdesk.law.rates import rates_of
from sifdesk.law.records import (
    CLASS_NAMES,
    GROWING_UNIT,
    Area,
    AssignedRanking,
    Books,
    Declaration,
    FactoryReturn,
    Fire,
    Harvest,
    Price,
    Registration,
)
from sifdesk.law.working import Figure, steps
from sifdesk.office.rates.shipped import shipped_rates

YEAR = 2024
HISTORY = range(YEAR - 8, YEAR)


def ha(figure):
    return int(Decimal(str(figure)) * 10_000)


def t(figure):
    return int(Decimal(str(figure)) * 1_000)


def rs(figure):
    return int(Decimal(str(figure)) * 100)


pct = rs


def rates(year=YEAR, **own):
    figures = {}
    for name, rate in shipped_rates().items():
        in_force = [text for first, text in sorted(rate.values.items()) if first <= year]
        if text := own.get(name) or (in_force and in_force[-1]):
            figures[name] = Figure(rate.label, rate.read(text), rate.measure, section=rate.section)
    return rates_of(year, figures)


def said(text):
    return language("en").say(text).replace("\N{NO-BREAK SPACE}", " ")


class Scene:
    """North and South, each with a miller. Sugar is Rs 20,000 a tonne and all rank 10.0, where
    the premium percentage is 3.85 and the value percentage 58.45."""

    def __init__(self):
        self.books = Books(
            YEAR,
            areas=[Area("N1", 2000, "North"), Area("N2", 2000, "North"), Area("S1", 2000, "South")],
            prices=[Price(YEAR, name, rs(20_000)) for name in CLASS_NAMES],
        )
        self.ranked = True

    def add(self, **rows):
        more = {book: [*getattr(self.books, book), *new] for book, new in rows.items()}
        self.books = replace(self.books, **more)
        return self

    def plot(self, number, account, area, now=80, past=None, at="N1", cut=None, **registered):
        """`now` and `past` are tonnes of cane a hectare, all at 10% extraction."""
        row = Registration(YEAR, number, account, at, ha(area), ha(area), date(YEAR, 5, 1))
        past = dict.fromkeys(HISTORY, 80) if past is None else past
        crops = [(year, area, cane) for year, cane in past.items()]
        if now is not None:
            crops.append((YEAR, area if cut is None else cut, now))
        harvests = [
            Harvest(year, number, ha(size), ha(size) * t(cane) // ha(1), pct(10))
            for year, size, cane in crops
        ]
        return self.add(registrations=[row._replace(**registered)], harvests=harvests)

    def declare(self, insured_class=GROWING_UNIT, area="North", on=date(2025, 2, 12), **order):
        row = Declaration(YEAR, area, insured_class, "drought", on, **order)
        return self.add(declarations=[row])

    def fire(self, holding, lost, day=date(YEAR, 9, 2), posted=None, area=0.1, ground=None):
        reference = f"F{len(self.books.fires) + 1}"
        lost = None if lost is None else t(lost)
        return self.add(
            fires=[Fire(reference, holding, day, posted or day, ha(area), lost, ground)]
        )

    def completed(self):
        """With the factory returns and rankings that the test did not give."""
        books = self.books
        enlarged = {row.factory_area: row.enlarged_area for row in books.areas}
        where = {
            row.holding: enlarged.get(row.factory_area, "North")
            for row in books.registrations
            if row.crop_year == YEAR
        }
        returns, areas = list(books.factory_returns), set(where.values())
        for area in areas - {row.enlarged_area for row in returns if row.crop_year == YEAR}:
            crop = [h for h in books.harvests if (h[0], where.get(h[1])) == (YEAR, area)]
            sugar = sum(h.cane * h.extraction for h in crop) // 1_000_000 or 1
            returns.append(FactoryReturn(YEAR, area, f"{area} mill", sugar * 78, sugar * 22))
        holders = {(row.account, "") for row in books.registrations} | {("", a) for a in areas}
        holders |= {(row.miller_account, "") for row in returns}
        holders -= {row[1:3] for row in books.rankings}
        usual = [AssignedRanking(YEAR, *holder, 100) for holder in holders if self.ranked]
        return replace(books, factory_returns=returns, rankings=[*books.rankings, *usual])

    def assess(self, **own_rates):
        return Assessment(self.completed(), rates(**own_rates))

    def checks(self):
        return checks_of(self.assess())


def result(assessment, account):
    return next(row for row in assessment.accounts if row.account == account)


def unit(assessment, insured_class=GROWING_UNIT, area="North"):
    return next(row for row in assessment.units if row[:2] == (area, insured_class))


def working(assessment, account):
    """Each step as a letter has it: "label: formula = result"."""
    words, found = language("en"), assessment.working(account)
    return [
        said(f"{words.label(step)}: {words.formula(step)} = {words.quantity(step.quantity)}")
        for step in steps([*found.amounts, *found.last_days])
    ]
