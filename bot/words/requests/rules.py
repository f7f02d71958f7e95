"""What is certain without the classifier, and when a change may be made without a tap."""

import re
from collections.abc import Callable

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.readings import read_reading
from bot.words.messages.sentence import Sentence
from bot.words.messages.usage import LINE_MAX
from bot.words.notices import read_notice
from bot.words.requests.redirects import OF_PRICES, ORDERS, with_whom
from bot.words.requests.redirects import instead_of as instead_of
from bot.words.requests.slots import fill
from bot.words.values import quantities
from bot.words.values.text import any_of, fold, pattern, words
from engine.money import EURO

# The words that order a change to a setting. A condition or a future is part of these.
_SETTINGS: dict[Intent, re.Pattern[str]] = {
    Intent.CONTRACT_START: pattern(r"seit|since|beg[aiu]n|start|abgeschlossen|unterschr|signed"),
    Intent.CONTRACT_CANCELLED: pattern(
        r"gekündigt|bestätig|kündigung .*(?:raus|geschickt|durch|erledigt|eingereicht|gemacht)"
        r"|cancell?ed|terminated|confirm|(?:gave|given|sent|handed) .*(?:notice|cancellation)"
    ),
    Intent.WARNING_LEVEL: pattern(
        r"warn(?!s\b)|bescheid|meld|alarm|alert|notif|know|tell|erinner|remind"
    ),
    Intent.SIM_EXPIRY: pattern(r"verfäll|gültig|gilt|läuft|expir|valid"),
    Intent.USUAL_USAGE: any_of(r"monat\w*|month\w*|woche|week\w*|tag|täglich|day|daily|\w+weise"),
    Intent.REMIND: pattern(r"erinner|remind"),
    Intent.REMOVE_REMINDER: pattern(r"erinner|remind"),
    Intent.ADD_SIM: pattern(r"hinzu|anleg|\badd\b|create|erstell"),
    Intent.SWITCH_SIM: pattern(r"SIM|wechs|switch"),
}
_OF_EMPTINESS = (lexicon.DATA | lexicon.OWN | lexicon.ARTICLES) | words("""
ich hab habe ist is sind schon wieder jetzt nun leider komplett ganz leer alle aufgebraucht
ausgeschöpft weg verbraucht kein keine mehr noch übrig i im ive am have has are already again now
all used up gone empty finished ran run out of no more left
""")
_OF_BATTERY = lexicon.OWN | words("ich hab habe ist das handy akku voll gerade aufgeladen geladen")
# With these beside it, an order may mean its opposite.
_CONTRADICTIONS = {
    Intent.BOOK: (cues.CANCEL, cues.KEEP, cues.WAVERS),
    Intent.CANCEL: (cues.KEEP, cues.WAVERS),
    Intent.KEEP: (
        pattern(r"(?:nicht|not|dont)(?: \w+){0,2} (?:behalten|bleiben|keep|stay)"),
        pattern(r"vergessen|forget"),
    ),
    Intent.UNDO: (pattern(r"kündig|cancel+(?:ation|ed|ing)"),),
}
# An opinion, or what someone else has, resembles an order when it names an option.
_NO_ORDER = any_of(
    r"klingt|scheint|finde?|gefällt|interess\w*|sounds?|seems?|looks?|love|hate|tempt\w*|nice|good"
    r"|gut|cool|teuer|expensive|pricey|sagt|meint|says|reckons"
)
# The writer speaks of themselves, asks kindly, or begins with a verb.
_WANTS = pattern(
    r"\b(?:bitte|please|pls|kindly|ich|mir|mich|mein\w*|i|ill|ive|me|my|lets)\b"
    r"|^(?!(?:die|der|das|the|eine?|an?|that|this|OPTION|PLAN)\b)|\b(?:soll|kann|muss) "
)
_ON_THE_PHONE = pattern(
    r"telefon|phone|leitung|strippe|hörer|warteschleife|on hold|aufgelegt|hung"
    r"|klingel|bimmel|quassel|plauder|rückruf|gerufen|a bell|yapp|on the (?:line|horn)"
)
_PUT_ON = pattern(r"drauf ?ge|^plus\b")
_EVIDENT = 0.8
# Minutes are also spent on walks.
_EVIDENT_WITHOUT_PHONE = 0.93
_BALANCE_CODE = re.compile(r"\*10[016]#")  # what one dials to see the balance
_VALUES = frozenset({"DUR", "VOL", "NUM", "PLACE", "N", "NET"})


