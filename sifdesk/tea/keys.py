"""Every key of a proposal, in the order of a form. A name recurs where its meaning differs."""

from collections.abc import Iterable, Mapping
from typing import TypedDict, Unpack

from sifdesk.law.messages import N_
from sifdesk.tea.kinds import Key, ValueKind, When
from sifdesk.tea.ports import CATEGORY, OTHER

CROP, TRANSIT, BLENDING = "crop", "transit", "blending"
ABROAD = ("overseas", "afghanistan-cis")
HELD_BACK = "held-back"

CHOICES = {
    CROP: N_("Section I: tea crop"),
    TRANSIT: N_("Section II: transit"),
    BLENDING: N_("Section III: blending and packing"),
    "garden": N_("One garden"),
    "factory": N_("One factory with no garden"),
    "account": N_("All the gardens of an account"),
    "made-tea": N_("Made tea"),
    "green-leaf": N_("Green leaf"),
    "full": N_("Transit risks"),
    "srcc-only": N_("SRCC alone"),
    "specific": N_("One consignment"),
    "open": N_("Open policy"),
    "special-declaration": N_("Special declaration policy"),
    "auction": N_("An auction centre"),
    "inland": N_("Another place in India"),
    "overseas": N_("Overseas"),
    "afghanistan-cis": N_("Afghanistan or the C.I.S."),
    HELD_BACK: N_("Held back or disposed of at the garden"),
    "port": N_("Another port"),
    "bulk": N_("Chests or polylined bags"),
    "packets": N_("Small packets in cases"),
    "rail-road": N_("Rail or road"),
    "waterway": N_("Waterway"),
    "direct": N_("Direct loading"),
    "craft": N_("By craft, raft or lighter"),
    "single": N_("One way"),
    "return": N_("There and back"),
}
_OPTIONS = {
    "A": N_("A: agreed value in India, provisional overseas"),
    "B": N_("B: agreed value, except C.I.F. sales"),
    "C": N_("C: provisional value"),
}
_CLAUSES = {"A": N_("A: all risks"), "B": N_("B: basic cover")}
_PORTS = {port: port for port in sorted(CATEGORY)} | {OTHER: N_("Any other port in India")}


class _Options(TypedDict, total=False):
    """The fields of `Key` that the builders below pass on."""

    required: bool
    many: bool
    may_change: bool


def _choice(
    name: str,
    label: str,
    when: When,
    choices: str,
    default: str | None = None,
    **more: Unpack[_Options],
) -> Key:
    labelled = {choice: CHOICES[choice] for choice in choices.split()}
    return Key(name, label, ValueKind.CHOICE, when, labelled, default, **more)


def _switch(name: str, label: str, when: When, **more: Unpack[_Options]) -> Key:
    return Key(name, label, ValueKind.SWITCH, when, default=False, **more)


def _exception(name: str, label: str, when: When) -> Key:
    """Make a switch with no default, so that terms which leave it out are stored without it."""
    return Key(name, label, ValueKind.SWITCH, when)


def _days(name: str, label: str, when: When, *, many: bool = False) -> Key:
    return Key(name, label, ValueKind.DAYS, when, may_change=True, many=many)


def _rate(name: str, label: str, when: When, **more: Unpack[_Options]) -> Key:
    return Key(name, label, ValueKind.PERCENT, when, most=100, **more)


_CROP: When = {"section": (CROP,)}
_TRANSIT: When = {"section": (TRANSIT,)}
_BLENDING: When = {"section": (BLENDING,)}
_FULL: When = {"cover": ("full",)}
_LEAF: When = {"goods": ("green-leaf",)}
_MADE: When = {"goods": ("made-tea",)}
_INLAND: When = {"to": ("inland",)}
_ABROAD: When = {"to": ABROAD}
_FOB: When = {"fob": ("direct", "craft")}
_CRAFT: When = {"fob": ("craft",)}
_MULTI: When = {"multi_transit": (True,)}

_KG, _VALUE, _TO = N_("Quantity"), N_("Value of a kilogram"), N_("Destination")
_CLAUSE, _DISTANCE, _FOB_LABEL = N_("Clause"), N_("Distance"), N_("F.O.B. extension")
_WAR, _STORAGE = N_("Market rate for War and SRCC"), N_("Extra storage at destination")
_ON_CRAFT = N_("Shut out on a craft, raft or lighter")
_WAITING, _BETWEEN = N_("Shut out awaiting another vessel"), N_("Intermediate storage")

