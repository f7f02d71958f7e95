"""Sentences about several people at once. They get a sum, or the question whom they are for."""

from dataclasses import replace

from bot.chat import requests, sims
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences.each_sim import answer_for_each
from bot.chat.steps.advising import households
from bot.chat.turn import Turn
from bot.chat.whose import TOP_UP
from bot.services.ledger.sim import Sim
from bot.services.questions.past import is_narrowed
from bot.services.reminders import REMINDERS
from bot.services.sims import several
from bot.services.sims.names import is_own, meant_by
from bot.services.sims.overview import overview
from bot.services.sims.owners import says_own, speaks_of_self, word_for
from bot.words import Intent, Meaning, is_change
from bot.words.messages import cues
from bot.words.own.coming import Reach, read_coming
from bot.words.requests.fragments import only_names_span
from bot.words.subjects.groups import (
    Group,
    asks_for_two,
    asks_only_what_is_paid,
    asks_per_month,
    asks_per_year,
    asks_what_is_paid,
    asks_what_is_saved,
    asks_who_pays,
    group_in,
    includes_calls,
    is_for_group,
    is_on_each,
)
from bot.words.subjects.pace import asks_for_monthly_top_up
from bot.words.values.periods import whole_days
from bot.words.values.spans import span_in
from bot.words.values.text import any_of, fold, split
from engine.records import Kind

feature = Feature("together", HelpPage.ACCOUNT, leads=True)
_FOLLOW_UP_WORDS = 8
_OF_CALLS = any_of(r"anruf\w*|telefon\w+|gespräch\w*|minuten?|calls?|calling|minutes?|extra")
_VAGUE = (Intent.CORRECT, Intent.UNKNOWN, Intent.SMALL_TALK, Intent.OFF_TOPIC)
_ABOUT_COSTS = (Intent.SIMS, Intent.SPENDING, Intent.NEXT_FEE, Intent.COST, Intent.MONTHLY_COST)
_IN_ONE_ANSWER = (Intent.BALANCE, Intent.NEXT_FEE, Intent.SPENDING, Intent.FORECAST)
_ANSWERED_FOR_EACH = (Intent.TRIP, Intent.EU_ROAMING, Intent.RULE, Intent.PLAN, Intent.THROTTLED)
_OF_A_TRIP = (Intent.TRIP, Intent.EU_ROAMING)
_SHORT = (Intent.LEFT, Intent.SIM_EXPIRY, Intent.USED)
_ONE_AT_A_TIME = (
    *(Intent.ADVISE, Intent.CONTRACT, Intent.DEAREST, Intent.HISTORY, Intent.STATEMENT),
    *(Intent.READING, Intent.TOPUP, *_SHORT),
)


_FOR_WHOM = Question("family.whom", households.ForSeveral, yes="each", no="leave")


@feature.text(asks_for_two, needs=Needs.PLAN)
def _for_two_without_a_sim(turn: Turn, _: str, __: Meaning) -> bool:
    if len(turn.household.sims) > 1:
        return False
    turn.say("together.only_one", [turn.button("sims.new", "sim.add")])
    return True


@feature.text()
def _about_a_group(turn: Turn, text: str, meaning: Meaning) -> bool:
    if len(turn.household.sims) < 2 or turn.owner:
        return False
    group, named = group_in(text), several.named_in(turn.household, text)
    if not group and meaning.intent == Intent.TOPUP and is_on_each(text):
        group = Group.ALL
    members = named or several.members(turn.household, group or Group.ALL)
    is_of_several = bool(group or named[1:])
    if is_of_several and _of_their_money(turn, text, meaning, members):
        return True
    rest = {word for word in split(text) if not meant_by(turn.household, word) or is_own(word)}
    if asks_who_pays(text) or (named and asks_only_what_is_paid(rest)):
        return households.fixed_costs(turn, members, per_year=asks_per_year(text))
    # Where "we" travel, every SIM does, unless the question names one.
    all_travel = group and meaning.intent in _OF_A_TRIP and not says_own(text)
    is_for_each = named[1:] or is_for_group(text) or all_travel
    # Reminders are the writer's, whichever SIM they were set on.
    if meaning.intent == Intent.REMINDERS and not (named or meaning.whose):
        members = [sim for sim in members if REMINDERS.get(sim)] or [turn.sim]
    elif not (is_for_each and meaning.intent in _ANSWERED_FOR_EACH):
        is_one_at_a_time = named and (len(named) == 1 or meaning.intent not in _IN_ONE_ANSWER)
        return not is_one_at_a_time and _in_one_answer(turn, text, meaning, members, is_of_several)
    households.step_aside(turn)
    answer_for_each(turn, meaning, members)
    return True


def _of_their_money(turn: Turn, text: str, meaning: Meaning, members: list[Sim]) -> bool:
    if asks_what_is_saved(text) and households.saved_together(turn, text, members):
        return True
    coming, is_monthly = read_coming(text, turn.now), meaning.intent == Intent.MONTHLY_COST
    if coming and coming.reach in (Reach.SPAN, Reach.UNTIL):
        start, last = coming.period.start, coming.period.end - (coming.reach == Reach.SPAN)
        asked = Meaning(Intent.SPENDING, period=whole_days(start, last), looks_ahead=True)
        return _for_several(turn, asked, members, None)
    if asks_for_monthly_top_up(text) or (is_monthly and TOP_UP.search(text)):
        return households.monthly_top_ups(turn, members)
    is_of_cost = meaning.intent in _ABOUT_COSTS and not span_in(fold(text), turn.now)
    if is_of_cost and includes_calls(text) and "?" in text:
        return households.usual_months(turn, [sim for sim in members if sim.account.held])
    of_fees = is_monthly or _asks_running_cost(turn, text, meaning)
    return of_fees and households.fixed_costs(turn, members, per_year=asks_per_year(text))


