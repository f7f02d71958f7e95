"""A top-up on a fixed day of each month."""

from bot.chat.buttons import Button
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn, Unclear
from bot.services.advice import standing
from bot.words.subjects.paying import read_day_of_month

feature = Feature("standing", HelpPage.ACCOUNT)
_WHICH_DAY = Question("standing.day", int)
_COUNT = Question("standing.count", tuple[int, int], yes="count", no="leave")


@feature.command("standing.offer")
def _offer(turn: Turn, arguments: str) -> None:
    """The arguments are the amount, and the day or 0."""
    figures = [int(each) for each in arguments.split() if each.isdecimal()]
    if len(figures) != 2 or not (figures[0] and turn.account.prepaid):
        raise turn.stop("general.nothing_changed")
    # A new sum for a known top-up keeps its day.
    known = standing.of(turn.sim)
    amount, day = figures[0], figures[1] or (known.day if known else 0)
    if not 1 <= day <= 31:
        days = [turn.choice("standing.first", "1"), turn.choice("standing.middle", "15")]
        return turn.ask(_WHICH_DAY, amount, turn.texts.render("standing.day", amount=amount), days)
    about = turn.texts.plain("standing.reminder", amount=amount)
    remind = turn.button("standing.remind", f"remind jeden {day}. {about}", once=True)
    buttons: list[Button] = [turn.choice("standing.count"), remind, turn.choice("general.leave")]
    if (first := standing.proposed(turn.sim, amount, day).next) <= turn.now:
        buttons.insert(1, turn.choice("standing.later"))
    text = turn.texts.render("standing.offer", amount=amount, day=day, first=first)
    return turn.ask(_COUNT, (amount, day), text, buttons, typed=False)


@feature.answer(_WHICH_DAY)
def _gave_day(turn: Turn, text: str, amount: int) -> None:
    if not (day := read_day_of_month(text)):
        raise Unclear
    _offer(turn, f"{amount} {day}")


@feature.answer(_COUNT)
def _count(turn: Turn, value: str, about: tuple[int, int]) -> None:
    if value not in ("count", "later") or not turn.account.prepaid:
        raise turn.stop("general.nothing_changed")
    turn.noted()
    buttons = [
        turn.button("forecast.forecast", "forecast"),
        turn.button("standing.stop", "standing.stop"),
    ]
    monthly = standing.proposed(turn.sim, *about, with_today=value == "count")
    standing.start(turn.sim, monthly)
    turn.say("standing.counted", buttons, standing=monthly)


@feature.command("standing.stop")
def _stop(turn: Turn, _: str) -> None:
    was = standing.of(turn.sim)
    standing.stop(turn.sim)
    turn.noted()
    again = [turn.button("standing.again", f"standing.offer {was.amount} {was.day}")] if was else []
    turn.say("standing.stopped", again)


@feature.watch()
def _wake(turn: Turn) -> int | None:
    """Bringing the account up to date enters it."""
    found = standing.of(turn.sim)
    return found.next if found else None
