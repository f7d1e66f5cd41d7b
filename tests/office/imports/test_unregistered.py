from sifdesk.office.imports.run import preview_import
from sifdesk.sheets.read.books import read_books

HEAD = "crop_year,holding,area_harvested_ha,cane_t,extraction_pct"


def warnings(office, folder, *holdings, year=2024):
    file = folder / "harvests.csv"
    file.write_text("\n".join([HEAD, *(f"{year},{one},1,70,10" for one in holdings)]))
    return preview_import(office, read_books([file])).warnings


def test_the_preview_names_a_mistyped_holding(five, tmp_path):
    (warning,) = warnings(five, tmp_path, "H3", "H33")
    assert warning.startswith("1 holding is not registered")
    assert warning.endswith(": H33.")


def test_a_year_with_no_registrations_yet_is_not_warned_of(five, tmp_path):
    assert warnings(five, tmp_path, "H3", "H33", year=2025) == []
