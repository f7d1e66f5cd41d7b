"""Writes a payment order as an ISO 20022 credit transfer, pain.001."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from sifdesk.law.quantities import plain
from sifdesk.office.books.identifiers import compact, is_bic
from sifdesk.office.money.payment_order import CURRENCY, PaymentOrder, one_line
from sifdesk.office.money.payouts import Payout

VERSION_3, VERSION_9 = "pain.001.001.03", "pain.001.001.09"
_LONGEST_TEXT = 140


def pain_001(order: PaymentOrder, version: str = VERSION_3) -> bytes:
    """Return the file. The schema fixes the order of the elements."""
    document = Element("Document", xmlns=f"urn:iso:std:iso:20022:tech:xsd:{version}")
    body = _add(document, "CstmrCdtTrfInitn")
    header = _add(body, "GrpHdr")
    _add(header, "MsgId", order.reference)
    _add(header, "CreDtTm", order.written_at.isoformat(timespec="seconds"))
    if order.repeat:
        _add(header, "Authstn/Prtry", f"{order.repeat_mark} of {order.reference}: do not pay twice")
    _add_totals(header, order)
    _add(header, "InitgPty/Nm", order.payer)

    batch = _add(body, "PmtInf")
    _add(batch, "PmtInfId", order.reference)
    _add(batch, "PmtMtd", "TRF")
    _add_totals(batch, order)
    day = "ReqdExctnDt" if version == VERSION_3 else "ReqdExctnDt/Dt"
    _add(batch, day, order.value_date.isoformat())
    _add(batch, "Dbtr/Nm", order.payer)
    account = _add(batch, "DbtrAcct")
    _add(account, "Id/IBAN", compact(order.account.iban))
    _add(account, "Ccy", CURRENCY)
    _add_bank(batch, "DbtrAgt", order.account.bic or "", version)
    for payout in order.payouts:
        _add_transfer(batch, payout, order, version)
    indent(document)
    content: bytes = tostring(document, "UTF-8", xml_declaration=True)
    return content + b"\n"


def _add_transfer(batch: Element, payout: Payout, order: PaymentOrder, version: str) -> None:
    transfer, number = _add(batch, "CdtTrfTxInf"), payout.bank_account
    _add(transfer, "PmtId/EndToEndId", payout.reference)
    _add(transfer, "Amt/InstdAmt", plain(payout.amount, 2)).set("Ccy", CURRENCY)
    if payout.bank:
        _add_bank(transfer, "CdtrAgt", payout.bank, version)
    _add(transfer, "Cdtr/Nm", one_line(payout.name) or payout.reference)
    _add(transfer, "CdtrAcct/Id/Othr/Id" if number.isdigit() else "CdtrAcct/Id/IBAN", number)
    _add(transfer, "RmtInf/Ustrd", f"{payout.reference} {order.narrative}")


def _add_totals(parent: Element, order: PaymentOrder) -> None:
    _add(parent, "NbOfTxs", str(len(order.payouts)))
    _add(parent, "CtrlSum", plain(order.total, 2))


def _add_bank(parent: Element, name: str, code: str, version: str) -> None:
    bank = _add(parent, f"{name}/FinInstnId")
    if is_bic(code):
        _add(bank, "BIC" if version == VERSION_3 else "BICFI", compact(code))
    elif code:
        _add(bank, "ClrSysMmbId/MmbId", code)
    else:
        _add(bank, "Othr/Id", "NOTPROVIDED")


def _add(parent: Element, path: str, text: str = "") -> Element:
    for name in path.split("/"):
        parent = SubElement(parent, name)
    parent.text = one_line(text)[:_LONGEST_TEXT] or None
    return parent
