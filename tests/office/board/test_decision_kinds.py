"""Every kind of decision has an effect, a form and, where it is notified, its own wording.

A new kind fails here until it has a case. The cases are on the five holdings in 2023, where:

- the estate has 1,805.240 t insurable on 290 ha, and 1,176.240 t accrued. Its normal years are
  2015 (2,320 t on 290 ha), 2017 (2,100 t on 250 ha) and 2019 (2,204 t on 290 ha);
- a tonne that it is short is worth 20,000 × 65.17% = Rs 13,034, and costs Rs 700 in premium;
- it also gets Rs 8,601 as the owner of a métayer's holding;
- Marie, who reads French, is due Rs 43,004, and Anil, who reads English, Rs 76,764.
"""

from dataclasses import dataclass
from datetime import date

import pytest

from sifdesk.errors import Refused
from sifdesk.law.decisions import DecisionKind
from sifdesk.letters.kinds.board import decision_notice
from sifdesk.letters.pdf.writer import write_pdf
from sifdesk.office.assessment.assess import assess
from sifdesk.office.assessment.stored import account_results
from sifdesk.office.board.decisions import decide, end_decision
from tests.helpers import enter, pdf_text
from tests.office.money.scene import ANIL, ESTATE, MARIE, approved, pay, rs, sent
from tests.ui.driving import click, dialog, settle, shown_text

DAY = date(2024, 11, 20)
NEIGHBOUR = "0000201"
AS_OWNER = 8_601
NORTH = {"enlarged_area": "North"}
THE_ESTATE = {**NORTH, "account": ESTATE}
EXTENT = {"holding": "H1", "figure": 100_000}  # 10 ha
RATE = {**NORTH, "figure": rs(9_000)}


def record(office, kind, particulars):
    return decide(office, kind, 2023, reason="Minute 7", decided_on=DAY, **particulars)


def add_neighbour(office):
    """Add a second estate of 300 ha and the same ranking: 1,872 t insurable, 1,404 t accrued."""
    past = "".join(f"{year},H9,300,24000,10\n" for year in range(2015, 2023))
    enter(
        office,
        insureds=f"account,name,kind\n{NEIGHBOUR},Next Estate Ltd,planter",
        registrations="crop_year,holding,account,factory_area,area_under_cane_ha,"
        f"area_to_harvest_ha,registered_on\n2023,H9,{NEIGHBOUR},Belle Vue,300,300,2023-04-15",
        harvests="crop_year,holding,area_harvested_ha,cane_t,extraction_pct\n"
        f"{past}2023,H9,300,18000,10",
        rankings=f"crop_year,account,enlarged_area,ranking\n2023,{NEIGHBOUR},,12",
    )


def add_controlled_neighbour(office):
    add_neighbour(office)
    particulars = {**NORTH, "account": NEIGHBOUR, "controller": "Holding Co"}
    record(office, DecisionKind.COMMON_CONTROL, particulars)


@dataclass(frozen=True, kw_only=True)
class Case:
    particulars: dict
    account: str  # whose compensation it bears on
    rupees: int  # that compensation after the decision
    form: str  # its fields, besides the reason and the day
    help: str  # some words of it
    held: bool = False  # whether those rupees stay unpaid
    english: tuple = ()  # the words of its notice that set it apart; none if it has no notice
    french: tuple = ()
    prepare: object = lambda office: None


