"""Advice for one account: the ranking, the reasons, how to get there, and what to drop."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.account import booking, switching
from engine.account.state import Account
from engine.account.subscription import Subscription
from engine.advice.log import Log, family
from engine.advice.ranking import Choice, Comparison, Customer
from engine.money import CENT
from engine.tariffs.model import Product
from engine.times import NEVER


class Switch(NamedTuple):
    time: int
    # Set-up and change fees.
    cost: int
    # Another provider: the old contract has to be cancelled.
    new_contract: bool


class Drop(NamedTuple):
    option: Product
    saving: int  # per 30 days
    notice_by: int
    ends: int


@dataclass(frozen=True)
class Verdict:
    log: Log
    ranking: list[Choice]
    present: Choice | None
    # Kinds of cost in which the winner saves most, with the saving per 30 days; then the kind in
    # which it costs most extra, as a negative saving.
    reasons: list[tuple[str, int]]
    at_half: Choice
    at_double: Choice
    cheaper_but_slow: Choice | None
    # Only if the winner saves money, or gives full speed where the present plan does not.
    switch: Switch | None
    drops: list[Drop]

    @property
    def saving(self) -> int:
        return self.present.per_30_days - self.ranking[0].per_30_days if self.present else 0

    @property
    def holds_at_half(self) -> bool:
        return same(self.at_half, self.ranking[0])

    @property
    def holds_at_double(self) -> bool:
        return same(self.at_double, self.ranking[0])


def booked_options(account: Account) -> list[Subscription]:
    return [held for held in account.held[1:] if held.product.lasts is None and held.stops == NEVER]


def _listed(account: Account) -> tuple[Product, list[Product]]:
    """The plan and its options as the catalog lists them, not their variants."""
    catalog = account.catalog
    options = [catalog.get(held.product.id) for held in booked_options(account)]
    return catalog.get(account.plan.product.id), options


def comparison(account: Account, candidates: Sequence[Product], log: Log) -> Comparison:
    """The candidates, and the present plan if there is one."""
    if not account.held:
        return Comparison(account.catalog, candidates, log)
    plan, options = _listed(account)
    # What is not up for advice stays, if it is not tied to one plan.
    keeps = tuple(o for o in options if not o.advise and plan.line in o.for_)
    held = frozenset(product.id for product in (plan, *options))
    everything = dict.fromkeys((plan, *candidates))
    return Comparison(account.catalog, everything, log, Customer(held, keeps, account.settings))


def present_choice(account: Account, compared: Comparison) -> Choice:
    return compared.choice(*_listed(account))


def judge(account: Account, candidates: Sequence[Product], log: Log) -> Verdict:
    def reachable(compared: Comparison) -> list[Choice]:
        return [c for c in compared.ranking() if c.plan in candidates]

    compared = comparison(account, candidates, log)
    ranking = reachable(compared)
    best = ranking[0]
    comparable = account.held and account.plan.product.line == best.plan.line
    present = present_choice(account, compared) if comparable else None
    beaten = present and (
        present.per_30_days - best.per_30_days >= CENT or present.throttled_kb > best.throttled_kb
    )
    rival = present if beaten else next(iter(ranking[1:]), None)
    slow = compared.cheapest_at_any_speed()
    cheaper = slow.throttled_kb and slow.per_30_days + CENT <= best.per_30_days
    return Verdict(
        log,
        ranking,
        present,
        _reasons(best, rival) if rival else [],
        reachable(comparison(account, candidates, log.halved()))[0],
        reachable(comparison(account, candidates, log.doubled()))[0],
        slow if cheaper and slow.plan in candidates else None,
        switch_to(account, best) if beaten else None,
        drops(account, compared) if present else [],
    )


def same(one: Choice, other: Choice) -> bool:
    def extras(choice: Choice) -> set[str]:
        ids = {option.id for option in choice.options if option.advise}
        return ids - set(choice.plan.starts_with)

    return one.plan is other.plan and extras(one) == extras(other)


def _reasons(best: Choice, rival: Choice) -> list[tuple[str, int]]:
    kinds = rival.by_kind | best.by_kind
    savings = [(kind, rival.by_kind.get(kind, 0) - best.by_kind.get(kind, 0)) for kind in kinds]
    savings.sort(key=lambda pair: -pair[1])
    gains = [pair for pair in savings[:2] if pair[1] >= CENT]
    return gains and gains + [pair for pair in savings[-1:] if pair[1] <= -CENT]


def switch_to(account: Account, choice: Choice) -> Switch:
    now, old = account.now, account.plan
    new = [option for option in choice.options if not account.holding(option.id)]
    cost = sum(option.setup.amount for option in new if option.setup)
    if old.product.id == choice.plan.id:
        groups = {option.group for option in new if option.group}
        in_the_way = (held for held in account.held if held.product.group in groups)
        ends = (min(held.stops, booking.earliest_end(held, now)) for held in in_the_way)
        return Switch(max(ends, default=now), cost, False)
    if old.product.price_list.id == choice.plan.price_list.id:
        obstacle = switching.change_obstacle(account, choice.plan)
        if not obstacle or obstacle.reason == "too_early":
            change = switching.change_rule(old.product, choice.plan)
            cost += change.fee.amount if change and change.fee else 0
            return Switch(obstacle.detail.time if obstacle else now, cost, False)
    cost += choice.plan.setup.amount if choice.plan.setup else 0
    bound = old.product.postpaid or old.product.term
    return Switch(booking.earliest_end(old, now) if bound else now, cost, True)


def drops(account: Account, compared: Comparison) -> list[Drop]:
    """Options without which the log would have been cheaper, and no slower."""
    plan, options = _listed(account)
    present = compared.choice(plan, options)
    logged = {family(record.kind) for record in compared.log.records}
    found = []
    for held, option in zip(booked_options(account), options, strict=True):
        serves = {family(kind) for rule in held.product.rules for kind in rule.match.kinds}
        needed = option.id in plan.starts_with or any(option.id in o.requires for o in options)
        # A log without any data says nothing about a data option.
        if needed or not (option.advise and held.product.fee and (serves or {"calls"}) & logged):
            continue
        without = compared.choice(plan, (other for other in options if other is not option))
        saving = present.per_30_days - without.per_30_days
        if saving >= CENT and without.throttled_kb <= present.throttled_kb:
            notice_by = booking.last_notice_day(held, account.now)
            found.append(Drop(option, saving, notice_by, booking.earliest_end(held, account.now)))
    return found
