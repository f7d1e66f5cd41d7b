"""What the approver's brief says, and the JSON in which an approval keeps it.

Every stored name is a literal here, so the classes and their fields can be renamed.
"""

import json
import zlib
from dataclasses import dataclass
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.change_split import Split
from sifdesk.law.checks.check import Weight
from sifdesk.law.event_year import EventTest
from sifdesk.law.messages import Message
from sifdesk.law.quantities import BasisPoints, Cents
from sifdesk.office.core.stored_working import freeze_text, thaw_text
from sifdesk.store.rows import json_bytes

FORMAT = 1


class FundLine(NamedTuple):
    """What stands to the credit of one fund, before the approval and after it."""

    fund: str
    before: Cents
    after: Cents


class CheckLine(NamedTuple):
    text: Message
    weight: Weight
    stake: Cents | None
    reason: str  # for which it was accepted, if it was
    accepted_by: str

    @property
    def is_open(self) -> bool:
        return self.weight != Weight.NOTE and not self.reason


class EditLine(NamedTuple):
    who: str
    day: str  # ISO
    way: Message
    what: Message
    why: Message | str
    confirmed_by: str


class AccountLine(NamedTuple):
    account: str
    name: str
    before: Cents  # last year, or for a correction in the version in force
    now: Cents

    @property
    def change(self) -> Cents:
        return self.now - self.before


class NoteLine(NamedTuple):
    """The note with which an earlier draft was sent back."""

    who: str
    day: str  # ISO
    note: str


@dataclass(frozen=True, kw_only=True)
class Brief:
    """All that an approver should know about one draft."""

    totals: tuple[Cents, ...]  # by Head
    last_year: tuple[Cents, ...]  # empty if that year is not approved
    in_force: tuple[Cents, ...]  # empty unless this is a correction
    splits: tuple[Split, ...]  # of the general premium and of the compensation, or empty
    threshold: BasisPoints
    event_tests: list[EventTest]
    funds: list[FundLine]
    checks: list[CheckLine]
    edits: list[EditLine]
    payments: list[AccountLine]  # of compensation, the largest first
    movers: list[AccountLine]  # compensation less premiums
    inputs: list[Message]  # the first of those that a correction reads differently
    inputs_changed: int
    sent_back: list[NoteLine]
    notes: list[Message]  # for the Board to weigh


def pack_brief(brief: Brief) -> bytes:
    """Return a brief as the content of an attachment."""
    data = {
        "format": FORMAT,
        "totals": brief.totals,
        "last_year": brief.last_year,
        "in_force": brief.in_force,
        "splits": [[s.hectares, s.sugar_yield, s.price, s.ranking] for s in brief.splits],
        "threshold": brief.threshold,
        "event_tests": [
            [
                t.enlarged_area,
                t.insured_class,
                t.insurable_sugar,
                t.sugar_accrued,
                t.meets_test,
                t.declared,
            ]
            for t in brief.event_tests
        ],
        "funds": [[one.fund, one.before, one.after] for one in brief.funds],
        "checks": [
            [freeze_text(c.text), c.weight, c.stake, c.reason, c.accepted_by] for c in brief.checks
        ],
        "edits": [
            [e.who, e.day, *map(freeze_text, (e.way, e.what, e.why)), e.confirmed_by]
            for e in brief.edits
        ],
        "payments": [[one.account, one.name, one.before, one.now] for one in brief.payments],
        "movers": [[one.account, one.name, one.before, one.now] for one in brief.movers],
        "inputs": [freeze_text(text) for text in brief.inputs],
        "inputs_changed": brief.inputs_changed,
        "sent_back": [[one.who, one.day, one.note] for one in brief.sent_back],
        "notes": [freeze_text(text) for text in brief.notes],
    }
    return zlib.compress(json_bytes(data))


def unpack_brief(content: bytes) -> Brief:
    """Read back what `pack_brief` wrote."""
    data = json.loads(zlib.decompress(content))
    if data["format"] != FORMAT:
        raise Refused(_("This brief was stored by a later release of sifdesk. Use that release."))
    return Brief(
        totals=tuple(data["totals"]),
        last_year=tuple(data["last_year"]),
        in_force=tuple(data["in_force"]),
        splits=tuple(Split(*parts) for parts in data["splits"]),
        threshold=data["threshold"],
        event_tests=[EventTest(*test) for test in data["event_tests"]],
        funds=[FundLine(*line) for line in data["funds"]],
        checks=[
            CheckLine(thaw_text(text), Weight(weight), stake, reason, who)
            for text, weight, stake, reason, who in data["checks"]
        ],
        edits=[
            EditLine(who, day, thaw_text(way), thaw_text(what), thaw_text(why), confirmed_by)
            for who, day, way, what, why, confirmed_by in data["edits"]
        ],
        payments=[AccountLine(*line) for line in data["payments"]],
        movers=[AccountLine(*line) for line in data["movers"]],
        inputs=[thaw_text(text) for text in data["inputs"]],
        inputs_changed=data["inputs_changed"],
        sent_back=[NoteLine(*line) for line in data["sent_back"]],
        notes=[thaw_text(text) for text in data["notes"]],
    )
