"""Advice for one account: the ranking beside what the user has, and what follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from typing import NamedTuple

from engine.account.state import Account
from engine.advice.add_ons import NO_ADD_ONS, Buys
from engine.advice.changes import Drop, Switch, drops, switch_to
from engine.advice.choice import Choice, CostKind, Gap
from engine.advice.customer import Customer, held_products
from engine.advice.ranking import Comparison
from engine.advice.usage.log import Family, Log
from engine.money import CENT, round_half_up
from engine.records import HOME
from engine.tariffs.model import Product

# A cent a month.
_WORTH_MOVING = 12 * CENT
_BATCH = 4


class Conclusion(StrEnum):
    """What the user should do."""

    CHOOSE = auto()  # they have no plan to compare with
    SAVE = auto()  # another choice is cheaper, and serves them no worse
    UPGRADE = auto()  # another choice serves them better, and is not cheaper
    BUY_ADD_ONS = auto()  # their plan is best, if they buy the add-ons that it needs
    STAY = auto()
    LACKS_PRICE = auto()  # their plan looks cheapest, but a price for their usage is not known
    PAY_FOR_WISH = auto()  # their plan was ruled out, and nothing else beats it


class Place(NamedTuple):
    """One line of the answer: a choice, and the others that are just as good for this user."""

    choice: Choice
    equals: list[Choice]
    is_present: bool
    # Per year, beside the present plan. None if there is none, or prices are lacking to tell.
    saving: int | None
    # The same for the first year alone, with one-off fees in full.
    first_year_saving: int | None


@dataclass(frozen=True)
class Verdict:
    log: Log
    ranking: list[Choice]
    # What the user pays as they are: with no add-ons but those that they do buy.
    present: Choice | None
    # The same plan and options with all add-ons that full speed takes, if that is dearer.
    present_at_full_speed: Choice | None
    conclusion: Conclusion
    switch: Switch | None
    drops: list[Drop]

    @property
    def best(self) -> Choice:
        return self.ranking[0]

    @property
    def saving_per_30_days(self) -> int:
        return self.present.per_30_days - self.best.per_30_days if self.present else 0

    @property
    def saving_per_year(self) -> int | None:
        return saving_per_year(self.present, self.best)

    @property
    def first_year_saving(self) -> int | None:
        return first_year_saving(self.present, self.best)

    @property
    def unknown_rivals(self) -> list[Choice]:
        """The choices that look cheaper than the winner, and lack prices that it has."""
        best = self.best
        return [
            choice
            for choice in self.ranking
            if choice.gaps and choice.shortage.blocked <= best.shortage.blocked
            if choice.knows_less_than(best) and choice.known_per_30_days < best.known_per_30_days
            if Gap(Family.DATA, HOME, HOME) not in choice.gaps
        ]

    @property
    def room_for_gaps(self) -> int:
        """What the first of `unknown_rivals` may charge for its gaps in 30 days and be cheaper."""
        return self.best.known_per_30_days - self.unknown_rivals[0].known_per_30_days

    @property
    def room_beside_present(self) -> int:
        """What the winner may charge for prices that only the present plan has, and be cheaper."""
        if not self.present or not self.best.knows_less_than(self.present):
            return 0
        return max(0, self.present.known_per_30_days - self.best.known_per_30_days)

    @property
    def reasons(self) -> list[tuple[CostKind, int]]:
        """Where the winner saves most per 30 days, then where it costs most extra (negative).

        It is held against the present plan if it replaces that, and else against the runner-up.
        """
        rival = self.present if self.switch else next(iter(self.ranking[1:]), None)
        if not rival:
            return []
        mine, theirs = self.best.by_kind, rival.by_kind
        savings = [(kind, theirs.get(kind, 0) - mine.get(kind, 0)) for kind in CostKind]
        savings.sort(key=lambda pair: -pair[1])
        gains = [pair for pair in savings[:2] if pair[1] >= CENT]
        return gains and gains + [pair for pair in savings[-1:] if pair[1] <= -CENT]

    def places(self, offers: int) -> list[Place]:
        """The top of the ranking, as far as it takes to show so many plans besides the user's."""
        places: list[Place] = []
        for choice in self.ranking:
            is_present = bool(self.present and choice.plan.id == self.present.plan.id)
            last = places[-1] if places else None
            if last and not (is_present or last.is_present) and _are_equal(last.choice, choice):
                last.equals.append(choice)
            elif sum(not place.is_present for place in places) < offers:
                saving = saving_per_year(self.present, choice)
                at_first = first_year_saving(self.present, choice)
                places.append(Place(choice, [], is_present, saving, at_first))
            else:
                break
        return places


def saving_per_year(present: Choice | None, other: Choice) -> int | None:
    """What `other` saves at the prices that are known; None where that would mislead."""
    if not present or other.knows_less_than(present) or _only_looks_cheaper(present, other):
        return None
    return round_half_up(present.known_per_year - other.known_per_year, CENT)


def _only_looks_cheaper(one: Choice, other: Choice) -> bool:
    return one.gap_share > other.gap_share and one.known_per_year < other.known_per_year


def first_year_saving(present: Choice | None, other: Choice) -> int | None:
    """What is left of the saving in the year in which the one-off fees are paid."""
    saving = saving_per_year(present, other)
    if not present or saving is None:
        return None
    at_first = present.first_year - other.first_year
    # Sums that differ by their rounding alone are one figure.
    return saving if abs(at_first - saving) < CENT else round_half_up(at_first, CENT)


