import sys
import threading
import time
from datetime import timedelta
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox

from sifdesk.office.core import clock
from sifdesk.office.core.columns import Column, Kind
from sifdesk.office.maintenance.backups import list_backups
from sifdesk.store import backup
from sifdesk.ui.kit import crash_log
from sifdesk.ui.kit.form import Form, FormDialog
from sifdesk.ui.kit.widgets import button
from sifdesk.ui.safeguards import Safeguards
from tests.ui.driving import click, dialog, fill, settle, shown_text

TYPED = "Marie-Hélène, 5700 0301"


@pytest.fixture
def guard(five, open_window, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)

    def guarding():
        window = open_window(five)
        guards = Safeguards(window)
        settle(window)
        return window, guards

    return guarding


@pytest.fixture
def opened(monkeypatch):
    """The folders that the system was asked to show."""
    folders = []
    monkeypatch.setattr(
        crash_log.QDesktopServices, "openUrl", lambda url: folders.append(Path(url.toLocalFile()))
    )
    return folders


def faulty(values):
    try:
        return {}[values["name"]]
    except KeyError as error:
        raise ValueError(values) from error


def typed_form(window):
    form = FormDialog(
        window.context, "Planter", Form(window.context, [Column("name", "Name", Kind.TEXT)]), faulty
    )
    form.buttons.addWidget(button("Look up", lambda: faulty(form.form.values())))
    form.open()
    settle(window)
    fill(window, name=TYPED)
    return form


def assert_logged_without_personal_data(folder):
    (log,) = folder.iterdir()
    text = log.read_text("utf-8")
    assert "ValueError" in text and "KeyError" in text and " faulty" in text
    assert "Marie" not in text and "5700" not in text and str(Path(__file__).parent) not in text


def test_a_fault_while_saving_keeps_what_was_typed_and_logs_none_of_it(guard, opened):
    window, _guards = guard()
    form = typed_form(window)
    click(window, "Save")
    assert "What you typed is still there" in shown_text(form)
    assert form.form.values() == {"name": TYPED}
    click(window, "Cancel")
    click(window, "Open the log's folder")
    assert_logged_without_personal_data(*opened)


@pytest.mark.qt_no_exception_capture
def test_a_fault_in_a_slot_is_shown_once_and_keeps_what_was_typed(guard, opened):
    window, _guards = guard()
    form = typed_form(window)
    click(window, "Look up")
    window.context.report(RuntimeError(TYPED))
    assert len(window.findChildren(QMessageBox)) == 1
    assert "What you typed is still there" in dialog(window).text()
    click(window, "Open the log's folder")
    assert form.isVisible() and form.form.values() == {"name": TYPED}
    assert_logged_without_personal_data(*opened)


def test_the_log_does_not_grow_without_end(monkeypatch):
    monkeypatch.setattr(crash_log, "LARGEST_LOG", 100)
    for _fault in range(50):
        log = crash_log.log_fault(ValueError())
    assert [path.stat().st_size < 200 for path in log.parent.iterdir()] == [True, True]


def test_the_window_backs_up_off_its_thread_at_the_start_and_on_each_new_day(
    five, guard, monkeypatch
):
    threads, write = [], backup.write_backup
    monkeypatch.setattr(
        backup, "write_backup", lambda *a: threads.append(threading.current_thread()) or write(*a)
    )
    window, guards = guard()
    today, counts = clock.today(), []
    for day in (today, today + timedelta(1), today + timedelta(1)):
        monkeypatch.setattr(clock, "today", lambda day=day: day)
        guards.timer.timeout.emit()
        settle(window)
        counts.append(len(threads))
    assert counts == [1, 2, 2] and guards.timer.isActive()
    assert threading.main_thread() not in threads
    assert {one.kind for one in list_backups(five)} == {"daily"}


def test_the_first_backup_waits_for_what_the_window_is_reading(five, open_window, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    window, seen = open_window(five), []
    window.context.load(window, lambda: time.sleep(0.3) or list_backups(five), seen.append)
    Safeguards(window)
    settle(window)
    assert seen == [[]]
    assert [one.kind for one in list_backups(five)] == ["daily"]
