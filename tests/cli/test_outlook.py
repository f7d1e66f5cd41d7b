import json

import pytest

from sifdesk.office.outlook.reforms import save_reform, set_reform_rates
from sifdesk.store.tables.outlook import Reform
from tests.helpers import command, csv_rows, enter
from tests.one_field import THREE_YEARS, approve_one_field

ONE_IN_FOUR = "year,harvest_pct\n1990,70\n1991,100\n1992,100\n1993,100\n"


@pytest.fixture
def outlook(office, tmp_path):
    approve_one_field(office)

    def run(history, flags="--replay", year=2024):
        (tmp_path / "history.csv").write_text(history, "utf-8")
        files = ("--history", tmp_path / "history.csv", "--out", tmp_path / "out")
        return command(office, "outlook", year, *files, *flags.split())

    return run


def column(tmp_path, name, file="outlook.csv"):
    return [float(row[name]) for row in csv_rows(tmp_path / "out" / file)]


def test_a_replay_moves_the_rankings_and_changes_no_record(outlook, office, tmp_path):
    before, result = office.last_entry(), outlook(THREE_YEARS)
    # 11.0 pays 3.70% and gets 30% × 61.92%. 11.0 × (1.1 - 0.502) is 6.5, which pays 4.25%.
    # 80.01% is no event year, so 7.1 pays 4.19%, and at exactly 80% gets 20% × 49.91%.
    assert column(tmp_path, "crop_year") == [2025, 2026, 2027]
    assert column(tmp_path, "premiums_rs") == [592_000, 680_000, 670_400]
    assert column(tmp_path, "compensation_rs") == [2_972_160, 0, 1_597_120]
    for name in ("fund_rs", "fund_p5_rs", "fund_p50_rs", "fund_p95_rs"):
        assert column(tmp_path, name) == [-1_764_160, -1_084_160, -2_010_880]
    assert "would run short in crop year 2025" in result.output
    assert "Its event years are: 1990, 1992" in result.output
    assert "A history of 3 years is too short" in result.output
    assert office.last_entry() == before


def test_a_fund_that_recovers_has_still_run_short(outlook, tmp_path):
    outlook(THREE_YEARS, "--replay --opening 2000000")
    assert column(tmp_path, "fund_rs")[:2] == [-380_160, 299_840]
    assert column(tmp_path, "short_pct") == [100, 100, 100]
    outlook(THREE_YEARS, "--replay --opening 2380160")
    assert column(tmp_path, "short_pct") == [0, 0, 100]


def test_interest_expenses_and_a_treaty(outlook, tmp_path):
    treaty = "--retention 1000000 --treaty-limit 1500000 --treaty-premium 200000"
    outlook(THREE_YEARS, f"--replay --opening 2000000 --interest 10 --expenses 50000 {treaty}")
    assert column(tmp_path, "recovered_rs") == [1_500_000, 0, 597_120]
    # 2,200,000 + 592,000 - 2,972,160 + 1,500,000 - 250,000; then × 1.1 + 680,000 - 250,000.
    assert column(tmp_path, "fund_rs")[:2] == [1_069_840, 1_606_824]


def test_trends_compound_and_a_later_rate_of_the_board_applies(outlook, office, tmp_path):
    enter(office, rates="rate,from_crop_year,value,source\npremium_pct_12.1,2026,5,A regulation")
    outlook("year,harvest_pct\n1990,100\n1991,100", "--replay --area-trend -10 --price-trend 10")
    assert column(tmp_path, "premiums_rs") == [586_080, 784_080]  # 0.99 × 3.7%; 0.99² × 5%


def test_draws_are_seeded_and_follow_the_history(outlook, tmp_path):
    def drawn(seed):
        result = outlook(ONE_IN_FOUR, f"--years 2 --paths 20000 --seed {seed} --json")
        return json.loads(result.stdout)

    found = drawn(7)
    assert found == drawn(7)
    assert found["years"] != drawn(8)["years"]
    assert "random draw is 7" in " ".join(found["assumptions"])
    first, second = found["years"]
    assert float(first["compensation_rs"]) == pytest.approx(2_972_160 / 4, rel=0.04)
    assert (first["fund_p5_rs"], first["fund_p50_rs"]) == ("-1764160.00", "1208000.00")
    assert float(first["short_pct"]) == pytest.approx(25, abs=1)
    assert float(second["short_pct"]) == pytest.approx(43.75, abs=1)
    # 3 years in 32 are a first loss at 12.1 (65.45%), so the worst in 10 is the next, at 11.0.
    assert found["loss_1_in_10_rs"] == "2972160.00"
    assert found["loss_1_in_25_rs"] == found["loss_1_in_100_rs"] == "3141600.00"


