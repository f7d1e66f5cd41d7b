"""Spells out an amount in words, as on a cheque."""

from sifdesk.language.formatting import Language
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import RUPEE

_ONE_RUPEE = N_("{number} rupee")


def rupees_in_words(cents: int, words: Language) -> str:
    """Spell out an amount in rupees and cents, without its sign."""
    from num2words import num2words

    def spelt(number: int, one: str, several: str) -> str:
        text = num2words(number, lang=words.code).replace(",", "")
        if words.code == "fr" and one == _ONE_RUPEE:
            if text.endswith("un"):  # roupie is feminine
                text += "e"
            elif number and not number % 10**6:
                text += " de"
        singular = number == 1 or (number == 0 and words.code == "fr")
        return words.say(message(one if singular else several, number=text))

    rupees, rest = divmod(abs(cents), RUPEE)
    whole = spelt(rupees, _ONE_RUPEE, N_("{number} rupees"))
    if not rest:
        return whole
    part = spelt(rest, N_("{number} cent"), N_("{number} cents"))
    return words.say(message("{first} and {last}", first=whole, last=part))
