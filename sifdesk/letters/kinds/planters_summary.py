"""A planter's page on one sheet, to hand over the counter. It is not entered as a letter."""

from collections.abc import Sequence
from textwrap import shorten

from sifdesk.language import Language, language
from sifdesk.law.messages import N_, message, plural_message
from sifdesk.law.plantations import Head
from sifdesk.letters.document import (
    Block,
    Headline,
    Headlines,
    Letter,
    Line,
    Paragraph,
    Style,
    Subheading,
    Table,
    Tone,
)
from sifdesk.letters.kinds.registration import addressee
from sifdesk.letters.templates import name_of_kind
from sifdesk.office.assessment.stored import Draft
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.counter.explanations import Explanation, explain_amounts
from sifdesk.office.counter.standing import standing_of
from sifdesk.office.counter.timeline import Event, timeline_of
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.insured_summary import summarise_insured
from sifdesk.store.tables.books import Registration
from sifdesk.store.tables.letters import IssuedLetter
from sifdesk.store.tables.notes import Note

_MOST_HOLDINGS, _MOST_EVENTS = 8, 12


def planters_summary(office: Office, account: str, explained: Draft | None = None) -> Letter:
    """Compose the summary in the planter's language, with the reasons for one year's amounts.

    Clerks' notes are left out, and so are as many of the older events as would not fit the page.
    """
    from sifdesk.letters.pdf.operators import Drawing  # only printing needs ReportLab

    office.require(Right.ISSUE_LETTERS)
    summary, head = summarise_insured(office, account), letterhead(office)
    to = addressee(summary.insured)
    words = language(to.language)
    answers = [
        Headline(
            words.text(one.label),
            words.say(one.figure),
            " ".join(map(words.say, one.notes)),
            Tone(one.mood),
        )
        for one in standing_of(office, summary).answers
    ]
    title = message(
        "{name}, account {account}, on {day}",
        name=shorten(to.name, 70, placeholder="…"),
        account=account,
        day=words.date(today()),
    )
    blocks: list[Block] = [Headlines(answers)]
    blocks += _why(explain_amounts(office, explained, account), words) if explained else ()
    blocks += _land(summary.holdings, words)
    events = [one for one in timeline_of(office, account) if not isinstance(one.record, Note)]
    for most in range(_MOST_EVENTS, -1, -1):
        letter = Letter(
            kind="planters-summary",
            account=account,
            language=words.code,
            sender=head.office_name or words.text(N_("Sugar Insurance Fund")),
            sender_address=head.office_address,
            addressee="",
            reference=account,
            particulars=[],
            title=words.say(title),
            blocks=[*blocks, *_events(events[:most], words)],
            signature="",
            stamp=words.text(N_("DRAFT")) if explained and not explained.approved else "",
            is_draft=True,
            logo=head.logo,
        )
        if len(Drawing([letter]).pages) == 1:
            break
    return letter


def _why(found: Explanation, words: Language) -> list[Block]:
    title = message("Why these amounts in crop year {year}?", year=found.draft.crop_year)
    said = (found.sentences(head) for head in (Head.GENERAL_PREMIUM, Head.COMPENSATION))
    return [Subheading(words.say(title)), *(Paragraph(" ".join(map(words.say, x))) for x in said)]


def _land(holdings: Sequence[Registration], words: Language) -> list[Block]:
    def line(name: str, place: str, land: Sequence[Registration], style: Style) -> Line:
        under_cane = in_both(sum(one.area_under_cane for one in land), words)
        to_harvest = in_both(sum(one.area_to_harvest for one in land), words)
        return Line((name, shorten(place, 30, placeholder="…"), under_cane, to_harvest), style)

    if not holdings:
        return []
    if len(holdings) > _MOST_HOLDINGS:
        count = plural_message("{count} holding", "{count} holdings", len(holdings))
        lines = [line(words.say(count), "", holdings, Style.PLAIN)]
    else:
        lines = [line(x.holding, x.locality or x.factory_area, [x], Style.PLAIN) for x in holdings]
    heads = (N_("Holding"), N_("Locality"), N_("Under cane"), N_("To be harvested"))
    title = message("Your land in crop year {year}", year=holdings[0].crop_year)
    table = Table((18, 24, 29, 29), (2, 3), tuple(map(words.text, heads)), lines, small=True)
    return [Subheading(words.say(title)), table]


def _events(events: Sequence[Event], words: Language) -> list[Block]:
    def text(event: Event) -> str:
        if isinstance(event.record, IssuedLetter):
            return name_of_kind(event.record.kind, words.code)
        return words.say(event.text)

    lines = [Line((f"{x.day:%d/%m/%Y}", words.text(x.title), text(x))) for x in events]
    table = Table((13, 20, 67), (), (), lines, small=True)
    return [Subheading(words.text(N_("Latest events"))), table] if events else []
