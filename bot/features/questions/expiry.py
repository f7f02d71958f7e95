"""When the SIM expires: asked and set in words, with reminders of a date that the user gave."""

from bot.chat import requests
from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps import joining
from bot.chat.steps.setting_up import first_request
from bot.chat.turn import Turn, Unclear
from bot.services.questions.expiry import expiry_of, state_expiry
from bot.words import Intent, Meaning, Topic, read_time
from bot.words.subjects.entries.top_ups import fears_expiry, month_of_top_up
from bot.words.subjects.lasting import validity_after_top_up
from bot.words.values.answers import does_not_know
from bot.words.values.text import fold, pattern
from engine.account.warnings import EXPIRY_WARNING_DAYS
from engine.records import Kind
from engine.times import HOUR, Span, add_days, local, midnight

feature = Feature("expiry", HelpPage.ACCOUNT)
_OF_MONEY = (Intent.BALANCE, Intent.FORECAST, Intent.NEXT_FEE, Intent.SIM_EXPIRY)
_NUMBER_GONE = pattern(r"^(?!.*(?:wechs|kündig|switch|cancel)).*\b(?:weg|verlier\w*|lose|gone)\b")
_HOW_LONG_IT_RUNS = pattern(r"^(?!.*(?:sim|karte|card|nummer|number)).*\b(?:läuft|runs?)\b")
_OF_THE_SIM = pattern(r"sim|karte|card|nummer|number|guthaben gilt|verfäll|expir")
_WHEN = Question[None]("expiry.when")
_DAYS_BEFORE = (EXPIRY_WARNING_DAYS, 7)
_REMINDER_HOUR = 10


@feature.intent(Intent.SIM_EXPIRY)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    if not turn.account.prepaid:
        if _HOW_LONG_IT_RUNS.search(fold(meaning.text)):
            return turn.hand_over("contract")
        raise turn.stop("expiry.postpaid", [turn.button("expiry.contract", "contract")])
    if meaning.until is not None and _ends_the_period(turn, meaning):
        plan = turn.account.plan.product
        since = plan.cycle.after(meaning.until, -1) if plan.cycle else None
        joining.enter(turn, joining.Joining(plan.id, since=since))
        return turn.say(
            "running.debit_day", turn.undo_if_latest(), since=since, account=turn.account
        )
    if meaning.until is not None:
        return _set(turn, meaning.until)
    if not (expiry := expiry_of(turn.sim)):
        return turn.ask(_WHEN, None, turn.texts.render("expiry.unknown"), [_repeat_button(turn)])
    if expiry.may_have_moved:
        return _ask_for_new_day(turn, expiry.day)
    buttons = [turn.button("expiry.change", "expiry.change")]
    return turn.say("expiry.known", buttons, expiry=expiry, now=turn.now)


def _ends_the_period(turn: Turn, meaning: Meaning) -> bool:
    """Without a word for the SIM, a "valid until" that fits the plan's period is about that."""
    plan, day = turn.account.plan, meaning.until or 0
    if not plan.cycle or _OF_THE_SIM.search(fold(meaning.text)):
        return False
    if plan.renewal_guessed:
        return day <= plan.cycle.after(turn.now, 1)
    return local(day).date() == local(plan.end).date()


def _repeat_button(turn: Turn) -> Button:
    return turn.button("expiry.repeat", "expiry.repeat", once=True)


def _ask_for_new_day(turn: Turn, old_day: int) -> None:
    question = turn.texts.render("expiry.new_day", day=old_day)
    turn.ask(_WHEN, None, question, [_repeat_button(turn)])


@feature.command("expiry.repeat")
def _remind_regularly(turn: Turn, _: str) -> None:
    """For someone who cannot find the date out. The reminder takes the place of the old date."""
    turn.dialogue.question = None
    turn.hand_over("remind", turn.texts.plain("expiry.regular_reminder"))
    state_expiry(turn.sim, None)


@feature.text()
def _keep_wish(turn: Turn, text: str, _: Meaning) -> bool:
    """A newcomer's "remind me before it is switched off" is taken up after the set-up."""
    if not turn.sim.account.held and fears_expiry(text):
        first_request.keep(turn, Meaning(Intent.SIM_EXPIRY))
    return False


