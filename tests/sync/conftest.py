import pytest

from tests.sync.field import exchange, join


@pytest.fixture
def north(five):
    with join(five, "north") as laptop:
        exchange(five, laptop)
        yield laptop


@pytest.fixture
def south(five):
    with join(five, "south") as laptop:
        yield laptop