# fmt: off
KEYS = (
    _choice("section", N_("Section of the tariff"), {}, "crop transit blending", required=True),
    Key("start", N_("First day of cover"), ValueKind.DATE),
    Key("instalments", N_("Number of payments"), ValueKind.COUNT, {"section": (CROP, BLENDING)}),

    _choice("basis", N_("Policy for"), _CROP, "garden factory account", default="garden"),
    _exception("withhold_discount", N_("Withhold the discount for a factory"),
               {"basis": ("factory",)}),
    Key("valuation", N_("Basis of valuation"), ValueKind.CHOICE, _CROP, _OPTIONS),
    Key("past_crops_kg", N_("Crops of the three years before the expiring one"), ValueKind.KG,
        _CROP, many=True),
    Key("estimate_reason", N_("Why the estimate is below their average"), ValueKind.TEXT, _CROP),

    _choice("policy", N_("Kind of policy"), _TRANSIT, "specific open special-declaration",
            default="specific"),
    _choice("goods", N_("Goods"), _TRANSIT, "made-tea green-leaf", default="made-tea"),
    _choice("cover", N_("Risks covered"), {"section": (TRANSIT, BLENDING)}, "full srcc-only",
            default="full"),
    _exception("agreed_value", N_("Garden invoice at an agreed value, with no crop policy"), _MADE),
    Key("invoice_value", N_("Invoice or C.I.F. value"), ValueKind.RUPEES, _MADE, required=True,
        may_change=True),
    Key("kg", N_("The year's green leaf"), ValueKind.KG, _LEAF, required=True, may_change=True),
    Key("value_per_kg", _VALUE, ValueKind.RUPEES, _LEAF, required=True),
    _switch("owns_factory", N_("The garden's owner has a factory"), _LEAF),
    _rate("green_leaf_rate_pct", N_("Rate agreed for green leaf"), {**_LEAF, **_FULL}),
    Key("turnover", N_("Turnover"), ValueKind.RUPEES, _BLENDING, required=True, may_change=True),
    Key("last_turnover", N_("Last year's turnover"), ValueKind.RUPEES, _BLENDING),

    _choice("to", _TO, {**_MADE, **_FULL}, "inland overseas afghanistan-cis", default="inland",
            may_change=True),
    _choice("packing", N_("Packing"), _INLAND, "bulk packets", required=True, may_change=True),
    _choice("modes", N_("Carried by"), _INLAND, "rail-road waterway", required=True, many=True,
            may_change=True),
    Key("clause", _CLAUSE, ValueKind.CHOICE, _INLAND, _CLAUSES, required=True, may_change=True),
    Key("clause", _CLAUSE, ValueKind.CHOICE, {**_LEAF, **_FULL}, _CLAUSES, "B"),
    Key("clause", _CLAUSE, ValueKind.CHOICE, {**_BLENDING, **_FULL}, _CLAUSES, "A"),
    Key("distance_km", _DISTANCE, ValueKind.KM, _INLAND, may_change=True),
    Key("distance_km", _DISTANCE, ValueKind.KM, {**_LEAF, **_FULL}, may_change=True),
    _switch("container", N_("Full containers, door to door"), {**_MADE, **_FULL}, may_change=True),
    _exception("withhold_discount", N_("Withhold the discount for containers"),
               {**_MADE, **_FULL}),
    _days("storage_days", _STORAGE, _INLAND),
    _switch("multi_transit", N_("Multi-transit"), _INLAND, may_change=True),
    _days("intermediate_days", _BETWEEN, _MULTI),
    _switch("processing", N_("Processing risk"), _MULTI, may_change=True),
    _switch("jettison", N_("Jettison"), {**_INLAND, "clause": ("B",)}, may_change=True),

    _choice("fob", _FOB_LABEL, _INLAND, "direct craft", may_change=True),
    _choice("fob", _FOB_LABEL, {**_BLENDING, **_FULL}, "direct craft", may_change=True),
    Key("port", N_("Port"), ValueKind.CHOICE, _CRAFT, _PORTS, required=True, may_change=True),
    _rate("fob_rate_pct", N_("F.O.B. rate, where the tariff's is lost"), _FOB, may_change=True),
    Key("fob_turnover", N_("Turnover shipped F.O.B., if not all"), ValueKind.RUPEES,
        {**_BLENDING, **_FOB}, may_change=True),
    _days("port_storage_days", N_("Extra storage at the port"), _FOB),
    _switch("shut_out_craft", _ON_CRAFT, _CRAFT, may_change=True),
    _days("shut_out_days", _WAITING, _FOB),

    Key("loss_ratio_pct", N_("Loss ratio"), ValueKind.PERCENT),
    Key("past_premiums", N_("Premiums of the three years before the expiring one"),
        ValueKind.RUPEES),
    Key("past_claims", N_("Net claims of those years"), ValueKind.RUPEES),
    _rate("rate_paid_pct", N_("Rate paid in the years of the loss ratio"), _FULL),
    _rate("special_rate_pct", N_("Old special rate"), {}),
    Key("special_rate_reason", N_("Head office's approval of the special rate"), ValueKind.TEXT),

    _rate("srcc_rate_pct", N_("Market rate for SRCC"), {}, may_change=True),
    _rate("apprehensive_pct", N_("Apprehensive extra"), _CROP, may_change=True),
    _rate("war_srcc_rate_pct", _WAR, _CROP, may_change=True),
    _rate("war_srcc_rate_pct", _WAR, _ABROAD, may_change=True),
    _rate("vessel_extra_pct", N_("Extra for the vessel"), _ABROAD, may_change=True),
)