def test_every_path_has_the_run_of_bad_years(outlook, tmp_path):
    outlook(ONE_IN_FOUR, "--years 3 --paths 50 --bad-years 2")
    assert column(tmp_path, "compensation_rs")[:2] == [2_972_160, 2_311_680]  # 30% × 48.16%
    outlook(ONE_IN_FOUR, "--replay --bad-years 1 --bad-from 2026 --bad-harvest 50")
    assert column(tmp_path, "compensation_rs") == [2_972_160, 3_852_800, 0, 0]


def test_a_lost_value_percentage_is_asked_for_only_when_a_loss_needs_it(outlook, tmp_path):
    calm = "year,harvest_pct\n" + "".join(f"{year},100\n" for year in range(1990, 1994))
    refused = outlook(calm + "1994,50")  # 11.0, 12.1, 13.3, 14.6 and then 15.0
    assert refused.exit_code == 1
    assert "--lost-value-pct: Compensation in crop year 2029" in refused.output
    assert not (tmp_path / "out").exists()
    assert "has no event year" in outlook(calm + "1994,100").output
    result = outlook(calm + "1994,50", "--replay --lost-value-pct 75")
    assert column(tmp_path, "compensation_rs")[-1] == 6_000_000
    for text in (result.output, (tmp_path / "out" / "assumptions.txt").read_text("utf-8")):
        assert "assumed to be 75%" in text
        assert "No simulation needed it" not in text


def test_bad_histories_and_flags_are_refused_by_name(outlook, tmp_path):
    head, by_area = "year,harvest_pct\n", "year,harvest_pct,enlarged_area\n"
    for history, flags, named in [
        (head + "1990,90\n1993,90", "", "no harvest for 1991–1992"),
        (head + "1990,90\n1990,90", "", "row 3, column year: The year 1990 is repeated"),
        (head + "1990,900", "", 'row 2, column harvest_pct: found "900"'),
        (head + "1990,-5", "", "row 2, column harvest_pct"),
        (head + "1990,0.85", "", "not a fraction"),
        (head + "1990,\n1991,90", "", "row 2, column harvest_pct"),
        (head, "", "rows"),
        (by_area + "1990,90,Nowhere", "", 'found "Nowhere"'),
        (THREE_YEARS, "--paths 100001", "--paths: found"),
        (THREE_YEARS, "--years 0", "--years: found"),
        (THREE_YEARS, "--retention 5", "--treaty-limit: A treaty needs"),
        (THREE_YEARS, "--years 2 --bad-years 3", "--bad-years: The bad years must lie"),
        (THREE_YEARS, "--scenario None", "No scenario is saved as “None”"),
    ]:
        result = outlook(history, flags)
        assert (result.exit_code, named in result.output) == (1, True), result.output
    assert "crop year 2023 is not approved" in outlook(THREE_YEARS, year=2023).output
    assert outlook(THREE_YEARS, "--replay --seed 3").exit_code == 2
    assert not (tmp_path / "out").exists()


def test_scenarios_show_who_gains(outlook, office, tmp_path):
    save_reform(office, Reform(name="Wider", threshold=8_500))
    save_reform(office, Reform(name="Dearer", premium_scale=20_000, value_scale=5_000))
    set_reform_rates(office, "Dearer", 110, 110, 1_000, None)
    outlook("year,harvest_pct\n1990,85", "--replay --scenario Wider --scenario Dearer")
    assert column(tmp_path, "average_loss_rs", "scenarios.csv") == [0, 1_486_080, 0]
    assert column(tmp_path, "average_premiums_rs", "scenarios.csv") == [592_000, 592_000, 1_600_000]
    gains = csv_rows(tmp_path / "out" / "gains.csv")
    assert [(row["size"], row["gain_rs"], row["gaining"], row["losing"]) for row in gains] == [
        ("25 ha or more", "1159142.00", "1", "0"),  # 12,480,000 × 15% × 61.92%
        ("Millers", "326938.00", "1", "0"),
        ("25 ha or more", "-786240.00", "0", "1"),  # 10% in place of 3.70%
        ("Millers", "-221760.00", "0", "1"),
    ]


def test_the_premium_level_is_just_enough(outlook):
    # 2,972,160 - 616,000 needs 14.73% of 16,000,000. 398% of 3.70% is that; 397% is 14.69%.
    result = outlook(ONE_IN_FOUR, "--years 1 --paths 200 --short-under 5")
    assert "premiums at 398% of its rates keep" in result.output
    hopeless = outlook(ONE_IN_FOUR, "--years 1 --paths 200 --short-under 5 --opening -9000000")
    assert "even premiums at 1,000% of its rates do not" in hopeless.output