@feature.text(needs=Needs.PREPAID)
def _topped_up_in_a_month(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A top-up in a past month has no day to enter it on, and is mostly told for the expiry."""
    account = turn.sim.account
    if meaning.usage.time:
        return False
    if not (month := month_of_top_up(text, turn.now)):
        return False
    is_included = month.end <= max(account.last_reading, account.started)
    turn.say("expiry.earlier_top_up", is_included=is_included, day=month.start)
    if is_included and not expiry_of(turn.sim):
        turn.ask(_WHEN, None, turn.texts.render("expiry.which_day"), [_repeat_button(turn)])
    return True


@feature.command("expiry.change")
def _change(turn: Turn, _: str) -> None:
    turn.ask(_WHEN, None, turn.texts.render("expiry.which_day"))


@feature.command("expiry.forget")
def _forget(turn: Turn, _: str) -> None:
    state_expiry(turn.sim, None)
    turn.say("expiry.forgotten")


@feature.answer(_WHEN)
def _gave_day(turn: Turn, text: str, _: None) -> None:
    if does_not_know(text):
        return turn.say("expiry.no_date", [_repeat_button(turn)])
    if span := validity_after_top_up(text):
        return _set_span(turn, span)
    if (time := read_time(text, turn.now, future=True)) is None:
        raise Unclear
    return _set(turn, time)


@feature.text(needs=Needs.PREPAID)
def _valid_after_top_up(turn: Turn, text: str, _: Meaning) -> bool:
    span = validity_after_top_up(text)
    if not span:
        return False
    turn.dialogue.question = None
    _set_span(turn, span)
    return True


def _set_span(turn: Turn, span: Span) -> None:
    last = turn.account.last_topup
    if not any(f.record.kind == Kind.TOPUP for f in turn.sim.facts.latest(20, last, last + 1)):
        return turn.ask(_WHEN, None, turn.texts.render("expiry.needs_top_up"))
    return _set(turn, span.after(last), span)


def _set(turn: Turn, time: int, span: Span | None = None) -> None:
    day = midnight(local(time).date())
    if add_days(day, 1) <= turn.now:
        raise turn.stop("expiry.past", day=day)
    state_expiry(turn.sim, day, span)
    for due in _reminder_times(day):
        if due <= turn.now:
            # The user has just said it, and needs no reminder at once.
            turn.is_news(f"sim expiry {due}")
    reminders = [due for due in _reminder_times(day) if due > turn.now]
    buttons = [turn.button("expiry.forget", "expiry.forget")]
    top_up = turn.account.last_topup if span else None
    turn.say("expiry.noted", buttons, day=day, reminders=reminders, top_up=top_up)


def _reminder_times(day: int) -> list[int]:
    return [add_days(day, -days) + _REMINDER_HOUR * HOUR for days in _DAYS_BEFORE]


@feature.watch()
def _remind(turn: Turn) -> int | None:
    """Remind of a stated date. Of one that follows from the tariff, the account itself tells."""
    expiry = expiry_of(turn.sim)
    if not expiry or not expiry.is_stated:
        return None
    if expiry.may_have_moved:
        return _ask_after_top_up(turn, expiry.day)
    if turn.now >= add_days(expiry.day, 1):
        return None
    times = _reminder_times(expiry.day)
    latest = max((time for time in times if time <= turn.now), default=None)
    if latest and turn.is_news(f"sim expiry {latest}", "short"):
        buttons = [
            turn.button("money.topup", "topup"),
            turn.button("expiry.change", "expiry.change"),
        ]
        turn.say("expiry.reminder", buttons, expiry=expiry)
    return min((time for time in times if time > turn.now), default=None)


def _ask_after_top_up(turn: Turn, old_day: int) -> int | None:
    """Ask at the top-up, and once more before the old day, after which nothing guards the SIM."""
    again = add_days(old_day, -1) + _REMINDER_HOUR * HOUR
    cause = f"sim expiry moved {old_day} {'again' if turn.now >= again else 'first'}"
    if not turn.replaces and turn.now < add_days(old_day, 30) and turn.is_news(cause, "short"):
        _ask_for_new_day(turn, old_day)
    return again if turn.now < again else None


@feature.text(needs=Needs.PREPAID)
def _fears_for_number(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Without talk of a switch, "ist meine Nummer dann weg?" is about an unpaid SIM."""
    last = requests.last_meaning(turn)
    follows_money = last and (last.topic == Topic.NO_MONEY or last.intent in _OF_MONEY)
    asked = (
        [each.best for each in requests.read(turn, text)] if _NUMBER_GONE.search(fold(text)) else []
    )
    is_of_money = follows_money or meaning.intent == Intent.SIM_EXPIRY
    is_of_money = is_of_money or meaning.topic == Topic.NO_MONEY
    if not (is_of_money and any(each.topic == Topic.PORTING for each in asked)):
        return False
    start = len(turn.replies)
    requests.act(turn, Meaning(Intent.SIM_EXPIRY))
    is_of_expiry = meaning.intent == Intent.SIM_EXPIRY
    note = "expiry.number_goes" if is_of_expiry else "expiry.number_stays"
    turn.prefix(turn.texts.render(note), start)
    return True
