"""The fields of a report, an inspection, a decision and a visit."""

from dataclasses import replace

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.books import definitions
from sifdesk.office.books.definitions import ENLARGED_AREA, FIRES, HOLDING
from sifdesk.office.core.columns import (
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
)
from sifdesk.store.tables.choices import YES_NO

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
CONTACT_WAYS = {"phone": N_("Phone call"), "counter": N_("Visit to the counter")}
NOTIFIED = {"yes": N_("Registered letter"), **CONTACT_WAYS, "no": N_("None: nobody reported it")}
WITHOUT_LETTER = ("no", *CONTACT_WAYS)  # none of these is notice under section 35
SIGNED_AS = {
    "planter": N_("The planter"),
    "agent": N_("The planter's agent"),
    "witness": N_("A witness"),
}
VERDICTS = {"yes": N_("Agrees with the findings"), "no": N_("Disputes the findings")}
# A Yes is a ground of refusal under that paragraph of section 37(2).
QUESTIONS = {
    "a": N_("Did the planter or an agent set the fire on purpose, to get compensation? (a)"),
    "b": N_("Was the cane meant to be left standing until a later crop year? (b)"),
    "c": N_("Can the burnt cane still be cut and milled in this enlarged factory area? (c)"),
    "d": N_("Did the planter report late, or refuse to help with the inspection? (d)"),
    "e": N_("Would it pay to cut the burnt cane and mill it in another area? (e)"),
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
CATEGORY = optional(choice_column("category", N_("Category of cane"), CATEGORIES))
VARIETY = optional(text_column("variety", N_("Variety")))
PRESENT = optional(text_column("present", N_("Who was present")))
REMARKS = optional(text_column("remarks", N_("Remarks")))
REASON = optional(text_column("reason", N_("Reason")))

REPORT = (
    HOLDING,
    replace(AREA_BURNT, lowest=1),
    FIRES.column("fire_date"),
    optional(text_column("fire_time", N_("Time of the fire"))),
    optional(text_column("place", N_("Place"))),
    CATEGORY,
    VARIETY,
    choice_column("notified", N_("Notice"), NOTIFIED),
    optional(FIRES.column("posted_on")),
    optional(text_column("letter_number", N_("Number of the letter"))),
)
FINDINGS = (
    date_column("inspected_on", N_("Inspected on")),
    optional(AREA_BURNT),
    CANE_LOST,
    CATEGORY,
    VARIETY,
    optional(choice_column("cause", N_("Cause"), CAUSES)),
    optional(text_column("police_reference", N_("Police reference"))),
    PRESENT,
    REMARKS,
)
GROUND_FACTS = tuple(
    optional(column)
    for ground, question in QUESTIONS.items()
    for column in (
        choice_column(f"ground_{ground}", question, YES_NO),
        text_column(f"facts_{ground}", _FACTS[ground]),
    )
)
INSPECTION = (*FINDINGS, *GROUND_FACTS)
DECISION = (
    AREA_BURNT,
    CANE_LOST,
    FIRES.column("refused_under"),
    replace(REASON, label=N_("Explanation")),
)
DESPITE = optional(text_column("despite", N_("Why decide in spite of these doubts?")))
CONTACT = (
    choice_column("way", N_("How it was reported"), CONTACT_WAYS),
    date_column("day", N_("Date")),
    optional(text_column("person", N_("Who called or came"))),
    replace(REMARKS, label=N_("What was said")),
)
SIGNER = (
    text_column("name", N_("Name")),
    choice_column("signed_as", N_("Signs as"), SIGNED_AS),
    choice_column("agrees", N_("Agrees or disputes"), VERDICTS),
    REMARKS,
)
TRANSPORT = (
    number_column("cane_moved", N_("Cane moved"), Measure.TONNES, 1),
    number_column("distance", N_("Distance (km)"), Measure.NUMBER, 1, 20_000),
    replace(ENLARGED_AREA, name="taken_to", label=N_("Taken to")),
    choice_column("factory_stopped", N_("The area's factory was stopped"), YES_NO),
)
PROPOSALS = (
    definitions.FINDINGS.column("gaps"),
    definitions.FINDINGS.column("weeds"),
    optional(number_column("extent_destroyed", N_("Extent destroyed"), Measure.HECTARES, 1)),
    optional(number_column("measured_area", N_("Measured area"), Measure.HECTARES, 1)),
    optional(text_column("neglect", N_("Neglect"))),
)
VISIT = (date_column("visited_on", N_("Visited on")), *PROPOSALS, PRESENT, REMARKS)
