"""Take the guide's pictures from the demo, off screen: python -m docs.screenshots [NAME...].

docs/pictures.py says what each picture shows. Each is taken in English and in French.
"""

import argparse
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from PIL import Image
from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from docs.pictures import PICTURES
from docs.stage import Stage
from sifdesk import language
from sifdesk.ui.kit import theme

_ENGLISH = Path(__file__).parent / "guide" / "images"
IMAGES = {"en": _ENGLISH, "fr": _ENGLISH / "fr"}
SHOWN_FOLDER = "/srv/sifdesk"


def save(widget: QWidget, folder: str, out: Path) -> None:
    """Save a small PNG of the widget, with a neutral name in place of the scratch folder."""
    for label in widget.findChildren(QLabel):
        if folder in label.text():
            label.setText(label.text().replace(folder, SHOWN_FOLDER))
    QApplication.processEvents()
    widget.grab().save(str(out))
    with Image.open(out) as taken:
        reduced = taken.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=1)
    reduced.save(out, optimize=True)


def take(stage: Stage, name: str) -> None:
    language.use(stage.language)  # for the dialogs that come before any office is open
    try:
        # Qt would print an error in a slot and carry on, to take the wrong picture.
        with patch.object(sys, "excepthook") as faults:
            shown = PICTURES[name](stage) or stage.in_front()
        if faults.called:
            raise faults.call_args.args[1]
        save(shown, str(stage.folder), IMAGES[stage.language] / f"{name}.png")
    finally:
        stage.close()


def _unless_about_being_off_screen(kind: object, context: object, message: str) -> None:
    if not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="by default, every picture")
    parser.add_argument("--language", choices=list(IMAGES), help="by default, both")
    asked = parser.parse_args()
    names = asked.names or list(PICTURES)
    if unknown := [name for name in names if name not in PICTURES]:
        parser.error(f"no such picture: {', '.join(unknown)}. Choose from {', '.join(PICTURES)}")
    with TemporaryDirectory() as folder:
        # A new office's journal names the computer's user.
        os.environ.update(QT_QPA_PLATFORM="offscreen", SIFDESK_HOME=folder, LOGNAME="demo")
        qInstallMessageHandler(_unless_about_being_off_screen)
        application = QApplication([])
        theme.apply(application)
        for code in [asked.language] if asked.language else IMAGES:
            stage = Stage(Path(folder), code)
            for name in names:
                print(code, name, flush=True)
                take(stage, name)


if __name__ == "__main__":
    main()
