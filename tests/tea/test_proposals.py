import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.language.rupees_india import indian
from sifdesk.law.working import steps
from sifdesk.office.tea.labels import fault_text, step_text
from sifdesk.tea.faults import Faults
from sifdesk.tea.keys import KEYS, LOT_KEYS, applicable_keys
from sifdesk.tea.kinds import ValueKind
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.quote import quote
from tests.helpers import ROOT, command
from tests.tea.proposals import RATES, blending, crop, lot, refusal, transit

CASES = ROOT / "tests" / "cases" / "tea"
GARDEN = (CASES / "garden.toml").read_text("utf-8")


@pytest.fixture
def run(tmp_path):
    def run(content, *options):
        path = tmp_path / "proposal.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        result = command(tmp_path / "none.sifdesk", "tea", "quote", path, *options)
        assert list(tmp_path.iterdir()) == [path]  # no database is made
        return result

    return run


@pytest.mark.parametrize(
    ("case", "expected"),
    [("garden", "207466.00"), ("transit", "5280.00"), ("blending", "15000.00")],
)
def test_the_worked_cases_give_their_premiums(run, case, expected):
    result = run((CASES / f"{case}.toml").read_bytes(), "--json")
    assert json.loads(result.stdout)["premium"] == expected


def test_the_working_is_in_lakhs_and_crores_and_cites_the_tariff(run):
    text = run(GARDEN).stdout
    assert "Rate with the bonus: 0.266% less 20% of it = 0.2128%  [I 9.2]" in text
    assert "₹7,20,00,000 × 0.2128% = ₹1,53,216" in text
    assert text.endswith("Premium payable: ₹2,07,466.00\n")
    assert "Rs" not in text


def test_rupees_are_grouped_the_indian_way():
    said = [indian("en").rupees(paise) for paise in (999_00, 1_000_05, -123_456_789_00)]
    assert said == ["₹999", "₹1,000.05", "-₹12,34,56,789"]


@pytest.mark.parametrize(
    "content",
    [
        GARDEN.encode("utf-8-sig"),
        GARDEN.replace("\n", "\r\n").encode("utf-16"),
        GARDEN.replace("\n", "\r").encode(),
        f"# Thé vert\n{GARDEN}".encode("cp1252"),
        GARDEN.replace('"crop"', "“Crop”").replace(" = ", "\N{NO-BREAK SPACE}= "),
        GARDEN.replace("400000", '"4,00,000"').replace("180", "180.0"),
    ],
    ids=["bom", "utf-16", "mac", "windows", "word", "grouped"],
)
def test_a_file_gives_the_same_premium_however_it_was_saved(run, content):
    assert json.loads(run(content, "--json").stdout)["premium"] == "207466.00"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (
            "storage_days",
            "storage_day",
            "lot 1, storage_day: Unknown key. Did you mean storage_days",
        ),
        ("= 60", "= 151", "at most 150 days of this storage, not 151. (Tea Tariff, I 11(iv)(a))"),
        ("kg = 50000", "kg = -5", "lot 2, kg: Expected a number that is not negative"),
        ("kg = 50000", "kg = 5e999999", "lot 2, kg: Expected a number"),
        ("kg = 50000", "", "lot 2, kg: Missing: Quantity."),
        ("kg = 50000", "kg = 50,000", "line 17"),
        ("kg = 10000", "kg = 1\nsrcc_rate_pct = 1", "belongs above the first [[tea]]"),
        ("kg = 10000", "kg = 1\nfob = true", "applies only with to = auction|inland"),
        ("loss_ratio_pct = 35", "version = 2", "version 1 only"),
    ],
)
def test_a_fault_names_its_place_and_cause(run, old, new, expected):
    result = run(GARDEN.replace(old, new), "--json")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "proposal.toml" in result.stderr
    assert expected in result.stderr


def test_a_missing_file_is_refused(tmp_path):
    result = command(tmp_path / "db", "tea", "quote", tmp_path / "absent.toml")
    assert result.exit_code == 1
    assert "absent.toml cannot be read" in result.stderr


def test_a_misspelt_port_is_not_category_d_and_a_decimal_comma_is_not_grouping():
    assert refusal(transit, fob="craft", port="Mumbay") == ("port", "")
    assert refusal(blending, turnover="12,5") == ("turnover", "")
    assert refusal(blending, loss_ratio_pct="12,500") == ("loss_ratio_pct", "")


def test_all_faults_are_found_in_one_pass():
    with pytest.raises(Faults) as raised:
        crop(lot(kg=True), lot(container="yes", colour=1), valuation="E")
    found = [(fault.lot, fault.key) for fault in raised.value.faults]
    assert found == [(None, "valuation"), (0, "kg"), (1, "container"), (1, "colour")]


def filled_in(draw, keys):
    """As a clerk would: field by field, among those that the form shows."""
    values = {}
    for key in keys:
        if key not in applicable_keys(keys, values) or not (
            key.required or draw(st.integers(0, 5)) > 4
        ):
            continue
        values[key.name] = draw(
            {
                ValueKind.CHOICE: st.sampled_from(list(key.choices) or [""]),
                ValueKind.SWITCH: st.booleans(),
                ValueKind.TEXT: st.text(max_size=5),
                ValueKind.DATE: st.dates(),
                ValueKind.DAYS: st.integers(0, 60),
                ValueKind.COUNT: st.integers(0, 3),
            }.get(key.kind, st.decimals(0, key.most or 10**6, places=2))
        )
    return values


@given(st.data())
def test_any_filled_form_survives_json_and_is_rated_or_refused_in_words(data):
    values = filled_in(data.draw, KEYS)
    if values["section"] == "crop":
        values["tea"] = [filled_in(data.draw, LOT_KEYS)]
    proposal = proposal_from(values)
    assert proposal_from(json.loads(json.dumps(proposal.plain()))) == proposal
    try:
        said = [step_text(step, indian("fr")) for step in steps([quote(proposal, RATES).premium])]
    except Faults as found:
        said = [fault_text(fault) for fault in found.faults]
    assert said
    assert not any("Rs" in text for text in said)


def test_the_manual_lists_every_key_and_choice():
    manual = (ROOT / "docs" / "reference" / "tea-proposals.md").read_text("utf-8")
    proposal, lots = manual.split("## A file of declarations")[0].split("## Keys of a lot")
    for text, keys in ((proposal, KEYS), (lots, LOT_KEYS)):
        assert set(re.findall(r"(?m)^\| `(\w+)`", text)) == {key.name for key in keys}
        assert all(choice in text for key in keys for choice in key.choices)


def test_a_misspelt_key_is_not_read_as_a_term_left_out():
    assert crop()["turnover"] is None
    with pytest.raises(KeyError):
        crop()["turnovr"]