NEGLECTED, NEGLIGE = "not properly cultivated", "cultivées et entretenues"
CASES = {
    # At ranking 10.0: 629 t × 20,000 × 58.45%.
    DecisionKind.RANKING: Case(
        particulars={"account": ESTATE, "figure": 100},
        account=ESTATE,
        rupees=7_353_010 + AS_OWNER,
        form="enlarged_area account figure",
        help="Name a large planter or a miller",
    ),
    # Without 2017: 78% × 7.8 t × 290 ha = 1,764.36 t, so it is 588.12 t short.
    DecisionKind.UNRELIABLE_YEAR: Case(
        particulars={**THE_ESTATE, "figure": 2017},
        account=ESTATE,
        rupees=7_665_556 + AS_OWNER,
        form="enlarged_area account figure",
        help="Leave the account empty",
    ),
    # 78% × 7 t × 290 ha = 1,583.4 t, so it is 407.16 t short.
    DecisionKind.ASSESSED_YIELD: Case(
        particulars={**THE_ESTATE, "figure": 7_000},
        account=ESTATE,
        rupees=5_306_923 + AS_OWNER,
        form="enlarged_area account figure",
        help="Leave the account empty",
    ),
    # 3,677.24 t × 1,176.24 ÷ 2,580.24 = 1,676.323 t, so it is 500.083 t short.
    DecisionKind.MILLED_TOGETHER: Case(
        prepare=add_neighbour,
        particulars={**THE_ESTATE, "other_account": NEIGHBOUR},
        account=ESTATE,
        rupees=6_518_082 + AS_OWNER,
        form="enlarged_area account other_account",
        help="share their insurable sugar",
    ),
    # By 2019 alone: 78% × 7.6 t × 290 ha = 1,719.12 t, so it is 542.88 t short.
    DecisionKind.IMPROVED_YIELD: Case(
        particulars={**THE_ESTATE, "figure": 1},
        account=ESTATE,
        rupees=7_075_898 + AS_OWNER,
        form="enlarged_area account figure",
        help="Leave the account empty",
    ),
    # As one plantation, their normal years gave 13,824 t on 1,730 ha. On 590 ha, 3,677.344 t are
    # insurable and 1,097.104 t short. The estate is paid for all of it.
    DecisionKind.CONTROLLING_INTEREST: Case(
        prepare=add_neighbour,
        particulars={**NORTH, "account": NEIGHBOUR, "other_account": ESTATE},
        account=ESTATE,
        rupees=14_299_654 + AS_OWNER,
        form="enlarged_area account other_account",
        help="The other planter controls",
    ),
    # The same Rs 14,299,654, of which the estate has 290 ha in 590.
    DecisionKind.COMMON_CONTROL: Case(
        prepare=add_controlled_neighbour,
        particulars={**THE_ESTATE, "controller": "Holding Co"},
        account=ESTATE,
        rupees=7_028_643 + AS_OWNER,
        form="enlarged_area account controller",
        help="naming the same controller",
    ),
    # The 280 ha left have 1,742.99 t, so are 566.75 t short. The 10 ha have 62.25 t, which are
    # paid at 9,000 less 700.
    DecisionKind.DESTROYED_EXTENT: Case(
        prepare=lambda office: record(office, DecisionKind.DESTROYED_RATE, RATE),
        particulars=EXTENT,
        account=ESTATE,
        rupees=7_387_020 + 516_675 + AS_OWNER,
        form="holding figure",
        help="the rate that the Board records",
    ),
    DecisionKind.DESTROYED_RATE: Case(
        prepare=lambda office: record(office, DecisionKind.DESTROYED_EXTENT, EXTENT),
        particulars=RATE,
        account=ESTATE,
        rupees=7_387_020 + 516_675 + AS_OWNER,
        form="enlarged_area figure",
        help="the Minister's approval",
    ),
    # Three quarters of Rs 43,004.
    DecisionKind.NEGLECT: Case(
        particulars={**NORTH, "account": MARIE, "figure": 2_500},
        account=MARIE,
        rupees=32_253,
        form="enlarged_area account holding figure",
        help="100% to refuse all",
        english=("North by 25%", NEGLECTED),
        french=("North de 25 %", NEGLIGE),
    ),
    DecisionKind.NEGLECT_AMOUNT: Case(
        particulars={**NORTH, "account": MARIE, "figure": rs(1_000)},
        account=MARIE,
        rupees=1_000,
        form="enlarged_area account figure",
        help="the most that may be paid",
        english=("to at most Rs 1,000", NEGLECTED),
        french=("à un maximum de Rs 1 000", NEGLIGE),
    ),
    DecisionKind.FORFEITURE: Case(
        particulars={"account": MARIE},
        account=MARIE,
        rupees=0,
        form="account",
        help="gets nothing that crop year",
        english=("canes were sold or disposed of",),
        french=("des cannes ont été vendues ou cédées",),
    ),
    DecisionKind.WITHHELD_OWNERSHIP: Case(
        particulars={"account": ANIL},
        account=ANIL,
        rupees=76_764,
        held=True,
        form="account",
        help="stays unpaid",
        english=("the land changed owners",),
        french=("le terrain a changé de propriétaire",),
    ),
    DecisionKind.WITHHELD_RETURN: Case(
        particulars={"account": ANIL},
        account=ANIL,
        rupees=76_764,
        held=True,
        form="account",
        help="stays unpaid",
        english=("that you are required to give",),
        french=("des renseignements que vous devez fournir",),
    ),
    DecisionKind.WITHHELD_OFFENCE: Case(
        particulars={"account": ANIL},
        account=ANIL,
        rupees=76_764,
        held=True,
        form="account",
        help="stays unpaid",
        english=("convicted of obstructing",),
        french=("condamnation pour entrave",),
    ),
}
every_kind = pytest.mark.parametrize("kind", DecisionKind)


def case_of(kind):
    assert kind in CASES, f"Add a case for {kind.name} to CASES, with its amount worked by hand."
    return CASES[kind]


def compensation(office, account):
    return account_results(office, assess(office, 2023).draft, account)[0].compensation


@every_kind
def test_it_changes_an_amount_or_holds_a_payment(five, kind):
    case = case_of(kind)
    case.prepare(five)
    before = compensation(five, case.account)
    number = record(five, kind, case.particulars)
    after = compensation(five, case.account)
    assert after == rs(case.rupees)
    if case.held:
        assert before == after > 0
        assert sent(five, pay(approved(five), set_off=False))[case.account] == 0
        end_decision(five, number, DAY, "Released")
        assert sent(five, pay(five, set_off=False)) == {case.account: after}
    else:
        assert after != before, "The decision has no effect."


@every_kind
def test_its_notice_has_its_own_wording_in_both_languages(five, kind, tmp_path):
    case = case_of(kind)
    case.prepare(five)
    number = record(five, kind, case.particulars)
    if not case.english:
        with pytest.raises(Refused, match="A notice can be printed only for"):
            decision_notice(five, number)
        return
    others = [other for other in CASES.values() if other is not case]
    for code, own, of_others in (
        ("en", case.english, [other.english for other in others]),
        ("fr", case.french, [other.french for other in others]),
    ):
        assert own not in [(), *of_others], "The notice has no wording of its own."
        enter(five, insureds=f"account,language\n{case.particulars['account']},{code}")
        write_pdf([decision_notice(five, number)], path := tmp_path / f"{code}.pdf")
        text = pdf_text(path)
        every_phrase = {phrase for wording in (own, *of_others) for phrase in wording}
        assert {phrase for phrase in every_phrase if phrase in text} == set(own)


@every_kind
def test_its_form_opens_with_its_fields_and_help(five, open_window, kind):
    case, window = case_of(kind), open_window(five)
    window.context.go("board", "decisions", 2023)
    settle(window)
    kinds = window.current.pages["decisions"].kinds
    kinds.setCurrentIndex(kinds.findData(kind.value))
    click(window, "Record…")
    assert list(dialog(window).form.fields) == [*case.form.split(), "reason", "decided_on"]
    assert case.help in shown_text(dialog(window))
    click(window, "Cancel")
