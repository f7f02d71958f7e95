"""What a free line of text asks for."""

import re
from dataclasses import replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.readings import read_reading
from bot.words.messages.scan import Scan, scan_text
from bot.words.messages.usage import LINE_MAX, as_service, describe, prepared
from bot.words.values import quantities
from bot.words.values.names import Names, named_in
from bot.words.values.profiles import read_profile
from bot.words.values.text import as_typed, fold
from engine.records import HOME


def _topup(scan: Scan, text: str) -> Meaning:
    amount, doubts = scan.amount, scan.doubts + [t for t in scan.tokens if t in ("$", "£")]
    loose = [word for word in scan.tokens if word[0].isdigit()]
    if amount is None and not doubts and len(loose) == 1:
        amount = quantities.money_of(loose[0])
        loose = loose if amount is None else []
    if amount is None and not doubts + loose and not cues.BALANCE.search(scan.text):
        # "Handy aufgeladen" is about the battery.
        return Meaning(Intent.UNKNOWN)
    if amount is not None and amount <= 0:
        amount, loose = None, [*loose, "≤ 0 €"]
    return Meaning(
        Intent.TOPUP, Usage(time=scan.time), amount, doubts=as_typed(doubts + loose, text)
    )


def _product(intent: Intent, text: str, vocabulary: Vocabulary) -> Meaning:
    found = named_in(text, vocabulary.products, whole=False, sure=True)
    if len(found) == 1:
        return Meaning(intent, Usage(item=found[0]))
    return Meaning(intent, doubts=tuple((*vocabulary.products[key], key)[0] for key in found[:8]))


def _order(plain: str, text: str, vocabulary: Vocabulary, asks: bool) -> Meaning | None:
    """Booking, cancelling or switching; asked about or negated, it only shows the choices."""
    rules: tuple[tuple[Intent, re.Pattern[str]], ...] = (
        ("cancel", cues.CANCEL),
        ("book", cues.BOOK),
        ("plan", cues.SWITCH),
    )
    for intent, cue in rules:
        if not (found := cue.search(plain)):
            continue
        meaning = _product(intent, cue.sub(" ", fold(text)), vocabulary)
        if meaning == Meaning(intent) and (intent == "plan" or found[0] in ("add", "stop")):
            continue
        if asks or cues.NEGATED.search(plain):
            return (
                Meaning(Intent.PLAN)
                if intent == "plan"
                else replace(meaning, intent=Intent.OPTIONS)
            )
        return meaning
    return None


def _is_trip(meaning: Meaning) -> bool:
    usage = meaning.usage
    if usage.in_country in (None, HOME):
        return False
    measured = (usage.seconds, usage.count, usage.number) != (None,) * 3
    return usage.kind is None or (
        meaning.days is not None and not measured and not usage.to_country
    )


def _about_usage(meaning: Meaning, plain: str, now: int, states: bool) -> Meaning:
    usage = meaning.usage
    if states and usage.kind and cues.HAPPENED.search(plain) and (usage.time or now) <= now:
        return replace(meaning, intent=Intent.LOG)
    if _is_trip(meaning):
        return replace(meaning, intent=Intent.TRIP)
    # The length of a stay does not change the price of one call, unless it is made daily.
    if meaning.days is not None and (usage.in_country in (None, HOME) or cues.DAILY.search(plain)):
        return replace(meaning, doubts=(*meaning.doubts, f"{meaning.days} d"))
    return meaning


def _about_account(plain: str, concrete: bool) -> Meaning | None:
    """`concrete`: the line has a quantity or a destination, as a question for a price has."""
    if cues.FORECAST.search(plain) and not concrete:
        return Meaning(Intent.FORECAST)
    if cues.BALANCE.search(plain) and not cues.ASKS_COST.search(plain) and not concrete:
        return Meaning(Intent.BALANCE)
    for intent, cue in cues.SIMPLE:
        if cue.search(plain) and (not concrete or intent == "undo"):
            if intent == "statement" and cues.ASKS_COST.search(plain) and "mein" not in plain:
                continue
            return Meaning(intent)
    return None


