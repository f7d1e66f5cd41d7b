"""A record as pairs of a label and its value in words, for the window and for letters."""

from collections.abc import Iterable
from dataclasses import replace

from sifdesk.language import Language
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.books.definitions import CATEGORIES, FIRES, number
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.fires.cases import CULTIVATOR, OWNER, Case
from sifdesk.office.fires.columns import REPORT
from sifdesk.office.fires.holding_facts import HoldingFacts
from sifdesk.office.register.arpents import in_both
from sifdesk.store.rows import Record

Pairs = list[tuple[str, str]]
EMPTY = "–"
_OF_THE_LAND = (
    Column("factory_area", N_("Factory area"), Kind.TEXT),
    Column("locality", N_("Locality"), Kind.TEXT),
    number("area_under_cane_ha", N_("Under cane"), Measure.HECTARES),
    number("area_to_harvest_ha", N_("To be harvested"), Measure.HECTARES),
    Column("variety", N_("Variety registered"), Kind.TEXT),
    Column("category", N_("Category registered"), Kind.CHOICE, choices=CATEGORIES),
)


def pairs(columns: Iterable[Column], record: Record, words: Language) -> Pairs:
    """Empty fields are left out."""

    def said(column: Column) -> str:
        value = record[column.field]
        if column.kind is Kind.CHOICE:
            return words.text(column.choices.get(value, value))
        if column.measure is Measure.HECTARES:
            return in_both(value, words)
        measure = Measure.DATE if column.kind is Kind.DATE else column.measure
        return words.quantity(Quantity(value, measure))

    return [(words.text(c.label), said(c)) for c in columns if record.get(c.field) is not None]


def report_pairs(case: Case, words: Language) -> Pairs:
    """Without the holding, which `land_pairs` gives."""
    reported = case.fire | {"area_burnt": case.area_reported}
    reported |= {} if case.is_notified else {"posted_on": None}
    return pairs((replace(REPORT[1], label=N_("Reported as burnt")), *REPORT[2:]), reported, words)


def book_pairs(figures: Record, words: Language) -> Pairs:
    """Some fields of the book of fires. An empty one is said to be so."""
    return [
        (pairs([column], figures, words) or [(words.text(column.label), EMPTY)])[0]
        for column in FIRES.columns
        if column.field in figures
    ]


def land_pairs(land: HoldingFacts, words: Language) -> Pairs:
    people = ((CULTIVATOR, land.cultivator), (OWNER, land.owner))
    return [
        (words.text(N_("Holding")), land.holding),
        *((words.text(party), _names(insured)) for party, insured in people if insured),
        *pairs(_OF_THE_LAND, land.registration or {}, words),
    ]


def _names(insured: Record) -> str:
    return " & ".join(filter(None, (insured["name"], insured["joint_names"])))
