"""A screen's lists, which give way to the page of one record."""

from PySide6.QtWidgets import QStackedWidget, QWidget


class PageStack(QStackedWidget):
    def __init__(self, lists: QWidget) -> None:
        super().__init__()
        self.addWidget(lists)

    def show_page(self, page: QWidget | None) -> None:
        """Show a page in place of any that is open, or the lists if there is none."""
        if earlier := self.widget(1):
            self.removeWidget(earlier)
            earlier.deleteLater()
        self.setCurrentIndex(self.addWidget(page) if page else 0)
