"""Short statements that resemble a plan's figures: a call's cost, a balance, a country."""

import re

from bot.words.messages import cues, lexicon, roles
from bot.words.values.answers import read_amount
from bot.words.values.text import fold, pattern, split
from engine.records import HOME

_SUM = r"(€? ?\d+(?:[.,]\d\d)?(?: ?(?:€|euros?|cents?|ct))?)"
_ENTRY = r"(?:that|the|this|der|das|den|die) (?:call|text|sms|anruf|gespräch|telefonat)"
_COST_OF_ENTRY = pattern(
    rf"(?:\w+,? )?(?:(?:{_ENTRY}(?: [a-z]+){{0,3}}|that|it|das|es)"
    rf" (?:cost|kostete|hat(?=.*gekostet))(?: me| mich)? {_SUM}(?: gekostet)?"
    rf"|(?:i paid|i was charged|they charged me|(?:ich )?habe?) {_SUM} (?:for|für) {_ENTRY}"
    r"(?: (?:to|with|mit|nach)(?: [a-z]+){1,2})?(?: bezahlt| gezahlt)?)[ .!]*"
)
_PLACES = r"(?:the |die )?PLACE(?: (?:and |und )?(?:the |die )?PLACE)*"
_ARE_INCLUDED = re.compile(
    rf"(?:^|, |(?:says?|said|that|sagt) ){_PLACES} (?:is|are|ist|sind) "
    r"(?:(?:both|all|also|beide|alle|auch|bei mir|übrigens|doch) )*"
    r"(?:included|inklusive|enthalten)(?! (?:for|fur) )"
)
_AS_WELL = re.compile(rf"(?:and |und )?(?:(?:also|auch) {_PLACES}|{_PLACES} (?:too|as well|auch))")
_OF_CALLS = pattern(r"\d|call|anruf|telefon|minut|sms|\b(?:if|wenn|falls|ob|whether)\b")


def cost_of_last_entry(text: str) -> int | None:
    """The sum in "that call cost 3.80"."""
    found = _COST_OF_ENTRY.fullmatch(fold(text))
    return read_amount((found[1] or found[2]).strip()) if found else None


def _with_places(text: str) -> tuple[str, list[str]]:
    tokens, mentions = roles.take_places(re.findall(r"[a-z]+|,", fold(text)), frozenset())
    codes = [each.code for each in mentions if each.code and each.code != HOME]
    said = " ".join(tokens).replace("PLACE ,", "PLACE").replace(" ,", ",")
    return said, codes


def countries_included(text: str) -> list[str]:
    """The countries in "just checked, UK and Switzerland are both included"."""
    if any(cue.search(fold(text)) for cue in (cues.QUESTION, cues.DENIED, _OF_CALLS)):
        return []
    said, codes = _with_places(text)
    found = _ARE_INCLUDED.search(said)
    return codes if found and found[0].count("PLACE") == len(codes) else []


def countries_as_well(text: str) -> list[str]:
    """The countries in "Switzerland too"."""
    said, codes = _with_places(text)
    return codes if "?" not in text and _AS_WELL.fullmatch(said) else []


def country_lived_in(text: str) -> str | None:
    """Where someone else is in "meine Schwester wohnt in Kanada" or "my mum in India"."""
    _, mentions = roles.take_places(re.findall(r"[a-z]+|[,.]", fold(text)), frozenset())
    codes = {each.code for each in mentions if each.role == "to"}
    is_trip = lexicon.TRAVEL.intersection(split(text))
    return codes.pop() if len(codes) == len(mentions) == 1 and not is_trip else None
