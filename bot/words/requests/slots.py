"""Gives an intent the values of a sentence, or finds that the sentence lacks what it takes."""

import re
from collections.abc import Callable
from dataclasses import replace

from bot.words.adverts.brands import find_brand
from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.readings import has_one_volume_at_most, read_reading
from bot.words.messages.sentence import Sentence
from bot.words.messages.wording.quoting import quotes_of
from bot.words.requests.filling.habits import (
    as_habit,
    fill_advice,
    fill_trip,
)
from bot.words.requests.filling.past import fill_past
from bot.words.requests.filling.prices import (
    fill_cost,
    fill_eu_roaming,
    fill_forecast,
    fill_planned,
)
from bot.words.requests.filling.terms import fill_balance, fill_left, fill_product, fill_rule
from bot.words.values import quantities
from bot.words.values.dates import take_time
from bot.words.values.periods import coming_day
from bot.words.values.spans import span_in
from bot.words.values.text import any_of, fold, pattern

_Filler = Callable[[Intent, Sentence], Meaning | None]
_VOUCHER = any_of(r"\w*bon|gutschein|voucher")
_SPOKEN_CENTS = pattern(r"\b(\d\d?) ([1-9]\d)\b(?! ?(?:min|uhr|cent))")
# Nobody tops up a sum with cents, so a later clause with one tells of something else.
_DEBIT = pattern(r"^(\D*\d+\D+?)(?:,| and| und) [^,]*\d[.,]\d\d\b.*")
_PART_OF = any_of(r"\d+ (?:of|von) (?:my|the|mein\w*|den)")
_SINCE_A_WHILE = pattern(r"\b(?:seit|since) (?=\d+ (?:tag|woch|monat|jahr|day|week|month|year))")
_FIGURE_MAX = 6
_RULED_OUT = pattern(r"\d\S* (?:nicht|not|statt|instead of) (\d+(?:[.,]\d+)?)")
_LEADS_TO_NAME = re.compile(
    r"(?i)\b(?:für|for|von|of|namens|called|named|zu|to|bei|with|on|ist|is) (?:(?:meine?[mnrs]?|my"
    r"|die|the) )?([^\W\d]{2,20})"
)
_REMINDER_LEAD = re.compile(
    r"(?i)^.*?\b(?:erinnern sie|erinnere?|remind|reminders?|erinnerung(?:en)?)\b:?"
    r"(?: (?:mich|me|bitte|please))*"
    r"|\b(?:(?:kannst|könntest) du|(?:können|könnten|würden) sie) mich\b|\berinnern\b"
)


def _log(intent: Intent, sentence: Sentence) -> Meaning | None:
    if not sentence.usage.kind:
        return None
    return as_habit(sentence) or replace(sentence.priced, intent=intent)


def _topup(intent: Intent, sentence: Sentence) -> Meaning | None:
    sentence = replace(sentence, plain=quantities.multiplied(_DEBIT.sub(r"\1", sentence.plain)))
    if not any(map(str.isdigit, sentence.text)):
        # "Twelve fifty"
        sentence = replace(sentence, plain=_SPOKEN_CENTS.sub(r"\1,\2", sentence.plain))
    scan, amount = sentence.scan, sentence.amount
    doubts = scan.doubts + [token for token in scan.tokens if token in ("$", "£")]
    doubts += quantities.TIMES.findall(sentence.plain)
    doubts += sentence.loose_figures if amount is None or scan.amount is not None else []
    if amount is not None and amount <= 0:
        amount, doubts = None, [*doubts, scan.said.get("EUR", "0")]
    # "Handy aufgeladen" is about the battery.
    about_money = amount or doubts or not lexicon.MONEY.isdisjoint(sentence.words)
    about_money = about_money or sentence.says(cues.BARE_TOPUP) or sentence.says(_VOUCHER)
    if not about_money or len(sentence.words) < 2 or scan.kb is not None:
        return None
    return Meaning(intent, Usage(time=scan.time), amount, doubts=quotes_of(doubts, sentence.text))


def _reading(intent: Intent, sentence: Sentence) -> Meaning | None:
    amount, kb = sentence.amount, sentence.usage.kb
    # Beside a volume, a bare figure may be another, and a sum beside minutes is rather their price.
    is_unclear = amount and (sentence.usage.seconds or (kb and sentence.scan.amount is None))
    is_unclear = is_unclear or not has_one_volume_at_most(sentence.plain)
    is_stated = (amount, kb) != (None, None) and not is_unclear
    stated = Meaning(intent, amount=amount, kb_left=kb) if is_stated else None
    return read_reading(sentence.plain) or stated


