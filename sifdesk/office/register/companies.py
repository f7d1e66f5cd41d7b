"""Tells a company from a person, which the register does not record as such."""

import re

from sifdesk.language.folding import fold
from sifdesk.office.books.identifiers import is_company_number
from sifdesk.store.tables.books import Insured
from sifdesk.store.tables.choices import InsuredKind

_NEVER_A_PERSON = (InsuredKind.MILLER, InsuredKind.REFINER, InsuredKind.COOPERATIVE)
_COMPANY_NAME = re.compile(r"\b(ltd|ltee|limited|limitee|company|compagnie|cie|societe|society)\b")


def is_company(insured: Insured) -> bool:
    """Tell by its kind, its business number or its name whether an insured is a company."""
    return (
        insured.kind in _NEVER_A_PERSON
        or is_company_number(insured.identity_number)
        or bool(_COMPANY_NAME.search(fold(insured.name)))
    )
