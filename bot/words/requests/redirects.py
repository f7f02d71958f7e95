"""What a sentence is that resembles one intent, while its form or its values point to another."""

import re
from itertools import pairwise

from bot.words.intent import Intent
from bot.words.messages import cues, lexicon
from bot.words.messages.questions import only_asks
from bot.words.messages.readings import read_reading
from bot.words.messages.sentence import Sentence
from bot.words.requests.filling.prices import FOR_MY_MONEY, names_allowance
from bot.words.requests.filling.repeats import repeated
from bot.words.values.dates import WEEKDAYS
from bot.words.values.periods import coming_day
from bot.words.values.text import any_of, pattern, words
from engine.records import HOME, Kind
from engine.times import DAY

# The words that order each change. Without them, the change takes a tap.
ORDERS: dict[Intent, re.Pattern[str]] = {
    Intent.BOOK: cues.BOOK,
    Intent.CANCEL: cues.CANCEL,
    Intent.KEEP: cues.KEEP,
    Intent.SWITCH_PLAN: re.compile(f"{cues.SWITCH.pattern}|{cues.BOOK.pattern}"),
    Intent.UNDO: cues.UNDO,
}
# Words that make a sentence about the past, an allowance, a habit or a rule, and not about a price.
_BEYOND_PRICES = words("""
noch über drüber übrig hab habe hat hatte haben war waren wurde wurden did have has had spent spend
bezahlt gezahlt gekostet kostete charged warum why wann when wer who welche welcher welches welchen
which wo where nicht nichts nie kein keine keinen not never dont didnt no monat month woche week
insgesamt total verbraucht verbrauch usage used still many wieviele viele inklusive included zone
ländergruppe lange long brauche brauch need seconds sekunde sekunden second ab mehr more over out
gibt gibts heute gestern today yesterday jahr year schnitt average any use nutzen datenvolumen
volumen nur only freiminuten restminuten restvolumen inklusivminuten highspeed ive täglich daily
jeden every last previous letzte letztes letzten eben vorhin ganze whole full
""")
_PASSIVE = re.compile(r"\b(?:wird|werden?|be|get|getting|being)\b")
_OF_THE_BALANCE = re.compile(
    r"^(?!.*(?:lad|top))(?:.*\b(?:stand|kontostand|guthaben|balance)\b|\*10\d#)"
)
_OF_THE_CARD = re.compile(r"(?i)\bsim|karte|card|nummer|number|guthaben|credit")
_WORTH = re.compile(r"lohn|spar|rechne|günstiger|billiger|sinn|worth|sav[ei]|pay|cheaper|sense")
_WORTH_IT = re.compile(r"\b(?:lohnt|rentiert|rechnet sich|worth|spar(?:e|en|t)?\b|save\b)")
_OF_CHARGES = re.compile(
    r"\b(?:charge[sd]|costs?|\w*kosten|gekostet|gebuhren|bezahlt|paid|euros?)\b"
)
_BEATS_MINE = re.compile(
    r"\b(?:als|than|beats?|schlagt|gegen) (?:\w+ )?(?:mein\w*|mine|my)\b"
    r"|(?:besser|better|cheaper|billiger|gunstiger|lohnt|worth)\b[^.]*\?"
)
# A reason to cancel, whose denial is not about the order: "ditch the data pack, never use it".
_NOT_USED = re.compile(
    r"(?<=, )(?:i |ich )?(?:(?:never|dont) (?:use|need|touch)|(?:be)?nutze? [^,]*\b(?:nie|nicht))\b"
)
_WITHOUT_WIFI = any_of(r"(?:ohne|without) (?:wlan|wi-?fi)")
_TOPS_UP = pattern(r"lad|top|recharg")
_CLAUSE = re.compile(r"[,.;!] | (?:so|and|but|und|aber|also|deshalb) ")
_EITHER_OR = re.compile(r"\b(?:oder|or)\b(?! so\b|\W*$)")
_OF_AMOUNTS = (Intent.LEFT, Intent.USED, Intent.BALANCE, Intent.FORECAST)
_WHICH = words("welche welcher welches welchen which")
_HOW_MANY = re.compile(r"(?:wie ?viele?|how many) (?:minuten|minutes|mins|sms|texts|mb|megs)\b")
OF_PRICES = (lexicon.ORDINARY | lexicon.SPECIAL | set(WEEKDAYS) | lexicon.EVERYDAY) - _BEYOND_PRICES


