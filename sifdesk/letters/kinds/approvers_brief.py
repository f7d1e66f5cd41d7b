"""The approver's brief: what the Board should know before it signs a crop year.

The Approval step shows the same parts. The brief has no form for the Board to reword, so that an
approved one always prints with the same figures and statements.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from sifdesk.language import _, current, ngettext
from sifdesk.law.assessment import HEAD_NAMES
from sifdesk.law.checks.check import Weight, percent
from sifdesk.law.event_year import EventTest
from sifdesk.law.money.accounts import LEDGER_ACCOUNTS
from sifdesk.law.plantations import Head
from sifdesk.law.quantities import WHOLE, Cents, half_up
from sifdesk.law.records import CLASS_NAMES
from sifdesk.letters.document import (
    Bar,
    Bars,
    Block,
    Headline,
    Headlines,
    Letter,
    Line,
    Mark,
    PageBreak,
    Paragraph,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.office.crop_year.brief import Briefing
from sifdesk.office.crop_year.stored_brief import AccountLine, Brief, CheckLine

LONGEST_BAR = 12_000  # the bars of the event test end at 120%
_MOST_OPEN_CHECKS = 50


class Section(NamedTuple):
    """One list of the brief."""

    title: str
    table: Table
    note: str = ""  # below the table, or in its place if it has no lines


def approvers_brief(briefing: Briefing) -> Letter:
    """Compose the brief, in the current language. It is not entered in the register of letters."""
    brief, draft, head = briefing.brief, briefing.draft, briefing.letterhead
    reference = f"AB/{draft.crop_year}/{draft.number}"
    first_page: list[Block] = [
        Paragraph(" ".join(_standing(briefing))),
        headlines(brief, draft.crop_year),
        *_set_out(Section(_("Before you sign"), _pauses_table(brief))),
        *_set_out(change_split(brief, draft.crop_year)),
        *_set_out(funds(brief)),
        Subheading(_("Sugar accrued against insurable sugar")),
        _event_bars(brief),
    ]
    lists = [_checks(brief), *details(brief, draft.crop_year)]
    return Letter(
        kind="approvers-brief",
        account="",
        language=current().code,
        sender=head.office_name or _("Sugar Insurance Fund"),
        sender_address=head.office_address,
        addressee="",
        reference=reference,
        particulars=[],
        title=_("Brief for the approval of crop year {year}", year=draft.crop_year),
        blocks=[*first_page, PageBreak(), *(b for section in lists for b in _set_out(section))],
        signature=f"{_('Signed for the Board')}\n\n\n{'_' * 30}\n{head.signatory}",
        stamp="" if draft.approved else _("DRAFT"),
        is_draft=True,
        logo=head.logo,
    )


def headlines(brief: Brief, crop_year: int) -> Headlines:
    """Return the year's premiums and compensation, each beside last year's."""
    cards = []
    for head, name in HEAD_NAMES.items():
        total = brief.totals[head]
        notes = []
        if brief.last_year:
            last = brief.last_year[head]
            notes.append(_("{year}: {amount}", year=crop_year - 1, amount=_amount(last)))
            notes.append(_growth(last, total))
        cards.append(Headline(_(name), _amount(total), "\n".join(filter(None, notes))))
    return Headlines(cards)


def pauses(brief: Brief) -> list[str]:
    """Return all that should give the approver pause. If it is empty, the draft was found right."""
    found = [
        _(
            "This approval leaves the {fund} {amount} in deficit.",
            fund=_(LEDGER_ACCOUNTS[line.fund]),
            amount=_amount(-line.after),
        )
        for line in brief.funds
        if line.after < 0
    ]
    if count := sum(bool(check.reason) for check in brief.checks):
        found.append(
            ngettext(
                "{count} check was accepted with a reason, instead of being corrected.",
                "{count} checks were accepted with a reason, instead of being corrected.",
                count,
            )
        )
    if count := sum(check.weight == Weight.NOTE for check in brief.checks):
        found.append(
            ngettext(
                "The checks have {count} note for the Board.",
                "The checks have {count} notes for the Board.",
                count,
            )
        )
    if count := sum(not edit.confirmed_by for edit in brief.edits):
        found.append(
            ngettext(
                "There is {count} manual change that nobody has confirmed.",
                "There are {count} manual changes that nobody has confirmed.",
                count,
            )
        )
    return [*found, *map(current().say, brief.notes)]


def found_right() -> str:
    return _("The checks found nothing wrong, and no fund is left in deficit.")


def change_split(brief: Brief, crop_year: int) -> Section:
    """Return the change in the general premium and the compensation, split into its causes."""
    last = crop_year - 1
    title = _("What changed since {year}", year=last)
    heads = ("", _("General premium"), _("Compensation"))
    if not brief.splits:
        why = _("Crop year {year} is not approved, so there is nothing to compare with.", year=last)
        return Section(title, Table((50, 25, 25), (1, 2), heads, []), why)

    def year_line(year: int, totals: Sequence[Cents], style: Style) -> Line:
        amounts = (totals[Head.GENERAL_PREMIUM], totals[Head.COMPENSATION])
        return Line((_("Crop year {year}", year=year), *map(_amount, amounts)), style)

    causes = (_("Hectares"), _("Yield"), _("Sugar price"), _("Ranking"))
    lines = [
        year_line(last, brief.last_year, Style.PLAIN),
        *(
            Line((cause, *map(_signed, parts)))
            for cause, *parts in zip(causes, *brief.splits, strict=True)
        ),
        year_line(crop_year, brief.totals, Style.TOTAL),
    ]
    note = _(
        "For the premium, yield means the insurable sugar per hectare. For the compensation, it "
        "means the compensated shortfall per hectare."
    )
    return Section(title, Table((50, 25, 25), (1, 2), heads, lines), note)


def funds(brief: Brief) -> Section:
    """Return each fund before and after the approval."""
    exact = partial(_amount, cents=True)
    lines = [
        Line(
            (
                _(LEDGER_ACCOUNTS[fund]),
                exact(before),
                _signed(after - before, cents=True),
                exact(after),
            ),
            Style.TOTAL if after < 0 else Style.PLAIN,
        )
        for fund, before, after in brief.funds
    ]
    heads = ("", _("Before"), _("This approval"), _("After"))
    return Section(_("The funds"), Table((31, 23, 23, 23), (1, 2, 3), heads, lines))


def details(brief: Brief, crop_year: int) -> Iterator[Section]:
    """Yield the lists that follow the checks."""
    yield _edits(brief)
    if brief.in_force:
        yield _corrected_totals(brief)
        yield _inputs(brief)
    heads = (
        (_("In force"), _("Corrected")) if brief.in_force else (str(crop_year - 1), str(crop_year))
    )
    is_compared = bool(brief.in_force or brief.last_year)
    payments = _accounts(brief.payments, heads, is_compared=is_compared)
    note = _("Compensation and fire compensation, before anything is deducted.")
    yield Section(
        _("Largest payments"), payments, note if brief.payments else _("Nobody is compensated.")
    )
    if brief.movers:
        note = _("What each account receives, less its premiums and fees.")
        yield Section(_("Largest changes"), _accounts(brief.movers, heads, is_compared=True), note)
    if brief.sent_back:
        lines = [
            Line((f"{one.who}, {current().date(one.day)}", one.note)) for one in brief.sent_back
        ]
        yield Section(
            _("Drafts sent back"), Table((30, 70), (), (_("Who"), _("Note")), lines, small=True)
        )


def event_verdict(test: EventTest) -> str:
    if test.meets_test:
        return _("Meets the test; declared") if test.declared else _("Meets the test; NOT declared")
    return _("Fails the test, yet declared") if test.declared else _("Does not meet the test")


def area_and_class(test: EventTest) -> str:
    return f"{test.enlarged_area}, {_(CLASS_NAMES[test.insured_class])}"


def _standing(briefing: Briefing) -> Iterator[str]:
    draft = briefing.draft
    yield f"{draft.title}."
    yield ngettext("It covers {count} account.", "It covers {count} accounts.", briefing.accounts)
    if draft.approved:
        yield _("It was prepared by {who}.", who=draft.prepared.name)
    if briefing.is_stored:
        yield _("The seal {seal} covers this brief.", seal=briefing.seal)
    elif draft.approved:
        yield _("No brief was kept at the time, so this one was worked out from the records later.")


def _pauses_table(brief: Brief) -> Table:
    lines = [Line((text,)) for text in pauses(brief)]
    if count := sum(check.is_open for check in brief.checks):
        text = ngettext(
            "{count} open check blocks the approval.",
            "{count} open checks block the approval.",
            count,
        )
        lines.insert(0, Line((text,), Style.TOTAL))
    return Table((100,), (), (), lines or [Line((found_right(),))])


def _event_bars(brief: Brief) -> Bars:
    words, bars = current(), []
    for test in brief.event_tests:
        amiss = test.meets_test != test.declared
        tone = Tone.ALARM if amiss else Tone.WARNING if test.declared else Tone.PLAIN
        text = f"{words.quantity(percent(test.percentage))}   {event_verdict(test)}"
        bars.append(Bar(area_and_class(test), test.percentage, text, tone))
    line = _("{threshold} of insurable sugar", threshold=percent(brief.threshold))
    return Bars(bars, 0, LONGEST_BAR, (Mark(brief.threshold, line),))


def _checks(brief: Brief) -> Section:
    def line(check: CheckLine, answer: str) -> Line:
        stake = "" if check.stake is None else _amount(check.stake)
        return Line((current().say(check.text), stake, answer))

    still_open = [line(check, "") for check in brief.checks if check.is_open]
    groups = {
        _("Open checks"): still_open[:_MOST_OPEN_CHECKS],
        _("Accepted checks"): [
            line(check, f"{check.reason} ({check.accepted_by})")
            for check in brief.checks
            if check.reason
        ],
        _("Notes"): [line(c, "") for c in brief.checks if not (c.is_open or c.reason)],
    }
    lines = [
        one
        for title, group in groups.items()
        if group
        for one in (Line((title,), Style.GROUP), *group)
    ]
    heads = (_("What looks wrong"), _("At stake"), _("Accepted because"))
    note = _more(len(still_open) - _MOST_OPEN_CHECKS)
    return Section(
        _("Checks"),
        Table((56, 15, 29), (1,), heads, lines, small=True),
        note if lines else _("No check was raised, so none had to be accepted."),
    )


def _edits(brief: Brief) -> Section:
    words = current()
    lines = [
        Line(
            (
                f"{edit.who}, {words.date(edit.day)}, {words.say(edit.way)}",
                words.say(edit.what),
                words.say(edit.why) or _("No reason was given."),
                edit.confirmed_by,
            )
        )
        for edit in brief.edits
    ]
    heads = (_("Who"), _("What was changed"), _("Why"), _("Confirmed by"))
    table = Table((22, 41, 23, 14), (), heads, lines, small=True)
    return Section(_("Manual changes"), table, "" if lines else _("Nothing was changed by hand."))


def _corrected_totals(brief: Brief) -> Section:
    lines = [
        Line((_(name), *_before_and_after(brief.in_force[head], brief.totals[head])))
        for head, name in HEAD_NAMES.items()
    ]
    heads = ("", _("In force"), _("Corrected"), _("Difference"))
    return Section(
        _("Totals corrected"), Table((37, 21, 21, 21), (1, 2, 3), heads, lines, small=True)
    )


def _inputs(brief: Brief) -> Section:
    lines = [Line((current().say(text),)) for text in brief.inputs]
    table = Table((100,), (), (_("What was changed"),), lines, small=True)
    return Section(_("Inputs that changed"), table, _more(brief.inputs_changed - len(lines)))


def _accounts(
    accounts: Sequence[AccountLine], heads: tuple[str, str], *, is_compared: bool
) -> Table:
    names = (_("Account"), _("Name"))
    if not is_compared:
        lines = [Line((one.account, one.name, _amount(one.now, cents=True))) for one in accounts]
        return Table((12, 68, 20), (2,), (*names, heads[1]), lines, small=True)
    lines = [
        Line((one.account, one.name, *_before_and_after(one.before, one.now))) for one in accounts
    ]
    return Table(
        (12, 34, 18, 18, 18), (2, 3, 4), (*names, *heads, _("Difference")), lines, small=True
    )


def _set_out(section: Section) -> list[Block]:
    table = [section.table] if section.table.lines else []
    note: list[Block] = (
        [Table((100,), (), (), [Line((section.note,))], small=True)] if section.note else []
    )
    return [Subheading(section.title), *table, *note]


def _more(count: int) -> str:
    if count <= 0:
        return ""
    return ngettext("{count} more is not listed.", "{count} more are not listed.", count)


def _growth(before: Cents, after: Cents) -> str:
    if not before or before == after:
        return ""
    part = percent(half_up(abs(after - before) * WHOLE, before))
    return _("up {part}", part=part) if after > before else _("down {part}", part=part)


def _before_and_after(before: Cents, after: Cents) -> tuple[str, str, str]:
    exact = partial(_amount, cents=True)
    return exact(before), exact(after), _signed(after - before, cents=True)


def _amount(amount: Cents, *, cents: bool = False) -> str:
    return ("–" if amount < 0 else "") + current().rupees(abs(amount), always_cents=cents)


def _signed(amount: Cents, *, cents: bool = False) -> str:
    return ("+" if amount > 0 else "") + _amount(amount, cents=cents)
