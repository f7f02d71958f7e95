"""When a change may be made without a tap."""

import re

from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.messages import cues, lexicon
from bot.words.messages.readings import read_reading
from bot.words.messages.sentence import Sentence
from bot.words.requests.redirects import ORDERS, instead_of
from bot.words.values.dates import WEEKDAYS
from bot.words.values.text import any_of, pattern
from engine.money import EURO

# At this probability the classifier stands in for a known verb. Minutes are also spent on walks.
_EVIDENT, _EVIDENT_WITHOUT_PHONE = 0.8, 0.95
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
    Intent.USUAL_USAGE: any_of(
        r"monat\w*|month\w*|woche|week\w*|tag|täglich|day|daily|\w+weise|(?:brauche?|need)(?= \d)"
    ),
    Intent.REMIND: pattern(r"erinner|remind"),
    Intent.REMOVE_REMINDER: pattern(r"erinner|remind"),
    Intent.ADD_SIM: pattern(r"hinzu|anleg|\badd\b|create|erstell"),
    Intent.SWITCH_SIM: pattern(r"SIM|wechs|switch"),
}
_INQUIRES = pattern(
    r"\b(?:gist|infos?|informationen|details|eckdaten|overview|rundown|lowdown|erklär\w*|explain)\b"
    r"|\b(?:sagt|(?<!ich )meinte?|rät"
    r"|says?|said|angst|afraid|worried|fürchte|werbung)\b|ersparnis|(?:OPTION|PLAN) +(?:oder"
    r"|or)\b|\b(?:oder|or) +(?:OPTION|PLAN)"
)
# With these beside it, an order may mean its opposite, or be none.
_CONTRADICTIONS = {
    # To ask whether someone warns is to set no level.
    Intent.WARNING_LEVEL: (pattern(r"^(?:do they|does|will they|warnt|warnen die|werde? ich)\b"),),
    Intent.BOOK: (cues.CANCEL, cues.KEEP, cues.WAVERS, _INQUIRES),
    Intent.CANCEL: (
        cues.KEEP,
        cues.WAVERS,
        _INQUIRES,
        pattern(r"probier|damit ich .*OPTION|day to \w+ the"),
    ),
    Intent.SWITCH_PLAN: (_INQUIRES, pattern(r"(?:aus|von|out of|from|leave) +PLAN(?!.*PLAN)")),
    Intent.KEEP: (
        pattern(r"(?:nicht|not|dont)(?: \w+){0,2} (?:behalten|bleiben|keep|stay)"),
        pattern(r"vergessen|forget"),
    ),
    Intent.UNDO: (pattern(r"kündig|cancel+(?:ation|ed|ing)|kindly revert"),),
}
# An opinion resembles an order when it names an option.
_OPINION = any_of(
    r"klingt|scheint|finde?|gefällt|interess\w*|sounds?|seems?|looks?|love|hate|tempt\w*|nice|good"
    r"|gut|cool|teuer|expensive|pricey|sagt|meint|says|reckons|eyeing|liebäugel\w*|idee|idea"
)
# The writer speaks of themselves, asks kindly, or begins with a verb and its object.
_WANTS = pattern(
    r"\b(?:bitte|please|pls|kindly|ich|mir|mich|mein\w*|i|ill|ive|me|my|lets|soll|kann|muss)\b"
    r"|(?:^|, )(?!(?:on|in|at|with|for|about|mit|bei|zu|für|was|is)\b)[a-z]+ (?:schon |mal |noch )*"
    r"(?:die|das|den|der|the|that|it|OPTION)\b|\b(?:eintrag|entry|letzte\w*|last)\b"
)
_ON_THE_PHONE = pattern(
    r"telefon|phone|leitung|strippe|hörer|warteschleife|on hold|aufgelegt|hung"
    r"|klingel|bimmel|tinkle|a buzz|quassel|plauder|rückruf|gerufen|a bell|yapp|on the (?:line"
    r"|horn)"
)
_WITH_SOMEONE = any_of(r"mit|beim?|with|to|an")
_OTHER_CARD = pattern(
    r"\b(?:aufs|auf (?:die|das|meine?)) (?!sim|handy|prepaid|guthaben|telefon|kunden)"
    r"[a-z]{3,}(?:karte|konto)\b|\b(?:on|onto|to) (?:the|my) "
    r"(?!sim|phone|prepaid|mobile|telephone|credit)[a-z]+ (?:card|meter)\b"
)
_AROUND_A_CALL = any_of(
    r"(?:gewartet|waited)(?!.*(?:schleife|hold|leitung|hotline))(?<!schleife gewartet)"
    r"|(?:kann|können|soll\w*|darf|dürfen) (?:weg|raus)|booked|scheduled|arranged|vereinbart"
    r"|geplant|ausgemacht"
)
_SPENDS = any_of(
    r"gekauft|bezahlt|gezahlt|ausgegeben|zurückgelegt|gespart|bought|paid|spent|saved|lent"
    r"|geschenkt|geliehen|gave"
)
_CREDIT = pattern(
    r"auflad|ladeb|guthaben|gutschein|code|prepaid|credit|balance|voucher|airtime|top[ -]?up|\bsim"
)
# The figure in "frisch aufgeladen, und schon fehlen 7 Euro" is no top-up.
_IS_MISSING = pattern(
    r"\bfehl(?:t|en) (?:\w+ )?\d|\d ?(?:€|euros?) (?:weg|runter|fehlen|weniger|gone|missing)\b"
)
_OF_SOMETHING_ELSE = pattern(r"\ba \d+ (?:minute|hour) [a-z]+ with")  # "a 25 minute walk with"
_INCLUDED = pattern(r"unlimited|unbegrenzt|flat|\bfree|included|inklusive|kostenlos|gratis")
# A figure after a verb in the present is not told, whatever else looks like the past.
_STATES_A_SIZE = pattern(r"\b(?:is|are|ist|sind) (?:an? |eine? )?\d")
_SAYS_STATE = pattern(r"\b(?:sind|ist|stehen|steht|bleiben)(?: noch| jetzt)? (?:drauf|da|übrig)\b")
_NO_VERB = any_of("|".join(sorted(lexicon.EARLIER)))
_NAMELY = any_of(r"und zwar (?:die|das|den)|namely")
_HAVE = any_of(r"habe?")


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


