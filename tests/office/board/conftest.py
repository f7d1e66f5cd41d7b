import pytest

from sifdesk.office.assessment.assess import assess
from sifdesk.office.crop_year.approve import approve


@pytest.fixture
def assessed(five):
    """The five holdings, with 2023 approved and 2024 a draft."""
    assess(five, 2023)
    approve(five, 2023)
    assess(five, 2024)
    return five
