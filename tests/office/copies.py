"""A quicker `five`: the books are imported once, and each test gets a copy of the file."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from sifdesk.office.office import Office
from tests.helpers import FIVE_HOLDINGS, load


@cache
def _five_holdings():
    with TemporaryDirectory() as folder:
        path = Path(folder) / "five.sifdesk"
        with Office(str(path), create=True) as office:
            load(office, FIVE_HOLDINGS / "books")
        return path.read_bytes()


@pytest.fixture
def five(tmp_path):
    (tmp_path / "five.sifdesk").write_bytes(_five_holdings())
    with Office(str(tmp_path / "five.sifdesk")) as office:
        yield office
