import pytest

from engine.rating.bill_check import check_bill
from engine.rating.charge import Charge
from engine.records import Record


@pytest.mark.parametrize(
    ("charged", "excess"), [(1899, []), (1900, [100]), (1701, []), (1700, [-100]), (None, [])]
)
def test_a_whole_cent_is_a_difference_and_less_is_rounding(charged, excess):
    found = check_bill([Record(0, "call", charged=charged)], [Charge(1800)], step=100)
    assert [difference.excess for difference in found] == excess
