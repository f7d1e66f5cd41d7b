"""Imports bank statements after a preview, and takes the latest import back."""

from collections.abc import Sequence
from functools import partial

from sifdesk.language import _, ngettext
from sifdesk.law.messages import N_
from sifdesk.office.bank import importing
from sifdesk.office.bank.statement_files import STATEMENT, StatementReading
from sifdesk.office.books.change_set import Plan
from sifdesk.office.books.incoming import ParsedImport
from sifdesk.office.core.columns import Column, choice_column
from sifdesk.office.money.balances import rs
from sifdesk.office.money.board_accounts import account_names
from sifdesk.sheets.formats import open_file
from sifdesk.sheets.read.bank.statements import SUFFIXES, read_statements
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.ask import ask
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.money import fields
from sifdesk.ui.reading.import_dialog import ImportDialog
from sifdesk.ui.reading.review import FileKind


def import_statement(context: AppContext, name: str | None = None) -> None:
    """Ask which account it is, unless it is given or the only one, and then for the files."""

    def choose(names: list[str]) -> None:
        if name:
            _preview(context, name)
        elif len(names) > 1:
            title, verb = _(STATEMENT.title), _("Choose the file…")
            form = ask(context, title, [_account(names)], lambda name: name, verb=verb)
            form.saved.connect(partial(_preview, context))
        elif names:
            _preview(context, names[0])
        else:
            context.tell(_("Add the Board's bank account under Paying first."))

    context.load(context.window, partial(account_names, context.office), choose, "bank accounts")


def take_back_import(context: AppContext, names: Sequence[str]) -> None:
    if not names:
        context.tell(_("No bank statement has been imported."))
        return
    ask(
        context,
        _(STATEMENT.title),
        [_account(names), fields.REASON],
        partial(importing.withdraw_latest, context.office),
        {"name": names[0]} if len(names) == 1 else None,
        intro=_("The lines of this account's latest import are removed, with their matches."),
        verb=_("Take back"),
    )


def _account(names: Sequence[str]) -> Column:
    return choice_column("name", N_("Bank account"), {x: x for x in names}, own_choices=True)


def _preview(context: AppContext, name: str) -> None:
    office, title = context.office, _("Statement of {name}", name=name)
    patterns = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, *open_file.SUFFIXES))
    kinds = f"{_(STATEMENT.title)} ({patterns});;{_('All files')} (*)"
    if paths := file_dialogs.files_to_open(context.window, title, kinds):
        kind = FileKind(
            [STATEMENT],
            read_statements,
            lambda reading, progress: importing.preview_statements(office, _own(reading), name),
            _headline,
        )
        store = partial(importing.import_statements, office, name=name)
        dialog = ImportDialog(context, title, kind, paths, store)
        dialog.saved.connect(lambda done: context.tell(str(done)))
        dialog.open()


def _own(reading: ParsedImport) -> StatementReading:
    assert isinstance(reading, StatementReading)
    return reading


def _headline(reading: ParsedImport, plan: Plan) -> str:
    own = _own(reading)
    return ngettext(
        "There is {count} line, with {money_in} in and {money_out} out.",
        "There are {count} lines, with {money_in} in and {money_out} out.",
        len(own.lines),
        money_in=rs(own.money_in),
        money_out=rs(own.money_out),
    )
