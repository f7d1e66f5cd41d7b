"""The demo's early estimate of the drought year."""

from sifdesk.demo.island import DROUGHT_YEAR
from sifdesk.office.core.office import Office
from sifdesk.office.outlook.saved import save_estimate


def add_to(office: Office) -> None:
    harvests = {"East": 6_500, "North": 7_200, "South": 9_000}
    save_estimate(office, DROUGHT_YEAR, harvests, "Field reports after the dry months")
