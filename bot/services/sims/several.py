"""The SIMs that one sentence is about, as in "Ich habe Papa 15 Euro und Jonas 10 aufgeladen"."""

import re
from dataclasses import replace
from typing import assert_never

from bot.services.ledger.household import Household
from bot.services.ledger.sim import Sim
from bot.services.sims import names
from bot.services.sims.owners import OWN, only_names_owner, owner_in, says_own, speaks_of_self
from bot.words import NO_REQUEST, Guess, Intent, Meaning, Usage, is_change
from bot.words.messages import cues, lexicon
from bot.words.subjects.groups import Group, group_in
from bot.words.subjects.people import speaks_of_writer
from bot.words.values import quantities
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import any_of, fold, pattern

_BETWEEN = re.compile(r"(?i),\s+|\s+(?:und|and|sowie|&)\s+")
_EACH = any_of(r"je|jeweils|beiden?|each|both")
_MYSELF = any_of(r"mir|mich|me|ich|i")
_AND_I = pattern(r"\b(?:und|and) (?:ich|mich|i|me) (?:zusammen|together|im|in|pay|save|spend)\b")
_PUT_ON = pattern(r"\b(?:put|added|stuck) €?\d|\b(?:drauf|auf)(?:ge)(?:macht|packt|tan|bucht)")
_BARE = pattern(r"\b\d+(?:[.,]\d\d)?\b")
_SUM = re.compile(r"(?i)\d+(?:[.,]\d\d)?|€|\beuros?\b")
_PHONE = any_of(r"(?:am|dem|the) (?:handy|phone)")
_CHILD = any_of(r"tochter|sohn|kind|daughter|son|child|kid")


def named_in(household: Household, text: str) -> list[Sim]:
    named = names.all_in(household, text)
    with_writer = bool(named and _AND_I.search(fold(text)))
    return [sim for sim in household.sims if sim in named or (with_writer and not sim.name)]


def is_of_several(household: Household, text: str) -> bool:
    return len(household.sims) > 1 and bool(group_in(text) or named_in(household, text)[1:])


def members(household: Household, group: Group) -> list[Sim]:
    """The SIMs that a word for several people may mean. The reply must name them."""
    everyone = list(household.sims)
    others = [sim for sim in everyone if sim.name]
    match group:
        case Group.ALL:
            return everyone
        case Group.BOTH:
            return others if len(others) == 2 else everyone
        case Group.CHILDREN:
            return [sim for sim in others if _may_be_child(sim)] or everyone
        case _:
            assert_never(group)


def _may_be_child(sim: Sim) -> bool:
    relatives = [word for word in map(fold, names.names_of(sim)) if word in lexicon.PEOPLE]
    return not relatives or any(map(_CHILD.search, relatives))


def top_ups_of_several(household: Household, text: str, now: int) -> list[Meaning]:
    """A top-up for each part of the text; none unless every part has one SIM and one amount."""
    said = with_digits(fold(text))
    doubtful = (cues.QUESTION, cues.DENIED, cues.UNREAL, cues.HAPPENED, cues.BOOK)
    is_top_up = cues.TOPPED_UP.search(said) or _PUT_ON.search(said)
    if not is_top_up or any(cue.search(_PUT_ON.sub("", said)) for cue in doubtful):
        return []
    parts = _BETWEEN.split(text)
    owners = [_owner(household, part) for part in parts]
    dated = [take_time(with_digits(fold(part)), now) for part in parts]
    amounts = [_amount(when.text) for when in dated]
    if _EACH.search(said) and len(given := set(filter(None, amounts))) == 1:
        amounts = [*given] * len(parts)
    if len(set(owners)) < 2 or not all(owners) or not all(amounts):
        return []
    # A day that is named once holds for all.
    days = {when.time for when in dated if when.time}
    shared = days.pop() if len(days) == 1 else None
    return [
        Meaning(Intent.TOPUP, Usage(time=when.time or shared), amount, whose=whose)
        for whose, amount, when in zip(owners, amounts, dated, strict=True)
    ]


def asked_again(household: Household, text: str, last: Meaning) -> Meaning | None:
    """The last request for the SIM of "and mine?", or a top-up like it for "and Tim 10"."""
    if last.intent == Intent.TOPUP and "?" not in text and (amount := _amount(fold(text))):
        text, last = _SUM.sub("", text), replace(last, amount=amount)
    elif is_change(last):
        return None
    if not only_names_owner(household, text):
        return None
    owner = owner_in(household, text, Meaning(Intent.BALANCE))
    is_own = speaks_of_writer(text) or _MYSELF.search(fold(text)) or _PHONE.search(fold(text))
    owner = owner or (OWN if is_own else None)
    return replace(last, whose=owner) if owner else None


def with_owners_carried(text: str, requests: list[Guess]) -> list[Guess]:
    """A part without a name stays with the one written before it, also if it is done first."""
    carried, owner = list(requests), None
    for place, request in sorted(enumerate(requests), key=lambda each: text.find(each[1].text)):
        owner = request.best.whose or (None if speaks_of_self(request.text) else owner)
        if owner and not request.best.whose and request.best.intent not in NO_REQUEST:
            meanings = tuple(replace(each, whose=owner) for each in request.meanings)
            carried[place] = request._replace(meanings=meanings)
    return carried


def _owner(household: Household, part: str) -> str | None:
    named = list(names.all_in(household, part).values())
    is_own = _MYSELF.search(fold(part)) or says_own(part)
    if not named and is_own and names.called(household, OWN):
        return OWN
    return named[0] if len(named) == 1 else None


def _amount(text: str) -> int | None:
    figures = _BARE.findall(text)
    if len(figures) != 1:
        return None
    found = quantities.AMOUNT.search(text)
    return quantities.amount_of(found) if found else quantities.money_of(figures[0])
