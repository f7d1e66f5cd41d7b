from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sifdesk.demo.calendar import DROUGHT_YEAR
from sifdesk.demo.island import DROUGHT, write_island
from sifdesk.errors import Refused
from sifdesk.law.assessment import Assessment
from sifdesk.law.records import MILLER, ApprovedUnit, Declaration
from sifdesk.letters.kinds.outlook import outlook_section
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.inputs import read_inputs
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.outlook.assumptions import keep_assumptions
from sifdesk.office.outlook.history import HISTORY, import_history
from sifdesk.office.outlook.reforms import Scenario, save_reform
from sifdesk.office.outlook.years_ahead import YearsAhead
from sifdesk.sheets.read.tables import read_table
from sifdesk.store.tables.outlook import Assumptions, Method, Reform
from tests.helpers import enter, load, roles_that_may, staff
from tests.one_field import THREE_YEARS, approve_one_field

YEAR = DROUGHT_YEAR - 1
REPLAY = Assumptions(method=Method.REPLAY)


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    """Three areas, and an estate with land in two of them, so one ranking covers both."""
    folder = tmp_path_factory.mktemp("island")
    write_island(folder / "books", planters=24, slip=False)
    with Office(str(folder / "island.sifdesk"), create=True) as office:
        load(office, folder / "books")
        enter(
            office,
            registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
            f"area_to_harvest_ha,registered_on\n{YEAR},FAR,0000104,Val Doré,200,200,{YEAR}-05-01",
            harvests="crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
            + "".join(f"{year},FAR,200,15000,10\n" for year in range(YEAR - 3, YEAR + 1)),
        )
        assess(office, YEAR)
        approve(office, YEAR, "a test")
        yield office, folder / "history.csv"


def reading_of(file, text):
    file.write_text(text, "utf-8")
    return read_table(HISTORY, [file])


def by_area(file, years):
    rows = (
        f"{1990 + at},{area},{harvest}\n"
        for at, year in enumerate(years)
        for area, harvest in zip(DROUGHT, year, strict=True)
    )
    return reading_of(file, "year,enlarged_area,harvest_pct\n" + "".join(rows))


def assessed_at(books, rates, last_year, harvests):
    """The exact assessment, with returns that give each area this part of its insurable sugar."""
    books = replace(
        books,
        fires=[],
        findings=[],
        holding_findings=[],
        rankings=[],
        declarations=[],
        previous_year=[
            ApprovedUnit._make(getattr(unit, name) for name in ApprovedUnit._fields)
            for unit in last_year
        ],
    )
    units = {unit[:3]: unit for unit in Assessment(books, rates).units}
    enlarged = {row.factory_area: row.enlarged_area for row in books.areas}
    scale = {}
    for row in books.registrations:
        if row.crop_year == YEAR:
            area = enlarged[row.factory_area]
            own = None if row.owner_account else units.get((area, "large", row.account))
            unit = own or units[area, "growing-unit", ""]
            scale[row.holding] = harvests[area] / 100 * unit.insurable_sugar / unit.sugar_accrued

    def factory_return(row):
        here = [unit for unit in units.values() if unit.enlarged_area == row.enlarged_area]
        planters, miller = (
            sum(u.insurable_sugar for u in here if (u.insured_class == MILLER) == is_miller)
            * harvests[row.enlarged_area]
            // 100
            for is_miller in (False, True)
        )
        return row._replace(sugar_to_planters=planters, sugar_to_miller=miller)

    books = replace(
        books,
        harvests=[
            row._replace(cane=round(row.cane * scale[row.holding]))
            if row.crop_year == YEAR
            else row
            for row in books.harvests
        ],
        factory_returns=[
            factory_return(row) if row.crop_year == YEAR else row for row in books.factory_returns
        ],
    )
    declared = [
        Declaration(YEAR, test.enlarged_area, test.insured_class, "drought", date(YEAR + 1, 2, 1))
        for test in Assessment(books, rates).event_tests
        if test.meets_test
    ]
    return Assessment(replace(books, declarations=declared), rates).units


