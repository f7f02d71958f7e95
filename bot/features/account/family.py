"""Sentences about several people at once. They get a sum, or the question whom they are for."""

from dataclasses import dataclass, replace

from bot.chat import requests, sims
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import free_text
from bot.chat.turn import Turn
from bot.services.ledger.sim import Sim
from bot.services.questions.past import counted_since, is_narrowed
from bot.services.reminders import REMINDERS
from bot.services.sims import several
from bot.services.sims.names import is_own, meant_by
from bot.services.sims.overview import overview, spent
from bot.services.sims.owners import word_for
from bot.words import Guess, Intent, Meaning, Period, is_change
from bot.words.subjects.groups import (
    Group,
    asks_only_what_is_paid,
    asks_per_month,
    asks_per_year,
    asks_what_is_paid,
    asks_who_pays,
    group_in,
    is_for_group,
    plans_of_two,
)
from bot.words.subjects.people import (
    name_for_sim,
    owner_at_start,
    parties_in,
    speaks_of_writer,
    wants_several_sims,
)
from bot.words.values.periods import past_period
from bot.words.values.text import any_of, fold, split, words
from engine.records import Kind
from engine.times import YEAR, month_start

feature = Feature("family", HelpPage.ACCOUNT, leads=True)
_FOLLOW_UP_WORDS = 7
_GO_ON = words("so jetzt nun dann weiter und mit zu ok als nächstes now next on to and then")
_WHAT_ABOUT = words("was ist meinem meiner meinen what about my")
_OF_CALLS = any_of(r"anruf\w*|telefon\w+|gespräch\w*|minuten?|calls?|calling|minutes?|extra")
_VAGUE = (Intent.CORRECT, Intent.UNKNOWN, Intent.SMALL_TALK, Intent.OFF_TOPIC)
_ABOUT_COSTS = (Intent.SIMS, Intent.SPENDING, Intent.NEXT_FEE, Intent.COST)
_IN_THE_LIST = (Intent.BALANCE, Intent.NEXT_FEE)
_ANSWERED_FOR_EACH = (Intent.TRIP, Intent.EU_ROAMING, Intent.RULE, Intent.PLAN, Intent.THROTTLED)
_SHORT = (Intent.LEFT, Intent.SIM_EXPIRY, Intent.USED)
_ONE_AT_A_TIME = (
    Intent.ADVISE,
    Intent.CONTRACT,
    Intent.DEAREST,
    Intent.FORECAST,
    Intent.HISTORY,
    Intent.LEFT,
    Intent.READING,
    Intent.SIM_EXPIRY,
    Intent.SPENDING,
    Intent.STATEMENT,
    Intent.TOPUP,
    Intent.USED,
)


@dataclass(frozen=True)
class _ForSeveral:
    meaning: Meaning
    sims: list[int]  # their numbers


_FOR_WHOM = Question("family.whom", _ForSeveral, yes="each", no="leave")
_LAST_SUM = Memory("family.last sum", _ForSeveral)
# A sentence about the next person's plan, and the number of the SIM that it waits for.
_NEXT_PERSON = Memory("family.next person", tuple[str, int])


@feature.text()
def _about_a_group(turn: Turn, text: str, meaning: Meaning) -> bool:
    if len(turn.household.sims) < 2 or turn.replaces:
        return False
    group, last = group_in(text), requests.last_meaning(turn)
    is_short = len(text.split()) <= _FOLLOW_UP_WORDS
    named = several.named_in(turn.household, text)
    if asks_who_pays(text) or (
        (group or len(named) > 1) and _asks_running_cost(turn, text, meaning)
    ):
        members = named or several.members(turn.household, group or Group.ALL)
        return _fixed_costs(turn, members, per_year=asks_per_year(text))
    # Reminders are the writer's, whichever SIM they were set on.
    is_for_all = meaning.intent == Intent.REMINDERS and not (named or meaning.whose)
    is_for_each = meaning.intent in _ANSWERED_FOR_EACH and (len(named) > 1 or is_for_group(text))
    if is_for_all or is_for_each:
        turn.dialogue.move_on()
        members = named or several.members(turn.household, group or Group.ALL)
        if is_for_all:
            members = [sim for sim in members if REMINDERS.get(sim)] or [turn.sim]
        each = [Guess((replace(meaning, whose=word_for(sim)),), True, text) for sim in members]
        requests.carry_out(turn, each)
        return True
    rest = {word for word in split(text) if not meant_by(turn.household, word) or is_own(word)}
    if len(named) == 1 and asks_only_what_is_paid(rest):
        if asks_per_year(text):
            return _fixed_costs(turn, named, per_year=True)
        turn.dialogue.move_on()
        requests.act(turn, Meaning(Intent.PLAN))
        return True
    if named and (len(named) == 1 or meaning.intent != Intent.SPENDING):
        return False
    members = named or several.members(turn.household, group or Group.ALL)
    goes_on = is_short and not speaks_of_writer(text) and not meaning.whose
    before = turn.dialogue.recall(_LAST_SUM)
    after_sum = goes_on and before and before.meaning == last
    if before and after_sum and not (group or named):
        members = [sim for sim in turn.household.sims if sim.number in before.sims]
    after_list = after_sum or (goes_on and last and last.intent == Intent.SIMS)
    about_costs = meaning.intent in (*_VAGUE, *_ABOUT_COSTS)
    together = group or named or after_list or meaning.intent == Intent.SIMS
    if together and about_costs and asks_per_year(text) and not is_narrowed(meaning.usage):
        return _fixed_costs(turn, members, per_year=True)
    is_vague = meaning.intent in _VAGUE or split(text)[:1] in (["und"], ["and"])
    if last and last.intent == Intent.SPENDING and group and is_short and is_vague:
        meaning = replace(last, period=past_period(fold(text), turn.now) or last.period)
    elif not (group or named or (after_sum and meaning.intent == Intent.SPENDING)):
        return False
    return _for_several(turn, replace(meaning, whose=None, text=""), members, group)