def _is_unreal(text: str, sentence: Sentence) -> bool:
    return bool(cues.UNREAL.search(text) or cues.SUBJUNCTIVE.search(sentence.text))


def with_whom(sentence: Sentence) -> bool:
    """ "10 min mit Oma" may be an entry as well as a question."""
    pairs = pairwise(word for word in sentence.words if word not in lexicon.OWN | lexicon.ARTICLES)
    company = any(a in ("mit", "with") and b not in lexicon.MOBILE for a, b in pairs)
    person = not lexicon.PEOPLE.isdisjoint(sentence.words) and "PLACE" not in sentence.words
    infinitive = {"telefonieren", "anrufen", "calling"}.intersection(sentence.words)
    return (company or person) and sentence.is_measured and not infinitive


def is_report(sentence: Sentence) -> bool:
    """Whether it tells of a deed in the past, beside which a "wie" or "morgen" is chat."""
    done = sentence.says(cues.HAPPENED) or sentence.says(cues.TOPPED_UP)
    other = (
        cues.PRICE,
        cues.SUPPOSING,
        cues.HABIT,
        cues.NOT_ON_THE_SIM,
        cues.CALLING_APP,
        _PASSIVE,
    )
    unreal = "?" in sentence.text or cues.SUBJUNCTIVE.search(sentence.text)
    return done and not (unreal or any(map(sentence.says, other)))


def _is_a_stay(sentence: Sentence) -> bool:
    return sentence.usage.in_country not in (None, HOME) and bool(sentence.priced.days)


def _instead_of_entry(intent: Intent, sentence: Sentence) -> Intent | None:
    text = sentence.plain
    if sentence.says(cues.NOTE_IT) and sentence.says(cues.POLITE) and not sentence.says(cues.PRICE):
        # "Kannst du 6 Minuten eintragen?" is an order.
        text = cues.POLITE.sub(" please ", text).replace("?", "").strip()
    is_use, asks = intent == Intent.LOG, cues.QUESTION.search(text)
    by_app = sentence.says(cues.CALLING_APP) and sentence.usage.kind != Kind.DATA
    if re.match(r"(?:habe? ich|did i|have i)\b", text):
        return Intent.HISTORY
    if is_use and asks and names_allowance(sentence) and not sentence.says(cues.PRICE):
        return Intent.LEFT
    if is_use and sentence.says(cues.HABIT) and sentence.is_measured:
        return _instead_of_habit(sentence) or Intent.USUAL_USAGE
    if is_use and _is_a_stay(sentence) and not sentence.says(cues.HAPPENED):
        return Intent.TRIP
    if asks or (is_use and cues.ASKS_COST.search(text)):
        return Intent.COST if is_use else Intent.FORECAST
    if is_use and (by_app or sentence.says(cues.NOT_ON_THE_SIM)):
        return None if cues.DENIED.search(text) else Intent.NOT_BILLED
    if cues.DENIED.search(text):
        return Intent.NOT_HAPPENED
    told = sentence.says(cues.PAST) or sentence.says(cues.HAPPENED) or with_whom(sentence)
    if is_use and not (told or sentence.scan.time) and sentence.only_has(OF_PRICES):
        return Intent.COST
    done = any(map(sentence.says, (cues.HAPPENED, cues.TOPPED_UP)))
    done = done or not lexicon.EARLIER.isdisjoint(sentence.words)
    ahead = (sentence.scan.time or 0) > sentence.now or (sentence.says(cues.DOING) and not done)
    return Intent.PLANNED if ahead or _is_unreal(text, sentence) else None