_IN_INDIA: When = {"to": ("auction", "inland")}
_SENT: When = {"to": ("auction", "inland", *ABROAD)}
_SHIPPED: When = {"to": ("inland", *ABROAD)}
_DIVERTED: When = {"diverted_to": ("auction", "inland", "port")}
_DIVERSION = N_("Diverted to")

# A crop proposal has one lot of tea, [[tea]] in a file, for each way in which tea leaves.
LOT_KEYS = (
    _choice("to", _TO, {}, "auction inland overseas afghanistan-cis held-back", required=True),
    Key("kg", _KG, ValueKind.KG, required=True, may_change=True),
    Key("value_per_kg", _VALUE, ValueKind.RUPEES, required=True),
    Key("realised", N_("Amount realised"), ValueKind.RUPEES, statement=True),
    _switch("waste", N_("Tea waste"), {}),
    Key("cif_value_per_kg", N_("C.I.F. contract value of a kilogram"), ValueKind.RUPEES, _ABROAD),
    Key("distance_km", _DISTANCE, ValueKind.KM, _IN_INDIA, required=True, may_change=True),
    _switch("container", N_("In containers"), _SENT, may_change=True),
    Key("storage_days", N_("Storage beyond 30 days, at each stage"), ValueKind.DAYS, _SENT,
        many=True),
    Key("destination_days", _STORAGE, ValueKind.DAYS, _IN_INDIA),
    _days("late_storage_days", N_("Storage asked for later"), _SENT),
    _days("prompt_days", N_("Storage after the prompt date"), {"to": ("auction",)}),
    _days("overseas_days", N_("Extension beyond the Institute Cargo Clauses' 60 days"), _ABROAD),
    _choice("neighbour", N_("Manufacture at a neighbouring garden"), _SENT, "single return",
            may_change=True),
    Key("surplus_kg", N_("Stock at the garden above the 15% covered"), ValueKind.KG,
        may_change=True),
    Key("surplus_months", N_("Months of surplus stock, a part counting as one"), ValueKind.COUNT,
        most=12, may_change=True),
    _switch("fob", _FOB_LABEL, _IN_INDIA, may_change=True),
    _switch("shut_out_craft", _ON_CRAFT, _SENT, may_change=True),
    _days("shut_out_days", _WAITING, _SENT),
    _choice("diverted_to", _DIVERSION, {"to": ("auction",)}, "auction inland", may_change=True),
    _choice("diverted_to", _DIVERSION, _SHIPPED, "port", may_change=True),
    Key("diverted_km", N_("Distance from the garden to the new place"), ValueKind.KM, _DIVERTED,
        required=True, may_change=True),
    _days("diverted_storage_days", N_("Extended storage used at both places"), _DIVERTED),
    Key("distribution_points", N_("Distribution points"), ValueKind.COUNT, _IN_INDIA,
        may_change=True),
    _days("intermediate_days", N_("Intermediate storage, at each place"), _IN_INDIA, many=True),
    Key("brought_forward_kg", N_("Part charged last year as held back"), ValueKind.KG, _SENT),
)
# fmt: on


def applicable_keys(keys: Iterable[Key], given: Mapping[str, object]) -> list[Key]:
    """Return the keys that a form shows, given the choices made so far."""
    shown, values = [], dict[str, object]()
    for key in keys:
        if key.applies(values):
            shown.append(key)
            values[key.name] = given.get(key.name) or key.default
    return shown
