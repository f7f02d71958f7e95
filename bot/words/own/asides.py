"""Short statements that resemble a plan's figures: a call's cost, a balance, a country."""

import re

from bot.words.adverts.abroad import free_calls, places_in
from bot.words.messages import cues, lexicon, roles
from bot.words.values.answers import read_amount
from bot.words.values.text import any_of, fold, pattern, split
from engine.offers.offer import UNLIMITED, Offer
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
_INCLUDED = any_of(
    r"includ(?:ed|es)|inklusive|enthalten|drin|covered"
    r"|(?:same as|wie) (?:\w+ ){0,2}(?:eu|home|zu ?hause)"
)
_FREE = any_of(r"free|frei|kostenlos|gratis|umsonst|unlimited|unbegrenzt|\w*flat(?:rate)?")
_NO_FACT = any_of(
    r"want|need|will|brauche?|möchte|suche?|ob|whether|was|war|waren|were|incoming|eingehend\w*"
    r"|mailbox|voicemail|hotline|wi-?fi|wlan|wochenende|weekends?|only|nur"
)
_SMS = any_of(r"sms|texts|texting|simsen")
_CALLS = any_of(r"calls|calling|anrufe|gespräche|telefonieren|telefon-?flat")
_AS_WELL = re.compile(rf"(?:and |und )?(?:(?:also|auch) {_PLACES}|{_PLACES} (?:too|as well|auch))")


def cost_of_last_entry(text: str) -> int | None:
    """The sum in "that call cost 3.80"."""
    found = _COST_OF_ENTRY.fullmatch(fold(text))
    return read_amount((found[1] or found[2]).strip()) if found else None


def _with_places(text: str) -> tuple[str, list[str]]:
    tokens, mentions = roles.take_places(re.findall(r"[a-z]+|,", fold(text)), frozenset())
    codes = [each.code for each in mentions if each.code and each.code != HOME]
    said = " ".join(tokens).replace("PLACE ,", "PLACE").replace(" ,", ",")
    return said, codes


def read_inclusion(text: str, there: str | None) -> list[Offer]:
    """What a text says in plain words is included: SMS, calls, calls to a country, or a country.

    `there` is the country that "it is included" would be about.
    """
    said: list[Offer] = []
    for sentence in re.split(r"(?<=[.!?]) ", fold(text)):
        others = (cues.QUESTION, cues.SUPPOSING, cues.CALLING_APP, _NO_FACT)
        if re.search(r"[\d?]", sentence) or any(cue.search(sentence) for cue in others):
            continue
        for clause in re.split(r", (?=\w+ (?!and |und ))| (?:but|aber) ", sentence):
            if (_INCLUDED.search(clause) or _FREE.search(clause)) and not cues.DENIED.search(
                clause
            ):
                said += free_calls(clause) or _included(clause, sentence, there)
    return said


def _included(clause: str, sentence: str, there: str | None) -> list[Offer]:
    # In "I don't pay for SMS, they are included", the clause before names them.
    subject = sentence if re.search(r"\b(?:they|die sind|sind)\b", clause) else clause
    sms, calls = (UNLIMITED if unit.search(subject) else None for unit in (_SMS, _CALLS))
    if sms or calls:
        is_of_others = lexicon.PEOPLE.intersection(split(sentence))
        return [] if places_in(sentence) or is_of_others else [Offer(sms=sms, minutes=calls)]
    named = [place.code for place in places_in(clause)]
    is_it = not named and re.search(r"\b(?:its?|es|das|that|roaming)\b", clause)
    countries = filter(None, [there] if is_it else named)
    is_meant = _INCLUDED.search(clause) or "roaming" in clause
    return [Offer(in_country=each, as_at_home=True) for each in countries] if is_meant else []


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
