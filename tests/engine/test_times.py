from datetime import UTC, date, datetime

import pytest

from engine.times import day_number


@pytest.mark.parametrize(
    ("day", "begins"),
    [
        # Summer time begins on 28 March 2027 and ends on 31 October.
        (date(2027, 3, 28), datetime(2027, 3, 27, 23, tzinfo=UTC)),
        (date(2027, 3, 29), datetime(2027, 3, 28, 22, tzinfo=UTC)),
        (date(2027, 10, 31), datetime(2027, 10, 30, 22, tzinfo=UTC)),
        (date(2027, 11, 1), datetime(2027, 10, 31, 23, tzinfo=UTC)),
    ],
)
def test_the_day_changes_at_german_midnight(day, begins):
    first_second = int(begins.timestamp())
    assert day_number(first_second) == day.toordinal()
    assert day_number(first_second - 1) == day.toordinal() - 1
