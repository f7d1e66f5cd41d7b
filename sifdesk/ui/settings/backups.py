"""The folder of backups, and going back to one."""

from pathlib import Path

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.core.clock import moment
from sifdesk.office.maintenance import backups, restore
from sifdesk.store.backup import SUFFIX
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.models import Heading
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.table import Table
from sifdesk.ui.kit.widgets import STRETCH, Banner, button, column, confirm, label, row

_KINDS = {
    backups.DAILY: N_("Daily"),
    "manual": N_("On request"),
    "upgrade": N_("Before an upgrade"),
    "restore": N_("Before a restore"),
}


class BackupsPage(Screen):
    def __init__(self, context: AppContext) -> None:
        super().__init__(context)
        self.note, self.banner = label("", "muted"), Banner()
        headings = (
            Heading("at", _("Made on"), lambda at: moment(at.isoformat())),
            Heading("kind", _("Reason"), lambda kind: _(_KINDS[kind]) if kind in _KINDS else kind),
            Heading("path", _("File"), lambda path: path.name, stretch=True),
        )
        empty = _("There is no backup in this folder. Choose Back up now.")
        self.table = Table(context, _("Backups"), headings, empty, of=backups.BackupFile)
        self.table.opened.connect(lambda one: self._look_at(one.path))
        buttons = row(
            button(_("Back up now"), self._back_up, "primary"),
            button(_("Choose the folder…"), self._choose_folder),
            STRETCH,
            button(_("Restore this one…"), self.table.open_current),
            button(_("Restore from a file…"), self._choose_file),
        )
        self.setLayout(column(self.note, buttons, self.banner, self.table))

    def refresh(self) -> None:
        office = self.office
        self.context.load(
            self, lambda: (backups.backup_folder(office), backups.list_backups(office)), self._show
        )

    def _show(self, found: tuple[Path, list[backups.BackupFile]]) -> None:
        folder, files = found
        self.note.setText(
            _(
                "A backup is made and checked each day that the window is opened, in {folder}. "
                "A folder on another disk is safer.",
                folder=str(folder),
            )
        )
        self.table.show_rows(files)

    def _done(self, text: str) -> None:
        self.banner.say(text)
        self.refresh()

    def _back_up(self) -> None:
        self.context.run(
            _("Backing up"),
            lambda progress: backups.back_up(self.office)[0],
            lambda out: self._done(_("The backup {file} is written and checked.", file=out.name)),
        )

    def _choose_folder(self) -> None:
        if folder := file_dialogs.folder(self, _("Backups")):
            self.context.run(
                _("Backing up"), lambda progress: backups.set_backup_folder(self.office, folder)
            )

    def _choose_file(self) -> None:
        kinds = _("Backups") + f" (*{SUFFIX});;" + _("All files") + " (*)"
        if files := file_dialogs.files_to_open(self, _("Restore"), kinds):
            self._look_at(files[0])

    def _look_at(self, file: Path) -> None:
        def ask(would: restore.Restored) -> None:
            question = _(
                "Restore the backup {file}? The current records will be kept as a backup.",
                file=file.name,
            )
            lines = [question, backups.describe_backup(would.holds), "", *would.loss.before()]
            confirm(self, "\n".join(lines).strip(), _("Restore"), lambda: self._restore(file))

        self.context.run(
            _("Checking the backup"), lambda progress: restore.preview(self.office, file), ask
        )

    def _restore(self, file: Path) -> None:
        def restored(result: restore.Restored) -> None:
            kept = _(
                "The records from before the restore are kept as {file}.", file=str(result.replaced)
            )
            self._done(f"{_('Restored from {file}.', file=file.name)} {kept}")
            if left := result.loss.after():
                where = _("The list is in Money > After the restore, and on Today.")
                self.banner.say("\n".join([self.banner.text(), *left, where]), "warning")
            self.context.changed.emit()

        self.context.run(
            _("Restoring"), lambda progress: restore.restore(self.office, file), restored
        )
