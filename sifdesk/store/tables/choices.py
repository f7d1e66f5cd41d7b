"""The choices that the books offer, and their labels. Their stored values never change."""

from collections.abc import Mapping
from enum import StrEnum

from sifdesk.law.messages import N_


class InsuredKind(StrEnum):
    """The capacity in which somebody is insured."""

    PLANTER = "planter"
    METAYER = "metayer"
    MILLER = "miller"
    REFINER = "refiner"
    COOPERATIVE = "cooperative"


class InsuredClass(StrEnum):
    """A class that has its own price and its own event years."""

    LARGE = "large"
    GROWING_UNIT = "growing-unit"
    MILLER = "miller"


class PaidThrough(StrEnum):
    """Who passes an insured's compensation on."""

    SYNDICATE = "syndicate"
    BROKER = "broker"
    DIRECT = "direct"


class Category(StrEnum):
    """How many times the cane has been cut and has grown again."""

    VIRGIN = "virgin"
    RATOON_1 = "ratoon-1"
    RATOON_2 = "ratoon-2"
    RATOON_3 = "ratoon-3"
    RATOON_4 = "ratoon-4"
    RATOON_5 = "ratoon-5"
    RATOON_6 = "ratoon-6"
    RATOON_7 = "ratoon-7"
    OLDER = "older"


class Ground(StrEnum):
    """A paragraph of section 37(2), under which a fire is not compensated."""

    DELIBERATE = "a"
    NOT_DUE_FOR_HARVEST = "b"
    MILLABLE_IN_AREA = "c"
    NO_NOTICE_OR_HELP = "d"
    MILLABLE_ELSEWHERE = "e"


class YesNo(StrEnum):
    YES = "yes"
    NO = "no"


KINDS: Mapping[str, str] = {
    InsuredKind.PLANTER: N_("Planter"),
    InsuredKind.METAYER: N_("Métayer"),
    InsuredKind.MILLER: N_("Miller"),
    InsuredKind.REFINER: N_("Refiner"),
    InsuredKind.COOPERATIVE: N_("Co-operative society"),
}
PAID_THROUGH: Mapping[str, str] = {
    PaidThrough.SYNDICATE: N_("The Syndicate"),
    PaidThrough.BROKER: N_("A broker"),
    PaidThrough.DIRECT: N_("Directly"),
}
CATEGORIES: Mapping[str, str] = {
    Category.VIRGIN: N_("Virgin"),
    Category.RATOON_1: N_("1st ratoon"),
    Category.RATOON_2: N_("2nd ratoon"),
    Category.RATOON_3: N_("3rd ratoon"),
    Category.RATOON_4: N_("4th ratoon"),
    Category.RATOON_5: N_("5th ratoon"),
    Category.RATOON_6: N_("6th ratoon"),
    Category.RATOON_7: N_("7th ratoon"),
    Category.OLDER: N_("Older ratoon"),
}
GROUNDS: Mapping[str, str] = {
    Ground.DELIBERATE: N_("(a) The fire was set on purpose"),
    Ground.NOT_DUE_FOR_HARVEST: N_("(b) The cane was not due for harvest"),
    Ground.MILLABLE_IN_AREA: N_("(c) The cane could be milled in the area"),
    Ground.NO_NOTICE_OR_HELP: N_("(d) The planter reported late or did not help"),
    Ground.MILLABLE_ELSEWHERE: N_("(e) The cane was worth milling elsewhere"),
}
# The first release's wording, which its books may hold and its reports' digests do.
FIRST_GROUNDS: Mapping[str, str] = {
    Ground.DELIBERATE: N_("(a) Set on purpose"),
    Ground.NOT_DUE_FOR_HARVEST: N_("(b) Canes not due for harvest"),
    Ground.MILLABLE_IN_AREA: N_("(c) Could be milled in the area"),
    Ground.NO_NOTICE_OR_HELP: N_("(d) Notice or help not given"),
    Ground.MILLABLE_ELSEWHERE: N_("(e) Worth milling elsewhere"),
}
YES_NO: Mapping[str, str] = {YesNo.YES: N_("Yes"), YesNo.NO: N_("No")}
