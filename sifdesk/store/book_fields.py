"""Marks that say how a record's field appears in its book.

A book's field is declared once, on its record class:

    cane: Annotated[int, InBook(N_("Cane"), Measure.TONNES, heading="cane_t")]

The database column, and the column in the window, in files and in forms, all follow from that.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Final

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure

LARGEST: Final = 10**12
DERIVED: Final = "derived"  # marks a field that is computed from the others, and is not in the book


class Identifies(StrEnum):
    """What a field is the name or number of. An import matches it to those on record."""

    ACCOUNT = auto()
    MILLER = auto()
    HOLDING = auto()
    FACTORY_AREA = auto()
    ENLARGED_AREA = auto()
    FIRE = auto()


@dataclass(frozen=True, eq=False)
class InBook:
    """A field's label, unit and limits. Dates and empty cells follow from its annotation."""

    label: str
    measure: Measure = Measure.TEXT
    heading: str = ""  # in files, where it differs from the field's name
    lowest: int = 0  # both limits are in the measure's smallest unit
    highest: int = LARGEST
    choices: Mapping[str, str] = field(default_factory=dict)  # the label of each value
    identifies: Identifies | None = None
    introduces: bool = False  # whether what it identifies may be new here
    may_be_blank: bool = False  # for part of a key, which holds "" because it cannot hold None
    currency: str = ""  # the sign of a rupee that is not the Mauritian one


# Fields that many books have.
CROP_YEAR = InBook(N_("Crop year"), Measure.YEAR)
FROM_CROP_YEAR = InBook(N_("From crop year"), Measure.YEAR)
ACCOUNT = InBook(N_("Account"), identifies=Identifies.ACCOUNT)
HOLDING = InBook(N_("Holding"), identifies=Identifies.HOLDING)
FACTORY_AREA = InBook(N_("Factory area"), identifies=Identifies.FACTORY_AREA)
ENLARGED_AREA = InBook(N_("Enlarged area"), identifies=Identifies.ENLARGED_AREA)
RANKING = InBook(N_("Ranking"), Measure.RANKING, lowest=50, highest=150)
SUGAR_YIELD = InBook(N_("Sugar yield"), Measure.YIELD, "sugar_t_per_ha", lowest=1, highest=30_000)
