"""Two requests of one message that belong together."""

from dataclasses import replace

from bot.chat.sentences import sum_roles
from bot.words import NO_REQUEST, Guess, Intent, Meaning, Usage, is_change
from bot.words.subjects.lasting import Asks, what_is_asked
from engine.records import HOME, Kind

OF_TODAY = (Intent.BALANCE, Intent.LEFT, Intent.NEXT_FEE)
_FACTS = (Intent.LOG, Intent.READING, Intent.TOPUP)
_WHY = ("wieso", "warum", "weshalb", "why", "how come", "where ", "wo ")
_TWICE = {"twice", "zweimal", "2x"}


def told_first(requests: list[Guess]) -> list[Guess]:
    """An answer must count what is told after its question. Changes keep their order."""
    told = [
        place for place, each in enumerate(requests) if each.sure and each.best.intent in _FACTS
    ]
    before = requests[: told[-1] + 1] if told else []
    return [*sorted(before, key=_only_asks), *requests[len(before) :]]


def _only_asks(request: Guess) -> bool:
    meaning = request.best
    return not (is_change(meaning) or meaning.intent in (*_FACTS, *NO_REQUEST, Intent.TRIP))


def joined(requests: list[Guess]) -> list[Guess]:
    """Two halves that one answer serves become one request."""
    if len(requests) != 2 or requests[1].best.whose not in (None, requests[0].best.whose):
        return requests
    first, second = (request.best for request in requests)
    if first.intent == Intent.READING and first.amount and second.intent == Intent.TOPUP:
        return sum_roles.before_top_up(*requests)
    if first.intent == second.intent == Intent.LOG and set(first.doubts) & _TWICE:
        # "Twice, 20 and 30 minutes" counts the two entries that follow.
        doubts = tuple(each for each in first.doubts if each not in _TWICE)
        return [requests[0]._replace(meanings=(replace(first, doubts=doubts),)), requests[1]]
    if first.intent == second.intent == Intent.CONTRACT_CANCELLED:
        text = f"{requests[0].text}, {requests[1].text}"
        return [Guess((replace(first, text=text),), requests[0].sure, text)]
    is_a_place = first.intent == Intent.TRIP and not (first.days or first.period)
    is_to_home = second.usage.to_country in (None, HOME) and not second.usage.in_country
    if is_a_place and second.intent == Intent.COST and is_to_home:
        # "I am in Lisbon now" says from where the price is asked.
        there = replace(second, usage=replace(second.usage, in_country=first.usage.in_country))
        return [requests[1]._replace(meanings=(there,))]
    if first.intent == Intent.EU_ROAMING and second.intent == Intent.LEFT:
        # "How many GB?" is about the volume there.
        return requests[:1]
    is_bare_forecast = second.intent == Intent.FORECAST and not (second.until or second.amount)
    is_yes_or_no = what_is_asked(requests[1].text) == Asks.WHETHER
    if first.intent == Intent.NEXT_FEE and is_bare_forecast and is_yes_or_no:
        # That answer says whether the balance covers the fee.
        return requests[:1]
    asks_why = requests[1].text.lower().startswith(_WHY)
    if first.intent == Intent.READING and first.amount and asks_why:
        # The comparison of the two figures says why they may differ.
        return requests[:1]
    is_at_home = not (first.usage.in_country or second.usage.in_country)
    if {first.intent, second.intent} == {Intent.BALANCE, Intent.LEFT} and is_at_home:
        # The balance comes with all that is left.
        return [requests[0]._replace(meanings=(Meaning(Intent.BALANCE, whose=first.whose),))]
    if second.intent == Intent.FORECAST and not second.amount and _is_about_data(first):
        # "Is that enough?" asks about the data just named.
        left = Meaning(Intent.LEFT, Usage(Kind.DATA), whose=first.whose)
        return [requests[0], Guess((left,), True, requests[1].text)]
    if first.intent != second.intent or first.intent not in (Intent.READING, Intent.FORECAST):
        return requests
    if first.amount and second.amount and first.intent == Intent.READING and not first.usage.time:
        # Of two balances without a day, the first is only how it began.
        return requests[1:]
    slots = ("amount", "kb_left", "until")
    more = {slot: value for slot in slots if (value := getattr(second, slot)) is not None}
    if second.doubts or any(getattr(first, slot) is not None for slot in more):
        return requests
    return [requests[0]._replace(meanings=(replace(first, **more),))]


def _is_about_data(meaning: Meaning) -> bool:
    is_data = meaning.usage.kind == Kind.DATA or meaning.kb_left is not None
    return is_data and meaning.intent in (Intent.LOG, Intent.READING) and meaning.amount is None
