"""The photos of an inspection or a visit."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from sifdesk.language import _
from sifdesk.office.fires.evidence import photo_caption
from sifdesk.office.fires.photos import PhotoWithContent, add_photos, photos_of, remove_photo
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.screen import Screen
from sifdesk.ui.kit.widgets import STRETCH, Dialog, button, column, confirm, label, row


class Photos(Screen):
    """The tab that lists, adds and removes photos."""

    def __init__(self, context: AppContext, subject: str) -> None:
        super().__init__(context)
        self._subject = subject
        self._photos: list[PhotoWithContent] = []
        self.list = QListWidget()
        self.list.setIconSize(QSize(200, 150))
        self.list.setSpacing(3)
        self.list.setAccessibleName(_("Photos"))
        self.list.itemActivated.connect(lambda: self._enlarge())
        self._hint = label(
            _("There are no photos yet. Add them from the camera's card or the phone."), "muted"
        )
        self.tools = QWidget()
        add, remove = button(_("Add photos…"), self._choose), button(_("Remove"), self._remove)
        self.tools.setLayout(row(add, remove, STRETCH))
        self.setLayout(column(self.tools, self._hint, self.list))

    def refresh(self) -> None:
        self.context.load(self, lambda: photos_of(self.office, self._subject), self._show)

    def _add(self, files: list[Path]) -> None:
        self.context.run(
            _("Adding photos"), lambda progress: add_photos(self.office, self._subject, files)
        )

    def _choose(self) -> None:
        kinds = _("Photos") + " (*.jpg *.jpeg *.png *.webp *.tif *.tiff *.heic *.heif)"
        if files := file_dialogs.files_to_open(self, _("Add photos"), kinds):
            self._add(files)

    def _show(self, photos: list[PhotoWithContent]) -> None:
        if photos == self._photos:
            return
        self._photos = photos
        self._hint.setVisible(not photos)
        self.list.clear()
        for photo in photos:
            small = _picture(photo, self.list.iconSize(), self.devicePixelRatio())
            QListWidgetItem(QIcon(small), photo_caption(photo).replace(" · ", "\n"), self.list)

    def _enlarge(self) -> None:
        photo, shown = self._photos[self.list.currentRow()], label()
        dialog = Dialog(self.context.window, photo_caption(photo))
        shown.setAccessibleName(photo_caption(photo))
        shown.setPixmap(_picture(photo, self.context.window.size() * 0.75, self.devicePixelRatio()))
        close = row(STRETCH, button(_("Close"), dialog.reject))
        dialog.setLayout(column(shown, close, margin=10))
        dialog.open()

    def _remove(self) -> None:
        if not self.list.selectedItems():
            self.context.tell(_("Choose a row first."))
            return
        key = self._photos[self.list.currentRow()].photo
        confirm(
            self,
            _("Take this photo off the report?"),
            _("Remove"),
            lambda: self.context.run(_("Saving"), lambda progress: remove_photo(self.office, key)),
        )


def _picture(photo: PhotoWithContent, size: QSize, ratio: float) -> QPixmap:
    picture = QPixmap()
    picture.loadFromData(photo.content)
    picture.setDevicePixelRatio(ratio)
    smooth = Qt.TransformationMode.SmoothTransformation
    return picture.scaled(size * ratio, Qt.AspectRatioMode.KeepAspectRatio, smooth)
