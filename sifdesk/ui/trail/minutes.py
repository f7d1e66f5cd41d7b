"""Opens the approval page for printing."""

from sifdesk.language import _
from sifdesk.letters.minutes import approval_page
from sifdesk.ui.desk import Desk
from sifdesk.ui.kit.preview import show_letters


def show_minutes(desk: Desk, crop_year: int) -> None:
    title = _("Approval page {year}", year=crop_year)
    show_letters(desk, title, lambda: [approval_page(desk.office, crop_year)])
