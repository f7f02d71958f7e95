"""What will be paid in a coming month, after a switch, or until the contract ends."""

from fractions import Fraction

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import failed_debit, leaving, phone
from bot.chat.turn import Turn
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import outlook
from bot.services.sims.several import is_of_several
from bot.services.tariffs.brands import named_brand, names_another_brand
from bot.words import Intent, Meaning
from bot.words.own.coming import Reach, asks_if_enough_for_fee, read_coming
from bot.words.subjects.pace import names_data, names_money
from engine.account.warnings import auto_topup_product
from engine.advice.changes import price_rise
from engine.money import CENT, round_half_up
from engine.offers.offer import brand_key
from engine.records import Kind
from engine.times import NEVER, YEAR, Span, month_start

feature = Feature("coming", HelpPage.ACCOUNT, leads=True)


@feature.text()
def _asked(turn: Turn, text: str, meaning: Meaning) -> bool:
    account, usage = turn.sim.account, meaning.usage
    asked = read_coming(text, turn.now) if account.held else None
    if not asked or usage.in_country or usage.to_country or is_of_several(turn.household, text):
        return False
    ahead = ahead_of(turn.sim)
    if names_another_brand(text, account):
        named = named_brand(text, account.catalog.market)
        if not (named and ahead.plan and brand_key(ahead.plan.provider) == brand_key(named.brand)):
            return False
    if asked.reach == Reach.AFTER_THE_CHANGE and ahead.first == NEVER:
        return False
    # While nothing changes, the running month of a contract is a matter for its bill.
    is_billed = not account.prepaid and ahead.first == NEVER and meaning.intent != Intent.FORECAST
    is_this_month = asked.period == (month_start(turn.now), month_start(turn.now, 1))
    if is_billed and is_this_month and requests.read(turn, text)[0].sure:
        return False
    start, end = asked.period
    match asked.reach:
        case Reach.REST_OF_CONTRACT:
            turn.hand_over("bills.owed")
        case Reach.UNTIL:
            requests.act(turn, Meaning(Intent.FORECAST, until=end, whose=meaning.whose))
        case Reach.AFTER_THE_CHANGE:
            _after_the_change(turn, "")
        case Reach.FROM if ahead.first <= start:
            _after_the_change(turn, "")
        case _:
            requests.act(turn, Meaning(Intent.SPENDING, period=asked.period, looks_ahead=True))
    return True


@feature.command("coming.change")
def _after_the_change(turn: Turn, _: str) -> None:
    """It says nothing if no change lies ahead."""
    ahead, rise, left = ahead_of(turn.sim), price_rise(turn.account), leaving.left_contract(turn)
    if rise and rise.time < ahead.first and (cycle := turn.account.plan.cycle):
        more = Fraction((rise.after - rise.before) * YEAR, cycle.mean_seconds)
        turn.say("coming.rise", rise=rise, a_year=round_half_up(more, CENT))
    if left and left.contract.ends > turn.now:
        turn.say("coming.old_contract", plan=left.account.plan.product, contract=left.contract)
    if ahead.first == NEVER:
        turn.hand_over("phone.beside", f"{turn.now} {turn.now + YEAR}")
        return
    plan, owed, together = ahead.plan, phone.instalments(turn), None
    if plan and plan.fee and plan.cycle and owed and owed.alone(turn.now):
        share = Fraction(Span(1, "months").mean_seconds, plan.cycle.mean_seconds)
        together = round_half_up(plan.fee.amount * share, CENT) + owed.amount
    values = {"ahead": ahead, "phone": owed, "together": together}
    buttons = [turn.button("forecast.forecast", "forecast")]
    turn.say("coming.after_change", buttons, account=turn.account, **values)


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
