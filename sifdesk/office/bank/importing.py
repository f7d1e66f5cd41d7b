"""Stores bank statements, and takes back the latest import."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, ngettext
from sifdesk.office.bank import statement_files as files
from sifdesk.office.bank.coverage import Coverage
from sifdesk.office.bank.settling import match_what_is_sure, undo_matches
from sifdesk.office.bank.statement_files import FileLine, Statement, StatementReading, lines_waiting
from sifdesk.office.books.change_set import Plan, Total
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem, require_text
from sifdesk.office.imports.original_files import keep_files
from sifdesk.office.money.board_accounts import board_account, board_accounts
from sifdesk.store.journal import Change
from sifdesk.store.records import read, read_as
from sifdesk.store.tables.bank import (
    BankLine,
    BankStatement,
    LineState,
    bank_lines,
    bank_statements,
)
from sifdesk.store.tables.paying import BoardAccount

_L, _S = bank_lines.c, bank_statements.c


class Imported(NamedTuple):
    added: int
    repeated: int
    matched: int
    waiting: int  # of all the account's lines

    def __str__(self) -> str:
        texts = (
            ngettext("{count} new line.", "{count} new lines.", self.added),
            self.repeated
            and ngettext(
                "{count} line was imported before.",
                "{count} lines were imported before.",
                self.repeated,
            ),
            ngettext("{count} line was matched.", "{count} lines were matched.", self.matched),
            lines_waiting(self.waiting),
        )
        return " ".join(text for text in texts if text)


@dataclass
class _Fitted:
    """What some statements would add to an account."""

    statements: list[BankStatement] = field(default_factory=list)
    lines: list[BankLine] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def preview_statements(office: Office, reading: StatementReading, name: str) -> Plan:
    """Return what stops the statements from being imported into an account, and their totals."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        fitted = _fit(connection, reading, board_account(connection, name))
    title, count = _(files.STATEMENT.title), len(reading.lines)
    totals = [
        Total(title, None, count),
        Total(title, files.CREDIT, reading.money_in),
        Total(title, files.DEBIT, reading.money_out),
    ]
    plan = Plan([], fitted.problems, list(reading.notices), [], totals, list(reading.warnings))
    if not fitted.problems and (repeated := count - len(fitted.lines)):
        plan.warn(
            ngettext(
                "{count} line was imported before.", "{count} lines were imported before.", repeated
            )
        )
    return plan


def import_statements(office: Office, reading: StatementReading, name: str) -> Imported:
    """Store the lines that are new, keep the files, and match what leaves no doubt."""
    with office.changing(Right.KEEP_LEDGER, "import a bank statement", name) as change:
        account = board_account(change.connection, name)
        fitted = _fit(change.connection, reading, account)
        if fitted.problems:
            raise BadRows(fitted.problems)
        if fitted.statements:
            change.add(*fitted.statements)
            keep_files(change, replace(reading, originals=reading.originals | reading.bank_files))
        matched = match_what_is_sure(change, fitted.lines)
        _set_opening_line(change, account.name)
        query = select(func.count()).where(_L.board_account == account.name, _L.match.is_(None))
        added, waiting = len(fitted.lines), change.connection.scalar(query) or 0
    return Imported(added, len(reading.lines) - added, matched, waiting)


def statements_of(connection: Connection, name: str) -> list[BankStatement]:
    return read(connection, BankStatement, _S.board_account == name)


def withdraw_latest(office: Office, name: str, reason: str) -> None:
    """Take back an account's latest import, with the matches of its lines."""
    with office.changing(Right.KEEP_LEDGER, "take back a bank statement", reason) as change:
        connection, reason = change.connection, require_text("reason", reason)
        stored = statements_of(connection, name)
        if not stored:
            raise Refused(_("No statement of this account has been imported."))
        latest = [one for one in stored if one.entry == stored[-1].entry]
        own = (_L.board_account == name, _L.statement >= latest[0].number)
        lines = read(connection, BankLine, *own)
        undo_matches(change, {line.match for line in lines if line.match}, reason)
        change.delete(*lines, *latest)
        _set_opening_line(change, name)


