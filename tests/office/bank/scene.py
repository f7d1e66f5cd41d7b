"""An approved run of direct payments, and statements of it in each format."""

from datetime import timedelta
from decimal import Decimal
from xml.sax.saxutils import escape

from sifdesk.office.bank.importing import import_statements
from sifdesk.office.core.clock import today
from sifdesk.office.money.payouts import payouts_of
from sifdesk.sheets.read.bank.statements import read_statements
from tests.helpers import enter
from tests.office.money.scene import approved, pay

IBAN, OTHER_IBAN = "MU17BOMM0101101030300200000MUR", "MU43BOMM0101123456789101000MUR"


def ago(days):
    return today() - timedelta(days)


def with_accounts(office):
    enter(office, board_accounts=f"name,iban\nMain,{IBAN}\nSecond,{OTHER_IBAN}")
    return office


def paid_run(office):
    """Return the direct payments of a run that was approved today, and the Syndicate's sum."""
    rows = [
        "0000200,Domaine,planter,direct,000200200200",
        "0000301,Marie,planter,direct,000301301301",
        "0000302,Anil,planter,direct,000302302302",
    ]
    enter(office, insureds="account,name,kind,paid_through,bank_account\n" + "\n".join(rows))
    number = pay(approved(office))
    with_accounts(office)
    with office.reading() as connection:
        payouts = payouts_of(connection, number)
    return [x for x in payouts if x.is_direct], sum(x.amount for x in payouts if not x.is_direct)


def rupees(cents):
    return f"{Decimal(cents) / 100:.2f}"


def camt(lines, opening=0, closing=None, currency="MUR", iban=IBAN, number=1):
    """Each line is its day, its cents, its reference and its description."""

    def amount(cents):
        side = "DBIT" if cents < 0 else "CRDT"
        return f'<Amt Ccy="{currency}">{rupees(abs(cents))}</Amt><CdtDbtInd>{side}</CdtDbtInd>'

    closing = opening + sum(line[1] for line in lines) if closing is None else closing
    balances = "".join(
        f"<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp>{amount(cents)}"
        f"<Dt><Dt>{day}</Dt></Dt></Bal>"
        for code, cents, day in (("OPBD", opening, lines[0][0]), ("CLBD", closing, lines[-1][0]))
    )
    entries = "".join(
        f"<Ntry>{amount(cents)}<Sts>BOOK</Sts><BookgDt><Dt>{day}</Dt></BookgDt><NtryDtls><TxDtls>"
        f"<Refs><EndToEndId>{reference or 'NOTPROVIDED'}</EndToEndId></Refs>"
        f"<RmtInf><Ustrd>{escape(text)}</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>\n"
        for day, cents, reference, text in lines
    )
    return (
        '<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt><Stmt>'
        f"<ElctrncSeqNb>{number}</ElctrncSeqNb><Acct><Id><IBAN>{iban}</IBAN></Id></Acct>"
        f"{balances}{entries}</Stmt></BkToCstmrStmt></Document>"
    )


def mt940(lines, opening=0):
    def amount(cents, between=""):
        return ("D" if cents < 0 else "C") + between + rupees(abs(cents)).replace(".", ",")

    fields = [
        ":20:S",
        f":25:{IBAN}",
        ":28C:1/1",
        f":60F:{amount(opening, f'{lines[0][0]:%y%m%d}MUR')}",
    ]
    for day, cents, reference, text in lines:
        fields += [f":61:{day:%y%m%d}{amount(cents)}NTRF{reference or 'NONREF'}//B1", f":86:{text}"]
    closing = opening + sum(line[1] for line in lines)
    return "\r\n".join([*fields, f":62F:{amount(closing, f'{lines[-1][0]:%y%m%d}MUR')}", "-"])


def sheet(lines, opening=0):
    rows, balance = ["Date,Reference,Description,Amount,Balance"], opening
    for day, cents, reference, text in lines:
        balance += cents
        rows.append(f"{day},{reference},{text},{rupees(cents)},{rupees(balance)}")
    return "\n".join(rows)


def reading_of(folder, text, name="statement.txt"):
    (folder / name).write_bytes(text.encode())
    return read_statements([folder / name])


def take(office, folder, text, account="Main"):
    return import_statements(office, reading_of(folder, text), account)
