"""The financial statements as a document, for the whole and then for each fund."""

from collections.abc import Iterator

from sifdesk.language import _, current
from sifdesk.law.money.accounts import FUNDS
from sifdesk.letters.document import (
    Block,
    Headline,
    Headlines,
    Letter,
    Line,
    PageBreak,
    Paragraph,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.office.accounts.schedules import Schedule, schedules
from sifdesk.office.accounts.statements import (
    FUND_NAMES,
    TITLES,
    WHOLE_FUND,
    Accounts,
    Figure,
    Statement,
    column_titles,
    in_brackets,
    notes,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.settings import letterhead


def financial_statements(office: Office, accounts: Accounts) -> Letter:
    """Compose the statements. They are stamped as a draft until their period is closed."""
    head, period = letterhead(office), accounts.period
    in_use = [fund for fund in FUNDS if accounts.is_in_use(fund)]
    blocks: list[Block] = [
        Paragraph(f"{period.title}. {accounts.standing}"),
        headlines(accounts, WHOLE_FUND),
        *_by_fund(accounts),
        Subheading(_("Notes")),
        Table((4, 96), (), (), [Line((f"{n}.", x)) for n, x in enumerate(notes(), 1)], small=True),
    ]
    for fund in (WHOLE_FUND, *in_use):
        for statement in Statement:
            if statement in (Statement.INCOME, Statement.FUNDS):
                blocks.append(PageBreak())
            blocks += _statement(accounts, statement, fund)
    blocks.append(PageBreak())
    for schedule in schedules(office, period.last):
        blocks += [Subheading(schedule.title), _table_of(schedule)]
    return Letter(
        kind="financial-statements",
        account="",
        language=current().code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=f"FS/{period.last}",
        particulars=[],
        title=_("Financial statements"),
        blocks=blocks,
        signature=f"{_('Signed for the Board')}\n\n\n{'_' * 30}\n{head.signatory}",
        stamp="" if accounts.is_closed else _("DRAFT"),
        is_draft=True,
        logo=head.logo,
    )


def headlines(accounts: Accounts, fund: str) -> Headlines:
    """Return the surplus, the funds and the bank balance, each beside the year before."""
    return Headlines(
        [
            Headline(
                row.label,
                f"Rs\N{NO-BREAK SPACE}{in_brackets(now or 0)}",
                _("The year before: {amount}", amount=in_brackets(before or 0)),
                Tone.ALARM if (now or 0) < 0 else Tone.PLAIN,
            )
            for row, now, before in accounts.headlines(fund)
        ]
    )


def _by_fund(accounts: Accounts) -> Iterator[Block]:
    start, _brought_in, surplus, *_transfers, end = accounts.rows[Statement.FUNDS]
    lines = []
    for fund in (*FUNDS, WHOLE_FUND):
        first, result, last = (accounts.amount(row.terms, fund) for row in (start, surplus, end))
        amounts = map(in_brackets, (first, result, last - first - result, last))
        style = Style.TOTAL if fund == WHOLE_FUND else Style.PLAIN
        lines.append(Line((_(FUND_NAMES[fund]), *amounts), style))
    heads = (_("Fund"), start.label, surplus.label, _("Transfers and opening balances"), end.label)
    yield Subheading(_("The funds at a glance"))
    yield Table((28, 18, 18, 18, 18), (1, 2, 3, 4), heads, lines, small=True)


def _statement(accounts: Accounts, statement: Statement, fund: str) -> Iterator[Block]:
    period = accounts.period
    as_at = _("As at {day}", day=current().date(period.last))
    heads = (as_at if statement == Statement.POSITION else period.title, *column_titles(period))
    lines = list(map(_line, accounts.figures(statement, fund)))
    yield Subheading(f"{_(FUND_NAMES[fund])} – {_(TITLES[statement])}")
    yield Table((56, 22, 22), (1, 2), heads, lines, small=True)


def _line(figure: Figure) -> Line:
    row, now, before = figure
    if now is None or before is None:
        return Line((row.label,), Style.GROUP)
    cells = (row.label, in_brackets(now), in_brackets(before))
    return Line(cells, Style.TOTAL if row.is_total else Style.PLAIN)


def _table_of(schedule: Schedule) -> Table:
    lines = [
        Line(
            tuple(cell if isinstance(cell, str) else in_brackets(cell) for cell in row),
            Style.TOTAL if row is schedule.rows[-1] else Style.PLAIN,
        )
        for row in schedule.rows
    ]
    figures = tuple(range(len(schedule.heads))[-schedule.amounts :])
    return Table(schedule.widths, figures, schedule.heads, lines, small=True)
