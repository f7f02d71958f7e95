"""Gives an intent the values of a sentence, or finds that the sentence lacks what it takes."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon, products
from bot.words.messages.quoting import quotes_of
from bot.words.messages.readings import read_reading
from bot.words.messages.sentence import Sentence
from bot.words.requests.habits import as_habit, fill_advice, fill_trip, fill_worth, foreign_country
from bot.words.requests.past import fill_past, narrowing, with_abroad
from bot.words.requests.repeats import repeated
from bot.words.values.dates import take_time
from bot.words.values.periods import coming_day, day_until, past_period
from bot.words.values.text import any_of, fold, pattern
from engine.records import HOME

_Filler = Callable[[Intent, Sentence], Meaning | None]
# "2 Karten à 15 €", "two 15 euro vouchers", "3x 10 €"
_SEVERAL_CARDS = pattern(
    r"\b(?P<times>[2-9]) ?(?:(?:x|mal|\*) ?(?:je )?|(?:\w*karten|gutscheine|codes|vouchers|cards"
    r"|top-? ?ups|aufladungen) (?:a|je|zu(?: je)?|(?:mit|für|über) je(?:weils)?|of|at|@) "
    r"| (?=\S+ ?\S* (?:\w*karten|gutscheine|vouchers|cards)))"
    r"€?(?P<each>\d{1,3}(?:[.,]\d\d)?)(?:er)?(?: ?(?:€|euros?|eur))?"
)
_ONE_OF_THEM = any_of(r"(?:nur|erst|only) (?:eine?n?|1)|davon|of them")
_SPOKEN_CENTS = pattern(r"\b(\d\d?) ([1-9]\d)\b(?! ?(?:min|uhr|cent))")
_REMAINS = any_of(
    r"übrig|über|blieb\w*|bleib\w*|noch (?:da|drauf)|danach|stünde|left|leaves?|remain\w*|after\w*"
)
_AFFORDS = any_of(r"leisten|afford|reich(?:t|en)|enough")
_THE_FIGURE = any_of(r"(?:die|den|der|meine[nr]?|volle|the|my|full) \d+")
_BEYOND = any_of(
    r"weg|alle|aufgebraucht|verbraucht|durch|nach|über|danach|after|over|past|gone|used"
)
_FOR_MY_MONEY = any_of(
    r"(?:für|mit|von|for|with|on) (?:mein\w*|dem|das|my) (?:guthaben|geld|credit|balance)"
)
_EUROS = pattern(r"€|euro|konto|account")
_FIGURE_MAX = 6
_LEADS_TO_NAME = re.compile(
    r"(?i)\b(?:für|for|von|of|namens|called|named|zu|to|bei|with|on|ist|is) (?:(?:meine?[mnrs]?|my"
    r"|die|the) )?([^\W\d]{2,20})"
)
_REMINDER_LEAD = re.compile(
    r"(?i)^.*?\b(?:erinnern sie|erinnere?|remind|reminders?|erinnerung(?:en)?)\b:?"
    r"(?: (?:mich|me|bitte|please))*"
    r"|\b(?:(?:kannst|könntest) du|(?:können|könnten|würden) sie) mich\b|\berinnern\b"
)
_MORE = any_of(r"mehr|weitere\w*|dazu|more|extra|another")
_LASTS = pattern(r"reich|enough|weit|far|last|lang|long|wann|when|hält|komm")
_TOPS_UP = pattern(r"l[au]d|drauf|top|add|put|recharg|reich|enough|weit|far|last|komm")


def names_allowance(sentence: Sentence) -> bool:
    """Whether its figure is no use, but stands for what the plan includes: "die 100 Minuten"."""
    usage, known = sentence.usage, sentence.vocabulary
    size = usage.kb or usage.seconds or usage.count
    included = (known.contents.get(key, {}).get(usage.kind or "") for key in known.held)
    return bool(size) and size in included and sentence.says(_THE_FIGURE)


def _asks_what_is_left(sentence: Sentence) -> bool:
    """Whether it speaks of the money that would remain."""
    of_money = not lexicon.MONEY.isdisjoint(sentence.words)
    return (of_money and sentence.says(_REMAINS)) or sentence.says(_AFFORDS)


def _cost(intent: Intent, sentence: Sentence) -> Meaning | None:
    meaning, usage = sentence.priced, sentence.usage
    if sentence.items:
        if not (usage.kind and sentence.says(cues.WITH)):
            return _about_product(Intent.OPTIONS, sentence)
        if sentence.vocabulary.held.isdisjoint(sentence.items):
            # The price under a plan or option that the account lacks is another price.
            title = sentence.vocabulary.products[sentence.items[0]][0]
            return replace(meaning, doubts=(*meaning.doubts, title))
    if sentence.service:
        return sentence.service
    if names_allowance(sentence) and sentence.says(_BEYOND):
        return _rule(Topic.NO_VOLUME, sentence)
    if habit := repeated(sentence) or as_habit(sentence):
        return habit
    # "5 days Dubai" is a stay, whatever else the country might be.
    is_stay = meaning.days and foreign_country(sentence) and not sentence.is_measured
    if is_stay and lexicon.ABOUT_USE.isdisjoint(sentence.words):
        return fill_trip(Intent.TRIP, sentence)
    abroad = usage.in_country not in (None, HOME)
    one_use = usage.seconds or usage.count or usage.number or usage.to_country
    if abroad and (usage.kind is None or (meaning.days and not one_use)):
        return fill_trip(Intent.TRIP, sentence)
    # The length of a stay does not change the price of one call.
    if meaning.days is not None and not abroad:
        length = quotes_of([sentence.scan.said.get("DAYS", "")], sentence.text)
        return replace(meaning, doubts=(*meaning.doubts, *length))
    named = usage.kind or usage.to_country or usage.line
    if _asks_what_is_left(sentence) if sentence.is_measured else sentence.says(_FOR_MY_MONEY):
        meaning = replace(meaning, asks_balance=True)
    return meaning if named or sentence.says(cues.PRICE) else None


def _eu_roaming(intent: Intent, sentence: Sentence) -> Meaning | None:
    if sentence.priced.days and foreign_country(sentence):
        return fill_trip(Intent.TRIP, sentence)
    if sentence.is_measured and sentence.says(cues.PRICE):
        return _cost(Intent.COST, sentence)
    return Meaning(intent, Usage(in_country=foreign_country(sentence)))


def _log(intent: Intent, sentence: Sentence) -> Meaning | None:
    if not sentence.usage.kind:
        return None
    return as_habit(sentence) or replace(sentence.priced, intent=intent)


def _topup(intent: Intent, sentence: Sentence) -> Meaning | None:
    if (cards := _SEVERAL_CARDS.search(sentence.plain)) and not sentence.says(_ONE_OF_THEM):
        euros = int(cards["times"]) * Decimal(cards["each"].replace(",", "."))
        sentence = replace(sentence, plain=sentence.plain.replace(cards[0], f"{euros} € "))
    if not any(map(str.isdigit, sentence.text)):
        # "Twelve fifty"
        sentence = replace(sentence, plain=_SPOKEN_CENTS.sub(r"\1,\2", sentence.plain))
    scan, amount = sentence.scan, sentence.amount
    doubts = scan.doubts + [token for token in scan.tokens if token in ("$", "£")]
    doubts += sentence.loose_figures if amount is None or scan.amount is not None else []
    if amount is not None and amount <= 0:
        amount, doubts = None, [*doubts, scan.said.get("EUR", "0")]
    # "Handy aufgeladen" is about the battery.
    about_money = amount or doubts or not lexicon.MONEY.isdisjoint(sentence.words)
    about_money = about_money or sentence.says(cues.BARE_TOPUP)
    if not about_money or len(sentence.words) < 2 or scan.kb is not None:
        return None
    return Meaning(intent, Usage(time=scan.time), amount, doubts=quotes_of(doubts, sentence.text))


def _reading(intent: Intent, sentence: Sentence) -> Meaning | None:
    amount, kb = sentence.amount, sentence.usage.kb
    stated = Meaning(intent, amount=amount, kb_left=kb) if (amount, kb) != (None, None) else None
    return read_reading(sentence.plain) or stated


def _correction(intent: Intent, sentence: Sentence) -> Meaning | None:
    """A number without a unit stays in `text`: its unit is that of the entry."""
    figure = "".join(sentence.loose_figures[-1:]) if not sentence.is_measured else ""
    figure = figure if len(figure) <= _FIGURE_MAX else ""
    if sentence.usage == Usage() and sentence.scan.amount is None and not figure:
        return None
    return Meaning(intent, sentence.usage, sentence.scan.amount, text=figure)


def _left_or_reach(intent: Intent, sentence: Sentence) -> Meaning | None:
    """ "Wie viele Minuten kriege ich für mein Guthaben?" is about a price."""
    buys = sentence.says(_FOR_MY_MONEY) and sentence.usage.kind and not sentence.is_measured
    return _cost(Intent.COST, sentence) if buys else _left(intent, sentence)


def _left(intent: Intent, sentence: Sentence) -> Meaning:
    kind = (sentence.usage if sentence.is_measured else narrowing(sentence)).kind
    several = any(fold(doubt) in lexicon.USAGE for doubt in sentence.priced.doubts)
    return Meaning(intent, Usage(kind.outgoing if kind and not several else None))


def _balance(intent: Intent, sentence: Sentence) -> Meaning:
    """A question that names minutes, messages or data and no money is about the allowance."""
    about_money = lexicon.MONEY.intersection(sentence.words) or sentence.says(_EUROS)
    left = _left(Intent.LEFT, sentence)
    allowance = left.usage.kind and not (about_money or sentence.says(cues.PAST) or sentence.items)
    return left if allowance and lexicon.CALL.isdisjoint(sentence.words) else Meaning(intent)


def _forecast(intent: Intent, sentence: Sentence) -> Meaning:
    adds = sentence.says(_MORE) or sentence.says(_TOPS_UP) or sentence.says(cues.SUPPOSING)
    amount = sentence.amount if adds else None
    until = day_until(sentence.plain, sentence.now)
    until = until or (None if amount else coming_day(sentence.plain, sentence.now))
    asks_balance = bool(amount) and not until and not sentence.says(_LASTS)
    return Meaning(intent, amount=amount, until=until, asks_balance=asks_balance)


def _named_products(intent: Intent, sentence: Sentence) -> tuple[str, ...]:
    known = sentence.vocabulary
    adds = intent == Intent.BOOK
    groups = (known.offered - known.held, known.held) if adds else (known.held, known.offered)
    if sentence.items:
        ids = products.preferred(sentence.items, *groups)
        sized = sentence.is_measured and len(ids) > 1
        return (sized and products.described(sentence.usage, set(), frozenset(ids), known)) or ids
    figures = set(sentence.loose_figures)
    figures |= {sentence.usage.number or ""} - {""}
    usage = replace(sentence.usage, kind=narrowing(sentence).kind)
    usage = sentence.usage if sentence.is_measured else usage
    if len(usage.number or "") in (3, 4) and lexicon.CALL.isdisjoint(sentence.words):
        # "The 1000" is a size, and no number to call.
        usage = replace(usage, kind=None)
    if not (lexicon.PACKS.intersection(sentence.words) or usage.kind or figures):
        return ()
    general = not (usage.kind or usage.line or figures)
    if general and intent in (Intent.OPTIONS, Intent.BOOK):
        return ()
    only_held = general or intent in (Intent.CANCEL, Intent.KEEP, Intent.RULE)
    found = (products.described(usage, figures, g, known) for g in groups[: 1 if only_held else 2])
    return next(filter(None, found), ())


def _about_product(intent: Intent, sentence: Sentence) -> Meaning | None:
    known, ids = sentence.vocabulary, _named_products(intent, sentence)
    is_plan = "PLAN" in sentence.words and known.plans.issuperset(ids)
    if intent in (Intent.PLAN, Intent.SWITCH_PLAN) and not is_plan:
        return None if sentence.items else Meaning(Intent.PLAN)
    if is_plan and intent in _FOR_PLANS:
        intent = _FOR_PLANS[intent]
    if intent in (Intent.OPTION_PAYS, Intent.ADVISE):
        return fill_worth(ids, sentence)
    if len(ids) == 1:
        country = foreign_country(sentence) if intent == Intent.BOOK else None
        return Meaning(intent, Usage(item=ids[0], in_country=country))
    return Meaning(intent, choices=ids[:8])


_FOR_PLANS = {
    Intent.BOOK: Intent.SWITCH_PLAN,
    Intent.CANCEL: Intent.CONTRACT,
    Intent.OPTIONS: Intent.PLAN,
    Intent.OPTION_PAYS: Intent.ADVISE,
}


def _rule(topic: Topic, sentence: Sentence) -> Meaning:
    ids = _named_products(Intent.RULE, sentence)
    item = ids[0] if len(ids) == 1 else None
    if topic == Topic.NOTICE and not (item or lexicon.PACKS.intersection(sentence.words)):
        known = sentence.vocabulary
        if sentence.says(cues.CONTRACT) or known.has_term or known.plans.issuperset(known.held):
            return Meaning(Intent.CONTRACT)
    said = sentence.usage
    if topic in (Topic.COVERAGE, Topic.HOURS) and (said.number or foreign_country(sentence)):
        # For one number or country, its price is the answer.
        stays = topic == Topic.COVERAGE and said.in_country not in (None, HOME)
        return _rule(Topic.ABROAD, sentence) if stays else replace(sentence.priced, doubts=())
    if topic == Topic.INCREMENT:
        # Each destination has its own increment.
        said = with_abroad(narrowing(sentence), sentence)
        return Meaning(Intent.RULE, replace(said, line=sentence.usage.line, item=item), topic=topic)
    usage = Usage(
        _left(Intent.LEFT, sentence).usage.kind, in_country=foreign_country(sentence), item=item
    )
    return Meaning(Intent.RULE, usage, topic=topic)


def _contract_start(intent: Intent, sentence: Sentence) -> Meaning | None:
    period = past_period(
        re.sub(r"\b(?:seit|since) (?=\d+ [a-z])", "vor ", sentence.plain), sentence.now
    )
    return Meaning(intent, Usage(time=period.start), text=sentence.text) if period else None


def _name_after_lead(sentence: Sentence) -> str | None:
    names = (found[1] for found in _LEADS_TO_NAME.finditer(sentence.text))
    ordinary = lexicon.KNOWN - lexicon.PEOPLE
    return next((name for name in names if fold(name) not in ordinary), None)


def _on_the_market(intent: Intent, sentence: Sentence) -> Meaning | None:
    if intent in (Intent.ADVERT, Intent.COMPARE):
        return Meaning(intent, text=sentence.text) if sentence.amount else None
    if "PLAN" in sentence.words and not sentence.brand:
        return None
    name = sentence.brand or (_name_after_lead(sentence) if intent == Intent.MY_PROVIDER else None)
    return Meaning(intent, name=name, text=sentence.text) if name else None


def _sim(intent: Intent, sentence: Sentence) -> Meaning:
    return Meaning(intent, name=sentence.sim or _name_after_lead(sentence), text=sentence.text)


def _reminder(intent: Intent, sentence: Sentence) -> Meaning:
    return Meaning(intent, text=" ".join(_REMINDER_LEAD.sub(" ", sentence.text).split()).strip("?"))


def _planned(intent: Intent, sentence: Sentence) -> Meaning | None:
    """Whoever plans a call or a booking is told its price."""
    if sentence.items or lexicon.PACKS.intersection(sentence.words):
        return _about_product(Intent.OPTIONS, sentence)
    if sentence.usage.kind and (sentence.is_measured or foreign_country(sentence)):
        return _cost(Intent.COST, sentence)
    return Meaning(intent, amount=sentence.amount)


def _sim_expiry(intent: Intent, sentence: Sentence) -> Meaning:
    stated = not sentence.says(cues.QUESTION) and take_time(sentence.plain, sentence.now).time
    until = coming_day(sentence.plain, sentence.now) if stated else None
    return Meaning(intent, until=until, text=sentence.text)


_GROUPS: tuple[tuple[_Filler, str], ...] = (
    (_cost, "cost"),
    (fill_trip, "trip"),
    (_eu_roaming, "eu_roaming"),
    (_log, "log"),
    (_topup, "topup"),
    (_reading, "reading"),
    (_correction, "correct"),
    (_left_or_reach, "left"),
    (_balance, "balance"),
    (_forecast, "forecast"),
    (lambda intent, sentence: Meaning(intent, amount=sentence.amount), "warning_level"),
    (_sim_expiry, "sim_expiry"),
    (fill_past, "history statement spending used dearest longest most_called"),
    (fill_past, "past_cost why_debited"),
    (_about_product, "plan switch_plan options option_pays book cancel keep"),
    (lambda intent, sentence: _rule(Topic.NOTICE, sentence), "contract"),
    (_contract_start, "contract_start"),
    (lambda intent, sentence: Meaning(intent, text=sentence.text), "contract_cancelled"),
    (fill_advice, "advise usual_usage"),
    (_on_the_market, "my_provider market_plan advert compare"),
    (_sim, "sims add_sim switch_sim"),
    (_reminder, "remind remove_reminder"),
    (_planned, "planned"),
)
_FILLERS = {Intent(name): filler for filler, names in _GROUPS for name in names.split()}


def fill(label: str, sentence: Sentence) -> Meaning | None:
    """The meaning that a label gives the sentence; None if a value is missing that it needs."""
    name, _, topic = label.partition(".")
    if topic:
        return _rule(Topic(topic), sentence)
    intent = Intent(name)
    return _FILLERS[intent](intent, sentence) if intent in _FILLERS else Meaning(intent)
