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
    """Until it is painted and takes keys. Today fills in behind; views.py times that."""
    _started(database, lambda application, shown: shown.current)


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
