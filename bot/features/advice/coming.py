"""What will be paid in a coming month, after a switch, or until the contract ends."""

from fractions import Fraction

from bot.chat import requests, sims
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import failed_debit, leaving, phone
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import outlook
from bot.services.questions.past import spent
from bot.services.sims.several import members
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.words import Intent, Meaning
from bot.words.meaning import Period
from bot.words.own.coming import Reach, asks_if_enough_for_fee, read_coming
from bot.words.subjects.groups import Group, group_in
from bot.words.subjects.pace import names_data, names_money
from engine.account.state import Account, Posting
from engine.account.warnings import auto_topup_product
from engine.advice.ahead import Ahead
from engine.advice.changes import price_rise
from engine.advice.estimate import NO_USE
from engine.advice.forecast import forecast
from engine.money import CENT, round_half_up
from engine.offers.offer import brand_key
from engine.records import Kind
from engine.times import NEVER, YEAR, Span, month_start

feature = Feature("coming", HelpPage.ACCOUNT, leads=True)


@feature.text()
def _asked(turn: Turn, text: str, meaning: Meaning) -> bool:
    account, usage = turn.sim.account, meaning.usage
    asked = read_coming(text, turn.now) if account.held else None
    if not asked or usage.in_country or usage.to_country or asked.time > turn.now + 2 * YEAR:
        return False
    if len(turn.household.sims) > 1 and (group := group_in(text)):
        if asked.reach != Reach.MONTH:
            return False
        _in_month_together(turn, asked.time, group)
        return True
    ahead = ahead_of(turn.sim)
    if names_another_brand(text, account):
        named = named_brand(text, account.catalog.market)
        if not (named and ahead.plan and brand_key(ahead.plan.provider) == brand_key(named.brand)):
            return False
    if asked.reach == Reach.AFTER_THE_CHANGE and ahead.first == NEVER:
        return False
    is_settled = meaning.intent != Intent.FORECAST and (account.prepaid or ahead.first == NEVER)
    if asked.reach == Reach.THIS_MONTH and is_settled:
        # While nothing changes, the running month is a matter for the statement.
        return False
    match asked.reach:
        case Reach.REST_OF_CONTRACT:
            turn.hand_over("bills.owed")
        case Reach.UNTIL:
            requests.act(turn, Meaning(Intent.FORECAST, until=asked.time, whose=meaning.whose))
        case Reach.AFTER_THE_CHANGE:
            _after_the_change(turn, "")
        case Reach.FROM if ahead.first <= asked.time:
            _after_the_change(turn, "")
        case _:
            _in_month(turn, asked.time)
    return True


@feature.command("coming.change")
def _after_the_change(turn: Turn, _: str) -> None:
    """It says nothing if no change lies ahead."""
    ahead, rise, left = ahead_of(turn.sim), price_rise(turn.account), leaving.left_contract(turn)
    if rise and rise.time < ahead.first:
        turn.say("coming.rise", rise=rise)
    if left and left.contract.ends > turn.now:
        turn.say("coming.old_contract", plan=left.account.plan.product, contract=left.contract)
    if ahead.first == NEVER:
        return
    plan, owed, together = ahead.plan, phone.instalments(turn), None
    if plan and plan.fee and plan.cycle and owed and owed.alone():
        share = Fraction(Span(1, "months").mean_seconds, plan.cycle.mean_seconds)
        together = round_half_up(plan.fee.amount * share, CENT) + owed.amount
    values = {"ahead": ahead, "phone": owed, "together": together}
    buttons = [turn.button("forecast.forecast", "forecast")]
    turn.say("coming.after_change", buttons, account=turn.account, **values)


def _in_month_together(turn: Turn, start: int, group: Group) -> None:
    rows = []
    for sim in (each for each in members(turn.household, group) if each.account.held):
        sims.turn_to(turn, sim)
        rows.append((sim, _in_month(turn, start)))
    turn.say("together.in_month", start=start, rows=rows, total=sum(cost for _, cost in rows))
    sims.for_household(turn)


def _in_month(turn: Turn, start: int) -> int:
    """Tell what the month costs, and return that sum."""
    account, ahead, use = turn.account, ahead_of(turn.sim), outlook.use_of(turn.sim)
    end = month_start(start, 1)
    times = max(start - 1, account.now), end - 1
    before, whole = (outlook.look_ahead(turn.sim, time, use) for time in times)
    fees, usage = [f for f in whole.fees if f.time >= start], whole.usage_cost - before.usage_cost
    so_far = spent(turn.sim, Period(start, turn.now + 1)) if start <= turn.now else 0
    left = leaving.left_contract(turn)
    if left and (left.contract.is_cancelled or left.contract.ends_with_term):
        # Outside a term, the contract may have been cancelled long ago.
        old = forecast(
            left.account, NO_USE, end - 1, ahead=Ahead(max(left.contract.ends, turn.now))
        )
        fees += [fee for fee in old.fees if fee.time >= start]
    earlier = [fee for fee in fees if _corrects_earlier_bill(account, ahead, fee, start)]
    fees = [fee for fee in fees if fee not in earlier]
    owed = phone.instalments(turn)
    for_phone = owed.amount * len(owed.alone(start, end)) if owed else 0
    total = so_far + usage + for_phone + sum(fee.cost for fee in fees)
    turn.say(
        "coming.month",
        [turn.button("forecast.forecast", "forecast")],
        start=start,
        so_far=so_far,
        fees=fees,
        earlier=earlier,
        usage=usage,
        total=total,
        has_gaps=whole.has_gaps,
        phone=owed,
        for_phone=for_phone,
        ahead=ahead if ahead.first < end else None,
        account=account,
    )
    return total


def _corrects_earlier_bill(account: Account, ahead: Ahead, fee: Posting, month: int) -> bool:
    held = account.plan.copy()
    held.anchor_at(held.anchor, fee.time)
    is_change = fee.time == ahead.starts and not (ahead.is_move or account.prepaid)
    return is_change and fee.share != 1 and held.start < month


@feature.text(asks_if_enough_for_fee, needs=Needs.PLAN)
def _enough_for_fee(turn: Turn, text: str, meaning: Meaning) -> bool:
    account = turn.sim.account
    if not account.can_run_short:
        return False
    last = requests.last_meaning(turn)
    of_data = names_data(text) or (last and (last.kb_left or last.usage.kind == Kind.DATA))
    if of_data and not names_money(text):
        return False
    debit = outlook.until_debit(turn.sim, account.held)
    if not debit or auto_topup_product(account):
        return False
    failed_debit.stop_if_in_doubt(turn)
    start = len(turn.replies)
    requests.act(turn, Meaning(Intent.NEXT_FEE, whose=meaning.whose))
    turn.prefix(turn.texts.render("coming.enough", is_enough=debit.missing <= 0), start, " ")
    return True