def _for_several(turn: Turn, meaning: Meaning, members: list[Sim], group: Group | None) -> bool:
    if meaning.intent not in (*_IN_THE_LIST, *_ONE_AT_A_TIME):
        return False
    turn.dialogue.move_on()
    if meaning.intent in _IN_THE_LIST:
        requests.act(turn, Meaning(Intent.SIMS))
    elif meaning.intent == Intent.SPENDING and not (is_narrowed(meaning.usage) or meaning.doubts):
        _spent_together(turn, meaning, members)
    elif meaning.intent == Intent.FORECAST and not (meaning.until or meaning.amount):
        _bring_up_to_date(turn, members)
        rows = [overview(each) for each in members]
        turn.say("family.top_ups", [turn.button("sims.all", "sim")], rows=rows)
        sims.for_household(turn)
    elif meaning.intent in _SHORT and not is_change(meaning):
        each = [Guess((replace(meaning, whose=word_for(sim)),), True, "") for sim in members]
        requests.carry_out(turn, each)
    else:
        _ask_for_whom(turn, meaning, members, group)
    return True


def _bring_up_to_date(turn: Turn, members: list[Sim]) -> None:
    for each in (*members, turn.household.selected):
        sims.turn_to(turn, each)


def _asks_running_cost(turn: Turn, text: str, meaning: Meaning) -> bool:
    """In the present tense, and neither of a call nor of a period: "What do both cost?"."""
    usage = meaning.usage
    is_of_use = usage.to_country or usage.in_country or usage.number or usage.seconds or usage.kb
    if is_of_use or usage.kind not in (None, Kind.CALL) or _OF_CALLS.search(fold(text)):
        return False
    is_regular = (
        asks_per_month(text) or asks_per_year(text) or not past_period(fold(text), turn.now)
    )
    is_about_costs = meaning.intent in (*_VAGUE, *_ABOUT_COSTS, Intent.PLAN, Intent.STATEMENT)
    return is_regular and is_about_costs and asks_what_is_paid(text)


def _fixed_costs(turn: Turn, members: list[Sim], *, per_year: bool) -> bool:
    turn.dialogue.move_on()
    _bring_up_to_date(turn, members)
    rows = [(each, overview(each)) for each in members]
    sums = [(sim, row.per_year if per_year else row.per_month) for sim, row in rows]
    total, buttons = sum(amount for _, amount in sums), [turn.button("sims.all", "sim")]
    turn.say("family.fixed_costs", buttons, rows=sums, total=total, per_year=per_year)
    sims.for_household(turn)
    requests.remember(turn, asked := Meaning(Intent.SIMS))
    turn.dialogue.keep(_LAST_SUM, _ForSeveral(asked, [each.number for each in members]))
    return True


def _spent_together(turn: Turn, meaning: Meaning, members: list[Sim]) -> None:
    period = meaning.period or Period(month_start(turn.now), month_start(turn.now, 1))
    if period.start > turn.now:
        raise turn.stop("past.not_yet", period=period)
    _bring_up_to_date(turn, members)
    rows = [(each, spent(each, period) if each.account.held else None) for each in members]
    opened = min((each.account.opened for each in members if each.account.held), default=0)
    # "So far" reaches back further than the accounts do.
    is_long = period.end - period.start >= YEAR
    start = opened if is_long and period.start < opened < period.end else period.start
    turn.say(
        "family.spent",
        [turn.button("sims.all", "sim")],
        rows=rows,
        since=[(s, day) for s in members if s.account.held and (day := counted_since(s, period))],
        total=sum(amount or 0 for _, amount in rows),
        period=Period(start, min(period.end, turn.now + 1)),
    )
    sims.for_household(turn)
    requests.remember(turn, meaning)
    turn.dialogue.keep(_LAST_SUM, _ForSeveral(meaning, [each.number for each in members]))


