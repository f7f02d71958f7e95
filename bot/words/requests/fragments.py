"""Whether a message only gives values for the request before it, or is a request of its own."""

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Use
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.trips import read_trip_use
from bot.words.requests import rules
from bot.words.requests.guessing import Guess
from bot.words.requests.kinds import NO_REQUEST
from bot.words.values.dates import MONTHS, WEEKDAYS
from bot.words.values.text import any_of, pattern, split, words

LEAD = pattern(
    r"^(?:(?:ok|okay|aha|ah|hm+|gut|danke\w*|cool|thanks|thank you|alles klar|krass|puh|uff|wow"
    r"|ouch|yikes|autsch|oha|verstehe|i see|right|alright|super|great|nice|na|ja|jo|so)\W* )*"
    r"(?:und|and|oder|or|aber|but|(?:what|how) about|what if|was ist mit"
    r"|wie (?:ist|siehts|wärs|sieht)"
    r"|same|(?:das ?)?(?:selbe|gleiche)|danach|dann|then|plus|nochmal|noch|another|again|auch|also"
    r"|u?n|u|dito|gleich (?:nochmal|noch|danach|wieder)|(?:gerade|grad|eben) (?:nochmal|noch))\b"
)
THERE = any_of(r"dort\w*|da|dahin|there|hier|here")
REVERSED = any_of(
    r"umgekehrt|anders ?(?:he)?rum|other way|vice versa|reverse|(?<!bin )(?<!wieder )zurück"
)
REPEATED = any_of(r"nochmal|again|same|gleiche|dasselbe|selbe|genauso|another|noch eine?r?|dito")
_THEM_AGAIN = any_of(r"(?:them|her|him|sie|ihn|ihr|ihm|da|dort) (?:again|nochmal|wieder)")
_OTHER_SUBJECTS = words("zone ländergruppe eu roaming freiminuten inklusive included zählt count")
_OF_OTHER_REQUESTS = lexicon.TOPICS - words("cheaper billiger günstiger") | {
    "EUR",
    "DAYS",
    "OPTION",
    "PLAN",
    "MONTH",
}
_MEANINGLESS = (Intent.UNKNOWN, Intent.OFF_TOPIC, Intent.SMALL_TALK)
_FRAGMENT_WORDS_MAX, _NEW_VALUE_WORDS_MAX = 9, 15
OF_FRAGMENTS = (
    lexicon.ORDINARY
    | lexicon.PACKS
    | lexicon.EVERYDAY
    | {*MONTHS, *WEEKDAYS}
    | words("""
    siehts sieht wärs same selbe gleiche dasselbe danach another umgekehrt andersrum andersherum way
    round vice versa reverse letzten letzte letztes letzter vorletzten last next nächsten davor
    before vorher stattdessen statt instead anschließend später hinterher after afterwards later
    weitere abends nachts ende anfang mitte end until till ostern easter weihnachten aha ah cool
    klar sorry meinte meine meant mean sondern quatsch ups oops nö nope nah ach oh sry eher rather
    wait plus dahin genauso though far bisher bislang zuvor prior following darauf länger longer
    hierher kürzer shorter weniger less vormonat dito sowie both beide previous vorigen vergangenen
    warte wart hang hold length un did done diesmal ganze whole entire coming kommenden
    """)
) - words("warum why wann when wer who wo where welche welcher which")
PAST = frozenset(
    map(Intent, ["history", "statement", "spending", "used", "dearest", "most_called", "past_cost"])
)


def only_names_span(text: str) -> bool:
    """Whether it is like "no, this coming April" or "ich meine das ganze Jahr 2027"."""
    said = {word for word in split(text) if not word[0].isdigit()}
    return said <= OF_FRAGMENTS and said.isdisjoint(lexicon.USAGE | lexicon.MONEY | lexicon.TOPICS)


def _may_carry_on(last: Meaning, sentence: Sentence, led: bool) -> bool:
    strange = [word for word in sentence.words if word.islower() and word not in OF_FRAGMENTS]
    brief = len(sentence.words) <= (_FRAGMENT_WORDS_MAX if led else 3) and len(strange) <= 1 + led
    brief = brief and _OTHER_SUBJECTS.isdisjoint(sentence.words)
    other = sentence.says(cues.HAPPENED) or lexicon.TOPICS.intersection(strange)
    return brief and not (other or rules.is_change(last))


