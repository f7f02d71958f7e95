"""People whom the user has placed in another country, so that a call to them is not free."""

from dataclasses import replace

from bot.chat import abroad, requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.usage import PLACED, country_of_party, read_cost_question
from bot.chat.turn import Turn
from bot.services.advice.usual import last_line
from bot.words import Intent, Meaning, Usage
from bot.words.adverts.brands import find_brand
from bot.words.own.asides import country_lived_in
from bot.words.subjects import foreign, pace
from bot.words.subjects.people import SOMEONE, parties_in
from engine.rating.numbers import classify
from engine.records import HOME, Kind

feature = Feature("parties", HelpPage.ACCOUNT)
_PEOPLE_MAX = 10
_FACTS_MAX = 50


@feature.text()
def _to_someone_abroad(turn: Turn, text: str, meaning: Meaning) -> bool:
    usage, parties = meaning.usage, parties_in(text)
    country = usage.to_country or (country_lived_in(text) if parties else None)
    if country and parties and (turn.sim.exists or turn.dialogue.question or find_brand(text)):
        placed = turn.dialogue.recall(PLACED) or {}
        placed |= dict.fromkeys((*parties, *[SOMEONE] * (country != HOME)), (country, turn.now))
        turn.dialogue.keep(PLACED, dict(list(placed.items())[-_PEOPLE_MAX:]))
    if not turn.sim.account.held or pace.asks_for_spare_minutes(text):
        return False
    if foreign.asks_how_long_to_talk(text) and (call := _call_abroad(turn, text)):
        return _how_long(turn, call)
    if meaning.intent not in (Intent.COST, Intent.LOG, Intent.LEFT):
        return False
    if usage.kind not in (Kind.CALL, Kind.SMS) or usage.number:
        return False
    if parties and not (usage.to_country or usage.in_country):
        country = country_of_party(turn, text) or HOME
        if country != HOME and len(requests.read(turn, text)) == 1:
            is_usual = parties != [SOMEONE] and _was_called(turn, country)
            return _ask_where(
                turn, meaning, country, is_usual=is_usual and requests.read(turn, text)[0].sure
            )
    if meaning.intent == Intent.LEFT and usage.to_country not in (None, HOME):
        return _how_long(turn, usage)
    return False


@feature.text(needs=Needs.PLAN)
def _among_other_requests(turn: Turn, text: str, _: Meaning) -> bool:
    """The call in question comes last, since only one question can be open."""
    placed = turn.dialogue.recall(PLACED)
    if not placed:
        return False
    found = requests.read(turn, text) if parties_in(text) else []
    for request in found if found[1:] else ():
        entry, country = request.best, country_of_party(turn, request.text)
        usage = entry.usage
        is_open = usage.kind == Kind.CALL and not (usage.to_country or usage.number or entry.whose)
        if request.sure and entry.intent == Intent.LOG and is_open and country not in (None, HOME):
            requests.carry_out(turn, [each for each in found if each is not request])
            return _ask_where(turn, entry, country or HOME)
    return False


def _was_called(turn: Turn, country: str) -> bool:
    facts = turn.sim.facts.latest(_FACTS_MAX)
    return any(classify(fact.record.number).country == country for fact in facts)


def _ask_where(turn: Turn, meaning: Meaning, country: str, *, is_usual: bool = False) -> bool:
    """Once a call to that country has been entered, the next one to that person needs no tap."""
    there = replace(meaning, usage=replace(meaning.usage, to_country=country))
    if meaning.intent == Intent.LEFT:
        return _how_long(turn, there.usage)
    turn.dialogue.move_on()
    if meaning.intent == Intent.COST:
        requests.act(turn, there)
    elif is_usual:
        requests.act(turn, replace(there, usage=_on_last_line(turn, there.usage)))
    else:
        there = replace(there, usage=_on_last_line(turn, there.usage))
        at_home = replace(meaning, usage=replace(meaning.usage, to_country=HOME))
        requests.offer(turn, [there, at_home], turn.texts.render("usage.where_to", code=country))
    return True


def _on_last_line(turn: Turn, usage: Usage) -> Usage:
    """With the kind of line that was last called in that country, which saves a question."""
    records = [fact.record for fact in reversed(turn.sim.facts.latest(_FACTS_MAX))]
    return replace(usage, line=usage.line or last_line(records, usage.to_country or HOME))


def _call_abroad(turn: Turn, text: str) -> Usage | None:
    said = read_cost_question(turn.account, text, turn.now).usage
    country = said.to_country or (country_of_party(turn, text) if parties_in(text) else None)
    call = abroad.placed(turn, Usage(Kind.CALL, None, said.line, country, said.in_country))
    return None if call.to_country in (None, HOME) or call.in_country else call


def _how_long(turn: Turn, usage: Usage) -> bool:
    """What is left for calls abroad is what the balance buys."""
    turn.dialogue.move_on()
    requests.act(turn, Meaning(Intent.COST, usage, asks_balance=True))
    return True
