"""What is left of an account's allowances, and correcting that from the provider's figure."""

from typing import NamedTuple

from engine.account.gauges import Gauge, Stretch
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.rating.charge import Charge, Detail, Reason, refused
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.quantities import Measure
from engine.times import DAY, day_number

# Two readings that differ by less than this share of the volume are the same one, rounded.
_ROUNDING_SHARE = 0.05


class Remainder(NamedTuple):
    product: Product
    name: str
    measure: Measure
    left: int
    size: int
    until: int
    is_estimate: bool = False


def remainders(account: Account) -> list[Remainder]:
    return [
        Remainder(
            held.product,
            name,
            spec.size.measure,
            max(0, int(held.left(name, account.now))),
            int(held.size(name)),
            min(held.end, held.stops),
        )
        for held in account.held + account.windows
        if held.in_force and account.now < held.ends
        for name, spec in held.product.allowances.items()
        if not spec.tier
    ]


def data_volumes(account: Account) -> list[tuple[Subscription, str]]:
    """The volumes that data at home draws on, in the order it does so."""
    return [
        (account.meter(row), row.rule.allowance)
        for row in account.route(Record(account.now, Kind.DATA)).steps
        if row.rule.allowance and row.rule.measure == Measure.KB and not row.window
    ]


class DataPeriod(NamedTuple):
    """The data volumes of the running period, taken together."""

    start: int
    end: int
    size: int
    left: int
    # The user did not know when the period began; it ends by `end`.
    is_guessed: bool

    def per_day(self, now: int) -> int:
        """How much a day would make it last."""
        return self.left // max(1, day_number(self.end) - day_number(now))

    def since_reading(self, gauge: Gauge) -> tuple[int, int]:
        """When the data left was last known for certain, and the KB that were used since."""
        used = self.size - self.left
        return (
            (gauge.since, used - gauge.counter) if gauge.since >= self.start else (self.start, used)
        )


def data_period(account: Account) -> DataPeriod | None:
    """None if no volume lasts for a period of several days."""
    volumes = data_volumes(account)
    main = next(
        (held for held, _ in volumes if held.cycle and held.end - held.start > 2 * DAY), None
    )
    if not main or main.ends <= account.now:
        return None
    size = sum(held.size(name) for held, name in volumes)
    left = sum(max(0, held.left(name, account.now)) for held, name in volumes)
    end = min(main.end, main.ends)
    return DataPeriod(main.start, end, int(size), int(left), main.renewal_guessed)


def correct_data(account: Account, record: Record) -> Charge:
    """Set the data left. The outcome's detail is the use that the log had missed, in KB."""
    volumes = data_volumes(account)
    if not volumes:
        return refused(Reason.NO_VOLUME)
    before = sum(max(0, held.left(name, account.now)) for held, name in volumes)
    if period := data_period(account):
        since, logged = period.since_reading(account.data_gauge)
        stretch = Stretch(account.now - since, logged + period.left - record.kb, logged)
        # Early in a period there is no earlier reading of it to correct.
        tells = since > period.start or (stretch.seconds >= DAY and not period.is_guessed)
        rose = record.kb - period.left > period.size * _ROUNDING_SHARE
        if rose and since > period.start and stretch.seconds < DAY:
            # Data was bought, or the reading before was a slip. Neither figure gives a safe pace.
            account.data_gauge, tells = account.data_gauge.without_last_stretch(), False
        account.data_gauge = account.data_gauge.after_reading(
            account.now, stretch if tells else None, period.size - record.kb
        )
    rest = record.kb
    for position, (held, name) in reversed(list(enumerate(volumes))):
        # The first volume takes all that remains, since a provider may have added a bonus.
        left = min(rest, int(held.size(name))) if position else rest
        held.take(name, held.left(name, account.now) - left, account.now)
        rest -= left
    return Charge(0, detail=Detail(kb=int(before - record.kb)))
