"""Shows the estimates, warns on them, and asks what the phone shows."""

from bot.chat import requests
from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import failed_debit
from bot.chat.turn import Turn, Unclear
from bot.services.advice import standing
from bot.services.advice.ahead import ahead_of, debits_due
from bot.services.estimating import concerns, data_left, estimates, outlook
from bot.services.estimating.concerns import ASKED, PERSON_ASKED, Asked, Concern, ConcernKind
from bot.services.estimating.estimates import MoneyEstimate
from bot.services.estimating.minutes_left import estimated_remainders
from bot.services.questions.expiry import expiry_of
from bot.words import Intent, Meaning
from bot.words.subjects.shown import figure_shown, read_shown
from engine.times import DAY, NEVER

feature = Feature("estimates", HelpPage.ACCOUNT)

# It keeps whether data was asked about, since a bare "12" may be euros or gigabytes.
_WHAT_IS_SHOWN = Question("estimates.reading", bool, reads_sentences=True, unbidden=True)
_NOTICE_GROUPS = {
    ConcernKind.LOW: "low",
    ConcernKind.SHORT: "short",
    ConcernKind.NO_PACE: "tips",
    ConcernKind.DATA_ENDS: "allowance",
    ConcernKind.DATA_LOW: "allowance",
    ConcernKind.DATA_USE: "tips",
}
_RAISED_MAX = 8


@feature.watch()
def _watch(turn: Turn) -> int | None:
    sim, wake, money = turn.sim, NEVER, estimates.balance(turn.sim)
    estimates.remember(sim, money)
    for concern in concerns.concerns(sim, money):
        key, asked = concern.key, ASKED.get(sim)
        if key in asked.raised or _NOTICE_GROUPS[concern.kind] in turn.person.preferences.muted:
            continue
        may_ask = concerns.next_question(sim)
        # A first warning cannot wait for the week to pass. It then comes without the question.
        is_urgent = concerns.is_urgent(sim, concern)
        time = max(concern.time, turn.now, 0 if is_urgent else may_ask)
        if time >= concern.until:
            continue
        if time == turn.now:
            has_just_told = turn.now - sim.account.last_reading < DAY and not concern.is_about_data
            _raise(turn, concern, key, ask=may_ask <= turn.now and not has_just_told)
            # Having spoken changes when the others may.
            return _watch(turn)
        wake = min(wake, time)
    return None if wake == NEVER else wake


def _raise(turn: Turn, concern: Concern, key: str, *, ask: bool) -> None:
    asked = ASKED.get(turn.sim)
    raised = (*asked.raised, key)[-_RAISED_MAX:]
    money = concern.estimate
    buttons: list[Button] = []
    if concern.kind == ConcernKind.SHORT and not money:
        text, ask = turn.texts.render("estimates.short_by_entries", concern=concern), False
        buttons = [turn.button("money.topup", "topup")]
    elif not isinstance(money, MoneyEstimate):
        text = turn.texts.render(f"estimates.{concern.kind}", concern=concern)
    elif money.is_in_doubt:
        text = turn.texts.render("estimates.doubt", time=turn.account.plan.start)
        buttons = failed_debit.buttons(turn)
    else:
        advice = outlook.advice(turn.sim, money)
        values = {"concern": concern, "advice": advice, "account": turn.account}
        text = turn.texts.render(f"estimates.{concern.kind}", **values)
        buttons = [
            turn.button("money.topup", "topup"),
            turn.button("estimates.working", "estimates.working"),
        ]
    if not ask:
        ASKED.set(turn.sim, Asked(asked.time, asked.times, raised, turn.now, concern.is_about_data))
        turn.show(text, buttons)
        return
    times = concerns.ignored(turn.sim) + 1
    ASKED.set(turn.sim, Asked(turn.now, times, raised, turn.now, concern.is_about_data))
    PERSON_ASKED.set(turn.person, turn.now)
    question = turn.texts.render("estimates.question", about_data=concern.is_about_data)
    if times > 1:
        question += "\n" + turn.texts.render("estimates.fading")
    turn.ask(_WHAT_IS_SHOWN, concern.is_about_data, f"{text}\n\n{question}", buttons)


@feature.command("estimates.card")
def _card(turn: Turn, _: str) -> None:
    """What /balance shows: the money, the allowances and the next debit."""
    account = turn.account
    money, data = estimates.balance(turn.sim), data_left.estimate(turn.sim)
    buttons, due = _next_steps(turn), debits_due(turn.sim)
    may_lack = money or (account.plan.in_force and account.balance < sum(due.values()))
    if data and data.unlogged:
        buttons.insert(0, turn.button("estimates.give_data", "estimates.ask data"))
    if money and money.is_in_doubt:
        buttons[:0] = failed_debit.buttons(turn)
    elif money and money.unlogged:
        buttons.insert(0, turn.button("estimates.give_reading", "estimates.ask"))
        buttons.insert(1, turn.button("estimates.working", "estimates.working"))
    return turn.say(
        "money.balance",
        buttons,
        account=account,
        remainders=estimated_remainders(turn.sim),
        due=due,
        ahead=ahead_of(turn.sim),
        expiry=expiry_of(turn.sim),
        standing=standing.of(turn.sim),
        money=money,
        debit=outlook.until_debit(turn.sim, account.held) if may_lack else None,
        data=data,
        lacks_calls=not money and estimates.has_uncounted_calls(turn.sim),
    )