def _is_told(sentence: Sentence) -> bool:
    """Whether it is in the past, or orders an entry. "Hab" alone may be the present."""
    past = cues.PAST.search(_HAVE.sub("", sentence.plain)) and not sentence.says(cues.DOING)
    return bool(past) or sentence.says(cues.NOTE_IT)


def _vouches_for_use(sentence: Sentence, share: float) -> bool:
    if sentence.says(cues.DENIED) or sentence.items:
        return False
    usage = sentence.usage
    has_verb = sentence.says(cues.HAPPENED) or cues.PAST.search(_NO_VERB.sub("", sentence.plain))
    if not sentence.is_measured and (sentence.says(_INCLUDED) or not has_verb):
        return False
    about_phone = lexicon.ABOUT_USE.intersection(sentence.words) or usage.number or usage.kb
    about_phone = about_phone or sentence.says(_ON_THE_PHONE) or usage.line
    evident = share >= _EVIDENT_WITHOUT_PHONE and usage.seconds and sentence.says(_WITH_SOMEONE)
    evident = evident and not sentence.says(_OF_SOMETHING_ELSE)
    # A weekday alone may be the next one.
    is_dated = sentence.scan.time is not None and set(WEEKDAYS).isdisjoint(sentence.words)
    told = _is_told(sentence) or (is_dated and not sentence.says(cues.DOING))
    told = told and not (sentence.says(_AROUND_A_CALL) or sentence.says(_STATES_A_SIZE))
    return sentence.says(cues.HAPPENED) or bool(told and (about_phone or evident))


def _vouches_for_top_up(amount: int | None, sentence: Sentence, evident: bool) -> bool:
    if sentence.says(_OTHER_CARD) or sentence.says(_IS_MISSING):
        return False
    # Money is also spent on phones, and put aside for them.
    about_credit = evident and amount is not None and not sentence.says(_SPENDS)
    about_credit = about_credit or sentence.says(_CREDIT)
    about_credit = about_credit or (sentence.says(cues.ABOUT_CREDIT) and not sentence.says(_SPENDS))
    # Credit is sold in round sums, so 7.25 is rather what is left.
    is_state = sentence.says(_SAYS_STATE) or bool(amount and amount % EURO)
    plain = _is_told(sentence) and about_credit and not (is_state or sentence.items)
    return plain or sentence.says(cues.TOPPED_UP)


def _names_another(sentence: Sentence) -> bool:
    """Whether a second option stands in it, by its name or its size, which the order leaves out."""
    sizes = set(re.findall(r"\b\d{3,4}(?=er\b|\b(?! ?[mg]b))", sentence.plain))
    sizes -= {item.rpartition("-")[2] for item in sentence.items}
    ends = {item.rpartition("-")[2] for item in sentence.vocabulary.offered}
    return sentence.words.count("OPTION") > 1 or (len(sentence.items) == 1 and bool(sizes & ends))


def vouches_for(meaning: Meaning, sentence: Sentence, share: float = 0) -> bool:
    """Whether the sentence says that this change has happened or is wanted.

    It must not ask, deny, plan or suppose. Then it takes a known word for the change, or else the
    form of a report or an order, and a classifier whose probability `share` leaves no doubt.
    """
    intent, evident = meaning.intent, share >= _EVIDENT
    if instead_of(intent, sentence) or any(map(sentence.says, _CONTRADICTIONS.get(intent, ()))):
        return False
    if intent in (Intent.LOG, Intent.TOPUP, Intent.BOOK) and sentence.says(cues.CALLS_IT_OFF):
        return False
    if intent == Intent.LOG:
        return _vouches_for_use(sentence, share)
    if intent == Intent.TOPUP:
        return _vouches_for_top_up(meaning.amount, sentence, evident)
    if intent == Intent.CORRECT:
        return sentence.says(cues.SECOND_THOUGHTS) and not sentence.says(cues.QUESTION)
    if intent == Intent.READING:
        return read_reading(sentence.plain) is not None
    qualified = sentence.says(_NAMELY) and intent == Intent.BOOK
    if intent in ORDERS and sentence.items and (qualified or _names_another(sentence)):
        return False
    plain = intent in ORDERS and sentence.says(_WANTS) and not sentence.says(_OPINION)
    plain = plain and (intent == Intent.KEEP or not sentence.says(cues.DENIED))
    if intent in (Intent.BOOK, Intent.CANCEL):
        # An unknown verb is easily taken for its opposite, so it must suit what is held.
        plain = plain and (meaning.usage.item in sentence.vocabulary.held) == (
            intent == Intent.CANCEL
        )
    return (evident and plain) or sentence.says((ORDERS | _SETTINGS)[intent])
