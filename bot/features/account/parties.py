"""People whom the user has placed in another country, so that a call to them is not free."""

from dataclasses import replace
from typing import Literal

from bot.chat import requests
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.usage import PLACED, country_of_party
from bot.chat.turn import Turn
from bot.words import Intent, Meaning, Usage
from bot.words.subjects.people import SOMEONE, parties_in
from engine.records import HOME, Kind

feature = Feature("parties", HelpPage.ACCOUNT)
_PEOPLE_MAX = 10
_FACTS_MAX = 50
_LINES: tuple[Literal["landline", "mobile"], ...] = ("landline", "mobile")


@feature.text()
def _to_someone_abroad(turn: Turn, text: str, meaning: Meaning) -> bool:
    usage = meaning.usage
    if meaning.intent not in (Intent.COST, Intent.LOG, Intent.LEFT) or not turn.sim.account.held:
        return False
    if usage.kind not in (Kind.CALL, Kind.SMS) or usage.number or turn.replaces:
        return False
    placed, parties = turn.dialogue.recall(PLACED) or {}, parties_in(text)
    if usage.to_country and parties:
        placed |= dict.fromkeys((*parties, SOMEONE), (usage.to_country, turn.now))
        turn.dialogue.keep(PLACED, dict(list(placed.items())[-_PEOPLE_MAX:]))
    elif parties and not usage.in_country:
        country = country_of_party(turn, text) or HOME
        if country != HOME and len(requests.read(turn, text)) == 1:
            return _ask_where(turn, meaning, country)
    if meaning.intent == Intent.LEFT and usage.to_country not in (None, HOME):
        return _how_long(turn, usage)
    return False


def _ask_where(turn: Turn, meaning: Meaning, country: str) -> bool:
    abroad = replace(meaning, usage=replace(meaning.usage, to_country=country))
    if meaning.intent == Intent.LEFT:
        return _how_long(turn, abroad.usage)
    turn.dialogue.move_on()
    if meaning.intent == Intent.COST:
        requests.act(turn, abroad)
    else:
        abroad = replace(abroad, usage=_on_last_line(turn, abroad.usage))
        at_home = replace(meaning, usage=replace(meaning.usage, to_country=HOME))
        requests.offer(turn, [abroad, at_home], turn.texts.render("usage.where_to", code=country))
    return True


def _on_last_line(turn: Turn, usage: Usage) -> Usage:
    """With the kind of line that was last called in that country, which saves a question."""
    lines = {f"{line}:{usage.to_country}": line for line in _LINES}
    numbers = (fact.record.number for fact in turn.sim.facts.latest(_FACTS_MAX))
    last = next((lines[number] for number in numbers if number in lines), None)
    return replace(usage, line=usage.line or last)


def _how_long(turn: Turn, usage: Usage) -> bool:
    """What is left for calls abroad is what the balance buys."""
    account = turn.account
    amount = account.balance if account.prepaid and account.balance_known else 0
    turn.dialogue.move_on()
    requests.act(turn, Meaning(Intent.COST, usage, amount if amount > 0 else None))
    return True
