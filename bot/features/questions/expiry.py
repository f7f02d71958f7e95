"""When the SIM expires: asked and set in words, with reminders of a date that the user gave."""

from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn, Unclear
from bot.services.questions.expiry import expiry_of, state_expiry
from bot.words import Intent, Meaning, read_time
from engine.account.warnings import EXPIRY_WARNING_DAYS
from engine.times import HOUR, add_days, local, midnight

feature = Feature("expiry", HelpPage.ACCOUNT)
_WHEN = Question[None]("expiry.when")
_DAYS_BEFORE = (EXPIRY_WARNING_DAYS, 7)
_REMINDER_HOUR = 10


@feature.intent(Intent.SIM_EXPIRY)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    if not turn.account.prepaid:
        raise turn.stop("expiry.postpaid", [turn.button("expiry.contract", "contract")])
    if meaning.until is not None:
        return _set(turn, meaning.until)
    if not (expiry := expiry_of(turn.sim)):
        return turn.ask(_WHEN, None, turn.texts.render("expiry.unknown"))
    buttons = [turn.button("expiry.change", "expiry.change")]
    return turn.say("expiry.known", buttons, expiry=expiry, now=turn.now)


@feature.command("expiry.change")
def _change(turn: Turn, _: str) -> None:
    turn.ask(_WHEN, None, turn.texts.render("expiry.which_day"))


@feature.command("expiry.forget")
def _forget(turn: Turn, _: str) -> None:
    state_expiry(turn.sim, None)
    turn.say("expiry.forgotten")


@feature.answer(_WHEN)
def _gave_day(turn: Turn, text: str, _: None) -> None:
    if (time := read_time(text, turn.now, future=True)) is None:
        raise Unclear
    _set(turn, time)


def _set(turn: Turn, time: int) -> None:
    day = midnight(local(time).date())
    if add_days(day, 1) <= turn.now:
        raise turn.stop("expiry.past", day=day)
    state_expiry(turn.sim, day)
    for due in _reminder_times(day):
        if due <= turn.now:
            # The user has just said it, and needs no reminder at once.
            turn.is_news(f"sim expiry {due}")
    reminders = [due for due in _reminder_times(day) if due > turn.now]
    buttons = [turn.button("expiry.forget", "expiry.forget")]
    turn.say("expiry.noted", buttons, day=day, reminders=reminders)


def _reminder_times(day: int) -> list[int]:
    return [add_days(day, -days) + _REMINDER_HOUR * HOUR for days in _DAYS_BEFORE]


@feature.watch()
def _remind(turn: Turn) -> int | None:
    """Remind of a stated date. Of one that follows from the tariff, the account itself tells."""
    expiry = expiry_of(turn.sim)
    if not expiry or not expiry.is_stated or turn.now >= add_days(expiry.day, 1):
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
