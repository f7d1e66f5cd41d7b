"""Letters about a year's registration: form, reminder, acknowledgement, card and late fee."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

from sifdesk.errors import Progress, no_progress
from sifdesk.language import Language, _, language
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.letters.compose import Addressee, compose, working_blocks
from sifdesk.letters.document import Block, Letter, Line, Pictures, Style, Table
from sifdesk.letters.issue import LetterRun
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import letterhead
from sifdesk.office.register.arpents import in_both
from sifdesk.office.register.renewals import Renewal
from sifdesk.store.tables.books import Insured, Registration
from sifdesk.store.tables.choices import CATEGORIES, KINDS

RENEWAL_FORM, REMINDER = "renewal-form", "renewal-reminder"
ACKNOWLEDGEMENT, CARD, LATE_FEE = "registration-acknowledgement", "planters-card", "late-fee-notice"
TITLES = {
    ACKNOWLEDGEMENT: N_("Acknowledgement of registration"),
    CARD: N_("Planter's card"),
    LATE_FEE: N_("Notice of late fee"),
    RENEWAL_FORM: N_("Renewal form"),
    REMINDER: N_("Reminder to register"),
}
_CODES = {RENEWAL_FORM: "RF", REMINDER: "RR", ACKNOWLEDGEMENT: "RA", CARD: "PC", LATE_FEE: "LF"}
_EMPTY_ROWS = 2
_BOX = "\n" + "…" * 8  # a line above the dots, to write on
_FEW_HOLDINGS = 12  # more are set in small type


def is_due(kind: str, renewal: Renewal) -> bool:
    """Tell whether this kind of letter has anything to say about the renewal."""
    if kind in (RENEWAL_FORM, REMINDER):
        return bool(renewal.due)
    return bool(renewal.fee() if kind == LATE_FEE else renewal.registered)


def registration_letters(office: Office, kind: str, renewals: Sequence[Renewal]) -> list[Letter]:
    """Compose one letter of this kind for each renewal."""
    return list(_letters(office, kind, renewals, no_progress))


def registration_run(
    office: Office, kind: str, renewals: Sequence[Renewal], progress: Progress
) -> LetterRun:
    """Compose a batch of letters of this kind, sorted for posting."""
    run = LetterRun(office, _letters(office, kind, renewals, progress))
    run.sort_for_posting()
    return run


def _letters(
    office: Office, kind: str, renewals: Sequence[Renewal], progress: Progress
) -> Iterator[Letter]:
    office.require(Right.ISSUE_LETTERS)
    head, today = letterhead(office), clock.today()
    for done, renewal in enumerate(renewals):
        progress(_("Composing letters"), done, len(renewals))
        to = addressee(renewal.insured)
        reference = f"{_CODES[kind]}/{renewal.crop_year}/{to.account}"
        fields, body = _content(kind, renewal, today, language(to.language))
        if kind == CARD:
            body.insert(0, _card_picture(renewal, head.office_name, language(to.language)))
        letter = compose(kind, head, to, reference, today, fields, body)
        yield _with_barcode(letter) if kind == CARD else letter


def addressee(insured: Insured) -> Addressee:
    """Address an insured, together with anybody who holds the land jointly (s40(5), (6))."""
    names = " & ".join(filter(None, (insured.name, insured.joint_names)))
    return Addressee.of(insured)._replace(name=names)


def particulars(words: Language, *rows: tuple[str, str | None]) -> Table:
    """Make a table of labels and values, leaving out those that have no value."""
    lines = [Line((words.text(name), value)) for name, value in rows if value]
    return Table((36, 64), (), (), lines)


def _content(
    kind: str, renewal: Renewal, today: date, words: Language
) -> tuple[dict[str, object], list[Block]]:
    """Return the fields of the letter's form, and the blocks of its body."""
    last_day, rates = renewal.limits.for_registration(), renewal.limits.rates
    # A reminder says what it would cost to come late.
    fee = renewal.fee_with(renewal.due if kind == REMINDER else (), last_day + timedelta(days=1))
    fields = {
        "crop_year": renewal.crop_year,
        "last_day": words.date(last_day),
        "is_late": today > last_day,
        "fee": words.rupees(rates.late_fee.value),
        "surcharge": words.rupees(rates.late_surcharge.value),
        "has_late_fee": bool(fee),
        "total": words.rupees(fee.value) if fee else "",
        "total_in_words": rupees_in_words(fee.value, words) if fee else "",
        "notice_days": rates.fire_notice_days.value,
    }
    if kind == RENEWAL_FORM:
        return fields, [_table_to_fill_in(renewal.due, words)]
    if kind == REMINDER:
        return fields, [_holdings_table(renewal.due, words)]
    if kind == CARD:
        return fields, [
            _card_particulars(renewal.insured, words),
            _holdings_table(renewal.registered, words),
        ]
    working = working_blocks([fee], words) if fee else []
    return fields, working if kind == LATE_FEE else [
        _holdings_table(renewal.registered, words),
        *working,
    ]


