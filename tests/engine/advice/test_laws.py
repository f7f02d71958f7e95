"""Laws of advice, on drawn plans and drawn usage."""

from dataclasses import dataclass, replace

from hypothesis import given, settings
from hypothesis import strategies as st

from engine import rate
from engine.advice.usage.log import usage_log
from engine.records import Kind, Record
from engine.times import DAY, HOUR, add_days
from tests.support.advice import JUNE, call, data, every_day, ids, ranking_of
from tests.support.tariffs import MB, own_file, package

law = settings(max_examples=20, derandomize=True, database=None, deadline=None)


@dataclass(frozen=True)
class Plan:
    fee: int
    megabytes: int
    minutes: int
    cycle: str
    extra: str

    def table(self, name):
        more = f'allowances.minutes = "{self.minutes} min"\n{self.extra}'
        row = 'section = "1", kind = ["call"], to = ["german"], price = 0, allowance = "minutes"'
        table = package(name, self.fee, f"{self.megabytes} MB", self.cycle, more)
        return table.replace("paid = [", "paid = [{" + row + "},")


plans = st.builds(
    Plan,
    st.integers(1, 30),
    st.integers(1, 40).map(lambda n: n * 250),
    st.integers(1, 300),
    st.sampled_from(["28 days", "30 days", "1 month", "7 days", "6 months"]),
    st.sampled_from(["", "setup = 20", "intro = { periods = 3, fee = 1 }", 'billing = "postpaid"']),
)
records = st.one_of(
    st.integers(1, 30).map(call),
    st.integers(1, 600 * MB).map(data),
    st.sampled_from([Record(0, Kind.SMS, "01713920001"), call(2, number="+33612345678")]),
)
lengths = st.integers(5, 70)


@st.composite
def logs(draw):
    days = draw(lengths)
    timed = st.tuples(st.integers(0, days * 24 - 1), records)
    drawn = [
        r._replace(time=JUNE + hour * HOUR)
        for hour, r in draw(st.lists(timed, min_size=8, max_size=25))
    ]
    return usage_log(drawn, JUNE, JUNE + days * DAY)


@law
@given(plans, st.integers(1, 5000), st.integers(0, 100), logs())
def test_more_volume_at_the_same_price_never_ranks_lower(catalog, plan, megabytes, minutes, log):
    larger = replace(plan, megabytes=plan.megabytes + megabytes, minutes=plan.minutes + minutes)
    assert ids(ranking_of(catalog, log, plan.table("my-a"), larger.table("my-b")))[0] == "my-b"


@law
@given(plans, st.integers(1, 5), logs())
def test_a_higher_fee_never_ranks_higher(catalog, plan, more, log):
    dearer = replace(plan, fee=plan.fee + more)
    assert ids(ranking_of(catalog, log, dearer.table("my-a"), plan.table("my-b")))[0] == "my-b"


@law
@given(plans, logs())
def test_the_total_is_that_of_a_plain_replay(catalog, plan, log):
    (choice,) = ranking_of(catalog, log, plan.table("my-a"))
    own = catalog.with_own(own_file(plan.table("my-a")))
    replayed = rate(own, log.records, "my-a", start=log.start, until=log.end - 1)
    assert choice.total == replayed.total
    assert choice.unpriced == sum(charge.cost is None for charge in replayed.charges)


@law
@given(plans, plans, st.tuples(records, records), lengths, lengths, st.integers(0, 364))
def test_the_length_of_a_log_does_not_matter(catalog, one, other, day, short, long, offset):
    def advice(days):
        log = every_day(days, *day, start=add_days(JUNE, offset))
        ranking = ranking_of(catalog, log, one.table("my-a"), other.table("my-b"))
        return [(choice.plan.id, choice.per_30_days, choice.shortage) for choice in ranking]

    assert advice(short) == advice(long)
