"""Takes the field `soil` through an office, and prints where it arrived. See test_new_field."""

import json
import sys
from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from sifdesk.office.audit.verify import verify
from sifdesk.office.books.definitions import REGISTRATIONS
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.register.transfers import TransferRequest, transfer_land
from sifdesk.ui.kit.book_rows import book_headings
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.form import FormDialog
from sifdesk.ui.register.holding_forms import correct_particulars
from tests.helpers import command, enter
from tests.register_scene import ANIL, PREM, deed, held, renew
from tests.sync.field import join


def shown_in_form(office, holding):
    application, window = QApplication([]), QWidget()
    context = AppContext(office, window)
    correct_particulars(context, holding)
    shown = window.findChild(FormDialog).form.fields["soil"].widget.text()
    context.close()
    application.quit()
    return shown


def main(file):
    clock.today = lambda: date(2025, 4, 10)
    with Office(str(file)) as office:
        enter(office, registrations="crop_year,holding,soil\n2024,H4,Rocky\n")
        command(office, "export", "--out", file.parent / "books")
        found = {
            "imported": held(office, "H4").soil,
            "in the form": shown_in_form(office, held(office, "H4")),
            "in the table": "Soil" in [heading.title for heading in book_headings(REGISTRATIONS)],
        }
        with join(office, "south") as laptop:
            found["on the laptop"] = held(laptop, "H4").soil
        renew(office, ANIL)
        found["renewed"] = held(office, "H4", 2025).soil
        sold = transfer_land(office, TransferRequest("H4", deed(PREM)))
        found["transferred"] = held(office, sold.holding).soil
        print(json.dumps(found | {"faults": verify(office).faults}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
