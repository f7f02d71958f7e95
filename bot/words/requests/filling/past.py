"""Fills the questions about the past: their period, and the kinds of use that they are about."""

from dataclasses import replace

from bot.words.adverts.brands import find_brand
from bot.words.intent import Intent
from bot.words.meaning import ANY_FOREIGN, Meaning, Period, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.messages.wording.quoting import quotes_of
from bot.words.own.coming import coming_span
from bot.words.values.periods import coming_day, day_until
from bot.words.values.spans import UNREAD_PART, span_in
from bot.words.values.text import any_of, fold, words
from engine.records import HOME, Kind
from engine.times import DAY, month_start

_MONTHS_BACK, _WEEK = 12, 7 * DAY
_ONE_ENTRY = any_of(r"anruf|gespräch|telefonat|call|text|(?:die|eine|the|that) sms|letzte|zuletzt")
_A_YEAR = any_of(r"20[0-3]\d")
_TO_A_LINE = any_of(r"aufs handy|festnetz|to mobiles?|landlines?")
# Only a landline's number tells its town.
_OF_A_TOWN = any_of(r"(?!deutsch|german)[a-z]+ (?:0\d+[ -])?(?:nummer|number|anschluss)")
_HARDLY = any_of(
    r"(?:kaum|nie|nicht|nichts|barely|hardly|never|didnt|havent) (?:\w+ )?"
    r"(?:telefoniert|gesurft|angerufen|call(?:ed)?|used?|text(?:ed)?)"
)
_ABROAD = any_of(
    r"(ins ausland|auslands ?(?:gespräch|anruf|telefonat|sms)\w*|"
    r"foreign (?:calls|numbers)|(?:call(?:s|ing|ed)?|r[iau]ng|phoned?|text(?:ed)?) abroad"
    r"|international|went (?:overseas|abroad))|im ausland|abroad|roaming"
)
_EVER = any_of(
    r"jemals|überhaupt schon|seit (?:ich|beginn|anfang an)|von anfang an|aller zeiten|ever"
    r"|(?:durch)?schnitt\w*|average|all[ -]time|lifetime"
    r"|since (?:i|the (?:start|beginning)|day 1)"
)
_SO_FAR = any_of(
    r"bisher\w*|bislang|bis (?:jetzt|heute|dato)|insgesamt|alles in allem|so far|to date"
    r"|(?:until|till|up to) now|altogether|overall|in (?:all|total)|grand total"
)
_OF_TOP_UPS = any_of(
    r"(?:wann|wie oft|wieviel|when|how (?:much|often|many times))"
    r"(?: (?!seit|since|von|of)[a-z]+){1,6}"
    r" (?:aufgeladen|eingezahlt|top(?:ped)? up)|^(?:[a-z]+ ){0,3}(?:aufladungen|top[ -]?ups)"
    r"|(?:was|wie ?viel|wie oft) hab\w* (?:ich|wir) (?:(?!ich|wir|ausgeg|verbrau)\S+ ){0,6}"
    r"(?:aufgeladen|eingezahlt)(?=\W*$)"
)
_TOPPED_UP = any_of(r"aufgeladen|aufladung(?:en)?|eingezahlt|topped up|top[ -]?ups")
_A_SUM = any_of(
    r"wie ?viel|wie hoch|wie oft|was hab\w*|summe|how (?:much|often)|what (?:have|did)|total"
)
_NOT_THE_SUM = any_of(
    r"muss|soll\w*|kann|darf|brauch\w*|seit|nach|davon|übrig|noch|jetzt|guthaben|wenn|kost\w+|mindest\w*"
    r"|\w*(?:ausgegeben|verbraucht)|need|should|must|can|since|after|left|now|balance|if|costs?"
    r"|minimum|spent|used|automat\w+|(?!20\d\d\b)\d+"
)
# Days that only the writer knows, and spans that are not read.
_UNKNOWN = any_of(rf"\w*geburtstag|hochzeit\w*|birthday|wedding|anniversary|{UNREAD_PART.pattern}")
_KINDS = {
    Kind.CALL: lexicon.CALL | lexicon.MINUTE | {"vertelefoniert"},
    Kind.SMS: lexicon.SMS,
    Kind.DATA: lexicon.DATA,
}
_WITHOUT = words("""
ohne außer ausgenommen abzüglich exklusive nicht kein keine without except excluding minus not no
ignoring apart
""")
_IN_A_LIST = lexicon.ARTICLES | lexicon.OWN | words("und oder and or für for on from counting")


def sum_of_top_ups(text: str, now: int) -> Meaning | None:
    """For a text that asks what has been topped up, in whichever order its words come."""
    said = fold(text)
    if not (_TOPPED_UP.search(said) and _A_SUM.search(said)) or _NOT_THE_SUM.search(said):
        return None
    return Meaning(Intent.HISTORY, Usage(Kind.TOPUP), period=span_in(_SO_FAR.sub(" ", said), now))


def _kinds(sentence: Sentence) -> tuple[list[Kind], list[Kind]]:
    """The kinds of use that a sentence names, and those that it rules out: "ohne SMS und Daten"."""
    named: list[Kind] = []
    ruled_out: list[Kind] = []
    goes_to = named
    for word in sentence.words:
        if kind := next((kind for kind, signs in _KINDS.items() if word in signs), None):
            goes_to += [] if kind in goes_to else [kind]
        elif word not in _IN_A_LIST:
            goes_to = ruled_out if word in _WITHOUT else named
    return named, ruled_out