def test_eight_replayed_years_agree_with_the_exact_assessment(island):
    office, file = island
    years = [
        (70, 75, 62),
        (104, 79, 81),
        (55, 97, 99),
        (92, 90, 78),
        (77, 40, 100),
        (99, 101, 95),
        (100, 88, 73),
        (68, 71, 74),
    ]
    ahead = YearsAhead(office, YEAR, REPLAY, by_area(file, years))
    draft, units = ahead.basis.start.draft, ahead.basis.start.units
    with office.reading() as connection:
        books, rates, _digest = read_inputs(connection, YEAR, draft.as_of, draft.rules)
    assert sum(unit.account == "0000104" for unit in units) == 2
    rankings = set()
    for harvests, year in zip(years, ahead.compare([]).projections[0].years, strict=True):
        units = assessed_at(books, rates, units, dict(zip(DROUGHT, harvests, strict=True)))
        rankings |= {unit.ranking for unit in units}
        assert year.premiums == pytest.approx(sum(u.general_premium for u in units), rel=0.001)
        assert year.compensation == pytest.approx(sum(u.compensation for u in units), rel=0.001)
    assert len(rankings) > 15
    assert min(rankings) == 50


@settings(max_examples=6, deadline=None, derandomize=True)
@given(st.lists(st.tuples(*[st.integers(30, 120)] * 3), min_size=1, max_size=6), st.integers(0, 99))
def test_scenarios_share_their_draws_and_the_gains_add_up(island, years, seed):
    office, file = island
    assumed = Assumptions(years=6, paths=2_100, seed=seed, lost_value=7_400, opening=0)
    scenarios = [Scenario(Reform(name="Same")), Scenario(Reform(name="Wider", threshold=9_000))]
    compared = YearsAhead(office, YEAR, assumed, by_area(file, years)).compare(scenarios)
    today, same, wider = compared.projections
    assert same.years == today.years
    assert [year.short for year in today.years] == sorted(year.short for year in today.years)
    net = sum(year.premiums - year.compensation for year in today.years)
    assert today.last.fund == pytest.approx(net, abs=10)
    gained = sum(gain.gain for gain in compared.gains)
    assert gained == pytest.approx((today.last.fund - wider.last.fund) / 6, abs=600)


def test_a_year_that_lacks_an_area_is_a_gap_unless_a_row_stands_for_the_rest(island):
    office, file = island
    text = "year,enlarged_area,harvest_pct\n1990,north,70\n"
    with pytest.raises(Refused, match="1990 has no harvest for East, South"):
        YearsAhead(office, YEAR, REPLAY, reading_of(file, text))
    history = YearsAhead(office, YEAR, REPLAY, reading_of(file, text + "1990,,95")).basis.history
    assert history.harvests == {1990: {"East": 9_500, "North": 7_000, "South": 9_500}}


def test_the_offices_own_history_is_each_yield_over_its_normal_years(office):
    basis = YearsAhead(approve_one_field(office, {2021: 6000}), 2024, REPLAY).basis
    harvests = {year: areas["North"] for year, areas in basis.history.harvests.items()}
    assert harvests == dict.fromkeys(range(2019, 2025), 10_000) | {2021: 7_500}
    assert basis.event_years == [2021]


def test_the_boards_paper_uses_the_kept_assumptions_or_says_why_it_has_no_outlook(office, tmp_path):
    assert "none is approved yet" in outlook_section(office).blocks[0].text
    approve_one_field(office)
    import_history(office, reading_of(tmp_path / "old.csv", "year,harvest_pct\n1950,20"), 2024)
    import_history(office, reading_of(tmp_path / "new.csv", THREE_YEARS), 2024)
    keep_assumptions(office, REPLAY)
    section = outlook_section(office)
    assert "would run short in crop year 2025" in section.sentences[0]
    assert section.rows[0][:4] == [2025, 592_000, 2_972_160, -1_764_160]
    assert "assumed" not in section.sentences[0]
    keep_assumptions(office, Assumptions(method=Method.REPLAY, opening=900_00))
    assert "The fund is assumed to start at Rs\xa0900." in outlook_section(office).sentences[0]


def test_who_may_save_a_scenario(office):
    staff(office)
    allowed = roles_that_may(office, lambda trial: save_reform(trial, Reform(name="A")))
    assert allowed == {"clerk", "supervisor"}