def _only_has_new_value(sentence: Sentence) -> bool:
    """Whether it names a size, a place or a kind of use, and no other subject."""
    usage, said = sentence.usage, set(sentence.words)
    named = usage.kind or usage.line or "PLACE" in said or len(sentence.loose_figures) == 1
    other = said & (_OTHER_SUBJECTS | lexicon.MONEY | lexicon.PACKS | _OF_OTHER_REQUESTS)
    told = sentence.says(cues.HAPPENED if usage.line else cues.PAST)
    told = told and not sentence.says(cues.QUESTION)
    return bool(named) and not (other or told) and len(said) <= _NEW_VALUE_WORDS_MAX


def _once_more(sentence: Sentence, alone: Guess) -> bool:
    """Whether it tells of a further use like the last: "musste nochmal anrufen, diesmal 8"."""
    again = sentence.says(REPEATED) and sentence.says(cues.PAST) and not sentence.is_measured
    return again and alone.best.intent == Intent.LOG and not rules.instead_of(Intent.LOG, sentence)


def is_fragment(last: Meaning, sentence: Sentence, alone: Guess) -> bool:
    """Whether the sentence holds values for the last request, and no request of its own."""
    led = sentence.says(LEAD) or sentence.says(cues.SECOND_THOUGHTS) or sentence.says(REVERSED)
    there = sentence.says(THERE) and "PLACE" not in sentence.words and last.intent == Intent.COST
    if alone.best.intent == Intent.COST and (there or sentence.says(cues.ASKS_COST)):
        leans = led or sentence.says(THERE) or sentence.says(any_of(r"kostet das|that cost"))
        return leans and last.intent in (Intent.COST, Intent.LOG, Intent.TRIP)
    if last.intent == Intent.TRIP and "PLACE" not in sentence.words:
        use = read_trip_use(sentence.plain)
        if use and use.daily != Use() and not sentence.says(cues.HAPPENED):
            return "monat" not in sentence.plain
    lost = not alone.sure or alone.best.intent in _MEANINGLESS
    # "Would a text be cheaper?" asks for no advice on plans.
    lost = lost or (
        alone.best.intent in (Intent.ADVISE, Intent.BALANCE) and bool(sentence.usage.kind)
    )
    # "Nur ne Minute?" has nothing but a size.
    lost = lost or (
        sentence.is_measured
        and sentence.only_has(lexicon.FILLER - lexicon.PRICE)
        and len(sentence.words) <= 3
    )
    # "Suppose I make them MMS" and "and once I am in Albania?" are no whole questions.
    sizeless = not (sentence.is_measured or alone.best.days)
    supposes = (
        alone.best.intent == Intent.COST
        and sentence.says(cues.SUPPOSING)
        and "PLACE" not in sentence.words
    )
    moves = alone.best.intent == Intent.TRIP or alone.best.topic == Topic.ABROAD
    lost = lost or (sizeless and (supposes or (led and moves)))
    if lost and last.intent == Intent.COST and _only_has_new_value(sentence):
        return True
    if last.intent == Intent.LOG and _once_more(sentence, alone):
        return True
    if last.intent in (Intent.COST, Intent.TRIP) and alone.best.topic == Topic.ABROAD:
        # "Gilt das auch für Tschechien?" asks for the same price there.
        return "PLACE" in sentence.words and _may_carry_on(last, sentence, led=True)
    of_values = set(sentence.words) - set(sentence.scan.tokens)
    if not sentence.only_has(OF_FRAGMENTS | of_values):
        # What means nothing by itself may well carry on a question, where a guess changes nothing.
        if lost and _may_carry_on(last, sentence, led):
            return True
        plans = alone.best.intent == Intent.PLANNED and last.intent == Intent.FORECAST
        same_subject = plans or alone.best.intent == last.intent
        same_subject = same_subject and (alone.sure or not rules.is_change(alone.best))
        return led and same_subject and not sentence.says(cues.HAPPENED)
    if sentence.says(cues.HAPPENED) and not sentence.says(cues.UNREAL):
        again = last.intent == Intent.LOG and sentence.says(_THEM_AGAIN)
        return again or (led and last.intent in (Intent.LOG, *PAST))
    if last.intent in PAST and alone.best.intent == Intent.LOG and not sentence.is_measured:
        # "Just on calls"
        return True
    if alone.best.intent == Intent.TRIP and not alone.best.days and last.intent == Intent.COST:
        return led
    if alone.sure and alone.best.intent not in (last.intent, Intent.COST, *NO_REQUEST):
        return (
            led and len(sentence.words) <= 6 and not sentence.says(any_of(r"wieviele?|much|many"))
        )
    # "10 min Türkei" is a whole question, and "nach Spanien?" is not.
    whole = sentence.usage.kind and "PLACE" in sentence.words
    return led or (len(sentence.words) <= 4 and not whole)
