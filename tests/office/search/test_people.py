import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sifdesk.letters.issue import LetterRun, barcode_of
from sifdesk.letters.kinds.registration import CARD, registration_letters
from sifdesk.office.core.validation import BadRows
from sifdesk.office.register.renewals import renewal
from sifdesk.office.search.everything import find_anything
from sifdesk.office.search.people import _Names, locality_of, namesakes
from sifdesk.office.search.suggestions import insured_listing, suggestions
from tests.helpers import enter
from tests.register_scene import ANIL, IQBAL, MARIE, PREM, edit_insured, insured


def listed(office, text):
    return [one.account for one in insured_listing(office).searched(text).page(0, None)]


def everywhere(office, text):
    """Search the list, Ctrl+K and a picker, which must agree."""
    found = [one.number for one in find_anything(office, text) if one.number.isdigit()]
    assert found == listed(office, text) == [a for a, _name in suggestions(office, "account", text)]
    return found


def test_a_name_is_found_however_it_is_misspelt_and_a_stranger_is_not(five):
    for text, account in {
        "Ramdoon": ANIL,
        "ramdhnu anil": ANIL,
        "Ikbal Mousami": IQBAL,
        "silal triolet": PREM,
        "dargeard": MARIE,
        "5700 0301": MARIE,
        "+230 5700-0303": IQBAL,
    }.items():
        assert everywhere(five, text) == [account], text
    for text in ("Appadoo", "silal goodlands", "5700 0399", "0000309", "%", "("):
        assert everywhere(five, text) == [], text
    assert suggestions(five, "account", "Ramdoon", forgiving=False) == []


@settings(max_examples=60, derandomize=True)
@given(st.text("abcdehioulmnry", min_size=5, max_size=12), st.integers(0, 11), st.booleans())
def test_one_wrong_or_missing_letter_never_loses_a_name(name, place, is_missing):
    place %= len(name)
    typed = name[:place] + ("" if is_missing else "x") + name[place + 1 :]
    assert _Names([("1", name, None, name)]).nearest([typed]) == ["1"]


def test_the_barcode_under_a_card_finds_its_planter(five):
    LetterRun(five, registration_letters(five, CARD, [renewal(five, ANIL, 2024)])).issue()
    assert everywhere(five, barcode_of(f"PC/2024/{ANIL}")) == [ANIL]


def test_namesakes_are_told_apart_by_village_by_street_or_by_their_land(five):
    edit_insured(five, ANIL, name="Prem Seelall")
    edit_insured(five, IQBAL, name="Prem Seelall", address=None)
    assert namesakes(five) == {
        "Prem Seelall": {
            ANIL: "7 Temple Lane, Triolet",
            PREM: "40 Royal Road, Triolet",
            IQBAL: "Goodlands",
        }
    }
    assert (IQBAL, "Prem Seelall (Goodlands)") in suggestions(five, "account", "prem")
    assert locality_of("4 Rue A\nTriolet 21504, Mauritius") == "Triolet"


def test_a_typed_phone_number_must_be_one_but_an_old_one_does_not_stop_an_edit(five):
    for text in ("xyz", "12345", "5" * 30):
        with pytest.raises(BadRows, match="phone number"):
            edit_insured(five, ANIL, phone=text)
    edit_insured(five, ANIL, phone="433 1234 / +230 5712 3456 (son)")
    assert listed(five, "4331234") == listed(five, "57123456") == [ANIL]
    enter(five, insureds=f"account,phone\n{MARIE},none\n")
    edit_insured(five, MARIE, address="Piton")
    assert insured(five, MARIE).address == "Piton"