def _holdings_table(rows: Sequence[Registration], words: Language) -> Table:
    heads = (N_("Holding"), N_("Place"), N_("Under cane"), N_("To be harvested"))

    def areas(holdings: Sequence[Registration]) -> tuple[str, str]:
        under_cane = sum(holding.area_under_cane for holding in holdings)
        to_harvest = sum(holding.area_to_harvest for holding in holdings)
        return in_both(under_cane, words), in_both(to_harvest, words)

    lines = [Line((row.holding, _place(row, words), *areas([row]))) for row in rows]
    if len(rows) > 1:
        lines.append(Line((words.text(N_("Total")), "", *areas(rows)), Style.TOTAL))
    small = len(rows) > _FEW_HOLDINGS
    return Table((14, 32, 27, 27), (2, 3), tuple(map(words.text, heads)), lines, small)


def _table_to_fill_in(rows: Sequence[Registration], words: Language) -> Table:
    """Make the table of holdings, with boxes for new areas and empty lines for new land."""
    filled, now = _holdings_table(rows, words), words.text(N_("Now"))
    lines = [Line((*line.cells[:3], _BOX, line.cells[3], _BOX)) for line in filled.lines]
    lines = [*lines[: len(rows)], *[Line(("", _BOX + "…" * 4, "", _BOX, "", _BOX))] * _EMPTY_ROWS]
    heads = (*filled.heads[:3], now, filled.heads[3], now)
    return Table((9, 23, 20, 14, 20, 14), (), heads, lines, small=True)


def _place(row: Registration, words: Language) -> str:
    """Say where a holding is, what grows on it, and who owns it under métayage."""
    parts = [row.locality, row.factory_area, row.variety]
    if row.category:
        parts.append(words.text(CATEGORIES[row.category]))
    if row.owner_account:
        share = words.quantity(Quantity(row.owner_share or 0, Measure.PERCENT))
        text = words.text(N_("{share} to owner {account}"))
        parts.append(text.format(share=share, account=row.owner_account))
    return ", ".join(dict.fromkeys(filter(None, parts)))


def _card_picture(renewal: Renewal, office_name: str, words: Language) -> Pictures:
    from sifdesk.letters.kinds.planters_card import wallet_card  # no other letter needs Pillow

    sender = office_name or words.text(N_("Sugar Insurance Fund"))
    return Pictures([wallet_card(renewal, addressee(renewal.insured).name, sender, words)])


def _with_barcode(letter: Letter) -> Letter:
    """Add the card's barcode after its digest is taken, so an older card reprints as a copy."""
    from sifdesk.letters.kinds.planters_card import with_barcode

    blocks = [
        Pictures([with_barcode(one.pictures[0], letter.account)])
        if isinstance(one, Pictures)
        else one
        for one in letter.blocks
    ]
    return replace(letter, blocks=blocks)


def _card_particulars(insured: Insured, words: Language) -> Table:
    return particulars(
        words,
        (N_("Account"), insured.account),
        (N_("Name"), addressee(insured).name),
        (N_("Registered as"), words.text(KINDS[insured.kind])),
        (N_("Identity or business number"), insured.identity_number),
    )