def _instead_of_order(intent: Intent, sentence: Sentence) -> Intent | None:
    asked_for = re.match(
        r"(?:\w+ )?(?:kannst|konntest|wurdest|konnten|wurden|can|could|would) (?:du|sie|you)"
        r"|please (?:move|switch|put|book|add|cancel|change)|(?:can|could|may) i (?:get"
        r"|have) .*\b(?:please|pls|plz)\b",
        sentence.plain,
    )
    rest = cues.POLITE.sub(" DO ", ORDERS[intent].sub(" DO ", sentence.plain))
    if intent == Intent.CANCEL and not sentence.says(cues.KEEP):
        rest = _NOT_USED.sub("", rest)
    starts = intent != Intent.CANCEL and not sentence.says(cues.PAST)
    if starts and (coming_day(sentence.plain, sentence.now) or 0) > sentence.now + DAY / 2:
        return Intent.OPTIONS
    if intent == Intent.UNDO:
        # In "doch nicht, mach rückgängig" the denial is the reason.
        rest = next((clause for clause in rest.split(", ") if "DO" in clause), rest)
    if cues.DENIED.search(rest):
        if intent == Intent.UNDO and not sentence.says(cues.UNDO):
            # "Don't count that" asks for it, while "don't delete that" does not.
            return None
        return Intent.KEEP if intent == Intent.CANCEL else Intent.NOT_HAPPENED
    if (sentence.says(cues.QUESTION) and not asked_for) or _is_unreal(rest, sentence):
        return Intent.HELP if intent == Intent.UNDO else Intent.OPTIONS
    return None


def _instead_of_keeping(sentence: Sentence) -> Intent | None:
    if re.match(r"soll|should|lohnt", sentence.plain) or sentence.says(_EITHER_OR):
        return Intent.OPTION_PAYS
    # "I no longer need it" has a denial, as "do not cancel it" has.
    ends = sentence.says(cues.CANCEL) and sentence.says(cues.DENIED)
    if ends and not sentence.says(cues.KEEP) and not _instead_of_order(Intent.CANCEL, sentence):
        return Intent.CANCEL
    return None


def _instead_of_habit(sentence: Sentence) -> Intent | None:
    if _is_a_stay(sentence):
        return Intent.TRIP
    if sentence.says(cues.SUPPOSING) and not sentence.says(cues.WANTS_ADVICE):
        again = repeated(sentence)
        return Intent.COST if again and not again.a_year else Intent.ADVISE
    asks = sentence.says(cues.QUESTION) or sentence.says(cues.WANTS_ADVICE)
    return Intent.ADVISE if asks else None


def _instead_of_notice_given(sentence: Sentence) -> Intent | None:
    if "OPTION" in sentence.words or lexicon.PACKS.intersection(sentence.words):
        return _instead_of_order(Intent.CANCEL, sentence) or Intent.CANCEL
    doubted = sentence.says(cues.DENIED) or sentence.says(cues.QUESTION)
    return Intent.CONTRACT if doubted or _is_unreal(sentence.plain, sentence) else None