def _in_one_answer(
    turn: Turn, text: str, meaning: Meaning, members: list[Sim], is_of_several: bool
) -> bool:
    """A short message that names nobody carries on the last sum, for the same SIMs."""
    last, before = requests.last_meaning(turn), turn.dialogue.recall(households.LAST_SUM)
    is_short = len(text.split()) <= _FOLLOW_UP_WORDS
    goes_on = is_short and not (is_of_several or speaks_of_self(text) or meaning.whose)
    if goes_on and before and before.meaning == last:
        members = [sim for sim in turn.household.sims if sim.number in before.sims]
    elif not (is_of_several or Intent.SIMS in (meaning.intent, goes_on and last and last.intent)):
        return False
    span = span_in(fold(text), turn.now, ahead=bool(last and last.looks_ahead))
    is_of_costs = meaning.intent in (*_VAGUE, *_ABOUT_COSTS) and not is_narrowed(meaning.usage)
    if is_of_costs and asks_per_year(text) and not span:
        return households.fixed_costs(turn, members, per_year=True)
    is_vague = meaning.intent in _VAGUE or split(text)[:1] in (["und"], ["and"])
    is_amended = is_short and is_vague if is_of_several else span and only_names_span(text)
    asks_on = meaning.intent == Intent.SPENDING and (is_vague or cues.QUESTION.search(fold(text)))
    if last and last.intent == Intent.SPENDING and is_amended:
        meaning = replace(last, period=span or last.period)
    elif not (is_of_several or asks_on):
        return False
    return _for_several(turn, replace(meaning, whose=None, text=""), members, group_in(text))


def _for_several(turn: Turn, meaning: Meaning, members: list[Sim], group: Group | None) -> bool:
    is_of_both = meaning.intent == Intent.SIMS and group == Group.BOTH
    is_list = is_of_both or meaning.intent == Intent.NEXT_FEE
    if not is_list and meaning.intent not in (*_IN_ONE_ANSWER, *_ONE_AT_A_TIME):
        return False
    households.turn_to_all(turn, members)
    if is_list:
        requests.act(turn, Meaning(Intent.SIMS))
    elif meaning.intent == Intent.SPENDING and not (is_narrowed(meaning.usage) or meaning.doubts):
        households.cost_together(turn, meaning, members)
    elif meaning.intent == Intent.FORECAST and meaning.until and not meaning.amount:
        households.needed_together(turn, meaning.until, members)
    elif meaning.intent in (Intent.BALANCE, Intent.FORECAST) and not meaning.amount:
        households.tell(turn, "top_ups", rows=[overview(each) for each in members])
    elif meaning.intent in _SHORT and not is_change(meaning):
        answer_for_each(turn, meaning, members)
    else:
        _ask_for_whom(turn, meaning, members, group)
    return True


def _asks_running_cost(turn: Turn, text: str, meaning: Meaning) -> bool:
    """In the present tense, and neither of a call nor of a period: "What do both cost?"."""
    usage = meaning.usage
    is_of_use = usage.to_country or usage.in_country or usage.number or usage.seconds or usage.kb
    if is_of_use or usage.kind not in (None, Kind.CALL) or _OF_CALLS.search(fold(text)):
        return False
    is_regular = asks_per_month(text) or asks_per_year(text)
    looks_back = meaning.intent in (Intent.SPENDING, Intent.STATEMENT)
    is_ahead = households.from_day(turn) and not looks_back
    is_regular = is_regular or bool(is_ahead) or not span_in(fold(text), turn.now)
    is_about_costs = meaning.intent in (*_VAGUE, *_ABOUT_COSTS, Intent.PLAN, Intent.STATEMENT)
    is_plain = asks_only_what_is_paid(set(split(text)))
    return is_plain or (is_regular and is_about_costs and asks_what_is_paid(text))


def _ask_for_whom(turn: Turn, meaning: Meaning, members: list[Sim], group: Group | None) -> None:
    """A top-up is never shared out unasked: "15 for both" may be 15 each or 15 in all."""
    amount = meaning.amount if meaning.intent == Intent.TOPUP else None
    prepaid = [each for each in members if each.account.held and each.account.prepaid]
    members = prepaid if amount and prepaid else members
    buttons: list[Button] = [Choice(sims.title(turn, each), f"#{each.number}") for each in members]
    for_each = amount and len(members) > 1 and (group != Group.BOTH or len(members) == 2)
    if for_each:
        buttons.insert(0, turn.choice("together.each"))
    titles = [sims.title(turn, each) for each in members] if for_each else []
    question = turn.texts.render("together.for_whom", amount=amount, titles=titles)
    about = households.ForSeveral(meaning, [each.number for each in members if for_each])
    turn.ask(_FOR_WHOM, about, question, [*buttons, turn.choice("sims.leave")], typed=False)
    sims.for_household(turn)


@feature.answer(_FOR_WHOM)
def _chose(turn: Turn, value: str, asked: households.ForSeveral) -> None:
    numbers = asked.sims if value == "each" else []
    numbers = [int(value[1:])] if value.startswith("#") else numbers
    if not (chosen := [sim for sim in turn.household.sims if sim.number in numbers]):
        raise turn.stop("general.nothing_changed")
    for sim in chosen:
        sims.turn_to(turn, sim)
        turn.is_sim_named = True
        requests.act(turn, replace(asked.meaning, whose=word_for(sim)))
