"""Reminders that count back from a day of the account: a debit, a top-up or the deadline."""

from bot.chat import reminding
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.turn import Turn
from bot.services.reminders import before_debit, day_of, next_to_renew, notice_deadline, time_before
from bot.words import Meaning
from bot.words.subjects.reminders import Wish, ahead_of_debit, days_ahead_of, is_before_deadline
from engine.account import deadlines
from engine.times import local

feature = Feature("reminder_days", HelpPage.DATA)


@feature.text(is_before_deadline)
def _before_deadline(turn: Turn, text: str, _: Meaning) -> bool:
    if not (day := notice_deadline(turn.sim)):
        turn.say("reminders.no_deadline", [turn.button("leaving.contract", "contract")])
        return True
    days = days_ahead_of(day, text, usual=7)
    time = time_before(day, days)
    about = turn.texts.plain("reminders.give_notice", day=day)
    for planned in deadlines.reminders(turn.account):
        if planned.due == time and planned.day == day and planned.due > turn.now:
            # The user's own reminder takes the place of the one that would come anyway.
            turn.is_news(planned.cause)
    reminding.add(turn, Wish(time, None, about), tied=("give_notice", days))
    return True


@feature.text(needs=Needs.PLAN)
def _before_debit(turn: Turn, text: str, _: Meaning) -> bool:
    if not (asked := ahead_of_debit(text)):
        return False
    of_top_up, each_time = asked
    _ahead_of_payment(turn, text, each_time, of_top_up=of_top_up)
    return True


@feature.command("remind.top_up")
def _before_top_up(turn: Turn, days: str) -> None:
    lead = f"{days[:3] if days.isdecimal() else 1} days before"
    _ahead_of_payment(turn, lead, False, of_top_up=True)


def _ahead_of_payment(turn: Turn, text: str, each_time: bool, *, of_top_up: bool) -> None:
    if not each_time and of_top_up and (day := day_of(turn.sim, "top_up_by")):
        # The next debit may well be covered.
        about, days = turn.texts.plain("reminders.top_up_by", day=day), days_ahead_of(day, text)
        reminding.add(turn, Wish(time_before(day, days), None, about), tied=("top_up_by", days))
        return
    held = next_to_renew(turn.sim)
    days = days_ahead_of(local(held.end).date(), text) if held else 0
    if not (found := before_debit(turn.sim, days)):
        raise turn.stop("reminders.no_debit", [turn.button("reminders.new", "remind.new")])
    about = turn.texts.plain("reminders.debit_ahead", days=days, prepaid=turn.account.prepaid)
    reminding.add(
        turn, Wish(found[0], found[1] if each_time else None, about), days if each_time else 0
    )
    if turn.account.plan.renewal_guessed:
        turn.say("reminders.debit_guessed")
