"""The form fields that several pages of Money ask for."""

from dataclasses import replace

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.office.core.columns import (
    date_column,
    number_column,
    optional,
    text_column,
    year_column,
)
from sifdesk.office.money.collections import ACCOUNT

MOST_CENTS = 10**14  # a fund's amounts can pass the usual limit of a field
AMOUNT = number_column("amount", N_("Amount"), Measure.RUPEES, highest=MOST_CENTS)
DAY = date_column("day", N_("Date"))
YEAR = year_column("crop_year", N_("Crop year"))
ONLY_INSURED = optional(replace(ACCOUNT, label=N_("Only this insured")))
REASON = text_column("reason", N_("Reason"))
