"""The five holdings with bank accounts, and a reader of pain.001 that shares no code with ours."""

from xml.etree import ElementTree

from sifdesk.office.core.clock import today
from sifdesk.office.core.rights import Right
from sifdesk.office.money.confirmations import confirm_each
from sifdesk.office.money.payouts import payouts_of
from sifdesk.store.tables.paying import BankConfirmation
from tests.helpers import enter
from tests.office.money.scene import ANIL, IQBAL, approved, rs

IBAN, OTHER_IBAN = "MU17BOMM0101101030300200000MUR", "GB82WEST12345698765432"
PAYEES_IBAN = "MU17 BOMM 0101 1010 3030 0200 000M UR"


def banked(office):
    """Anil is paid to a local account, and Iqbal to an IBAN."""
    enter(
        office,
        board_accounts=f"name,iban,bic\nMain,{IBAN},BOMMMUPL\nSecond,{OTHER_IBAN},\n",
        insureds="account,bank_account,paid_through\n"
        f"{ANIL},000123456789,direct\n{IQBAL},{PAYEES_IBAN},direct\n",
    )
    return approved(office)


def confirm_payouts(office, number, payouts=None):
    """As a statement would, for these sums of a run or for all of them."""
    with office.changing(Right.KEEP_LEDGER, "statement") as change:
        line = {"run": number, "day": today(), "statement_line": "a line"}
        payouts = [
            x for x in payouts or payouts_of(change.connection, number) if not x.confirmed_on
        ]
        seen = [BankConfirmation(account=x.account, heir=x.heir, **line) for x in payouts]
        confirm_each(change, number, seen)


def element(parent, path):
    return parent.find("/".join(f"{{*}}{name}" for name in path.split("/")))


def transfers_in(path):
    """The name, account and amount under each reference, once the totals are found right."""
    body = element(ElementTree.parse(path).getroot(), "CstmrCdtTrfInitn")
    found = {
        element(one, "PmtId/EndToEndId").text: (
            element(one, "Cdtr/Nm").text,
            "".join(element(one, "CdtrAcct").itertext()).strip(),
            rs(element(one, "Amt/InstdAmt").text),
        )
        for one in body.iterfind(".//{*}CdtTrfTxInf")
    }
    for part in ("GrpHdr", "PmtInf"):
        assert int(element(body, f"{part}/NbOfTxs").text) == len(found)
        assert rs(element(body, f"{part}/CtrlSum").text) == sum(x[2] for x in found.values())
    return found
