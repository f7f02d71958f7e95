"""A model of one prepaid card, written from congstar's list of 2014 and from the manual.

It imports nothing from the program, and works everything out again from the first event. Money is
in 0.0001 €, time in Unix seconds, and section numbers are those of the list.
"""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from math import ceil, inf
from zoneinfo import ZoneInfo

BERLIN = ZoneInfo("Europe/Berlin")
CENT, MB, DAY = 100, 1024, 86_400
BASE, OWN = "congstar-prepaid", "own"


def local(time):
    return datetime.fromtimestamp(time, BERLIN)


def add_days(time, days):
    """The same time on the wall clock."""
    return int((local(time) + timedelta(days)).timestamp())


def blocks(kb, size):
    return ceil(kb / size) * size


def by_volume(kb, price_per_mb):
    """Rounded once, half up."""
    return (kb * price_per_mb + MB // 2) // MB


@dataclass
class Package:
    """A plan or an option, and its running period."""

    name: str
    fee: int = 0
    minutes: int = 0
    sms: int = 0
    kb: int = 0
    days: int = 30
    paid: bool = False
    # When the period began and what it cost; when the next debit is tried, and the last.
    start: int = 0
    charged: int = 0
    due: float = inf
    last_attempt: float = inf
    # When a cancellation takes effect.
    ends: float = inf
    used: dict = field(default_factory=dict)

    def left(self, unit):
        return max(0, getattr(self, unit) - self.used.get(unit, 0)) if self.paid else 0

    def take(self, unit, wanted):
        """Use the allowance, and return what it does not cover."""
        taken = min(wanted, self.left(unit))
        self.used[unit] = self.used.get(unit, 0) + taken
        return wanted - taken


LIST = {
    BASE: Package(BASE),
    "congstar-smart-s": Package("congstar-smart-s", 699 * CENT, 50, 50, 100 * MB),  # 2.1, 2.2, 3
    "surf-500": Package("surf-500", 990 * CENT, kb=500 * MB),  # 8.3
    "minutes-100": Package("minutes-100", 790 * CENT, minutes=100),  # 8.12
}
SPEEDON_KB = {"congstar-smart-s": 100 * MB, "surf-500": 200 * MB}  # 8.6


@dataclass(eq=False)
class Event:
    """Something that the user has told the bot, or new prices. `kind` names a method of `Card`."""

    kind: str
    values: tuple
    time: int = 0
    # Entries are numbered as they are made. An edit keeps the number.
    entry: int = 0
    # It was paid for at once when it was entered, so it stays bought.
    bought: bool = False


class Card:
    """The card after these events, at the time `now`. A method returns False to refuse."""

    def __init__(self, events, now):
        self.balance, self.held, self.last_reading = 0, [], 0
        self.minute_price, self.surf_fee = 9 * CENT, LIST["surf-500"].fee
        self.travel_from, self.passes, self.day_flat_until, self.roaming_day = inf, [], 0, None
        # What each event cost, and under its time and name each debit that came by itself.
        self.costs, self.refused, self.purchases = {}, set(), set()
        readings = [event for event in events if event.kind == "reading"]
        for event in sorted(events, key=lambda event: (event.time, event.entry)):
            self._pass_time(event.time)
            self.event = event
            # What is entered after a reading and dated before it leaves the balance alone.
            self.in_reading = any(r.entry < event.entry and r.time > event.time for r in readings)
            if getattr(self, event.kind)(*event.values) is False:
                self.refused.add(event)
        self._pass_time(now)

    @property
    def plan(self):
        return self.held[0]

    def holding(self, *names):
        return next((package for package in self.held if package.name in names), None)

    # Money

    def _charge(self, cost):
        self.costs[self.event] = self.costs.get(self.event, 0) + cost
        self.balance -= cost

    def _charge_usage(self, cost):
        self._charge(cost)
        self.balance += cost * self.in_reading

    def _buy(self, cost):
        """A purchase needs the money, unless it is known to have been made."""
        if cost > self.balance and not self.event.bought:
            return False
        self._charge(cost)
        self.purchases.add(self.event)
        return True

    def _begin(self, package, retry_days):
        if not package.fee or self._buy(package.fee):
            self._open_period(package)
        else:
            self._wait_for_money(package, retry_days)

    def _open_period(self, package):
        package.paid, package.start, package.charged, package.used = True, self.now, package.fee, {}
        package.due = add_days(self.now, package.days) if package.fee else inf

    def _wait_for_money(self, package, days):
        package.paid, package.last_attempt = False, add_days(self.now, days)
        package.due = add_days(self.now, 1)

    def _debit(self, package):
        if package.fee > self.balance:
            return False
        self.balance -= package.fee
        self.costs[self.now, package.name] = package.fee
        self._open_period(package)
        return True

    def _pass_time(self, until):
        """Make each debit that falls due: the plan's first, then the options' in booking order."""
        while self.held and (package := min(self.held, key=lambda p: p.due)).due <= until:
            self.now = package.due
            if package.ends <= self.now:
                self.held.remove(package)
            elif self._debit(package):
                continue
            elif package.ends < inf:
                self.held.remove(package)
            elif package.paid:
                self._wait_for_money(package, 180)
            elif self.now < package.last_attempt:
                package.due = add_days(self.now, 1)
            elif package is self.plan:
                package.due = inf
            else:
                self.held.remove(package)
        self.now = until

    def topup(self, amount):
        self.balance += 0 if self.in_reading else amount
        for package in self.held:
            if not package.paid and package.due < inf:
                self._debit(package)

    def reading(self, amount):
        self.balance, self.last_reading = amount, self.now

    def new_prices(self, minute_price, surf_fee):
        self.minute_price, self.surf_fee = minute_price, surf_fee
        if surf := self.holding("surf-500"):
            surf.fee = surf_fee

    # Usage

    def _beyond_allowances(self, unit, wanted):
        for package in self.held:
            wanted = package.take(unit, wanted)
        return wanted

    def call(self, seconds):
        price = 9 * CENT if self.plan.name == OWN else self.minute_price  # 2.3, 10
        self._charge_usage(self._beyond_allowances("minutes", ceil(seconds / 60)) * price)

    def sms(self, count):
        self._charge_usage(self._beyond_allowances("sms", count) * 9 * CENT)  # 2.4

    def data(self, kb, country):
        if self.plan.name == OWN:
            # It is included or has no price.
            return
        if country == "DE":
            self._data_at_home(kb)
        elif country == "ES":
            self._data_in_spain(kb)
        elif self.now < self.travel_from:
            # 4.2.4, zone 2. With Travel & Surf and no pass, it is blocked.
            day_fee = 49 * CENT * (self.roaming_day != local(self.now).date())
            self.roaming_day = local(self.now).date()
            self._charge_usage(day_fee + ceil(kb / 50) * 129 * CENT)

    def _data_at_home(self, kb):
        if not (package := self.holding(*SPEEDON_KB)):
            self._charge_usage(by_volume(blocks(kb, 100), 24 * CENT))  # 3
        elif package.paid:
            package.take("kb", blocks(kb, 10))
        elif self.now >= self.day_flat_until:
            self._open_day_flat()

    def _open_day_flat(self):
        """8.1: it applies while the package is unpaid. Without the money, data is blocked."""
        if self.in_reading or self.event.bought or self.balance >= 99 * CENT:
            self._charge_usage(99 * CENT)
            self.purchases.add(self.event)
            self.day_flat_until = self.now + DAY

    def _data_in_spain(self, kb):
        for day_pass in self.passes:
            kb = day_pass.take("kb", kb) if self.now < day_pass.ends else kb
        self._charge_usage(by_volume(kb, 53 * CENT))  # 4.2.4, zone 1

    # Options, which only the base plan has; SpeedOn is for the Smart plans too

    def book(self, name):
        if package := self.holding(name):
            # Booking again withdraws a cancellation.
            was_cancelled, package.ends = package.ends < inf, inf
            return was_cancelled
        if self.plan.name != BASE:
            return False
        package = replace(LIST[name], used={})
        package.fee = self.surf_fee if name == "surf-500" else package.fee
        self.held.append(package)
        return self._begin(package, retry_days=3)

    def cancel(self, name):
        if not (package := self.holding(name)) or package.ends < inf:
            return False
        if not package.paid:
            return self.held.remove(package)
        in_time = add_days(self.now, 7) <= package.due
        package.ends = package.due if in_time else add_days(package.due, 30)
        return True

    def speedon(self):
        package = self.holding(*SPEEDON_KB)
        is_throttled = package and package.paid and not package.left("kb")
        if not (package and (is_throttled or self.event.bought) and self._buy(490 * CENT)):
            return False
        package.used["kb"] = package.used.get("kb", 0) - SPEEDON_KB[package.name]
        return True

    def travel_surf(self):
        if self.plan.name != BASE or self.travel_from < inf:
            return False
        self.travel_from = self.now + DAY  # 8.7
        return True

    def day_pass(self):
        if not ((self.now >= self.travel_from or self.event.bought) and self._buy(290 * CENT)):
            return False
        return self.passes.append(Package("day-pass", kb=50 * MB, paid=True, ends=self.now + DAY))

    # Plans

    def switch(self, name):
        if (present := self.holding(name)) and (present.paid or present.due < inf):
            return False
        return self._start_plan(replace(LIST[name], used={}))

    def own_plan(self, fee, minutes):
        # A move to another provider starts a new contract, for which no day has been paid.
        self.day_flat_until, self.roaming_day = 0, None
        self._start_plan(Package(OWN, fee, minutes, sms=50, days=28))

    def _start_plan(self, package):
        self.held, self.travel_from, self.passes = [package], inf, []
        self._begin(package, retry_days=180)

    def amend(self, fee, minutes):
        """New minutes hold at once, and a new fee from the next renewal."""
        self.plan.fee, self.plan.minutes = fee or self.plan.fee, minutes or self.plan.minutes

    def correct(self, fee, minutes):
        """The figures held for the running period already."""
        self.amend(fee, minutes)
        plan = self.plan
        if plan.paid and self.last_reading > plan.start:
            # The balance that the user gave holds the true fee.
            plan.charged = fee
            return
        self._charge(-plan.charged * plan.paid)
        if fee > self.balance:
            self._wait_for_money(plan, 180)
            return
        self._charge(fee)
        plan.charged = fee
        if not plan.paid:
            self._open_period(plan)
