"""What the balance allows: calling at all, minutes beside the next fee, and a monthly top-up."""

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import failed_debit
from bot.chat.steps.usage import country_of_party
from bot.chat.turn import Turn
from bot.services.advice import bills, quotes
from bot.services.advice.ahead import ahead_of
from bot.services.estimating import estimates, outlook
from bot.services.estimating.minutes_left import after_stated_calls
from bot.services.questions import rules
from bot.services.sims.names import all_names
from bot.services.sims.overview import fees_per_month
from bot.words import Intent, Meaning
from bot.words.own.coming import asks_how_much_more
from bot.words.own.weighing import points_back
from bot.words.subjects import pace
from bot.words.subjects.groups import asks_per_year
from bot.words.subjects.shown import only_states
from bot.words.subjects.sum_roles import sums_in
from engine.account.deadlines import price_rise
from engine.advice.estimate import NO_USE
from engine.advice.usage.log import MONTH_DAYS
from engine.records import HOME, Kind
from engine.times import NEVER

feature = Feature("reach", HelpPage.ACCOUNT)


@feature.text(pace.tells_balance_plainly, needs=Needs.PREPAID)
def _plain_reading(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A balance in the user's own few words is taken at once, since a question may be missed."""
    names = [meaning.whose or "", turn.account.plan.product.provider, *all_names(turn.household)]
    first, *more = requests.read(turn, text)
    is_reading = meaning.intent == Intent.READING and first.sure
    amounts = [meaning.amount] if is_reading and meaning.amount is not None else []
    # While the balance is missing, a sum that one has can be nothing else.
    amounts = amounts if turn.account.balance_known else amounts or sums_in(text, turn.now)
    if more or len(amounts) != 1 or meaning.kb_left is not None or not only_states(text, names):
        return False
    reading = Meaning(Intent.READING, amount=amounts[0], whose=meaning.whose, ordered=True)
    requests.act(turn, reading)
    return True


@feature.intent(Intent.CAN_CALL)
def _can_call(turn: Turn, _: Meaning) -> None:
    if not turn.account.can_run_short:
        return turn.hand_over("balance")
    account, money = turn.account, estimates.balance(turn.sim)
    left = money.left if money else account.balance
    waiting = [held for held in account.held if not held.in_force and not held.given_up]
    lacks = estimates.unpaid(turn.sim)[1]
    return turn.say(
        "reach.can_call",
        [turn.button("money.topup", "topup")] if lacks > 0 else [],
        price=quotes.quote(account, rules.sample(account, Kind.CALL)).total,
        left=left,
        waiting=waiting,
        lacks=lacks,
        may_be_unpaid=estimates.may_be_unpaid(turn.sim),
        money=money,
    )


@feature.intent(Intent.IS_PAID)
def _asked_if_paid(turn: Turn, _: Meaning) -> None:
    plan = turn.account.plan
    has_debits = turn.account.can_run_short and plan.cycle and plan.product.fee
    if has_debits and estimates.may_be_unpaid(turn.sim) and "?" not in turn.text:
        # It may tell what the bot can only guess.
        return failed_debit.ask(turn)
    return turn.hand_over("reach.is_paid" if has_debits else "balance")


@feature.command("reach.is_paid")
def _is_paid(turn: Turn, _: str) -> None:
    account, money = turn.account, estimates.balance(turn.sim)
    turn.say(
        "reach.went_through",
        [turn.button("estimates.give_reading", "estimates.ask"), *turn.paid_if_unpaid()],
        lacks=estimates.unpaid(turn.sim)[1],
        may_be_unpaid=estimates.may_be_unpaid(turn.sim),
        account=account,
        money=money,
    )


@feature.intent(Intent.HOW_TO_CHECK)
def _how_to_check(turn: Turn, _: Meaning) -> None:
    turn.say("reach.how_to_check", provider=turn.account.plan.product.provider)


@feature.text(pace.asks_for_spare_minutes, needs=Needs.BALANCE)
def _spare_minutes(turn: Turn, text: str, meaning: Meaning) -> bool:
    """How long one can call and still pay the next fee."""
    account, money = turn.account, estimates.balance(turn.sim)
    if not (debits := outlook.next_debits(turn.sim, account.held)):
        return False
    failed_debit.stop_if_in_doubt(turn)
    # These calls are the use to come, so only the use until today is taken off.
    time, _, missing, _ = outlook.debit_at(turn.sim, *debits[0], use=NO_USE)
    spare = -missing - (money.spent if money else 0)
    country = meaning.usage.to_country or meaning.usage.in_country
    country = country or country_of_party(turn, text) or HOME
    call = rules.sample(account, Kind.CALL)
    call = call if country == HOME else call._replace(number=f"mobile:{country}")
    account = after_stated_calls(turn.sim)
    most = quotes.most_for(account, call, spare) if spare > 0 else None
    turn.say(
        "reach.spare_minutes",
        [turn.button("money.topup", "topup")] if spare < 0 else [],
        price=quotes.quote(account, call).total,
        minutes=most.seconds // 60 if most else 0,
        spare=spare,
        time=time,
        money=money,
    )
    return True


@feature.text(pace.monthly_sum_in_doubt, needs=Needs.PREPAID)
def _is_sum_enough(turn: Turn, text: str, _: Meaning) -> bool:
    _monthly(turn, str(pace.monthly_sum_in_doubt(text)))
    return True


@feature.text(needs=Needs.PLAN)
def _asks_what_a_rise_costs(turn: Turn, text: str, meaning: Meaning) -> bool:
    is_asked = meaning.intent == Intent.MONTHLY_COST and asks_how_much_more(text)
    if not (is_asked and price_rise(turn.account) and ahead_of(turn.sim).first == NEVER):
        return False
    turn.hand_over("coming.change")
    return True


@feature.intent(Intent.MONTHLY_COST)
def _monthly_cost(turn: Turn, _: Meaning) -> None:
    account, start, last = turn.account, len(turn.replies), requests.last_meaning(turn)
    if last and last.intent == Intent.COST and points_back(turn.text):
        raise turn.stop("reach.how_often")
    _monthly(turn, "")
    if asks_per_year(turn.text):
        # As in advice, a year has 365 days of use.
        use = bills.usual_bill(turn.sim).use_in_30_days * 365 // MONTH_DAYS
        year = fees_per_month(account, 12) + use
        turn.prefix(turn.texts.render("reach.yearly", year=year), start, "\n")


@feature.command("reach.monthly")
def _monthly(turn: Turn, argument: str) -> None:
    """The argument is a monthly top-up that may be too small."""
    account, bill = turn.account, bills.usual_bill(turn.sim)
    if account.prepaid:
        planned = int(argument) if argument.isdecimal() else None
        buttons = [turn.button("forecast.forecast", "forecast")]
        turn.say("reach.monthly", buttons, bill=bill, planned=planned)
    else:
        turn.say("past.usual_bill", [turn.button("history.statement", "statement")], bill=bill)
    turn.hand_over("coming.change")
