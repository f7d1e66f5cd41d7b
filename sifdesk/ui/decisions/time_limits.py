"""A crop year's last days."""

from sifdesk.language import _, current
from sifdesk.office.clock import today
from sifdesk.office.decisions.deadlines import limits_in
from sifdesk.store.rows import Record
from sifdesk.ui.decisions.page import Page
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.models import Heading, day
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import column, label


class TimeLimitsPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        headings = [
            day("last_day", _("Last day")),
            Heading("what", _("Until then"), stretch=True),
            Heading("section", _("The Act"), current().section),
            Heading("left", _("Days left"), lambda n: _("Passed") if n < 0 else str(n), True),
        ]
        self.table = Table(desk, _("Time limits"), headings)
        note = _(
            "Whether a last day moves off a weekend or a public holiday is set in Settings > Rates."
        )
        self.setLayout(column(self.table, label(note, "muted"), margin=8))

    def refresh(self) -> None:
        def read(year: int) -> list[Record]:
            limits = limits_in(self.office, year)
            return [one._asdict() | {"left": (one.last_day - today()).days} for one in limits]

        self.fill(self.table, read)
