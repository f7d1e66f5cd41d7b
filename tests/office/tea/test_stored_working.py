"""The texts of version 1 here were written by release 845cf5d. Never edit them."""

import json
from datetime import date
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.law.messages import message
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Figure, steps
from sifdesk.office.tea.shipped_rates import rates_on
from sifdesk.office.tea.stored_working import freeze_rates, freeze_working, thaw_rates, thaw_working
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.quote import quote
from sifdesk.tea.rates import Rate, Rates
from tests.tea.desk import LOT

JUNE = date(2020, 6, 1)

RATES = Rates(
    {
        "transit_fob_direct": Rate(
            name="transit_fob_direct",
            label=message("F.O.B., direct loading"),
            unit="percent",
            paragraph="II (D)4(a)",
            value=None,
            lost=True,
        ),
        "crop_auction.25": Rate(
            name="crop_auction.25",
            label=message(
                "{rate}, up to {edge}",
                rate=message("Rate to an auction centre"),
                edge=message("{edge} km", edge="25"),
            ),
            unit="percent",
            paragraph="I 10(A)",
            value=Fraction("0.14"),
            edge=Fraction(25),
        ),
    }
)
RATES_1 = (
    '{"version":1,"rates":[{"name":"transit_fob_direct","label":{"say":"F.O.B., direct loading",'
    '"with":{}},"unit":"percent","paragraph":"II (D)4(a)","value":null,"lost":true,"edge":null,'
    '"below":false},{"name":"crop_auction.25","label":{"say":"{rate}, up to {edge}","with":{'
    '"rate":{"say":"Rate to an auction centre","with":{}},"edge":{"say":"{edge} km","with":{'
    '"edge":"25"}}}},"unit":"percent","paragraph":"I 10(A)","value":{"fraction":"7/50"},'
    '"lost":false,"edge":{"fraction":"25"},"below":false}]}'
)
RATES_2 = (
    '{"version":2,"rates":[{"name":"transit_fob_direct","label":["F.O.B., direct loading",{}],'
    '"unit":"percent","paragraph":"II (D)4(a)","value":null,"lost":true,"edge":null,'
    '"below":false},{"name":"crop_auction.25","label":["{rate}, up to {edge}",{'
    '"rate":["Rate to an auction centre",{}],"edge":["{edge} km",{"edge":"25"}]}],'
    '"unit":"percent","paragraph":"I 10(A)","value":[7,50],"lost":false,"edge":[25,1],'
    '"below":false}]}'
)


def held_back_premium():
    """10.5 kg at 100 rupees, at 0.125%, is 1.3125 rupees."""
    lot = message(
        "Lot {number}: {to}", number=1, to=message("Held back or disposed of at the garden")
    )
    value = Figure("Value of a kilogram", Fraction(100_00), Measure.RUPEES, about=lot)
    weight = Figure("Quantity", Fraction("10.5"), Measure.TONNES, about=lot)
    insured = Figure(
        "Sum insured", Fraction(1050_00), Measure.RUPEES, "{0} × {1}", (value, weight), "I 2", lot
    )
    cited = {"section": "I 13(A), (B)", "about": lot}
    rate = Figure(message("Rate for held-back tea"), Fraction("12.5"), Measure.PERCENT, **cited)
    return Figure("Tariff premium", 1_31, Measure.RUPEES, "{0} × {1}", (insured, rate), **cited)


WORKING_1 = (
    '{"version":1,"amounts":[4],"figures":['
    '["Value of a kilogram",{"fraction":"10000"},"rupees","",[],"",LOT],'
    '["Quantity",{"fraction":"21/2"},"tonnes","",[],"",LOT],'
    '["Sum insured",{"fraction":"105000"},"rupees","{0} × {1}",[0,1],"I 2",LOT],'
    '[{"say":"Rate for held-back tea","with":{}},{"fraction":"25/2"},"percent","",[],'
    '"I 13(A), (B)",LOT],'
    '["Tariff premium",131,"rupees","{0} × {1}",[2,3],"I 13(A), (B)",LOT]]}'
).replace(
    "LOT",
    '{"say":"Lot {number}: {to}","with":{"number":1,'
    '"to":{"say":"Held back or disposed of at the garden","with":{}}}}',
)
WORKING_2 = (
    '{"version":2,"amounts":[4],"figures":['
    '["Value of a kilogram",[10000,1],"rupees","",[],"",LOT,null,false],'
    '["Quantity",[21,2],"tonnes","",[],"",LOT,null,false],'
    '["Sum insured",[105000,1],"rupees","{0} × {1}",[0,1],"I 2",LOT,null,false],'
    '[["Rate for held-back tea",{}],[25,2],"percent","",[],"I 13(A), (B)",LOT,null,false],'
    '["Tariff premium",131,"rupees","{0} × {1}",[2,3],"I 13(A), (B)",LOT,null,false]]}'
).replace(
    "LOT", '["Lot {number}: {to}",{"number":1,"to":["Held back or disposed of at the garden",{}]}]'
)


@pytest.mark.parametrize("text", [RATES_1, RATES_2], ids=["1", "2"])
def test_stored_rates_of_each_version_are_read(text):
    assert thaw_rates(text.encode()) == RATES


@pytest.mark.parametrize("text", [WORKING_1, WORKING_2], ids=["1", "2"])
def test_a_stored_working_of_each_version_is_read(text):
    assert thaw_working(text.encode()) == [held_back_premium()]


def test_rates_and_working_are_written_as_version_2():
    assert freeze_rates(RATES).decode() == RATES_2
    assert freeze_working([held_back_premium()]).decode() == WORKING_2


@pytest.mark.parametrize(
    ("thaw", "text"), [(thaw_rates, RATES_2), (thaw_working, WORKING_2)], ids=["rates", "working"]
)
def test_a_newer_version_is_refused(thaw, text):
    with pytest.raises(Refused, match="newer release"):
        thaw(json.dumps(json.loads(text) | {"version": 3}).encode())


@given(st.integers(1, 10**7), st.integers(0, 900), st.integers(0, 1000))
def test_a_frozen_working_comes_back_step_for_step(kg, km, ratio):
    lots = [LOT | {"kg": kg, "distance_km": km}, LOT | {"container": True}]
    terms = proposal_from(
        {"section": "crop", "loss_ratio_pct": ratio, "srcc_rate_pct": "0.01", "tea": lots}
    )
    premium = quote(terms, rates_on(JUNE)).premium
    assert steps(thaw_working(freeze_working([premium]))) == steps([premium])


def test_frozen_rates_come_back_whole():
    rates = rates_on(JUNE).with_entered({"transit_fob_direct": Fraction(3, 100)})
    assert thaw_rates(freeze_rates(rates)) == rates