def _advice(plain: str, text: str, priced: bool) -> Meaning | None:
    profile = read_profile(text)
    given = sum(value is not None for value in (profile.minutes, profile.sms, profile.kb))
    habit = given > 1 or (given == 1 and cues.PER_PERIOD.search(plain))
    if cues.ADVISE.search(plain) or (habit and not priced and not cues.HAPPENED.search(plain)):
        return Meaning(Intent.ADVISE, profile=profile)
    return None


def _about_product(plain: str, text: str, meaning: Meaning, names: Names) -> Meaning | None:
    found = named_in(text, names, whole=True)
    if len(found) != 1:
        return None
    if not (meaning.usage.kind and cues.WITH.search(plain)):
        return Meaning(Intent.OPTIONS, Usage(item=found[0]))
    # The price under a plan or option that the account may not have is another price.
    return replace(meaning, doubts=(*meaning.doubts, (*names[found[0]], found[0])[0]))


def _reading(folded: str, plain: str, pasted: bool) -> Meaning | None:
    """A pasted reply may end in an advert with a question or a price; one's own words may not."""
    asks = any(cue.search(plain) for cue in (cues.QUESTION, cues.ASKS_COST, cues.NEGATED))
    adds = cues.TOPPED_UP.search(plain) and len(quantities.AMOUNT.findall(plain)) < 2
    if (asks or adds) and not pasted:
        return None
    return read_reading(folded) or read_reading(plain)


def understand(text: str, now: int, vocabulary: Vocabulary) -> Meaning:
    folded = fold(text)
    plain = prepared(text) if len(text) <= LINE_MAX else folded
    pasted = bool(cues.FORMAL.search(folded)) and not cues.QUESTION.match(folded)
    if reading := _reading(folded, plain, pasted):
        return reading
    if cues.ERASE.search(folded) and len(text) <= LINE_MAX:
        return Meaning(Intent.DELETE)
    priced, question = bool(cues.PRICE.search(plain)), bool(cues.QUESTION.search(plain))
    notice = pasted and not question and cues.PROVIDER_SAYS.search(folded)
    if len(text) > LINE_MAX or notice or (cues.ERROR.search(folded) and not (question and priced)):
        return Meaning(Intent.UNKNOWN)
    states = not (priced or question or cues.UNREAL.search(plain) or cues.SUBJUNCTIVE.search(text))
    past = any(cue.search(plain) for cue in (cues.TOPPED_UP, cues.PAST_PRICE, cues.HAPPENED))
    scan = scan_text(plain, now, None, future=not past)
    if states and cues.TOPPED_UP.search(plain) and scan.kb is None and (scan.time or now) <= now:
        return _topup(scan, text)
    meaning = describe(scan, text, vocabulary, None, False)
    usage = meaning.usage
    abroad = bool({usage.in_country, usage.to_country} - {None, HOME})
    about_plans = not abroad or (not priced and cues.PLAN.search(plain))
    if about_plans and (advice := _advice(plain, text, priced)):
        return advice
    if not priced and (order := _order(plain, text, vocabulary, question)):
        return order
    if product := _about_product(plain, text, meaning, vocabulary.products):
        if product.intent == "options" and not abroad:
            return product
        if product.intent == "cost" and not cues.HAPPENED.search(plain):
            return product
    asks_cost = bool(cues.ASKS_COST.search(plain))
    measured = (usage.seconds, usage.kb, usage.count, usage.number) != (None,) * 4
    account = _about_account(plain, measured or abroad or bool(usage.kind and asks_cost))
    if (account is None or asks_cost) and (service := as_service(text, meaning, vocabulary)):
        return service
    if account:
        return account
    if usage.kind or abroad or usage.to_country:
        return _about_usage(meaning, plain, now, states)
    if lexicon.TRAVEL.intersection(scan.tokens) or (meaning.days and "PLACE" in scan.tokens):
        return replace(meaning, intent=Intent.TRIP)
    return meaning if asks_cost else Meaning(Intent.UNKNOWN)
