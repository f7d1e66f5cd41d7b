"""The five holdings' 2023, with the rates an arpent worked out by hand (1 ha = 2.36922 arpents)."""

from sifdesk.language import language
from sifdesk.law.plantations import Head
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.explain import draft_of
from sifdesk.office.counter.explanations import explain_amounts
from tests.helpers import enter
from tests.office.money.scene import ANIL, ESTATE, IQBAL, MARIE, MILL, approved


def why(office, account, head, year=2023):
    found = explain_amounts(office, draft_of(office, year), account)
    return [language("en").say(one).replace("\xa0", " ") for one in found.sentences(head)]


def test_a_small_planter_is_told_the_rate_that_everybody_in_the_area_has(five):
    approved(five)
    # The unit harvested 7.2 ha, or 17.058 arpents: its premium is Rs 33,991.
    amount, _how, fire, usual = why(five, MARIE, Head.GENERAL_PREMIUM)
    assert amount == (
        "Your general premium is Rs 7,082 for 3.55 arpents harvested, which is Rs 1,993 an arpent."
    )
    assert fire == "Fire insurance adds Rs 224.08."
    assert "in North has the same Rs 1,993 an arpent" in usual
    amount, how, fire, _usual = why(five, MARIE, Head.COMPENSATION)
    assert amount.startswith("Your compensation is Rs 43,004 for 3.55 arpents harvested")
    assert "made 56% of a normal crop" in how  # 23.587 t of 42.042 t
    assert fire == "For fire you get Rs 8,190: 21.000 t of cane was lost, at Rs 390 a tonne."


def test_what_sets_a_planter_apart_from_the_neighbours_is_named(five):
    approved(five)
    anil = why(five, ANIL, Head.COMPENSATION)
    assert "Rs 7,714 an arpent" in anil[0]  # Rs 76,764 on 9.951 arpents
    # Marie has nothing against her, and gets Rs 43,004 on 3.554 arpents.
    assert "it is Rs 12,101 an arpent; yours differs because it was cut for" in anil[-1]
    assert "the fee for registering late is Rs 150" in why(five, ANIL, Head.GENERAL_PREMIUM)[2]
    assert why(five, IQBAL, Head.GENERAL_PREMIUM)[-1].endswith("falls to the owner of the land.")
    estate = why(five, ESTATE, Head.GENERAL_PREMIUM)[-1]
    assert "North it is Rs 1,993 an arpent" in estate
    assert "a large planter" in estate
    assert "arpent" not in " ".join(why(five, MILL, Head.GENERAL_PREMIUM))


def test_last_year_is_compared_and_a_draft_is_called_one(five):
    assess(approved(five), 2024)
    *_rest, since, draft = why(five, MARIE, Head.GENERAL_PREMIUM, 2024)
    assert since.startswith("Last year it was Rs 7,082, or Rs 1,993 an arpent; the rate rose")
    assert "Your area went from 3.55 to 4.74 arpents." in since  # 1.5 ha, then 2
    assert draft.startswith("This is a draft")


def test_a_rate_that_fell_is_explained_though_more_land_made_the_amount_rise(five):
    enter(approved(five), prices="crop_year,class,price_rs\n2024,growing-unit,18000\n")
    assess(five, 2024)
    since = why(five, MARIE, Head.GENERAL_PREMIUM, 2024)[-2]
    assert "the rate fell mainly because the sugar price went from Rs 21,000 to Rs 18,000" in since
    assert "percentage" not in since  # it rose, so it is no reason for a fall
    assert since.endswith("Your area went from 3.55 to 4.74 arpents.")
    assert why(five, MARIE, Head.COMPENSATION, 2024)[-2].endswith(
        "because no event year is declared this year."
    )