def _instead_of_question(intent: Intent, sentence: Sentence) -> Intent | None:
    said = set(sentence.words)
    buys = sentence.says(FOR_MY_MONEY) or (intent == Intent.FORECAST and sentence.amount)
    if buys and intent in _OF_AMOUNTS and sentence.says(_HOW_MANY):
        # "Wie viele Minuten kriege ich für mein Guthaben?" is about a price.
        return Intent.COST
    supposes = sentence.says(cues.SUPPOSING) or _is_unreal(sentence.plain, sentence)
    if supposes and intent in (Intent.BALANCE, Intent.FORECAST):
        # The balance after something is told with the price of that thing.
        if sentence.items and sentence.vocabulary.held.isdisjoint(sentence.items):
            return Intent.OPTIONS
        if sentence.is_measured and not sentence.says(cues.HABIT):
            return Intent.COST
        if sentence.amount and sentence.says(cues.SUPPOSING):
            return Intent.FORECAST
    about_money = said & lexicon.MONEY or sentence.scan.amount or sentence.says(_TOPS_UP)
    if intent == Intent.FORECAST and said & (lexicon.DATA | lexicon.MINUTE) and not about_money:
        return Intent.LEFT
    tells_sum = sentence.amount and sentence.says(cues.TOPPED_UP) and is_report(sentence)
    if intent == Intent.HISTORY and tells_sum and not sentence.says(cues.QUESTION):
        return _instead_of_entry(Intent.TOPUP, sentence) or Intent.TOPUP
    if intent == Intent.READING and only_asks(sentence.text):
        return Intent.LEFT if sentence.usage.kb else Intent.BALANCE
    known = sentence.vocabulary
    if intent == Intent.SIM_EXPIRY and known.has_term and not sentence.says(_OF_THE_CARD):
        return Intent.CONTRACT
    unnamed = not (sentence.items or sentence.usage.kind)
    if intent == Intent.OPTION_PAYS and unnamed and known.held <= known.plans:
        return Intent.ADVISE
    only_price = sentence.says(cues.ASKS_COST) and not sentence.says(_WORTH)
    if intent == Intent.PLAN and "PLAN" in said and sentence.says(_WORTH_IT):
        return Intent.ADVISE
    if intent == Intent.OPTIONS and "OPTION" in said and sentence.says(_WORTH_IT):
        return Intent.OPTION_PAYS
    if intent == Intent.MARKET_PLAN and sentence.is_measured and said & _WHICH:
        return Intent.ADVISE
    if intent == Intent.USED and sentence.says(_OF_CHARGES):
        return Intent.SPENDING
    if intent == Intent.ADVERT and sentence.says(_BEATS_MINE):
        return Intent.COMPARE
    weighs = intent in (Intent.OPTION_PAYS, Intent.ADVISE) and not sentence.is_measured
    if weighs and sentence.items and only_price:
        return Intent.OPTIONS
    if intent == Intent.NOT_HAPPENED and re.match(
        r"(?:habe? ich|did i) .*(?:\?|jemand|anyone)", sentence.plain
    ):
        return Intent.HISTORY
    supposed = sentence.says(cues.SUPPOSING) and sentence.is_measured
    if supposed and intent in (Intent.PAST_COST, Intent.CORRECT, Intent.USED, Intent.SPENDING):
        return Intent.COST
    return None


def _explains_a_reading(sentence: Sentence) -> bool:
    """Wi-Fi is only the reason, unless the figure beside it is said to be used."""
    if not sentence.says(cues.NOT_ON_THE_SIM):
        return False
    others = [c for c in _CLAUSE.split(sentence.plain) if not cues.NOT_ON_THE_SIM.search(c)]
    is_bare = [re.search(r"\d ?g", c) and not cues.HAPPENED.search(c) for c in others]
    return any(map(read_reading, others)) or any(is_bare)


def instead_of(intent: Intent, sentence: Sentence) -> Intent | None:
    """The intent that takes this one's place, as when a sentence asks about a call or denies it."""
    if intent in (Intent.LOG, Intent.NOT_BILLED) and _explains_a_reading(sentence):
        return Intent.READING
    if intent in (Intent.LOG, Intent.TOPUP):
        return _instead_of_entry(intent, sentence)
    if intent == Intent.NOT_BILLED and sentence.says(_WITHOUT_WIFI):
        return _instead_of_entry(Intent.LOG, sentence) or Intent.LOG
    if intent == Intent.CORRECT and sentence.amount and sentence.says(_OF_THE_BALANCE):
        return Intent.READING
    if intent == Intent.KEEP:
        return _instead_of_keeping(sentence)
    if intent == Intent.USUAL_USAGE:
        return _instead_of_habit(sentence)
    if intent == Intent.CONTRACT_CANCELLED:
        return _instead_of_notice_given(sentence)
    if intent in ORDERS:
        return _instead_of_order(intent, sentence)
    return _instead_of_question(intent, sentence)
