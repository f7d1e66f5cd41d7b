"""Who may do what. A user may hold several roles."""

from enum import StrEnum, auto

from sifdesk.errors import Refused
from sifdesk.law.messages import N_


class Right(StrEnum):
    SEE_REGISTER = auto()
    SEE_AMOUNTS = auto()  # assessments, the ledger, bank details, tea policies
    KEEP_REGISTER = auto()
    ASSESS = auto()
    APPROVE = auto()  # also the Board's decisions, merges, and changes of bank account
    ISSUE_LETTERS = auto()
    REPORT_FIRES = auto()
    INSPECT = auto()
    EXCHANGE = auto()
    TAKE_RECEIPTS = auto()
    KEEP_LEDGER = auto()
    APPROVE_PAYMENTS = auto()
    KEEP_TEA = auto()
    SET_RATES = auto()
    SET_UP = auto()  # letterhead, wording, backups, stations, desks
    MANAGE_USERS = auto()
    AUDIT = auto()


ADMINISTRATOR = "administrator"
ROLES = {
    "clerk": N_("Clerk"),
    "inspector": N_("Inspector"),
    "supervisor": N_("Supervisor"),
    "accountant": N_("Accountant"),
    "auditor": N_("Auditor"),
    ADMINISTRATOR: N_("Administrator"),
}

_READER = {Right.SEE_REGISTER, Right.SEE_AMOUNTS}
_INSPECTOR = {Right.SEE_REGISTER, Right.REPORT_FIRES, Right.INSPECT, Right.EXCHANGE}
_CLERK = _READER | {
    Right.KEEP_REGISTER,
    Right.ASSESS,
    Right.ISSUE_LETTERS,
    Right.REPORT_FIRES,
    Right.EXCHANGE,
    Right.TAKE_RECEIPTS,
    Right.KEEP_TEA,
}
_ACCOUNTANT = _READER | {
    Right.ISSUE_LETTERS,
    Right.TAKE_RECEIPTS,
    Right.KEEP_LEDGER,
    Right.APPROVE_PAYMENTS,
}
_OVERSEER = {Right.APPROVE, Right.APPROVE_PAYMENTS, Right.SET_RATES, Right.AUDIT}
RIGHTS_OF = {
    "clerk": _CLERK,
    "inspector": _INSPECTOR,
    "supervisor": _CLERK | _INSPECTOR | _OVERSEER,
    "accountant": _ACCOUNTANT,
    "auditor": _READER | {Right.AUDIT},
    ADMINISTRATOR: _READER
    | {Right.SET_RATES, Right.SET_UP, Right.MANAGE_USERS, Right.AUDIT, Right.EXCHANGE},
}


class NotPermitted(Refused):
    pass
