"""Fills the questions for a price, and for what a sum or a use would leave of the balance."""

from dataclasses import replace

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.wording.quoting import quotes_of
from bot.words.requests.filling.habits import as_habit, fill_trip, foreign_country
from bot.words.requests.filling.repeats import calls_from_home, repeated
from bot.words.requests.filling.terms import fill_left, fill_product, fill_rule
from bot.words.values.dates import MONTH
from bot.words.values.periods import coming_day, day_until, last_coming_day
from bot.words.values.spans import month_of
from bot.words.values.text import any_of, pattern
from engine.records import HOME, Kind
from engine.times import add_months, month_start

_REMAINS = any_of(
    r"übrig|über|blieb\w*|bleib\w*|noch (?:da|drauf)|danach|stünde|left|leaves?|remain\w*|after\w*"
)
_AFFORDS = any_of(r"leisten|afford|reich(?:t|en)|enough|kann ich (?:\w+ ){0,2}noch|can i still")
_THE_FIGURE = any_of(r"(?:die|den|der|meine[nr]?|volle|the|my|full) \d+")
_CONDITION = any_of(r"wenn|falls|sobald|nach|danach|if|when|once|after|past|zahle?|pay")
_BEYOND = any_of(
    r"weg|alle|aufgebraucht|verbraucht|durch|nach|über|danach|after|over|past|gone|used"
)
FOR_MY_MONEY = any_of(
    r"(?:für|mit|von|for|with|on) (?:mein\w*|dem|das|my) (?:guthaben|geld|credit|balance)"
    r"|afford|leisten"
)
_FOR_A_MONTH = pattern(rf"\b(?:for|für)(?: den)?(?: ganzen)? ({MONTH})\b(?! \d|.*(?:bis|til))")
_THE_EU = any_of(r"in (?:der |the )?(?:eu|europ[ae])")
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


def fill_cost(intent: Intent, sentence: Sentence) -> Meaning | None:
    meaning, usage = sentence.priced, sentence.usage
    if sentence.items:
        if not (usage.kind and sentence.says(cues.WITH)):
            return fill_product(Intent.OPTIONS, sentence)
        if sentence.vocabulary.held.isdisjoint(sentence.items):
            # The price under a plan or option that the account lacks is another price.
            title = sentence.vocabulary.products[sentence.items[0]][0]
            return replace(meaning, doubts=(*meaning.doubts, title))
    if sentence.service:
        return sentence.service
    if names_allowance(sentence) and sentence.says(_BEYOND):
        is_rule = sentence.says(_CONDITION) or sentence.says(cues.ASKS_COST)
        return fill_rule(Topic.NO_VOLUME, sentence) if is_rule else fill_left(Intent.LEFT, sentence)
    if usage == Usage(Kind.DATA) and sentence.says(_THE_EU):
        return Meaning(Intent.EU_ROAMING)
    again = repeated(sentence)
    # A habit that is only told is the usual usage.
    if habit := (again and again.a_year and as_habit(sentence)) or again or as_habit(sentence):
        return habit
    # "5 days Dubai" is a stay, whatever else the country might be.
    travels = meaning.days or lexicon.TRAVEL.intersection(sentence.words)
    is_stay = travels and foreign_country(sentence) and not (sentence.is_measured or usage.number)
    if calls_from_home(sentence):
        # How long the other party is away does not change the price.
        meaning = replace(meaning, days=None)
    elif is_stay and lexicon.ABOUT_USE.isdisjoint(sentence.words):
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
    if _asks_what_is_left(sentence) if sentence.is_measured else sentence.says(FOR_MY_MONEY):
        meaning = replace(meaning, asks_balance=True)
    return meaning if named or sentence.says(cues.PRICE) else None


def fill_eu_roaming(intent: Intent, sentence: Sentence) -> Meaning | None:
    if sentence.priced.days and foreign_country(sentence):
        return fill_trip(Intent.TRIP, sentence)
    if sentence.is_measured and sentence.says(cues.PRICE):
        return fill_cost(Intent.COST, sentence)
    return Meaning(intent, Usage(in_country=foreign_country(sentence)))


def fill_forecast(intent: Intent, sentence: Sentence) -> Meaning:
    adds = sentence.says(_MORE) or sentence.says(_TOPS_UP) or sentence.says(cues.SUPPOSING)
    amount = sentence.amount if adds else None
    until = day_until(sentence.plain, sentence.now) or last_coming_day(sentence.plain, sentence.now)
    if month := _FOR_A_MONTH.search(sentence.plain):
        until = month_start(month_of(month[1], add_months(sentence.now, 11)) or sentence.now, 1) - 1
    until = until or (None if amount else coming_day(sentence.plain, sentence.now))
    asks_balance = bool(amount) and not until and not sentence.says(_LASTS)
    return Meaning(intent, amount=amount, until=until, asks_balance=asks_balance)


def fill_planned(intent: Intent, sentence: Sentence) -> Meaning | None:
    """Whoever plans a call or a booking is told its price."""
    if sentence.items or lexicon.PACKS.intersection(sentence.words):
        return fill_product(Intent.OPTIONS, sentence)
    if sentence.usage.kind and (sentence.is_measured or foreign_country(sentence)):
        return fill_cost(Intent.COST, sentence)
    return Meaning(intent, amount=sentence.amount)
