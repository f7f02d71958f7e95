"""What is certain without the classifier."""

import re
from collections.abc import Callable

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.products import row_of
from bot.words.messages.readings import read_reading
from bot.words.messages.sentence import Sentence
from bot.words.messages.usage import LINE_MAX
from bot.words.notices import read_notice
from bot.words.requests.redirects import OF_PRICES, with_whom
from bot.words.requests.redirects import instead_of as instead_of
from bot.words.requests.slots import fill
from bot.words.requests.vouching import is_change as is_change
from bot.words.requests.vouching import vouches_for as vouches_for
from bot.words.values import quantities
from bot.words.values.text import any_of, fold, pattern, words

_WISHES_LANGUAGE = pattern(
    r"(?:(?:bitte|please|auf|in|speak|talk|write|reply|answer|sprich|sprichst|schreib|antworte"
    r"|can|do|you|du|lieber) )*(?:englisch|english|deutsch|german)(?:,? (?:bitte|please))?"
)
_OF_EMPTINESS = (lexicon.DATA | lexicon.OWN | lexicon.ARTICLES) | words("""
ich hab habe ist is sind schon wieder jetzt nun leider komplett ganz leer alle aufgebraucht
ausgeschöpft weg verbraucht kein keine mehr noch übrig i im ive am have has are already again now
all used up gone empty finished ran run out of no more left
""")
_PUT_ON = pattern(r"drauf ?ge|^plus\b|^\d+ ?(?:€|euro) drauf$")
_TO_A_SIZE = pattern(
    r"^(?:(?:bitte|please|pls) )?(?:statt der \d+er|von (?:der )?(?:[a-z]+ ){0,2}\d+(?:er)?|swap"
    r"|tausche?|(?:up|down)grade)\b[a-z ]*?"
    r" (?:die|auf|gegen|to|for)(?: [a-z]+){0,3} (\d{3,4}|x?[sml])(?:er)?(?: wechseln| bitte"
    r"| please)?[ .!]*$"
)
_TOO_MUCH = pattern(r"\b(?:zu ?viel|too much)\b")
_NO_DATA_LEFT = pattern(
    r"\b(?:daten|data|internet|\w*volumen|highspeed|gb|gigs)\b(?: [a-z]+){0,4} "
    r"(?:leer|alle|aufgebraucht|ausgeschöpft|used up|gone|empty|finished|r[au]n out)\W*$"
    r"|volumen(?: [a-z]+){0,3} (?:weg|verbraucht)\W*$|^(?:noch )?0 ?[gm]b(?: übrig| left)?\W*$"
    r"|\bkeine? (?:daten ?)?(?:volumen|daten) mehr\b|\bno (?:more data|data left)|\bout of data\b"
)
_FORMAL = any_of(
    r"ihre?[mn]?|sie|deine?|du hast|your|you have|beträgt|guthaben(?=:)|^"
    r"(?:aktuelles )?\w*guthaben \d[\d,.]* eur"
)
_ERROR = any_of(
    r"nicht (?:verfügbar|möglich|erreichbar|ausgeführt|abgefragt|abrufbar)|fehler\w*|error|störung"
    r"|unavailable|not available|try again|versuchen? (?:sie )?es|wartung\w*"
    r"|wieder (?:möglich|erreichbar|verfügbar)|wenden sie sich"
)
_PROVIDER_SAYS = pattern(
    r"^(?=.*\d)(?:\w+ ){0,3}(?:ihre?|deine?|your|(?<!en )sie|you have|du hast)\b"
)
_BALANCE_CODE = re.compile(r"\*10[016]#")  # what one dials to see the balance
_VALUES = frozenset({"DUR", "VOL", "NUM", "PLACE", "N", "NET"})


def pasted(text: str) -> Meaning | None:
    """What a provider wrote: a notice, a balance reply, or an error that means nothing."""
    if _BALANCE_CODE.fullmatch(text.strip()):
        return Meaning(Intent.BALANCE)
    if read_notice(text):
        return Meaning(Intent.NOTICE, text=text)
    folded = fold(text)
    formal = _FORMAL.search(folded) and not cues.QUESTION.match(folded)
    own_words = re.search(
        r"\b(?:ich|mich|mir|mein\w*|hab|hat sie|sie hat|buch|egal|doppelt|i|me|my)\b", folded
    )
    if (formal or len(text) > LINE_MAX) and (reading := read_reading(folded)):
        return reading
    question = cues.QUESTION.search(folded)
    unread = (formal and _PROVIDER_SAYS.search(folded)) or _ERROR.search(folded)
    if unread and not (question or own_words or quantities.VOLUME.search(folded)):
        return Meaning(Intent.UNKNOWN)
    return None


def _reading(sentence: Sentence) -> Meaning | None:
    other = (cues.QUESTION, cues.ASKS_COST, cues.DENIED, cues.UNREAL, cues.SECOND_THOUGHTS)
    adds = sentence.says(cues.TOPPED_UP) and sentence.words.count("EUR") < 2
    adds = adds or sentence.says(_PUT_ON) or not lexicon.PEOPLE.isdisjoint(sentence.words)
    if adds or any(map(sentence.says, other)) or not sentence.only_has(lexicon.STATING):
        return None
    return read_reading(sentence.plain)


