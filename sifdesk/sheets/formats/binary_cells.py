"""The ways of storing a cell that Excel's two binary formats share."""

from struct import pack, unpack

from sifdesk.sheets.formats.grid import NoValue

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def error_of(code: int) -> NoValue:
    return NoValue(_ERRORS.get(code, "#N/A"))


def short_number(bits: int) -> float:
    """Unpack a signed "RK" number: an integer or the top of a float, perhaps in hundredths."""
    number = bits >> 2 if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)
