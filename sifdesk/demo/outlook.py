"""The demo's invented history of harvests, its assumptions and two reforms."""

from pathlib import Path
from random import Random

from sifdesk.demo.calendar import DROUGHT_YEAR
from sifdesk.demo.island import DROUGHT
from sifdesk.law.quantities import RUPEE
from sifdesk.office.core.office import Office
from sifdesk.office.outlook.assumptions import keep_assumptions
from sifdesk.office.outlook.history import HISTORY, import_history
from sifdesk.office.outlook.reforms import save_reform
from sifdesk.sheets.formats.csv_writer import write_csv
from sifdesk.sheets.read.tables import read_table
from sifdesk.store.tables.outlook import Assumptions, Reform

_BAD_YEARS = {1987: 62, 1994: 76, 2002: 70, 2009: 80, 2016: 74}
_MILLION = 1_000_000 * RUPEE


def add_to(office: Office) -> None:
    random, file = Random(1), Path(office.database.site.beside("demo-files")) / "past-harvests.csv"
    rows = [
        (str(year), area, str(_BAD_YEARS.get(year, 93) + random.randint(-7, 7)))
        for year in range(DROUGHT_YEAR - 40, DROUGHT_YEAR)
        for area in DROUGHT
    ]
    write_csv(file, ("year", "enlarged_area", "harvest_pct"), rows)
    import_history(office, read_table(HISTORY, [file]), DROUGHT_YEAR - 1)
    assumed = Assumptions(lost_value=7_400, opening=100 * _MILLION, expenses=3 * _MILLION)
    keep_assumptions(office, assumed)
    save_reform(office, Reform(name="Event test at 85%", threshold=8_500))
    save_reform(office, Reform(name="Premiums up a tenth", premium_scale=11_000))
