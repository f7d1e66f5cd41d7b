"""A name that letters cannot print is pointed out as it is typed."""

from sifdesk.law.working import Source
from sifdesk.office.books.definitions import INSUREDS
from sifdesk.office.books.save import find_row
from sifdesk.ui.kit.book_rows import open_source
from tests.ui.driving import click, dialog, settle


def test_a_form_warns_of_a_name_that_cannot_be_printed_and_still_saves_it(five, open_window):
    window = open_window(five)
    open_source(window.context, Source("insureds", ("0000301",)))
    settle(window)
    form = dialog(window).form
    box, warning = form.fields["name"].widget, form.warnings["name"]
    box.setText("Łukasz Nguyễn")
    assert not warning.isVisible()
    box.setText("Li 李")
    assert warning.isVisible()
    assert "cannot print 李" in warning.text()
    click(window, "Save")
    assert find_row(five, INSUREDS, ["0000301"]).name == "Li 李"
