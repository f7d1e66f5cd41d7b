from datetime import date, timedelta

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from sifdesk.errors import Refused
from sifdesk.office.bank.coverage import Coverage
from sifdesk.office.bank.importing import withdraw_latest
from sifdesk.office.bank.reconciliation import reconciliation, worksheet
from sifdesk.office.bank.statement_files import FileLine, Statement
from tests.office.bank.scene import OTHER_IBAN, ago, camt, mt940, sheet, take, with_accounts

FEES = [(ago(days), -5_000, "", "Fee") for days in (9, 8, 8, 7, 6, 5)]


def test_overlapping_statements_add_no_line_twice_whatever_their_format(five, tmp_path):
    with_accounts(five)
    assert take(five, tmp_path, camt(FEES[1:4], 95_000))[:2] == (3, 0)
    before = five.last_entry()
    assert take(five, tmp_path, camt(FEES[1:4], 95_000))[:2] == (0, 3)
    assert five.last_entry() == before
    assert take(five, tmp_path, mt940(FEES[3:], 85_000))[:2] == (2, 1)
    assert take(five, tmp_path, sheet(FEES, 100_000))[:2] == (1, 5)
    assert [x.amount for x in worksheet(five).standing.lines] == [100_000, *[-5_000] * 6]
    withdraw_latest(five, "Main", "The wrong file")
    assert [x.amount for x in worksheet(five).standing.lines] == [95_000, *[-5_000] * 5]
    assert reconciliation(five, ago(7)).at_bank == 80_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (camt(FEES[5:], 75_000), "gap between the statements. One ends on"),
        (camt([(ago(20), -1, "", "")], 5), "gap between the statements"),
        (camt(FEES[5:], 80_000, number=3), "statement 1 is followed by statement 3"),
        (camt([FEES[0], (ago(8), -1, "", "")], 100_000), "not in the statements already"),
        (camt(FEES[4:], 80_000, currency="EUR"), "currency is EUR"),
        (camt(FEES[4:], 80_000, closing=1), "do not add up"),
        (camt(FEES[4:], 80_000, iban=OTHER_IBAN), "of the account Second"),
    ],
    ids=range(7),
)
def test_a_statement_that_does_not_fit_is_refused_whole(five, tmp_path, text, cause):
    take(with_accounts(five), tmp_path, camt(FEES[:4], 100_000))
    before = five.last_entry()
    with pytest.raises(Refused, match=cause):
        take(five, tmp_path, text)
    assert five.last_entry() == before


def covered(history, start, end, coverage):
    lines, opening = history[start:end], sum(line.amount for line in history[:start])
    statement = Statement("", lines, opening, opening + sum(line.amount for line in lines))
    return coverage.add(statement, lines[0].day, lines[-1].day)


def test_two_statements_of_one_day_keep_their_equal_lines():
    history, coverage = [FileLine(date(2025, 1, 1), -50, "", "Fee")] * 2, Coverage([], [])
    assert covered(history, 0, 1, coverage) + covered(history, 1, 2, coverage) == history


@seed(18)
@settings(max_examples=200, deadline=None, database=None)
@given(
    st.lists(st.lists(st.sampled_from([-50, -7, 50]), min_size=1, max_size=3), min_size=2),
    st.data(),
)
def test_statements_of_whole_days_that_touch_give_each_line_once(days, data):
    history, starts = [], []
    for at, amounts in enumerate(days):
        starts.append(len(history))
        history += [FileLine(date(2025, 1, 1) + timedelta(at), one, "", "") for one in amounts]
    starts.append(len(history))
    coverage, stored, low, high = Coverage([], []), [], len(days), 0
    for _turn in range(4):
        first = data.draw(st.integers(0, min(high or len(days), len(days) - 1)))
        last = data.draw(st.integers(max(first + 1, low if high else 0), len(days)))
        stored += covered(history, starts[first], starts[last], coverage)
        low, high = min(low, first), max(high, last)
        assert sorted(stored) == sorted(history[starts[low] : starts[high]])
        assert coverage.opening == sum(line.amount for line in history[: starts[low]])
