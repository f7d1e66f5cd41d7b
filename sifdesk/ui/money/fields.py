"""The form fields that several pages of Money ask for."""

from dataclasses import replace

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.core.columns import (
    Column,
    choice_column,
    date_column,
    number_column,
    optional,
    text_column,
    year_column,
)
from sifdesk.office.core.office import Office
from sifdesk.office.money.board_accounts import account_names
from sifdesk.office.money.collections import ACCOUNT

MOST_CENTS = 10**14  # a fund's amounts can pass the usual limit of a field
AMOUNT = number_column("amount", N_("Amount"), Measure.RUPEES, highest=MOST_CENTS)
DAY = date_column("day", N_("Date"))
YEAR = year_column("crop_year", N_("Crop year"))
ONLY_INSURED = optional(replace(ACCOUNT, label=N_("Only this insured")))
REASON = text_column("reason", N_("Reason"))


def board_account(office: Office) -> list[Column]:
    """Return the field that chooses a bank account of the Board, or none if it has none."""
    names = {name: name for name in account_names(office)}
    column = choice_column("board_account", N_("The Board's account"), names, own_choices=True)
    return [column] if names else []
