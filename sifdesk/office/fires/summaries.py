"""A record as pairs of a label and its value in words, for the window and for letters."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from sifdesk.language import Language
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.books.definitions import FIRES
from sifdesk.office.core.columns import Column, Kind, choice_column, number_column, text_column
from sifdesk.office.fires.cases import CULTIVATOR, OWNER, Case
from sifdesk.office.fires.columns import FINDINGS, REPORT
from sifdesk.office.fires.holding_facts import HoldingFacts
from sifdesk.office.register.arpents import in_both
from sifdesk.store.tables.books import Fire, Insured
from sifdesk.store.tables.choices import CATEGORIES
from sifdesk.store.tables.field_work import Inspection

Pairs = list[tuple[str, str]]
EMPTY = "–"
_OF_THE_LAND = (
    text_column("factory_area", N_("Factory area")),
    text_column("locality", N_("Locality")),
    number_column("area_under_cane", N_("Under cane"), Measure.HECTARES),
    number_column("area_to_harvest", N_("To be harvested"), Measure.HECTARES),
    text_column("variety", N_("Variety registered")),
    choice_column("category", N_("Category registered"), CATEGORIES),
)


def pairs(columns: Iterable[Column], record: object, words: Language) -> Pairs:
    """Describe these columns of a record, leaving out those that are empty."""
    values = vars(record)

    def in_words(column: Column) -> str:
        value = values[column.field]
        if column.kind is Kind.CHOICE:
            return words.text(column.choices.get(value, value))
        if column.kind is Kind.DATE:
            return words.date(value)
        if column.measure is Measure.HECTARES:
            return in_both(value, words)
        return words.quantity(Quantity(value, column.measure))

    return [(words.text(c.label), in_words(c)) for c in columns if values[c.field] is not None]


def report_pairs(case: Case, words: Language) -> Pairs:
    """Describe a fire as it was reported, without its holding, which `land_pairs` gives."""
    posted_on = case.fire.posted_on if case.is_notified else None
    details = replace(case.details, area_burnt=case.area_reported, posted_on=posted_on)
    _holding, area, *rest = REPORT
    return pairs((replace(area, label=N_("Reported as burnt")), *rest), details, words)


def cause_pairs(case: Case, words: Language) -> Pairs:
    """Give the cause and the police reference, as the last finished inspection has them."""
    columns = (one for one in FINDINGS if one.field in ("cause", "police_reference"))
    return pairs(columns, case.latest, words) if case.latest else []


def book_pairs(record: Fire | Inspection, fields: Collection[str], words: Language) -> Pairs:
    """Describe some fields as the book of fires labels them, with a dash for an empty one."""
    return [
        (pairs([column], record, words) or [(words.text(column.label), EMPTY)])[0]
        for column in FIRES.columns
        if column.field in fields
    ]


def land_pairs(land: HoldingFacts, words: Language) -> Pairs:
    """Describe a holding, with its cultivator, any owner, and its registration."""
    people = ((CULTIVATOR, land.cultivator), (OWNER, land.owner))
    return [
        (words.text(N_("Holding")), land.holding),
        *((words.text(party), _names(insured)) for party, insured in people if insured),
        *(pairs(_OF_THE_LAND, land.registration, words) if land.registration else []),
    ]


def _names(insured: Insured) -> str:
    return " & ".join(filter(None, (insured.name, insured.joint_names)))
