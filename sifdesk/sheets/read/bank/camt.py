"""Reads ISO 20022's camt.053, in any of its versions."""

import re
from datetime import date
from functools import cache
from io import BytesIO
from xml.etree.ElementTree import Element, ParseError, fromstring

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from sifdesk.language import _, ngettext
from sifdesk.law.quantities import Cents
from sifdesk.office.bank.statement_files import FileLine, Statement, StatementReading
from sifdesk.sheets.formats.grid import UnreadableFile

_AMOUNT = re.compile(r"([0-9]{1,13})(?:\.([0-9]{0,2})0*)?")
_NO_REFERENCE = ("", "NOTPROVIDED", "NONREF")


def camt_statements(content: bytes, file: str, reading: StatementReading) -> list[Statement]:
    """Return a file's statements, or raise UnreadableFile."""
    content = content.lstrip()
    try:
        # Entities can be declared only before the root, so the faster parser is safe after it.
        next(iterparse(BytesIO(content), events=("start",)))
        root = fromstring(content)
    except ParseError as error:
        why = _("It is cut off or damaged at line {line}.", line=error.position[0])
        raise UnreadableFile(why) from None
    except (DefusedXmlException, LookupError, ValueError):
        root = Element("")
    local_name = cache(lambda tag: tag.rpartition("}")[2])
    for element in root.iter():
        element.tag = local_name(element.tag)
    found = [_statement(one, file, reading) for one in root.iter("Stmt")]
    if not found:
        raise UnreadableFile(_("It is not a bank statement in camt.053."))
    return found


def _statement(element: Element, file: str, reading: StatementReading) -> Statement:
    number = _text(element, "ElctrncSeqNb", "LglSeqNb")
    statement = Statement(
        file,
        [],
        account=_text(element, "Acct/Id/IBAN", "Acct/Id/Othr/Id"),
        currencies={_text(element, "Acct/Ccy")},
        sequence=int(number) if re.fullmatch("[0-9]{1,9}", number) else None,
    )
    balances = [(_text(one, "Tp/CdOrPrtry/Cd"), one) for one in element.findall("Bal")]
    opening = [one for code, one in balances if code in ("OPBD", "PRCD")]
    closing = [one for code, one in balances if code == "CLBD"]
    interim = [one for code, one in balances if code == "ITBD"]  # where a page starts or ends
    for one in opening[:1] or interim[:1]:
        statement.opening = _amount(one, statement, _("The opening balance"))
        statement.opened_on = _day(one, _("The opening balance"), "Dt")
    for one in closing[-1:] or interim[-1:]:
        statement.closing = _amount(one, statement, _("The closing balance"))
        statement.closed_on = _day(one, _("The closing balance"), "Dt")
    pending, name = 0, _("Entry")
    for at, entry in enumerate(element.findall("Ntry"), 1):
        if (_text(entry, "Sts") or _text(entry, "Sts/Cd")) in ("PDNG", "INFO", "FUTR"):
            pending += 1
        else:
            statement.lines.append(_line(entry, statement, f"{name} {at}"))
    if pending:
        text = ngettext(
            "{file}: {count} entry is not booked yet, and is left out.",
            "{file}: {count} entries are not booked yet, and are left out.",
            pending,
            file=file,
        )
        reading.notice(text)
    statement.currencies.discard("")
    return statement


def _line(entry: Element, statement: Statement, place: str) -> FileLine:
    amount = _amount(entry, statement, place)
    own = _all(entry, "EndToEndId")
    batch = [] if len(own) == 1 else _all(entry, "PmtInfId", "MsgId")
    # Not the batch's reference beside one payment's: it would speak for the whole run.
    references = [*batch, *own] or _all(entry, "InstrId", "Ref", "NtryRef")
    details: list[str] = []
    if len(own) < 2:
        for party in ("Cdtr", "CdtrAcct") if amount < 0 else ("Dbtr",):
            for one in entry.iter(party):
                details += _all(one, "Nm", "IBAN", "Id")
        details += _all(entry, "Ustrd", "AddtlTxInf")
    for one in entry.iter("RtrInf"):
        details += _all(one, "Cd", "AddtlInf")
    details += _all(entry, "AddtlNtryInf")
    day = _day(entry, place, "BookgDt", "ValDt")
    return FileLine(day, amount, " ".join(references), " ".join(dict.fromkeys(details)))


def _amount(element: Element, statement: Statement, place: str) -> Cents:
    written, side = element.find("Amt"), _text(element, "CdtDbtInd")
    digits = _AMOUNT.fullmatch(_text(element, "Amt"))
    if written is None or not digits or side not in ("CRDT", "DBIT"):
        raise UnreadableFile(_("{place} has no amount that can be read.", place=place))
    statement.currencies.add(written.get("Ccy", ""))
    cents = int(digits[1] + (digits[2] or "").ljust(2, "0"))
    return cents if side == "CRDT" else -cents


def _day(element: Element, place: str, *tags: str) -> date:
    texts = ("".join(one.itertext()).strip() for tag in tags for one in element.findall(tag))
    try:
        return date.fromisoformat(next(filter(None, texts), "")[:10])
    except ValueError:
        raise UnreadableFile(_("{place} has no date that can be read.", place=place)) from None


def _text(element: Element, *paths: str) -> str:
    for path in paths:
        if text := (element.findtext(path) or "").strip():
            return text
    return ""


def _all(element: Element, *tags: str) -> list[str]:
    return [
        text
        for tag in tags
        for one in element.iter(tag)
        if (text := " ".join((one.text or "").split())) not in _NO_REFERENCE
    ]
