"""Identity numbers and bank accounts, checked as far as their own digits allow."""

import re

_BUSINESS = re.compile(r"[A-Z][0-9]{8}")
_LOCAL_ACCOUNT = re.compile(r"[0-9]{6,20}")
_BIC = re.compile(r"[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?")
_MAURITIAN_IBAN = re.compile(r"MU[0-9]{2}([A-Z]{4}[0-9]{2}).{20}")


def compact(number: str | None) -> str:
    """Return the number in capitals, without spaces, dots or hyphens."""
    number = number or ""
    return (number if number.isalnum() else re.sub(r"[\s.-]", "", number)).upper()


def is_identity_number(number: str) -> bool:
    """Tell whether this can be a national identity number or a business number.

    Only the first has a date and a check character to test.
    """
    from stdnum.mu import nid

    return bool(_BUSINESS.fullmatch(compact(number)) or nid.is_valid(compact(number)))


def is_company_number(number: str | None) -> bool:
    """Tell whether this is a company's business number. An individual's starts with I."""
    return compact(number).startswith("C") and bool(_BUSINESS.fullmatch(compact(number)))


def is_bank_account(number: str) -> bool:
    """Tell whether this is a local account number, or an IBAN with the right check digits."""
    return bool(_LOCAL_ACCOUNT.fullmatch(compact(number))) or is_iban(number)


def is_iban(number: str) -> bool:
    from stdnum import iban

    return bool(iban.is_valid(compact(number)))


def is_bic(code: str) -> bool:
    return bool(_BIC.fullmatch(compact(code)))


def bank_in(number: str) -> str:
    """Return the bank's code that is part of a Mauritian IBAN, or "" for any other number."""
    found = _MAURITIAN_IBAN.fullmatch(compact(number))
    return found[1] if found else ""
