"""Phone numbers as clerks write them: spaced anyhow, perhaps several, perhaps with a remark."""

import re

PHONE_DIGITS = 7  # of a fixed line; a mobile has one more in front
_MOST_DIGITS = 17  # the international limit, and 00 to dial it
_NUMBER = re.compile(r"[0-9][0-9 ().-]*")


def numbers_in(text: str) -> list[str]:
    """Return the digits of each number in the text."""
    return [re.sub("[^0-9]", "", number) for number in _NUMBER.findall(text)]


def has_phone_number(text: str) -> bool:
    """Tell whether the text holds a number that could be dialled."""
    return any(PHONE_DIGITS <= len(number) <= _MOST_DIGITS for number in numbers_in(text))
