"""The choices that the books offer. Their values are stored, so they never change."""

from enum import StrEnum


class InsuredKind(StrEnum):
    PLANTER = "planter"
    METAYER = "metayer"
    MILLER = "miller"
    REFINER = "refiner"
    COOPERATIVE = "cooperative"


class InsuredClass(StrEnum):
    LARGE = "large"
    GROWING_UNIT = "growing-unit"
    MILLER = "miller"


class PaidThrough(StrEnum):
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
