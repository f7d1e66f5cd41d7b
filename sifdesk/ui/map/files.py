"""The files of the map: surveys in, plots out, and imagery."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QPushButton

from sifdesk.errors import Progress
from sifdesk.language import _, ngettext
from sifdesk.maps.imagery import add_imagery, imagery_files
from sifdesk.ui.kit import file_dialogs
from sifdesk.ui.kit.context import AppContext
from sifdesk.ui.kit.map.canvas import MapCanvas
from sifdesk.ui.kit.widgets import confirm


def survey_file(context: AppContext) -> Path | None:
    kinds = f"{_('Surveys')} (*.geojson *.json *.kml *.kmz *.zip *.shp)"
    return next(
        iter(file_dialogs.files_to_open(context.window, _("Import a survey…"), kinds)), None
    )


def export(context: AppContext) -> None:
    kinds = "GeoJSON (*.geojson);;KML (*.kml)"
    if not (
        chosen := file_dialogs.file_to_save(context.window, _("Export…"), "plots.geojson", kinds)
    ):
        return
    file = chosen if chosen.suffix else chosen.with_suffix(".geojson")

    def write(progress: object) -> int:
        from sifdesk.office.land.export import export_plots

        return export_plots(context.office, file)

    def tell(count: int) -> None:
        context.tell(
            ngettext(
                "{count} plot is in {file}.", "{count} plots are in {file}.", count, file=str(file)
            )
        )

    context.run(_("Saving"), write, tell)


class ImageryButton(QPushButton):
    """Adds, hides and removes this computer's imagery."""

    def __init__(self, context: AppContext, canvas: MapCanvas) -> None:
        super().__init__(_("Imagery"), autoDefault=False)
        self._context, self._canvas, self._menu = context, canvas, QMenu(self)
        self._menu.aboutToShow.connect(self._offer)
        self.setMenu(self._menu)

    def _offer(self) -> None:
        self._menu.clear()
        self._menu.addAction(_("Add an MBTiles file…"), self._add)
        if files := imagery_files():
            shown = self._menu.addAction(_("Show the imagery"), self._toggle)
            shown.setCheckable(True)
            shown.setChecked(self._canvas.with_imagery)
        for file in files:
            name = _("Remove {file}…", file=file.name).replace("&", "&&")
            self._menu.addAction(name, partial(self._remove, file))

    def _add(self) -> None:
        files = file_dialogs.files_to_open(self, _("Add an MBTiles file…"), "MBTiles (*.mbtiles)")

        def copy(progress: Progress) -> None:
            for file in files:
                add_imagery(file, progress)

        if files:
            self._canvas.with_imagery = True
            self._run(copy)

    def _toggle(self) -> None:
        self._canvas.with_imagery = not self._canvas.with_imagery
        self._canvas.redraw()

    def _remove(self, file: Path) -> None:
        question = _("Remove this computer's copy of {file}?", file=file.name)
        confirm(self, question, _("Remove"), lambda: self._run(lambda progress: file.unlink()))

    def _run(self, work: Callable[[Progress], None]) -> None:
        self._context.run(_("Imagery"), work, lambda done: self._canvas.redraw(afresh=True))