def _correction(intent: Intent, sentence: Sentence) -> Meaning | None:
    """A number without a unit stays in `text`: its unit is that of the entry."""
    meant = [f for f in sentence.loose_figures if f not in _RULED_OUT.findall(sentence.plain)]
    figure = "".join(meant[-1:]) if not sentence.is_measured else ""
    figure = figure if len(figure) <= _FIGURE_MAX else ""
    if sentence.usage == Usage() and sentence.scan.amount is None and not figure:
        return None
    return Meaning(intent, sentence.usage, sentence.scan.amount, text=figure)


def _contract_start(intent: Intent, sentence: Sentence) -> Meaning | None:
    period = span_in(_SINCE_A_WHILE.sub("vor ", sentence.plain), sentence.now)
    return Meaning(intent, Usage(time=period.start), text=sentence.text) if period else None


def _name_after_lead(sentence: Sentence) -> str | None:
    names = (found[1] for found in _LEADS_TO_NAME.finditer(sentence.text))
    ordinary = lexicon.KNOWN - lexicon.PEOPLE
    return next((name for name in names if fold(name) not in ordinary), None)


def _on_the_market(intent: Intent, sentence: Sentence) -> Meaning | None:
    if intent in (Intent.ADVERT, Intent.COMPARE):
        # In "150 of my 500 MB" the bare figure is no price.
        is_price = sentence.amount and not sentence.says(_PART_OF)
        return Meaning(intent, text=sentence.text) if is_price else None
    if "PLAN" in sentence.words and not sentence.brand:
        return None
    name = sentence.brand or (_name_after_lead(sentence) if intent == Intent.MY_PROVIDER else None)
    return Meaning(intent, name=name, text=sentence.text) if name else None


def _sim(intent: Intent, sentence: Sentence) -> Meaning:
    name = _name_after_lead(sentence)
    # A provider is no name for a SIM that is to be added.
    name = None if name and find_brand(name) else name
    if intent == Intent.SWITCH_SIM and fold(name or "") not in lexicon.PEOPLE | lexicon.FIRST_NAMES:
        name = None
    return Meaning(intent, name=sentence.sim or name, text=sentence.text)


def _of_the_account(intent: Intent, sentence: Sentence) -> Meaning | None:
    """It is not about one use, place or product."""
    is_other = sentence.is_measured or sentence.items or "PLACE" in sentence.words
    return None if is_other else Meaning(intent)


def _reminder(intent: Intent, sentence: Sentence) -> Meaning:
    return Meaning(intent, text=" ".join(_REMINDER_LEAD.sub(" ", sentence.text).split()).strip("?"))


def _sim_expiry(intent: Intent, sentence: Sentence) -> Meaning:
    stated = not sentence.says(cues.QUESTION) and take_time(sentence.plain, sentence.now).time
    until = coming_day(sentence.plain, sentence.now) if stated else None
    return Meaning(intent, until=until, text=sentence.text)


_GROUPS: tuple[tuple[_Filler, str], ...] = (
    (fill_cost, "cost"),
    (fill_trip, "trip"),
    (fill_eu_roaming, "eu_roaming"),
    (_log, "log"),
    (_topup, "topup"),
    (_reading, "reading"),
    (_correction, "correct"),
    (fill_left, "left"),
    (fill_balance, "balance"),
    (fill_forecast, "forecast"),
    (_of_the_account, "monthly_cost is_paid can_call how_to_top_up how_to_check"),
    (lambda intent, s: Meaning(intent, amount=s.amount, days=s.priced.days), "warning_level"),
    (_sim_expiry, "sim_expiry"),
    (fill_past, "history statement spending used dearest longest most_called"),
    (fill_past, "past_cost why_debited"),
    (fill_product, "plan switch_plan options option_pays book cancel keep"),
    (lambda intent, sentence: fill_rule(Topic.NOTICE, sentence), "contract"),
    (_contract_start, "contract_start"),
    (lambda intent, sentence: Meaning(intent, text=sentence.text), "contract_cancelled"),
    (fill_advice, "advise usual_usage"),
    (_on_the_market, "my_provider market_plan advert compare"),
    (_sim, "sims add_sim switch_sim"),
    (_reminder, "remind remove_reminder"),
    (fill_planned, "planned"),
)
_FILLERS = {Intent(name): filler for filler, names in _GROUPS for name in names.split()}


def fill(label: str, sentence: Sentence) -> Meaning | None:
    """The meaning that a label gives the sentence; None if a value is missing that it needs."""
    name, _, topic = label.partition(".")
    if topic:
        # One word, such as "Mailbox", asks nothing about the small print.
        is_bare = len(sentence.words) == 1 and not sentence.says(cues.QUESTION)
        return None if is_bare and topic == Topic.OTHER else fill_rule(Topic(topic), sentence)
    intent = Intent(name)
    return _FILLERS[intent](intent, sentence) if intent in _FILLERS else Meaning(intent)