def _ask_for_whom(turn: Turn, meaning: Meaning, members: list[Sim], group: Group | None) -> None:
    """A top-up is never shared out unasked: "15 for both" may be 15 each or 15 in all."""
    amount = meaning.amount if meaning.intent == Intent.TOPUP else None
    prepaid = [each for each in members if each.account.held and each.account.prepaid]
    members = prepaid if amount and prepaid else members
    buttons: list[Button] = [Choice(sims.title(turn, each), f"#{each.number}") for each in members]
    for_each = amount and len(members) > 1 and (group != Group.BOTH or len(members) == 2)
    if for_each:
        buttons.insert(0, turn.choice("family.each"))
    titles = [sims.title(turn, each) for each in members] if for_each else []
    question = turn.texts.render("family.for_whom", amount=amount, titles=titles)
    about = _ForSeveral(meaning, [each.number for each in members if for_each])
    turn.ask(_FOR_WHOM, about, question, [*buttons, turn.choice("sims.leave")], typed=False)
    sims.for_household(turn)


@feature.answer(_FOR_WHOM)
def _chose(turn: Turn, value: str, asked: _ForSeveral) -> None:
    numbers = asked.sims if value == "each" else []
    numbers = [int(value[1:])] if value.startswith("#") else numbers
    if not (chosen := [sim for sim in turn.household.sims if sim.number in numbers]):
        raise turn.stop("general.nothing_changed")
    for sim in chosen:
        sims.turn_to(turn, sim)
        turn.is_sim_named = True
        requests.act(turn, replace(asked.meaning, whose=word_for(sim)))


@feature.text()
def _plans_of_two(turn: Turn, text: str, _: Meaning) -> bool:
    """Only one plan can be set up at a time, so the second person's waits behind a button."""
    if turn.replaces or not (parts := plans_of_two(text)):
        return False
    turn.dialogue.keep(_NEXT_PERSON, (parts[1], turn.sim.number))
    turn.say("family.one_after_another", [turn.button("family.next", "family.next")])
    sims.for_household(turn)
    free_text.respond(turn, parts[0])
    return True


@feature.text()
def _for_the_family(turn: Turn, text: str, _: Meaning) -> bool:
    if len(turn.household.sims) > 1 or not wants_several_sims(text):
        return False
    start = len(turn.replies)
    turn.hand_over("sim" if turn.sim.account.held else "start")
    turn.prefix(turn.texts.render("family.several_sims"), start)
    return True


@feature.text()
def _on_to_next_person(turn: Turn, text: str, _: Meaning) -> bool:
    """ "So, jetzt Mia" is the tap on the waiting button."""
    waiting, said = turn.dialogue.recall(_NEXT_PERSON), set(split(text))
    if not waiting or turn.replaces or not said & _GO_ON:
        return False
    names = said - _GO_ON - _WHAT_ABOUT
    is_asked_for = bool(names) and names <= set(parties_in(waiting[0]))
    if takes := is_asked_for or said - _GO_ON <= set(split(owner_at_start(waiting[0]) or "")):
        _next_person(turn, "")
    return takes


@feature.watch()
def _recall_next_person(turn: Turn) -> None:
    if len(turn.household.sims) < 2 or not turn.sim.account.held:
        return
    text, number = turn.dialogue.recall(_NEXT_PERSON) or ("", 0)
    if not text or number != turn.sim.number:
        return
    has_plan = any(sim.account.held for sim in several.named_in(turn.household, text))
    if not has_plan and turn.is_news("next person"):
        turn.say("family.still_open", [turn.button("family.next", "family.next")], text=text[:120])
        sims.for_household(turn)


@feature.command("family.next", takes_name=False)
def _next_person(turn: Turn, _: str) -> None:
    if not (waiting := turn.dialogue.recall(_NEXT_PERSON)):
        raise turn.stop("general.question_outdated")
    turn.dialogue.keep(_NEXT_PERSON, None)
    turn.dialogue.question = None
    free_text.respond(turn, waiting[0])


@feature.text()
def _named_the_person(turn: Turn, text: str, _: Meaning) -> bool:
    if turn.replaces or not (turn.sim.name and (name := name_for_sim(text))):
        return False
    turn.dialogue.move_on()
    turn.hand_over("sim.rename", f"{turn.sim.name} {name}")
    return True
