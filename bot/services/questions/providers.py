"""What was spent at each provider, for a period in which the user changed theirs."""

from bisect import bisect_right
from collections import defaultdict

from bot.services.ledger.sim import Sim
from bot.services.questions.past import Review
from engine.account.state import CLOSING_POSTINGS


def spent_by_provider(sim: Sim, found: Review, billed: list[tuple[int, int]]) -> dict[str, int]:
    """A plan's fee is its provider's. All else goes to the provider of its time."""
    fees = [line for line in found.lines if line.posting and line.posting.product.is_plan]
    starts = [
        (line.time, line.posting.product.provider)
        for line in fees
        if line.posting and line.cost > 0 and line.posting.kind not in CLOSING_POSTINGS
    ]
    starts = sorted([*starts, (sim.account.started, sim.account.plan.product.provider)])

    def provider_at(time: int) -> str:
        return starts[max(bisect_right(starts, time, key=lambda start: start[0]) - 1, 0)][1]

    sums: defaultdict[str, int] = defaultdict(int)
    for line in found.lines:
        product = line.posting.product if line.posting else None
        sums[product.provider if product and product.is_plan else provider_at(line.time)] += (
            line.cost
        )
    for time, amount in (*found.unlogged, *billed):
        sums[provider_at(time)] += amount
    return {provider: cost for provider, cost in sums.items() if cost}