def _nothing_left(sentence: Sentence) -> Meaning | None:
    """ "Datenvolumen leer" and "0 GB" are readings."""
    hedged = sentence.says(cues.QUESTION) or sentence.says(cues.UNREAL) or sentence.usage.kb
    if hedged or not sentence.says(_NO_DATA_LEFT) or not sentence.only_has(_OF_EMPTINESS):
        return None
    return Meaning(Intent.READING, kb_left=0)


def _language(sentence: Sentence) -> Meaning | None:
    """ "Auf Englisch bitte" names a language, and not a country."""
    is_wish = _WISHES_LANGUAGE.fullmatch(fold(sentence.text).strip(" .!?"))
    return Meaning(Intent.SETTINGS) if is_wish else None


def _other_size(sentence: Sentence) -> Meaning | None:
    """ "Statt der 500er die 1000er" and "downgrade to S" move within the row of what is held."""
    known, found = sentence.vocabulary, _TO_A_SIZE.search(fold(sentence.text))
    hedged = sentence.says(cues.PRICE) or instead_of(Intent.BOOK, sentence)
    if not found or hedged or sentence.says(cues.CANCEL) or sentence.says(cues.CALLS_IT_OFF):
        return None
    rows = (row_of(held.rpartition("-")[0], known) for held in known.held)
    meant = [key for row in rows for key in row if key.endswith(f"-{found[1]}")]
    if len(meant) != 1 or meant[0] in known.held:
        return None
    intent = Intent.SWITCH_PLAN if meant[0] in known.plans else Intent.BOOK
    return Meaning(intent, Usage(item=meant[0]))


def _bare_name(sentence: Sentence) -> Meaning | None:
    if not sentence.only_has(lexicon.ARTICLES) or sentence.says(cues.BOOK):
        return None
    marks = [word for word in sentence.words if not word.islower()]
    if marks == ["PLACE"] and (country := sentence.usage.in_country or sentence.usage.to_country):
        return Meaning(Intent.COST, Usage(to_country=country))
    labels = {"OPTION": Intent.OPTIONS, "PLAN": Intent.PLAN, "BRAND": Intent.MY_PROVIDER}
    return fill(labels[marks[0]], sentence) if len(marks) == 1 and marks[0] in labels else None


def _price_question(sentence: Sentence) -> Meaning | None:
    """Nothing but a use, with a word for its price or in telegram style: "10 min Türkei"."""
    usage, scan, said = sentence.usage, sentence.scan, set(sentence.words)
    other = (cues.HAPPENED, cues.BOOK, cues.SECOND_THOUGHTS, cues.HABIT, _TOO_MUCH)
    if said & {"EUR", "MONTH", "OPTION", "PLAN", "SIM"} or any(map(sentence.says, other)):
        return None
    sizes = sum(bool(value) for value in (scan.seconds, scan.kb, scan.count))
    if not (usage.kind or usage.to_country) or sizes > 1 or sentence.service:
        return None
    # One unknown word may be a place, which the answer asks about.
    strange = {fold(doubt) for doubt in sentence.priced.doubts[:1]} - lexicon.KNOWN
    if not sentence.only_has(OF_PRICES | (strange if len(said) <= 4 else set())):
        return None
    concrete = bool(_VALUES & said)
    if sentence.says(cues.PRICE):
        is_one = concrete or sentence.says(cues.ASKS_COST)
    elif (sentence.says(cues.QUESTION) and len(said) > 3) or sentence.says(cues.PAST):
        is_one = False
    else:
        directed = said & (lexicon.CALL | lexicon.SMS) and said & {"nach", "to", "zu", "an"}
        is_one = bool(concrete or directed or said in ({"sms"}, {"mms"})) and not with_whom(
            sentence
        )
    return fill(Intent.COST, sentence) if is_one else None


def _service(sentence: Sentence) -> Meaning | None:
    """A service's name with a word for its price, or on its own."""
    short = len(sentence.words) <= 3 and not lexicon.KNOWN.issuperset(sentence.words)
    asks = sentence.says(cues.ASKS_COST) and not sentence.says(cues.PAST_PRICE)
    if sentence.items or not (asks or short) or not sentence.service:
        return None
    return sentence.service if sentence.service.usage.item else None


def _plain_entry(sentence: Sentence) -> Meaning | None:
    """A call or a top-up, told in nothing but the usual words."""
    if not sentence.only_has(lexicon.STATING) or sentence.says(cues.PRICE):
        return None
    if sentence.says(cues.SECOND_THOUGHTS) or "von" in sentence.words[1:3]:
        return None
    for intent, cue in ((Intent.TOPUP, cues.TOPPED_UP), (Intent.LOG, cues.HAPPENED)):
        meaning = fill(intent, sentence) if sentence.says(cue) else None
        sized = meaning and (
            meaning.amount or sentence.is_measured or sentence.says(cues.BARE_TOPUP)
        )
        if meaning and sized and vouches_for(meaning, sentence):
            return meaning
    return None


_WHOLE: tuple[Callable[[Sentence], Meaning | None], ...] = (
    _reading,
    _language,
    _nothing_left,
    _other_size,
    _bare_name,
    _plain_entry,
    _price_question,
    _service,
)


def take_whole(sentence: Sentence) -> Meaning | None:
    """The meaning of a sentence of which a rule accounts for every word."""
    return next(filter(None, (rule(sentence) for rule in _WHOLE)), None)
