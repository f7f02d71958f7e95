"""Questions about today: what is left, whether data is throttled, and when the next fee is due."""

from typing import NamedTuple

from bot.chat.buttons import Button, CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn
from bot.services.advice import quotes, standing
from bot.services.advice.ahead import ahead_of, debits_due
from bot.services.estimating import data_left, estimates, outlook
from bot.services.estimating.data_left import DataEstimate
from bot.services.estimating.minutes_left import estimated_remainders, minutes_end
from bot.services.questions import rules
from bot.words import Intent, Meaning, Usage
from engine.account.allowances import Remainder, data_period, data_volumes, remainders
from engine.records import HOME, Kind
from engine.tariffs.model import Status
from engine.tariffs.quantities import Measure
from engine.times import DAY

feature = Feature("allowances", HelpPage.ACCOUNT)
_MEASURES: dict[str | None, tuple[Measure, ...]] = {
    Kind.CALL: (Measure.SECONDS, Measure.UNITS),
    Kind.SMS: (Measure.EACH, Measure.UNITS),
    Kind.DATA: (Measure.KB,),
}


class _Need(NamedTuple):
    """A use that is asked about: is enough left for it?"""

    units: int
    measure: Measure
    is_covered: bool


@feature.intent(Intent.LEFT)
def _left(turn: Turn, meaning: Meaning) -> None:
    account, usage = turn.account, meaning.usage
    if usage.in_country not in (None, HOME):
        return turn.hand_over("roaming", usage.in_country or "")
    measures = _MEASURES.get(usage.kind, tuple(Measure))
    found = [rest for rest in estimated_remainders(turn.sim) if rest.measure in measures]
    volumes = [rest for rest in found if rest.measure == Measure.KB]
    found = [rest for rest in found if rest.product.id == usage.item] or found
    if not found and usage.kind not in _MEASURES:
        return turn.hand_over("balance")
    if not found:
        quote = quotes.quote(account, rules.sample(account, Kind(str(usage.kind))))
        unpaid = [held for held in account.held if not held.in_force and held.product.allowances]
        return turn.say("allowances.no_allowance", quote=quote, unpaid=unpaid, account=account)
    is_split = len(data_volumes(account)) > 1 and not usage.item
    has_data = any(rest.measure == Measure.KB for rest in found)
    has_pace = has_data and all(rest in found for rest in volumes)  # which is that of all together
    period = data_period(account) if has_pace else None
    estimate = data_left.estimate(turn.sim) if has_pace else None
    is_just_told = turn.replies and account.data_gauge.since == turn.now and not usage.kb
    if is_just_told and estimate and found == volumes and not is_split:
        # The answer to a reading in the same message has said it all.
        return None
    is_of_minutes = [rest.measure for rest in found] == [Measure.SECONDS]
    is_of_minutes = is_of_minutes and found[0].until < turn.now + 32 * DAY
    return turn.say(
        "allowances.left",
        [turn.button("estimates.give_reading", "estimates.ask data")] if has_data else [],
        remainders=found,
        together=period if is_split else None,
        estimate=estimate,
        ends=minutes_end(turn.sim, found[0]) if is_of_minutes else None,
        need=_need(usage, found, estimate),
        untouched=all(rest.left == rest.size for rest in found),
        has_data=has_data,
        period=period,
        per_day=period and period.per_day(account.now),
    )


def _need(usage: Usage, found: list[Remainder], estimate: DataEstimate | None) -> _Need | None:
    """Only one allowance gives a verdict, since several may each cover other use."""
    rest = found[0]
    units = {Measure.SECONDS: usage.seconds, Measure.KB: usage.kb}.get(rest.measure)
    if not units or len(found) > 1:
        return None
    return _Need(units, rest.measure, units <= (estimate.left if estimate else rest.left))


@feature.intent(Intent.THROTTLED)
def _throttled(turn: Turn, _: Meaning) -> None:
    """Answer by what the next kilobyte would get, and say when the ledger cannot know."""
    account = turn.account
    next_data = quotes.quote(account, rules.sample(account, Kind.DATA)._replace(kb=1))
    volumes = {(held.product.id, name) for held, name in data_volumes(account)}
    found = [rest for rest in remainders(account) if (rest.product.id, rest.name) in volumes]
    buttons: list[Button] = []
    if next_data.charge.status == Status.THROTTLED:
        refills = rules.refills_on_offer(account)
        buttons += [CommandButton(turn.name(each), f"option.show {each.id}") for each in refills]
    buttons += [turn.button("estimates.give_reading", "estimates.ask data")] if found else []
    turn.say(
        "allowances.throttled",
        buttons,
        status=next_data.charge.status,
        remainders=found,
        estimate=data_left.estimate(turn.sim),
        untouched=all(rest.left == rest.size for rest in found),
    )


@feature.intent(Intent.NEXT_FEE)
def _next_fee(turn: Turn, meaning: Meaning) -> None:
    account = turn.account
    paying = [debit.held for debit in rules.recurring_debits(account)]
    paying = [held for held in paying if held.product.id == meaning.usage.item] or paying
    paying.sort(key=lambda held: min(held.end, held.retry_at))
    debit, money = outlook.until_debit(turn.sim, paying), estimates.balance(turn.sim)
    buttons = [turn.button("money.topup", "topup")] if debit and debit.missing > 0 else []
    buttons += [turn.button("estimates.working", "estimates.working")] if money and debit else []
    turn.say(
        "allowances.next_fee",
        [*buttons, *turn.paid_if_unpaid()],
        paying=paying,
        due=debits_due(turn.sim),
        ahead=ahead_of(turn.sim),
        debit=debit,
        standing=standing.of(turn.sim),
        money=money,
        account=account,
    )
