"""The baselines of speed.py, and its jobs that are not commands. Each imports what it needs."""

import os
import sys

KEYS = {
    "areas": "factory_area, from_crop_year",
    "insureds": "account",
    "registrations": "crop_year, holding",
    "harvests": "crop_year, holding",
    "factory_returns": "crop_year, enlarged_area",
    "prices": "crop_year, class",
    "rankings": "crop_year, account, enlarged_area",
    "declarations": "crop_year, enlarged_area, class",
    "fires": "reference",
    "findings": "crop_year, account, enlarged_area",
}
# The years in which these screens have the most to show.
PLACES = {
    "Register": {f"Register {year}": ("register", "renewals", year) for year in (2025, 2024)},
    "Crop year": {f"Crop year, step {n + 1}": ("crop-year", 2022, n) for n in range(7)},
    "Board": {"Board": ("board", "decisions", 2022)},
}


def plain_load(books, database):
    import csv
    import sqlite3
    from pathlib import Path

    with sqlite3.connect(database) as connection:
        for book, key in KEYS.items():
            with (Path(books) / f"{book}.csv").open(encoding="utf-8", newline="") as file:
                rows = csv.reader(file)
                names = next(rows)
                connection.execute(f"CREATE TABLE {book} ({', '.join(names)}, PRIMARY KEY ({key}))")
                connection.executemany(
                    f"INSERT INTO {book} VALUES ({','.join('?' * len(names))})", rows
                )


def empty_window():
    from PySide6.QtWidgets import QApplication, QMainWindow

    application = QApplication([])
    shown = QMainWindow()
    shown.show()
    application.processEvents()
    os._exit(0)


def decline_users(database):
    """Or the window would open on its offer to make users."""
    from sifdesk.office.core.office import Office
    from sifdesk.office.core.settings import USERS_OFFERED, set_setting

    with Office(database) as office:
        set_setting(office, USERS_OFFERED, "yes")


def _started(database, then):
    """Starts the program as its user does, and calls `then` once the window is painted."""

    def instead_of_waiting(application):
        application.processEvents()
        then(application, application.activeWindow())
        sys.stdout.flush()
        os._exit(0)

    class OnceQtIsLoaded:
        """Loading Qt from here, ahead of the program, would change what the start costs."""

        @staticmethod
        def find_spec(name, *where):
            if name == "sifdesk.ui.shell":
                sys.modules["PySide6.QtWidgets"].QApplication.exec = instead_of_waiting

    sys.meta_path.insert(0, OnceQtIsLoaded)
    sys.argv[1:] = ["--db", database]
    from sifdesk.cli import main

    main()


def window(database):
    """Until it is painted and takes keys. Today fills in behind; `screens` times that."""
    _started(database, lambda application, shown: shown.current)


def screens(database):
    _started(database, _time_screens)


def _time_screens(application, shown):
    """Each table twice: when first opened, and when read again after another clerk's receipt."""
    import json
    import time
    from statistics import median

    from PySide6.QtCore import QEventLoop
    from PySide6.QtWidgets import QTableView

    from sifdesk.office.core.clock import today
    from sifdesk.office.money.collections import take_receipt

    def timed(action, until=lambda: shown.context.is_idle):
        began = time.perf_counter()
        action()
        application.processEvents()
        while not until():
            application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        application.processEvents()
        return time.perf_counter() - began

    def after_a_receipt():
        take_receipt(shown.context.office, "0000300", 100, today())
        return timed(shown.context.notice_changes)

    filling = timed(lambda: None, until=shown.current.table.rows.rowCount)
    rest = timed(lambda: None, until=lambda: shown.current.is_complete)
    seconds = {"first: Today, with the crop years": filling + rest}
    timed(lambda: None)  # the day's backup, which goes on behind Today
    for name, page, opening in _pages(shown, timed):
        if any(table.isVisible() for table in page.findChildren(QTableView)):
            seconds[f"first: {name}"] = filling if name == "Today" else opening
            seconds[f"again: {name}"] = median(after_a_receipt() for _ in range(5))
    accounts = [f"{number:07d}" for number in range(300, 1000, 100)]
    seconds["planter's page"] = median(timed(lambda a=a: shown.go("planters", a)) for a in accounts)
    timed(shown.workspace.find_anything)
    box = application.activeModalWidget().box
    words = ("hel", "helene ram", "0000777", "riviere", "H0000123", "F2022-0009", "nobody")
    seconds["search"] = median(timed(lambda w=w: box.setText(w)) for w in words)
    print(json.dumps(seconds))


