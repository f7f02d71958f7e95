"""People whom the user has placed in another country, so that a call to them is not free."""

from dataclasses import replace

from bot.chat import abroad, requests
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.trips import asks_if_it_was_there
from bot.chat.steps.usage import country_of_party, line_of_party, read_cost_question
from bot.chat.turn import Turn
from bot.words import NO_REQUEST, Intent, Meaning, Usage, is_change
from bot.words.subjects import foreign, pace
from bot.words.subjects.people import SOMEONE, parties_in
from engine.rating.numbers import classify
from engine.records import HOME, Kind

feature = Feature("parties", HelpPage.ACCOUNT)
_DIALLED = (Kind.CALL, Kind.SMS)
_FACTS_MAX = 50


@feature.text(needs=Needs.PLAN)
def _how_long_to_talk(turn: Turn, text: str, meaning: Meaning) -> bool:
    """What is left for calls abroad is what the balance buys."""
    usage = meaning.usage
    if pace.asks_for_spare_minutes(text):
        return False
    if foreign.asks_how_long_to_talk(text):
        said = read_cost_question(turn.account, text, turn.now).usage
        usage = Usage(Kind.CALL, None, said.line, said.to_country, said.in_country)
        usage = abroad.placed(turn, _to_party(turn, text, usage))
    elif meaning.intent == Intent.LEFT and usage.kind in _DIALLED and not usage.number:
        usage = _to_party(turn, text, usage)
    else:
        return False
    if usage.to_country in (None, HOME) or usage.in_country:
        return False
    requests.act(turn, Meaning(Intent.COST, usage, asks_balance=True))
    return True


@feature.text(parties_in, needs=Needs.PLAN)
def _to_someone_abroad(turn: Turn, text: str, _: Meaning) -> bool:
    """The call comes after the other entries, since it may ask, and before any answer."""
    found = [] if pace.asks_for_spare_minutes(text) else requests.read(turn, text)
    for request in found:
        meaning, said = request.best, request.text if found[1:] else text
        if meaning.intent not in (Intent.COST, Intent.LOG) or meaning.usage.kind not in _DIALLED:
            continue
        there = replace(meaning, usage=_to_party(turn, said, meaning.usage))
        if there != meaning and (len(found) == 1 or (request.sure and not meaning.whose)):
            others, asked = [each for each in found if each is not request], turn.dialogue.question
            requests.carry_out(turn, [each for each in others if is_change(each.best)])
            _enter_or_ask(turn, there, is_plain=request.sure and parties_in(said) != [SOMEONE])
            for later in (each for each in others if not is_change(each.best)):
                if turn.dialogue.question in (None, asked):
                    requests.carry_out(turn, [later])
                elif later.best.intent not in NO_REQUEST:
                    requests.postpone(turn, later.text)
            return True
    return False


def _to_party(turn: Turn, text: str, usage: Usage) -> Usage:
    """The use, to the country of the person who is named, unless it has a place of its own."""
    country = country_of_party(turn, text)
    if not country or country in (HOME, usage.in_country) or usage.to_country or usage.number:
        return usage
    line = usage.line or (line_of_party(turn, text, country) if usage.kind == Kind.CALL else None)
    return replace(usage, to_country=country, line=line)


def _enter_or_ask(turn: Turn, meaning: Meaning, *, is_plain: bool) -> None:
    """Once a call to that country has been entered, the next one to that person needs no tap."""
    if meaning.intent == Intent.COST:
        return requests.act(turn, meaning)
    usage, country = meaning.usage, meaning.usage.to_country or HOME
    records = (fact.record for fact in turn.sim.facts.latest(_FACTS_MAX))
    if asks_if_it_was_there(turn, meaning):
        return None
    if is_plain and any(classify(record.number).country == country for record in records):
        return requests.act(turn, meaning)
    at_home = replace(meaning, usage=replace(usage, to_country=HOME, line=None))
    return requests.offer(
        turn, [meaning, at_home], turn.texts.render("usage.where_to", code=country)
    )