def _fit(connection: Connection, reading: StatementReading, account: BoardAccount) -> _Fitted:
    fitted = _Fitted(problems=[*reading.in_own_words(reading.problems), *reading.faults])
    fitted.problems += dict.fromkeys(_of_other_accounts(connection, reading, account))
    if fitted.problems:
        return fitted
    query = select(*_L["day", "amount", "reference", "details"])
    query = query.where(_L.board_account == account.name, _L.statement != 0).order_by(_L.number)
    coverage = Coverage(
        statements_of(connection, account.name), read_as(connection, FileLine, query)
    )
    number = connection.scalar(select(func.max(_S.number))) or 0
    line_number = connection.scalar(select(func.max(_L.number))) or 0
    for statement, first, last in _in_order(reading.statements, coverage.first_day):
        before = (coverage.first_day, coverage.last_day, coverage.opening)
        try:
            new = coverage.add(statement, first, last)
        except Refused as refusal:
            fitted.problems.append(Problem(statement.file, None, "", None, str(refusal)))
            break
        if not new and before == (coverage.first_day, coverage.last_day, coverage.opening):
            continue
        number += 1
        fitted.statements.append(
            BankStatement(
                number=number,
                board_account=account.name,
                file=statement.file,
                first_day=first,
                last_day=last,
                sequence=statement.sequence,
                opening_balance=coverage.opening,
            )
        )
        fitted.lines += [
            _stored(line, at, account.name, number) for at, line in enumerate(new, line_number + 1)
        ]
        line_number += len(new)
    return fitted


def _stored(line: FileLine, number: int, name: str, statement: int) -> BankLine:
    return BankLine(
        number=number,
        board_account=name,
        statement=statement,
        day=line.day,
        amount=line.amount,
        reference=line.reference,
        details=line.details,
        state=LineState.OPEN,
        match=None,
    )


def _in_order(statements: list[Statement], start: date) -> list[tuple[Statement, date, date]]:
    """Return the statements with their days, working outwards from those that are stored."""
    dated = [(one, one.first_day, one.last_day) for one in statements]
    known = [(one, first, last) for one, first, last in dated if first and last]
    known.sort(key=lambda one: one[1])
    earlier = [one for one in known if one[2] < start != date.max]
    return [*known[len(earlier) :], *reversed(known[: len(earlier)])]


def _of_other_accounts(
    connection: Connection, reading: StatementReading, account: BoardAccount
) -> Iterator[Problem]:
    for statement in reading.statements:
        if statement.account and not _is_number_of(statement.account, account):
            known = (
                x.name for x in board_accounts(connection) if _is_number_of(statement.account, x)
            )
            why = _(
                "This statement is of the account {found}, but {name} is {iban}.",
                found=next(known, statement.account),
                name=account.name,
                iban=account.iban,
            )
            yield Problem(statement.file, None, "", None, why)


def _is_number_of(written: str, account: BoardAccount) -> bool:
    """Tell whether a statement names this account, by its IBAN or by the number within it."""
    iban, written = (re.sub(r"[\s.-]", "", text).upper() for text in (account.iban, written))
    parts = (part.removesuffix(files.RUPEES).lstrip("0") for part in written.split("/"))
    return iban in written or any(len(part) > 3 and part in iban for part in parts)


def _set_opening_line(change: Change, name: str) -> None:
    """Keep one line for the balance that an account started with, so that it is matched too."""
    connection = change.connection
    stored = statements_of(connection, name)
    old = read(connection, BankLine, _L.board_account == name, _L.statement == 0)
    wanted = None
    if stored and (amount := stored[-1].opening_balance):
        day = max(min(one.first_day for one in stored), date(1, 1, 2)) - timedelta(1)
        number = (connection.scalar(select(func.max(_L.number))) or 0) + 1
        wanted = _stored(FileLine(day, amount, "", ""), number, name, 0)
    if old and wanted and old[0].amount == wanted.amount:
        change.save(replace(old[0], day=wanted.day))
        return
    if old and old[0].match:
        undo_matches(change, [old[0].match], _("The opening balance has changed."))
    change.delete(*old)
    change.add(*filter(None, [wanted]))