def _next_steps(turn: Turn) -> list[Button]:
    """The buttons under /balance, beginning with what the bot does not know yet."""
    account = turn.account
    if not account.prepaid:
        buttons: list[Button] = [turn.button("history.statement", "statement")]
    elif account.balance_known:
        buttons = [turn.button("money.topup", "topup"), *turn.paid_if_unpaid()]
    else:
        buttons = [turn.button("money.enter_balance", "start.ask_balance")]
    if account.plan.renewal_guessed:
        buttons.append(turn.button("money.enter_date", "start.ask_date"))
    buttons.append(turn.button("history.history", "history"))
    return [*buttons, turn.button("forecast.forecast", "forecast")]


@feature.command("estimates.working")
def _working(turn: Turn, _: str) -> None:
    """From the entries to today's estimate, and from there to the next debit."""
    account, money = turn.account, estimates.balance(turn.sim)
    if not money:
        return turn.hand_over("balance")
    failed_debit.stop_if_in_doubt(turn)
    debit = outlook.until_debit(turn.sim, account.held)
    return turn.say("estimates.working", account=account, money=money, debit=debit)


@feature.command("estimates.failed")
def _debit_failed(turn: Turn, _: str) -> None:
    plan = turn.account.plan
    if not (turn.account.prepaid and plan.in_force and plan.period_fee()):
        return turn.hand_over("balance")
    estimates.SAID_FAILED.set(turn.sim, plan.start)
    readings = turn.sim.facts.readings(plan.start + 1)
    if not readings:
        return turn.ask(_WHAT_IS_SHOWN, False, turn.texts.render("estimates.failed", plan=plan))
    if not (before := failed_debit.balance_before(turn, readings[0].record)):
        raise turn.stop("estimates.covered", plan=plan, reading=readings[0].record)
    turn.enter(before)
    return turn.say("estimates.taken_out", [turn.undo_button()], account=turn.account)


@feature.answer(failed_debit.WENT_THROUGH)
def _went_through(turn: Turn, value: str, time: int) -> None:
    if time != turn.account.plan.start:
        raise turn.stop("general.question_outdated")
    if value == "failed":
        return _debit_failed(turn, "")
    return _debit_paid(turn, "")


@feature.command("estimates.paid")
def _debit_paid(turn: Turn, _: str) -> None:
    """Then less was used than estimated, and only the phone knows how much."""
    money = estimates.balance(turn.sim)
    estimates.SAID_PAID.set(turn.sim, turn.account.plan.start)
    estimates.SAID_FAILED.set(turn.sim, 0)
    estimates.UNCONFIRMED_DEBIT.set(turn.sim, 0)
    if not (money and money.is_in_doubt):
        return turn.hand_over("reach.is_paid")
    text = turn.texts.render("estimates.is_paid", plan=turn.account.plan)
    return turn.ask(_WHAT_IS_SHOWN, False, text)


@feature.command("estimates.ask")
def _ask_now(turn: Turn, what: str) -> None:
    about_data = what == "data"
    turn.ask(
        _WHAT_IS_SHOWN, about_data, turn.texts.render("estimates.question", about_data=about_data)
    )


@feature.answer(_WHAT_IS_SHOWN)
def _gave_reading(turn: Turn, text: str, about_data: bool) -> None:
    said = (text, figure_shown(text, turn.now))
    if not any(each and _take_reading(turn, each, about_data=about_data) for each in said):
        raise Unclear


@feature.text()
def _late_answer(turn: Turn, text: str, _: Meaning) -> bool:
    """A figure still answers the question if the user has looked at something else first."""
    asked, account = ASKED.get(turn.sim), turn.sim.account
    spoke = max(asked.time, asked.warned)
    is_answered = max(account.last_reading, account.data_gauge.since) >= spoke
    if is_answered or turn.dialogue.expects_text or turn.now - spoke > 2 * concerns.ASK_EVERY:
        return False
    # A whole number alone could be anything by now.
    return not text.strip().isdigit() and _take_reading(turn, text, about_data=asked.about_data)


def _take_reading(turn: Turn, text: str, *, about_data: bool) -> bool:
    if not (shown := read_shown(text, expects_volume=about_data)):
        return False
    if shown.amount is not None and shown.kb is not None and turn.account.prepaid:
        both = [
            Meaning(Intent.READING, amount=shown.amount, ordered=True),
            Meaning(Intent.READING, kb_left=shown.kb),
        ]
        requests.offer(turn, both, turn.texts.render("words.which", text=None))
    elif shown.kb is None and shown.amount is not None:
        requests.act(turn, Meaning(Intent.READING, amount=shown.amount, ordered=True))
    else:
        requests.act(turn, Meaning(Intent.READING, kb_left=shown.kb))
    return True