def is_change(meaning: Meaning) -> bool:
    """Whether acting on it stores something at once."""
    intent = meaning.intent
    if intent in (Intent.BOOK, Intent.CANCEL, Intent.SWITCH_PLAN):
        return meaning.usage.item is not None
    if intent in (Intent.WARNING_LEVEL, Intent.SIM_EXPIRY):
        return (meaning.amount, meaning.until) != (None, None)
    if intent == Intent.READING:
        # A balance is shown beside the ledger's first, unless the user says to take it.
        return meaning.amount is None or meaning.ordered
    return intent in (Intent.LOG, Intent.TOPUP, Intent.CORRECT, *ORDERS, *_SETTINGS)


def _vouches_for_use(sentence: Sentence, share: float) -> bool:
    if sentence.says(cues.DENIED) or sentence.items:
        return False
    told = sentence.scan.time is not None or sentence.says(cues.PAST)
    spoken = lexicon.ABOUT_USE.intersection(sentence.words) or sentence.usage.number
    about_phone = spoken or sentence.usage.kb or sentence.says(_ON_THE_PHONE)
    evident = share >= (_EVIDENT if about_phone else _EVIDENT_WITHOUT_PHONE)
    plain = told and (about_phone or (evident and sentence.is_measured))
    plain = plain and not sentence.says(cues.DOING)
    return bool(plain or sentence.says(cues.HAPPENED))


def _vouches_for_top_up(amount: int | None, sentence: Sentence, evident: bool) -> bool:
    told = sentence.says(cues.PAST) or sentence.says(cues.NOTE_IT)
    told = told and not any(map(sentence.says, (cues.DOING, cues.SAYS_STATE)))
    # Credit is sold in round sums, so 7.25 is rather what is left.
    is_round = amount is None or amount % EURO == 0
    about_credit = sentence.says(cues.ABOUT_CREDIT) or (evident and amount is not None)
    plain = told and about_credit and is_round and not sentence.items
    return plain or sentence.says(cues.TOPPED_UP)


def vouches_for(meaning: Meaning, sentence: Sentence, share: float = 0) -> bool:
    """Whether the sentence says that this change has happened or is wanted.

    It must not ask, deny, plan or suppose. Then it takes a known word for the change, or else a
    classifier whose probability `share` leaves no doubt.
    """
    intent, evident = meaning.intent, share >= _EVIDENT
    if instead_of(intent, sentence):
        return False
    if intent == Intent.LOG:
        return _vouches_for_use(sentence, share)
    if intent == Intent.TOPUP:
        return _vouches_for_top_up(meaning.amount, sentence, evident)
    if intent == Intent.CORRECT:
        return sentence.says(cues.SECOND_THOUGHTS) and not sentence.says(cues.QUESTION)
    if intent == Intent.READING:
        return read_reading(sentence.plain) is not None
    if any(map(sentence.says, _CONTRADICTIONS.get(intent, ()))):
        return False
    if intent in ORDERS and evident and sentence.says(_WANTS) and not sentence.says(_NO_ORDER):
        return (
            intent == Intent.KEEP or not sentence.says(cues.DENIED) or sentence.says(ORDERS[intent])
        )
    return sentence.says((ORDERS | _SETTINGS)[intent])


def pasted(text: str) -> Meaning | None:
    """What a provider wrote: a notice, a balance reply, or an error that means nothing."""
    if _BALANCE_CODE.fullmatch(text.strip()):
        return Meaning(Intent.BALANCE)
    if read_notice(text):
        return Meaning(Intent.NOTICE, text=text)
    folded = fold(text)
    formal = cues.FORMAL.search(folded) and not cues.QUESTION.match(folded)
    own_words = re.search(r"\b(?:ich|mich|mir|mein\w*|i|my)\b", folded)
    if (formal or len(text) > LINE_MAX) and (reading := read_reading(folded)):
        return reading
    question = cues.QUESTION.search(folded)
    unread = (formal and cues.PROVIDER_SAYS.search(folded)) or cues.ERROR.search(folded)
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
    if hedged or not sentence.says(cues.NO_DATA_LEFT) or not sentence.only_has(_OF_EMPTINESS):
        return None
    return Meaning(Intent.READING, kb_left=0)


def _battery(sentence: Sentence) -> Meaning | None:
    """ "Handy aufgeladen" names no money, so it is about the battery."""
    about_it = sentence.only_has(_OF_BATTERY) and all(map(str.islower, sentence.words))
    told = sentence.says(cues.TOPPED_UP) and not sentence.says(cues.QUESTION)
    return Meaning(Intent.OFF_TOPIC) if about_it and told and not fill("topup", sentence) else None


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
    other = (cues.HAPPENED, cues.BOOK, cues.SECOND_THOUGHTS, cues.HABIT)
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
    _nothing_left,
    _battery,
    _bare_name,
    _plain_entry,
    _price_question,
    _service,
)


def take_whole(sentence: Sentence) -> Meaning | None:
    """The meaning of a sentence of which a rule accounts for every word."""
    return next(filter(None, (rule(sentence) for rule in _WHOLE)), None)
