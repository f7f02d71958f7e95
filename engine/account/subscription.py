"""One booked plan or option: its period, its payment and its counters."""

from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from fractions import Fraction

from engine.money import CENT, Exact, round_half_up
from engine.tariffs.model import Price, Product, simplest
from engine.times import NEVER, Span, day_number, started_days

# Counters of the running period: automatic refills, and what was charged once at the start.
REFILLS = "refills"
ONE_OFFS = "one-offs"


class Standing(StrEnum):
    """Whether a booked product is paid for."""

    PAID = auto()
    GRACE = auto()  # the debit failed, and the conditions hold a little longer
    UNPAID = auto()
    PENDING = auto()  # booked, and not yet in effect


@dataclass(slots=True, eq=False)
class Subscription:
    product: Product
    booked: int
    # When a plan's contract began, if the user has said so.
    contract_start: int = 0
    # When a plan was cancelled, and the first moment without its contract. No fee is due from then.
    cancelled: int = 0
    ends: int = NEVER
    # From then on no instalment of a phone falls due, if the user has said so.
    phone_paid: int = 0
    # The user has said when a period began, so the start of the contract must not move it.
    renewal_known: bool = False
    # The running period was paid for before the plan was entered.
    joined: bool = False
    # The user did not know when a period began, so the next one may begin earlier than `end`.
    renewal_guessed: bool = False
    # What the running period was charged, if the plan's fee has been edited since.
    charged_fee: int | None = None
    status: Standing = Standing.PAID
    # Periods are counted from the anchor, so that short months do not move the date.
    cycle: Span | None = None
    anchor: int = 0
    index: int = 0
    start: int = 0
    end: int = NEVER
    # The part of this period that fee, minimum spend and allowances are for.
    share: Exact = 1
    periods_paid: int = 0
    # When it stops: after a cancellation, or because it is a one-off.
    stops: int = NEVER
    # The product whose period a one-off ends with.
    host: str = ""
    failed: int = 0
    retry_at: int = NEVER
    retry_until: int = NEVER
    spent: int = 0
    used: dict[str, Exact] = field(default_factory=dict)
    carried: dict[str, Exact] = field(default_factory=dict)
    # Counter name to (stamp, value); those with a stamp of 0 restart with the period.
    tallies: dict[str, tuple[int, int]] = field(default_factory=dict)
    # Warnings given in this period.
    warned: list[str] = field(default_factory=list)

    @property
    def in_force(self) -> bool:
        return self.status in (Standing.PAID, Standing.GRACE)

    @property
    def follows_start(self) -> bool:
        """Whether the contract's start is the best guess at when its periods begin."""
        aligned = self.renewal_known or self.product.align != "booking"
        return bool(self.contract_start) and not aligned

    @property
    def given_up(self) -> bool:
        return self.status == Standing.UNPAID and self.retry_at == NEVER

    def copy(self) -> "Subscription":
        return replace(
            self,
            used=dict(self.used),
            carried=dict(self.carried),
            tallies=dict(self.tallies),
            warned=list(self.warned),
        )

    def size(self, allowance: str) -> Exact:
        spec = self.product.allowances[allowance]
        if spec.per == "day":
            return spec.size.amount
        size = spec.size.amount * self.share + self.carried.get(allowance, 0)
        if (refill := self.product.auto_refill) and refill.allowance == allowance:
            size += refill.size.amount * self.counted(REFILLS)
        return size

    def left(self, allowance: str, time: int) -> Exact:
        spec = self.product.allowances[allowance]
        if spec.per == "day" and not self.counted(f"day {allowance}", day_number(time)):
            return spec.size.amount
        return self.size(allowance) - self.used.get(allowance, 0)

    def take(self, allowance: str, units: Exact, time: int) -> None:
        daily = self.product.allowances[allowance].per == "day"
        new_day = daily and not self.tally(f"day {allowance}", 1, day_number(time))
        self.used[allowance] = units + (0 if new_day else self.used.get(allowance, 0))

    def counted(self, counter: str, stamp: int = 0) -> int:
        """A counter's value; 0 if it was last counted under another stamp."""
        last_stamp, value = self.tallies.get(counter, (stamp, 0))
        return value if last_stamp == stamp else 0

    def tally(self, counter: str, amount: int, stamp: int = 0) -> int:
        before = self.counted(counter, stamp)
        self.tallies[counter] = stamp, before + amount
        return before

    @property
    def next_fee(self) -> Price | None:
        """The price of the next period, which an introductory price may lower."""
        start = self.end if self.status == Standing.PAID else self.start
        return self.product.fee_of_period(self.periods_paid, start)

    @property
    def intro_periods_left(self) -> int:
        """How many periods after the running one have the introductory price; less once over."""
        ends = self.product.intro_ends
        if not (ends and self.cycle):
            return self.product.intro_periods - max(1, self.periods_paid)
        left = -1
        while self.cycle.after(self.anchor, self.index + left + 1) < ends:
            left += 1
        return left

    def period_fee(self) -> Exact:
        fee = self.product.fee_of_period(max(0, self.periods_paid - 1), self.start)
        return self.billed_fee(fee, self.share) if self.cycle and self.in_force else 0

    @property
    def instalments_end(self) -> int:
        """As told, or else with the minimum term. 0 if neither is known."""
        term = self.product.term and self.contract_start and self.product.term.minimum
        return self.phone_paid or (term.after(self.contract_start, 1) if term else 0)

    def billed_fee(self, fee: Price | None, share: Exact) -> Exact:
        """A contract's end cuts the fee short, but not a phone's instalment in it."""
        if not (fee and self.start < self.ends < self.end and self.start < self.instalments_end):
            return self.billed(fee, share)
        whole, part = min(self.product.instalment, fee.amount), self.share_before_end(share)
        return round_half_up(whole * share + (fee.amount - whole) * part, CENT) if part else 0

    def billed(self, price: Price | None, share: Exact) -> Exact:
        """A price for the last `share` of the period, less the days after the contract's end."""
        if not price or self.ends >= self.end:
            return price.amount * share if price else 0
        return round_half_up(price.amount * self.share_before_end(share), CENT)

    def share_before_end(self, share: Exact) -> Exact:
        if self.ends >= self.end or not self.cycle:
            return share
        first, after, following = map(day_number, (self.start, self.ends, self.end))
        left = share - Fraction(following - after, max(1, following - first))
        return simplest(left) if left > 0 else 0

    def end_at(self, ends: int) -> int:
        """Set the contract's end, and return what that adds to the running period's fee."""
        billed, self.ends = self.period_fee(), ends
        return round_half_up(self.period_fee() - billed)

    @property
    def next_debit(self) -> int:
        """The next period's fee, for the days that the contract lasts."""
        fee = self.next_fee
        if not (fee and self.cycle and self.ends != NEVER and self.status == Standing.PAID):
            return fee.amount if fee else 0
        following = self.copy()
        following.next_period()
        return round_half_up(following.billed_fee(fee, 1))

    def renews_on_day_of(self, time: int) -> bool:
        return self.end != NEVER and day_number(self.end) == day_number(time)

    def share_left(self, time: int) -> Exact:
        """The part of the period that is left, in started days."""
        return simplest(Fraction(started_days(time, self.end), started_days(self.start, self.end)))

    def anchor_at(self, anchor: int, time: int) -> None:
        """Count periods from `anchor`, and stand in the one that holds `time`."""
        self.cycle, self.anchor, self.index = self.product.cycle, anchor, 0
        self.start, self.end = anchor, NEVER
        if self.cycle:
            self.index = max(0, (time - anchor) // self.cycle.mean_seconds - 1)
            while self.cycle.after(anchor, self.index + 1) <= time:
                self.index += 1
            self.start = self.cycle.after(anchor, self.index)
            self.end = self.cycle.after(anchor, self.index + 1)

    def next_period(self) -> None:
        """Move on to the period that starts at the present one's end."""
        refill = self.product.auto_refill
        unused = {
            # What was carried over is used first, and does not carry again. Nor does a refill.
            name: max(0, min(spec.size.amount * self.share, self.left(name, self.start)))
            for name, spec in self.product.allowances.items()
            if spec.rollover and self.status == Standing.PAID
            if not (self.counted(REFILLS) and refill and refill.allowance == name)
        }
        # A reload may have changed the cycle; it then counts from here.
        self.anchor_at(self.anchor if self.cycle == self.product.cycle else self.end, self.end)
        self.restart_counters()
        self.carried, self.joined, self.charged_fee = unused, False, None

    def restart_counters(self) -> None:
        allowances = self.product.allowances
        daily = [name for name in self.used if name in allowances and allowances[name].per == "day"]
        self.used = {name: self.used[name] for name in daily}
        self.tallies = {name: tally for name, tally in self.tallies.items() if tally[0]}
        self.share, self.spent, self.carried, self.warned = 1, 0, {}, []
