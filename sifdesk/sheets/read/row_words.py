"""The words, in English and French, that mark a row or a sheet as something other than records.

Every pattern is for folded text: lower case, with no accents.
"""

import re
from enum import IntEnum

_TOTAL = r"(?:(?:grand|sub|sous|s/|page|running|net)[- ]?)?(?:tota(?:ls?|ux|le)|t o t a l)"
_OF_WHAT = (
    r"(?: (?:general|generaux|partiel|global|net|page|amount|remitted|paid|due|verse|a payer"
    r"|rs\.?|mur|\(rs\.?\)|\S*\d\S*|(?:for|of|de|du|des|pour) .*))*"
)
_BROUGHT = (
    r"(?:(?:brought|bring) (?:forward|fwd|down)|b/f(?:wd|orward)?|b/d|reporte?"
    r"|report (?:de la )?page.*|report (?:precedent|a nouveau|anterieur))"
)
_CARRIED = (
    r"(?:(?:to be )?carr(?:ied|y) (?:forward|fwd|over|down)|c/f(?:wd|orward)?|c/d|a reporter)"
)
_FORWARD = (
    rf"(?:(?:balance|bal\.?|solde|amount|montant|{_TOTAL}) )?(?:{_BROUGHT}|{_CARRIED})"
    r"(?: (?:from|to) .*)?"
)
_ONLY_A_LABEL = re.compile(
    rf"{_TOTAL}{_OF_WHAT}|{_FORWARD}|(?:(?:grand|sub|sous|s/)[- ]?)?tot|sum|somme"
    r"|cumul(?: (?:a ce jour|general|au .*))?|net a payer|(?:net|amount|net amount) (?:payable|due)"
)
_TOTAL_WORD = re.compile(rf"\b{_TOTAL}\b")
_OF_THE_WHOLE = re.compile(r"\b(grand|general|generaux|global)\b")
_FIRM = re.compile(r"\b(ltd|ltee|limited|limitee|co|cie|company|sarl|inc|plc|pvt|societe)\b")
_FOOTER = re.compile(
    r"^page( ?:? ?\d+\b.*)?$|^(printed|prepared|generated|checked|approved|certified|signed|run)"
    r"( (on|by|at|date)\b|\s*:)|^(imprime|edite|prepare|genere|verifie|approuve|etabli|signe)e?"
    r" (le|par)\b|^(end of|fin d[eu]) (the )?(report|list|file|rapport|liste|fichier|la liste)"
    r"|^(signature|continued|suite|average|moyenne|count)[\s:_.]*$"
    r"|^(number|no\.?|nombre) (of|de|d') ?(rows|lines|records|planters|accounts|lignes|planteurs)"
)
_SUMMARY = re.compile(r"\b(summary|resume|recap\w*|synthese|sommaire|totals?|totaux|pivot|tcd)\b")
_EDGES = " :.*-=_>"

# Every label has one of these, whatever its accents, which spares most cells a closer look.
HINTS = (
    "tot",
    "t o t",
    "carr",
    "brought",
    "bring",
    "report",
    "/f",
    "/d",
    "sum",
    "somme",
    "cumul",
    "pay",
    " due",
)


class Label(IntEnum):
    """How surely a cell's words say that its row is a total."""

    NONE = 0
    WITHIN = 1  # such as "Belle Vue Total"
    ALONE = 2  # such as "Grand total" or "Carried forward"


def label_of(text: str) -> Label:
    if _FIRM.search(text) and text.startswith("tota"):
        return Label.NONE
    if _ONLY_A_LABEL.fullmatch(text.strip(_EDGES)):
        return Label.ALONE
    return Label.WITHIN if _TOTAL_WORD.search(text) else Label.NONE


def without_label(text: str) -> str:
    """Return what a label is the total of, such as "belle vue"."""
    rest = _TOTAL_WORD.sub("", text).strip(_EDGES)
    return re.sub(r"^(for|of|de|du|des|pour) ", "", rest)


def is_carried(text: str) -> bool:
    return bool(re.fullmatch(_FORWARD, text.strip(_EDGES)))


def is_grand_total(text: str) -> bool:
    return label_of(text) is Label.ALONE and bool(_OF_THE_WHOLE.search(text))


def is_footer(text: str) -> bool:
    return bool(_FOOTER.search(text.strip(" *-")))


def names_a_summary(text: str) -> bool:
    return bool(_SUMMARY.search(text))