def _pages(shown, timed):
    """Shows each screen, step and tab in turn, and gives the time that it took."""
    from PySide6.QtWidgets import QTabWidget

    def within(name, page, opening):
        tabs = next((one for one in page.findChildren(QTabWidget) if one.isVisible()), None)
        if tabs is None:
            yield name, page, opening
            return
        first = tabs.currentIndex()
        for place in sorted(range(tabs.count()), key=lambda place: place != first):
            if place != first:
                opening = timed(lambda at=place: tabs.setCurrentIndex(at))
            yield from within(f"{name} > {tabs.tabText(place)}", tabs.widget(place), opening)

    for place in range(shown.menu.count()):
        opening = timed(lambda at=place: shown.menu.setCurrentRow(at))
        title, screen = shown.menu.item(place).text(), shown.current
        for name, where in PLACES.get(title, {title: None}).items():
            opening += timed(lambda at=where: shown.go(*at)) if where else 0
            yield from within(name, screen, opening)
            opening = 0


def like_pages(database, year, area, out):
    """The same letters as a Writer document: the same words, tables, font and margins."""
    from pathlib import Path
    from xml.sax.saxutils import escape

    from sifdesk.letters.document import Table
    from sifdesk.letters.stored import parse_letter
    from sifdesk.letters.year_batch import year_run
    from sifdesk.office.core.office import Office

    def paragraph(text, style="body"):
        return "".join(
            f'<text:p text:style-name="{style}">{escape(t)}</text:p>' for t in text.split("\n")
        )

    def table(block):
        style, rows = (
            "small" if block.small else "body",
            [block.heads, *(line.cells for line in block.lines)],
        )
        cells = (
            "".join(f"<table:table-cell>{paragraph(c, style)}</table:table-cell>" for c in row)
            for row in rows
            if row
        )
        columns = "".join(f'<table:table-column table:style-name="w{w}"/>' for w in block.widths)
        lines = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
        return f"<table:table>{columns}{lines}</table:table>"

    body = []
    for sheet in year_run(Office(database), int(year), ["premium-statement"], area=area).letters:
        letter = parse_letter(sheet.frozen, bytes)
        body.append(paragraph(letter.sender, "first") + paragraph(letter.addressee))
        body += [paragraph(" ".join(line)) for line in (*letter.particulars, [letter.title])]
        body += [table(b) if isinstance(b, Table) else paragraph(b.text) for b in letter.blocks]
        body.append(paragraph(letter.signature))
    styles = "".join(
        f'<style:style style:name="{name}" style:family="paragraph">'
        f"<style:paragraph-properties {more}/>"
        f'<style:text-properties fo:font-family="Noto Sans" fo:font-size="{size}pt"/></style:style>'
        for name, size, more in (
            ("first", 16, 'fo:break-before="page"'),
            ("body", 9.5, ""),
            ("small", 7.5, ""),
        )
    ) + "".join(
        f'<style:style style:name="w{w}" style:family="table-column">'
        f'<style:table-column-properties style:column-width="{w * 1.7}mm"/></style:style>'
        for w in range(1, 100)
    )
    spaces = {name: name for name in ("office", "style", "text", "table")} | {
        "fo": "xsl-fo-compatible"
    }
    named = " ".join(
        f'xmlns:{k}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"' for k, v in spaces.items()
    )
    Path(out).write_text(
        f'<?xml version="1.0" encoding="UTF-8"?><office:document {named} office:version="1.2" '
        'office:mimetype="application/vnd.oasis.opendocument.text">'
        f"<office:automatic-styles>{styles}</office:automatic-styles>"
        f"<office:body><office:text>{''.join(body)}</office:text></office:body></office:document>",
        "utf-8",
    )


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