def _are_equal(one: Choice, other: Choice) -> bool:
    cents = {round_half_up(choice.per_year, CENT) for choice in (one, other)}
    return len(cents) == 1 and (one.flaws, one.gaps) == (other.flaws, other.gaps)


def comparison(account: Account, candidates: Sequence[Product], log: Log) -> Comparison:
    """The candidates, and the present plan if there is one, as they would cost this account."""
    present = [held_products(account)[0]] if account.held else []
    plans = dict.fromkeys((*present, *candidates))
    return Comparison(account.catalog, plans, log, Customer.of(account, candidates))


def judge(
    account: Account, candidates: Sequence[Product], log: Log, buys: Buys = NO_ADD_ONS
) -> tuple[Verdict, Comparison]:
    """Rank the candidates. `buys` names the add-ons that the user is in the habit of buying."""
    compared = comparison(account, candidates, log)
    ranking = _among(compared, candidates)
    if not (account.held and account.plan.product.line == ranking[0].plan.line):
        return Verdict(log, ranking, None, None, Conclusion.CHOOSE, None, []), compared
    present = compared.choice(*held_products(account), buys)
    at_full_speed = compared.choice(*held_products(account))
    # Nobody moves for less than a cent.
    own = next((choice for choice in ranking if choice.is_same(present)), None)
    conclusion = _conclusion(ranking[0], present, present.plan in candidates)
    if own and (conclusion == Conclusion.LACKS_PRICE or not _beats(ranking[0], own)):
        ranking = [own, *(choice for choice in ranking if choice is not own)]
    if conclusion != Conclusion.LACKS_PRICE:
        conclusion = _conclusion(ranking[0], present, present.plan in candidates)
    stays = conclusion in (Conclusion.STAY, Conclusion.BUY_ADD_ONS, Conclusion.LACKS_PRICE)
    verdict = Verdict(
        log,
        ranking,
        present,
        at_full_speed if at_full_speed.per_30_days - present.per_30_days >= CENT else None,
        conclusion,
        None if stays else switch_to(account, ranking[0]),
        drops(account, compared),
    )
    return verdict, compared


def winner(account: Account, candidates: Sequence[Product], log: Log) -> Choice:
    return _among(comparison(account, candidates, log), candidates)[0]


def cheapest_alternative(
    account: Account, candidates: Sequence[Product], log: Log, buys: Buys
) -> tuple[Choice, int] | None:
    """The cheapest other plan that serves the log no worse, and what it saves in a year.

    One that costs more in its first year is passed over. It is quick even on a large market:
    plans are tried in the order of their fees, and only while those are below the best cost so far.
    """
    customer, (own, options) = Customer.of(account, candidates), held_products(account)
    fees = {p: customer.fees_per_year(account.catalog, p, p) for p in candidates if p.id != own.id}
    best, waiting = None, sorted(fees, key=fees.__getitem__)
    while waiting:
        batch, waiting = waiting[:_BATCH], waiting[_BATCH:]
        compared = Comparison(account.catalog, [own, *batch], log, customer)
        present = compared.choice(own, options, buys)
        for choice in _among(compared, batch):
            saving = 0 if choice.is_worse_than(present) else saving_per_year(present, choice) or 0
            pays_soon = choice.first_year < present.first_year
            # A tie is decided as in the ranking, so that both name the same plan.
            is_beaten = best and (-best[1], best[0].rank) <= (-saving, choice.rank)
            if saving >= _WORTH_MOVING and pays_soon and not is_beaten:
                best = choice, saving
        to_beat = best[0].known_per_year if best else present.known_per_year
        waiting = [plan for plan in waiting if fees[plan] < to_beat + (CENT if best else 0)]
    return best


def cheaper_but_slow(verdict: Verdict, compared: Comparison) -> Choice | None:
    """The cheapest ranked choice for someone who does not mind being throttled, if there is one."""
    slow, best = compared.cheapest_at_any_speed(), verdict.best
    is_ranked = any(choice.plan is slow.plan for choice in verdict.ranking)
    is_cheaper = slow.per_30_days + CENT <= best.per_30_days
    is_slower = slow.shortage.throttled > best.shortage.throttled
    return (
        slow if is_ranked and is_cheaper and is_slower and not slow.knows_less_than(best) else None
    )


def _among(compared: Comparison, candidates: Sequence[Product]) -> list[Choice]:
    wanted = set(candidates)
    return [choice for choice in compared.ranking() if choice.plan in wanted]


def _beats(one: Choice, other: Choice) -> bool:
    return (one.flaws, one.per_30_days + CENT) <= (other.flaws, other.per_30_days)


def _conclusion(best: Choice, present: Choice, may_stay: bool) -> Conclusion:
    if not _beats(best, present):
        return Conclusion.STAY if may_stay else Conclusion.PAY_FOR_WISH
    if may_stay and _only_looks_cheaper(present, best) and not present.shortage.total:
        return Conclusion.LACKS_PRICE
    if best.is_same(present):
        return Conclusion.BUY_ADD_ONS
    cheaper = (saving_per_year(present, best) or 0) >= _WORTH_MOVING
    return Conclusion.SAVE if cheaper else Conclusion.UPGRADE
