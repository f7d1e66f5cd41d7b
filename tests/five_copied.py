"""The five holdings, imported once and copied for each test. Import both fixtures to use it."""

import shutil

import pytest

from sifdesk.office.office import Office
from tests.helpers import FIVE_HOLDINGS, load


@pytest.fixture(scope="session")
def five_on_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("five") / "office.sifdesk"
    with Office(str(file), create=True) as office:
        load(office, FIVE_HOLDINGS / "books")
    return file


@pytest.fixture
def five(five_on_file, tmp_path):
    with Office(str(shutil.copy(five_on_file, tmp_path))) as office:
        yield office
