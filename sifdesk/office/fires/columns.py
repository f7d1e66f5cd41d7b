"""The fields of a report, an inspection, a decision and a visit."""

from dataclasses import replace

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books.definitions import ENLARGED_AREA, FIRES, HOLDING, YES_NO, number, optional
from sifdesk.office.core.columns import Column, Kind


def _text(name: str, label: str) -> Column:
    return Column(name, label, Kind.TEXT, optional=True)


def _choice(name: str, label: str, choices: dict[str, str]) -> Column:
    return Column(name, label, Kind.CHOICE, optional=True, choices=choices)


CATEGORIES = {
    "virgin": N_("Virgin cane"),
    "ratoon": N_("Ratoon"),
    "mixed": N_("Virgin and ratoon"),
}
CAUSES = {
    "unknown": N_("Not known"),
    "accident": N_("Accident"),
    "spread": N_("Spread from other land"),
    "machinery": N_("Machinery or power line"),
    "lightning": N_("Lightning"),
    "stranger": N_("Set by somebody else"),
    "insured": N_("Set by the insured or an agent"),
}
NOTIFIED = {"yes": N_("Registered letter"), "no": N_("None: nobody reported it")}
QUESTIONS = {
    "a": N_("(a) Set by the insured to get compensation?"),
    "b": N_("(b) Canes not due for harvest this crop year?"),
    "c": N_("(c) Can be milled in the enlarged area?"),
    "d": N_("(d) Notice or help not given?"),
    "e": N_("(e) Worth milling in another area?"),
}
_FACTS = {
    "a": N_("Facts for (a)"),
    "b": N_("Facts for (b)"),
    "c": N_("Facts for (c)"),
    "d": N_("Facts for (d)"),
    "e": N_("Facts for (e)"),
}

AREA_BURNT = FIRES.column("area_burnt")
CANE_LOST = FIRES.column("cane_lost")
CATEGORY = _choice("category", N_("Category of cane"), CATEGORIES)
VARIETY = _text("variety", N_("Variety"))
PRESENT = _text("present", N_("Who was present"))
REMARKS = _text("remarks", N_("Remarks"))
REASON = _text("reason", N_("Reason"))

REPORT = (
    HOLDING,
    replace(AREA_BURNT, lowest=1),
    FIRES.column("fire_date"),
    _text("fire_time", N_("Time of the fire")),
    _text("place", N_("Place")),
    CATEGORY,
    VARIETY,
    Column("notified", N_("Notice"), Kind.CHOICE, choices=NOTIFIED),
    optional(FIRES.column("posted_on")),
    _text("letter_number", N_("Number of the letter")),
)
FINDINGS = (
    Column("inspected_on", N_("Inspected on"), Kind.DATE),
    optional(AREA_BURNT),
    CANE_LOST,
    CATEGORY,
    VARIETY,
    _choice("cause", N_("Cause"), CAUSES),
    _text("police_reference", N_("Police reference")),
    PRESENT,
    REMARKS,
)
GROUND_FACTS = tuple(
    column
    for ground, question in QUESTIONS.items()
    for column in (
        _choice(f"ground_{ground}", question, YES_NO),
        _text(f"facts_{ground}", _FACTS[ground]),
    )
)
INSPECTION = (*FINDINGS, *GROUND_FACTS)
DECISION = (
    AREA_BURNT,
    CANE_LOST,
    FIRES.column("refused_under"),
    replace(REASON, label=N_("Explanation")),
)
TRANSPORT = (
    number("cane_moved_t", N_("Cane moved"), Measure.TONNES, 1),
    number("distance_km", N_("Distance (km)"), Measure.NUMBER, 1, 20_000),
    replace(ENLARGED_AREA, name="taken_to", label=N_("Taken to")),
    Column("factory_stopped", N_("The area's factory was stopped"), Kind.CHOICE, choices=YES_NO),
)
PROPOSALS = (
    optional(number("gaps_pct", N_("Gaps"), Measure.PERCENT)),
    optional(number("weeds_pct", N_("Weeds"), Measure.PERCENT)),
    optional(number("extent_destroyed_ha", N_("Extent destroyed"), Measure.HECTARES, 1)),
    optional(number("measured_area_ha", N_("Measured area"), Measure.HECTARES, 1)),
    _text("neglect", N_("Neglect")),
)
VISITED_ON = Column("visited_on", N_("Visited on"), Kind.DATE)
VISIT = (VISITED_ON, *PROPOSALS, PRESENT, REMARKS)
