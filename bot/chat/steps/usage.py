"""Reading a call, a message or data from the words after a command."""

import re
from dataclasses import replace
from typing import Literal

from bot.chat.dialogue import Memory
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.advice.statement import statement_of
from bot.services.advice.usual import last_line
from bot.words import Intent, Meaning, Usage, read_country, read_usage_words
from bot.words.meaning import ANY_FOREIGN
from bot.words.own.asides import country_lived_in
from bot.words.subjects.people import SOMEONE, parties_in
from bot.words.values.profiles import line_in
from engine.account.state import Account
from engine.rating.numbers import normalize
from engine.records import HOME, Kind
from engine.times import DAY

_SAME_PEOPLE = (
    ("mum", "mom", "mother", "mama", "mami", "mutter", "mutti", "parents", "eltern"),
    ("dad", "father", "papa", "vater", "vati", "parents", "eltern"),
)
_CLAUSE_END = re.compile(r"[,.;!?] ")
_PEOPLE_MAX = 10
_FACTS_MAX = 50
_PRONOUN_SECONDS = 90 * DAY
# For each person abroad the country, and when it was said.
PLACED = Memory("parties.placed", dict[str, tuple[str, int]])
_LINES = Memory("parties.lines", dict[str, str])


def place_parties(turn: Turn, text: str, meaning: Meaning) -> None:
    """Keep the country of each person whom the text places, whatever else it is about."""
    if not (parties_in(text) or meaning.usage.to_country):
        return
    clauses = [(each, country_lived_in(each)) for each in _CLAUSE_END.split(text)]
    said = [each for each in clauses if each[1] and parties_in(each[0]) not in ([], [SOMEONE])]
    placed = turn.dialogue.recall(PLACED) or {}
    for part, country in said or [(text, meaning.usage.to_country or country_lived_in(text))]:
        if country and country != ANY_FOREIGN:
            people = (*parties_in(part), *[SOMEONE] * (country != HOME))
            placed |= dict.fromkeys(people, (country, turn.now))
            turn.dialogue.keep(PLACED, dict(list(placed.items())[-_PEOPLE_MAX:]))
            lines, keys = turn.dialogue.recall(_LINES) or {}, [f"{p} {country}" for p in people]
            if parties_in(part):
                lines |= dict.fromkeys(keys, meaning.usage.line or lines.get(keys[0], ""))
                turn.dialogue.keep(_LINES, dict(list(lines.items())[-_PEOPLE_MAX:]))


def line_of_party(turn: Turn, text: str, country: str) -> Literal["landline", "mobile"] | None:
    """The kind of line on which that person is called, or else the one known for the country."""
    theirs = (turn.dialogue.recall(_LINES) or {}).get(f"{''.join(parties_in(text)[:1])} {country}")
    stated = dict(statement_of(turn.sim).lines).get(country, "")
    records = [fact.record for fact in reversed(turn.sim.facts.latest(_FACTS_MAX))]
    return line_in(theirs or stated) or last_line(records, country)


def country_of_party(turn: Turn, text: str) -> str | None:
    """The country that the user has placed the person in whom the text speaks of."""
    party = next(iter(parties_in(text)), "")
    placed = turn.dialogue.recall(PLACED) or {}
    # "Mum" is "my mother", and one of "my parents".
    alike = (each for group in _SAME_PEOPLE if party in group for each in group)
    country, time = next((placed[each] for each in (party, *alike) if each in placed), (None, 0))
    return None if party == SOMEONE and turn.now - time > _PRONOUN_SECONDS else country


def read_usage(turn: Turn, text: str, kind: Kind | None) -> Meaning:
    return read_usage_words(text, turn.now, quotes.vocabulary(turn.account), kind)


def read_cost_question(account: Account, text: str, now: int) -> Meaning:
    """Read what a price is asked for. The user's own services win over other lists' namesakes."""
    meaning = read_usage_words(text, now, quotes.vocabulary(account), None)
    if not meaning.usage.kind and (country := read_country(text)):
        return Meaning(Intent.COST, Usage(to_country=country))
    if meaning.usage == Usage():
        wider = read_usage_words(text, now, quotes.vocabulary(account, all_lists=True), None)
        return wider if wider.usage.kind == Kind.SERVICE else meaning
    return meaning


def with_network(turn: Turn, usage: Usage) -> Usage:
    """Add the other party's network, if the user has named it for this number before."""
    known = turn.person.preferences.networks.get(normalize(usage.number or ""))
    return replace(usage, network=known) if known and not usage.network else usage
