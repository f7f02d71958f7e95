"""Money that went, and that the user does not expect to go again."""

from bot.services.ledger.kept import Kept
from bot.services.ledger.sim import Sim
from engine.account.gauges import STRETCHES_MAX, Gauge

# Each with the time of the reading that holds it.
_ONE_OFFS: Kept[tuple[tuple[int, int], ...]] = Kept(
    "one-off costs", tuple[tuple[int, int], ...], ()
)
# When the user said that nothing but their fees is debited, and the last reading before that.
_FEES_ONLY: Kept[tuple[int, int]] = Kept("fees only", tuple[int, int], (0, 0))


def note_fees_only(sim: Sim) -> None:
    _FEES_ONLY.set(sim, (sim.now, sim.account.money_gauge.since))


def fees_only_at(sim: Sim) -> int:
    return _FEES_ONLY.get(sim)[0]


def note_one_off(sim: Sim, time: int, amount: int) -> None:
    """Saying it twice of one reading counts once."""
    others = [each for each in _ONE_OFFS.get(sim) if each[0] != time]
    _ONE_OFFS.set(sim, (*others, (time, amount))[-2 * STRETCHES_MAX :])


def between(sim: Sim, since: int, until: int) -> int:
    return sum(amount for time, amount in _ONE_OFFS.get(sim) if since < time <= until)


def usual_gauge(sim: Sim) -> Gauge:
    """What the readings of the balance show without the one-off costs."""
    gauge = sim.account.money_gauge
    for time, amount in _ONE_OFFS.get(sim):
        gauge = gauge.without(time, amount)
    return gauge.only_since(_FEES_ONLY.get(sim)[1])
