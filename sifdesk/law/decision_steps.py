"""The decisions that bear on one crop year's amounts, and how each shows in the working."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Final

from sifdesk.law.decisions import Decision, DecisionKind
from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import Measure
from sifdesk.law.records import UnitKey
from sifdesk.law.working import Amount, Figure, Source, read

DECISIONS: Final = "decisions"  # the source of a figure that the Board decided


def source_of(decision: Decision) -> Source:
    return Source(DECISIONS, (decision.number,))


def decision_step(decision: Decision) -> Figure[str]:
    source = source_of(decision)
    return Figure(
        message(
            "Decision {number}: {title}", number=decision.number, title=message(decision.title)
        ),
        decision.decided_on.isoformat(),
        Measure.DATE,
        N_("{0} (approved by {1})"),
        (
            read(N_("Reason"), decision.reason, Measure.TEXT, source),
            read(N_("Approved by"), decision.approver, Measure.TEXT, source),
        ),
        decision.section,
    )


def decided_figure(decision: Decision, label: str, measure: Measure) -> Amount:
    return read(label, decision.figure or 0, measure, source_of(decision))


class Decisions:
    """One crop year's decisions, indexed by kind, area and account."""

    def __init__(self, decisions: Iterable[Decision], crop_year: int) -> None:
        self.all = sorted(row for row in decisions if row.crop_year == crop_year)
        self._steps = {row.number: decision_step(row) for row in self.all}
        self._on: dict[tuple[str, str, str], list[Decision]] = defaultdict(list)
        self.destroyed: dict[str, list[Decision]] = defaultdict(list)  # by holding
        self.destroyed_area: Counter[str] = Counter()
        for row in self.all:
            self._on[row.kind, row.enlarged_area or "", row.account or ""].append(row)
            if row.kind == DecisionKind.DESTROYED_EXTENT and row.holding:
                self.destroyed[row.holding].append(row)
                self.destroyed_area[row.holding] += row.figure or 0
        self.forfeited = {row.account: row for row in self.of(DecisionKind.FORFEITURE)}

    def of(self, *kinds: DecisionKind) -> list[Decision]:
        """List the decisions of these kinds."""
        return [row for row in self.all if row.kind in kinds]

    def on(self, kind: DecisionKind, area: str, account: str = "") -> Sequence[Decision]:
        """List the decisions of one kind that name exactly this area and account."""
        return self._on.get((kind, area, account), ())

    def on_unit(self, kind: DecisionKind, key: UnitKey) -> Sequence[Decision]:
        return self.on(kind, key.enlarged_area, key.account)

    def steps(self, decisions: Iterable[Decision]) -> tuple[Figure[str], ...]:
        """Return each decision's step, always the same object, so that a working shows it once."""
        return tuple(self._steps[row.number] for row in decisions)
