"""Reads all that paying through the bank relies on, for the screen that keeps it."""

from typing import NamedTuple

from sqlalchemy import select

from sifdesk.law.quantities import Cents
from sifdesk.office.books.identifiers import bank_in
from sifdesk.office.core.office import Office
from sifdesk.office.money.bank_layouts import Layout, saved_layouts
from sifdesk.office.money.board_accounts import UNNAMED, bank_balances, board_accounts
from sifdesk.store import tables
from sifdesk.store.rows import fetch
from sifdesk.store.tables.paying import BoardAccount


class AccountBalance(NamedTuple):
    account: BoardAccount
    balance: Cents


class PayeeAccount(NamedTuple):
    """The bank account of an insured or an heir."""

    bank: str  # empty if it is not known
    name: str
    bank_account: str
    account: str  # the insured's


class BankDetails(NamedTuple):
    accounts: list[AccountBalance]
    unnamed: Cents
    payees: list[PayeeAccount]  # those with no bank come first
    layouts: list[Layout]


def bank_details(office: Office) -> BankDetails:
    layouts, payees = saved_layouts(office), []
    with office.reading() as connection:
        balances = bank_balances(connection)
        own = [AccountBalance(one, balances.get(one.name, 0)) for one in board_accounts(connection)]
        for people in (tables.insureds.c, tables.succession.heirs.c):
            query = select(*people["bank", "name", "bank_account", "account"])
            for bank, name, number, account in fetch(
                connection, query.where(people.bank_account != "")
            ):
                payees.append(PayeeAccount(bank or bank_in(number), name, number, account))
    payees.sort(key=lambda one: (bool(one.bank), one.name))
    return BankDetails(own, balances.get(UNNAMED, 0), payees, layouts)
