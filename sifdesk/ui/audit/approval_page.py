"""Opens the approval page for printing."""

from sifdesk.language import _
from sifdesk.letters.kinds.approval_page import approval_page
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.preview import show_letters


def show_minutes(context: AppContext, crop_year: int) -> None:
    title = _("Approval page {year}", year=crop_year)
    show_letters(context, title, lambda: [approval_page(context.office, crop_year)])
