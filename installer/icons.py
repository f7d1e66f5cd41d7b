"""Draws the icon in the forms that desktops want, into the folder that is named."""

import shutil
import sys
from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from sifdesk.shipped import RESOURCES


def draw(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    drawing = shutil.copy(RESOURCES / "icons" / "sifdesk.svg", folder)
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(drawing)).render(painter)
    image.save(str(folder / "sifdesk.png"))
    with Image.open(folder / "sifdesk.png") as drawn:
        drawn.save(folder / "sifdesk.ico")


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