def narrowing(sentence: Sentence) -> Usage:
    """What narrows a question about the past or an allowance: kind, number and countries."""
    usage = sentence.usage
    if usage.number and _A_YEAR.fullmatch(usage.number):
        usage = replace(usage, number=None)
    if not lexicon.ABOUT_USE.intersection(sentence.words) and not (usage.number or usage.kb):
        usage = replace(usage, kind=None)
    named, ruled_out = _kinds(sentence)
    if usage.kind in ruled_out and named:
        usage = replace(usage, kind=named[0])
    return Usage(usage.kind, usage.number, None, usage.to_country, usage.in_country)


def with_abroad(usage: Usage, sentence: Sentence) -> Usage:
    if not (found := _ABROAD.search(sentence.plain)):
        return usage
    if found[1]:
        return replace(usage, to_country=usage.to_country or ANY_FOREIGN)
    return replace(usage, in_country=usage.in_country or ANY_FOREIGN)


def _period(intent: Intent, sentence: Sentence) -> Period | None:
    if period := span_in(_SO_FAR.sub(" ", sentence.plain), sentence.now):
        return period
    if intent not in (Intent.USED, Intent.SPENDING) or sentence.says(_UNKNOWN):
        return None
    # Beside an allowance, "so far" means its running period.
    known = sentence.vocabulary
    is_counted = intent == Intent.USED and any(map(known.contents.get, known.held))
    # Whoever asks about one number means more than the running month.
    is_wide = sentence.usage.number or sentence.scan.amount or sentence.says(_EVER)
    if is_wide or (sentence.says(_SO_FAR) and not is_counted):
        return Period(month_start(sentence.now, -_MONTHS_BACK), month_start(sentence.now, 1))
    return None


def _summed_kinds(intent: Intent, sentence: Sentence) -> tuple[Kind, ...]:
    """The kinds of a sum that is over several, or over all but some."""
    named, ruled_out = _kinds(sentence)
    if intent not in (Intent.SPENDING, Intent.USED) or sentence.says(_HARDLY):
        return ()
    if ruled_out and not named and not sentence.says(cues.HAPPENED):
        return tuple(kind for kind in _KINDS if kind not in ruled_out)
    return tuple(named) if len(named) > 1 else ()


def _looks_ahead(sentence: Sentence, period: Period) -> bool:
    """Without a word of the past, "until 28 March" and "im Februar rufe ich an" are the nearer."""
    plain, now = sentence.plain, sentence.now
    ahead = day_until(plain, now) or (sentence.says(cues.DOING) and coming_day(plain, now))
    is_past = cues.PAST.search(plain.removeprefix("was "))
    return bool(ahead and now < ahead < now + abs(now - period.end)) and not is_past


def fill_past(intent: Intent, sentence: Sentence) -> Meaning | None:
    if intent == Intent.PAST_COST and sentence.usage.seconds and "anruf" in sentence.words[:4]:
        return sentence.priced
    is_dated_top_up = intent == Intent.HISTORY and sentence.says(_TOPPED_UP)
    if is_dated_top_up or (intent != Intent.WHY_DEBITED and sentence.says(_OF_TOP_UPS)):
        period = span_in(_SO_FAR.sub(" ", sentence.plain), sentence.now)
        return Meaning(Intent.HISTORY, Usage(Kind.TOPUP), period=period)
    amount = sentence.amount if intent == Intent.WHY_DEBITED else None
    usage, said, period = narrowing(sentence), sentence.usage, _period(intent, sentence)
    coming = coming_span(sentence.plain, sentence.now)
    if coming and intent == Intent.SPENDING and usage == Usage():
        return Meaning(intent, period=coming, looks_ahead=True)
    if coming and coming.start > sentence.now:
        return replace(sentence.priced, doubts=()) if said.kind else None
    if period and _looks_ahead(sentence, period):
        return None
    is_long = period.end - period.start > _WEEK if period else usage.in_country and not usage.kind
    if intent == Intent.PAST_COST and is_long and not sentence.says(_ONE_ENTRY):
        intent = Intent.SPENDING
    if intent in (Intent.SPENDING, Intent.WHY_DEBITED):
        # A number alone does not mean calls only, and "kaum telefoniert" asks about all the rest.
        unnamed = usage.number and lexicon.ABOUT_USE.isdisjoint(sentence.words)
        usage = replace(usage, kind=None) if unnamed or sentence.says(_HARDLY) else usage
    if kinds := _summed_kinds(intent, sentence):
        usage = replace(usage, kind=kinds[0] if len(kinds) == 1 else None)
    if usage.to_country == HOME and said.line != "mobile" and sentence.says(_OF_A_TOWN):
        said = replace(said, line="landline")
        usage = replace(usage, kind=usage.kind or Kind.CALL)
    held = sentence.vocabulary.held.intersection(sentence.items)
    brand = sentence.brand or find_brand(sentence.text) if intent == Intent.SPENDING else None
    if brand:
        # What a provider has cost is more than the fees of the plan that bears its name.
        held -= sentence.vocabulary.plans
    usage = replace(
        usage,
        # "Fürs Handy ausgegeben" is about one's own.
        line=said.line if usage.kind or sentence.says(_TO_A_LINE) else None,
        item=next(iter(held)) if len(held) == 1 else None,
        seconds=said.seconds if intent == Intent.PAST_COST else None,
    )
    return Meaning(
        intent,
        with_abroad(usage, sentence),
        amount,
        doubts=quotes_of([] if period else _UNKNOWN.findall(sentence.plain), sentence.text),
        name=brand,
        period=period,
        kinds=kinds if len(kinds) > 1 else (),
    )
