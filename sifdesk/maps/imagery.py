"""The office's own imagery: MBTiles files, which each computer keeps a copy of."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from math import floor, log2, pi
from pathlib import Path
from typing import NamedTuple

from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.files import data_folder, replacing
from sifdesk.language import _
from sifdesk.maps.scene import Bounds
from sifdesk.maps.viewport import RADIUS, Viewport, projected

_WORLD = 2 * pi * RADIUS
_TILE = 256  # pixels
_DEEPEST = 24  # zoom level
_MOST_TILES = 400  # in one picture
_BLOCK = 2**22  # bytes copied at a time
_REPUBLIC = Bounds(56, -21, 64, -10)
_WITHIN = (
    "FROM tiles WHERE zoom_level = ? AND tile_column BETWEEN ? AND ? AND tile_row BETWEEN ? AND ?"
)


class Tile(NamedTuple):
    """One square picture, and its place in a view, in pixels."""

    content: bytes
    left: float
    top: float
    size: float


def imagery_files() -> list[Path]:
    return sorted((data_folder() / "imagery").glob("*.mbtiles"))


def add_imagery(file: Path, progress: Progress = no_progress) -> None:
    """Copy an MBTiles file to this computer, so that it still shows once its stick is pulled."""
    _check(file)
    copy, size = data_folder() / "imagery" / f"{file.stem}.mbtiles", file.stat().st_size
    with replacing(copy) as scratch, file.open("rb") as source, scratch.open("wb") as target:
        while block := source.read(_BLOCK):
            target.write(block)
            progress(file.name, source.tell() // _BLOCK, size // _BLOCK)


def tiles_in(view: Viewport) -> tuple[list[Tile], list[str]]:
    """Return the tiles to draw, coarsest first, and their credits. A damaged file gives none."""
    tiles: list[Tile] = []
    credits: list[str] = []
    for file in imagery_files():
        with suppress(sqlite3.Error), closing(_open(file)) as source:
            if found := list(_tiles(source, view)):
                tiles += found
                credit = source.execute("SELECT value FROM metadata WHERE name = 'attribution'")
                credits += [str(text)[:120] for (text,) in credit if text]
    return sorted(tiles, key=lambda tile: -tile.size), credits


def _open(file: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro&immutable=1", uri=True)


def _check(file: Path) -> None:
    try:
        with closing(_open(file)) as source:
            spans = (_span(_REPUBLIC, level) for level in range(_DEEPEST))
            query = f"SELECT tile_data {_WITHIN} LIMIT 1"
            first = next((row for span in spans for row in source.execute(query, span)), None)
    except sqlite3.Error:
        raise Refused(_("{file} is not an MBTiles file.", file=file.name)) from None
    if first is None:
        raise Refused(_("{file} has no imagery of Mauritius.", file=file.name))
    if not (isinstance(first[0], bytes) and first[0].startswith((b"\x89PNG", b"\xff\xd8"))):
        raise Refused(
            _("{file} does not hold pictures. Export its tiles as PNG or JPEG.", file=file.name)
        )


def _span(bounds: Bounds, level: int) -> tuple[int, int, int, int, int]:
    """Return a level with its first and last column and row. MBTiles counts rows northwards."""
    size = _WORLD / 2**level
    left, top = projected((bounds.west, bounds.north))
    right, bottom = projected((bounds.east, bounds.south))
    west, east, south, north = (
        floor((m + _WORLD / 2) / size) for m in (left, right, -bottom, -top)
    )
    return level, west, east, south, north


def _tiles(source: sqlite3.Connection, view: Viewport) -> Iterator[Tile]:
    """Yield the tiles of the level that suits the view, over coarser ones where it has gaps."""
    best = min(max(round(log2(_WORLD / _TILE / view.scale)), 0), _DEEPEST)
    found_any = False
    for level in (*range(best, -1, -1), *range(best + 1, _DEEPEST)):
        if found_any and level > best:
            return
        span = _level, west, east, south, north = _span(view.bounds, level)
        query = f"SELECT tile_column, tile_row, tile_data {_WITHIN} LIMIT {_MOST_TILES + 1}"
        rows, size = source.execute(query, span).fetchall(), _WORLD / 2**level
        if len(rows) > _MOST_TILES:
            return
        for column, row, content in rows:
            left = (column * size - _WORLD / 2 - view.x) / view.scale + view.width / 2
            top = (_WORLD / 2 - (row + 1) * size - view.y) / view.scale + view.height / 2
            if isinstance(content, bytes):
                found_any = True
                yield Tile(content, left, top, size / view.scale)
        if len(rows) == (east - west + 1) * (north - south + 1):
            return
