"""Second pass: what kind of use the words and quantities describe, and what stays unclear."""

import re
from typing import Literal

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage, Vocabulary
from bot.words.messages import cues, lexicon, roles, routes
from bot.words.messages.scan import Scan, scan_text
from bot.words.messages.strange import MARKS, TERSE_TOKENS, strange_words
from bot.words.messages.wording.quoting import prepared, quotes_of
from bot.words.values import quantities
from bot.words.values.names import named_in, named_in_full, take_networks
from bot.words.values.numerals import value_of
from bot.words.values.phones import country_of_prefix
from bot.words.values.text import any_of, split, words
from engine.rating.numbers import classify
from engine.records import HOME, INCOMING_KINDS, TIMED_KINDS, Kind

LINE_MAX = 600

_PERSON = "|".join(sorted(lexicon.PEOPLE))
_NAME = "|".join(sorted(lexicon.FIRST_NAMES))
_IS_CALLED = any_of(
    r"angerufen (?:zu )?(?:werden?|werd|wird|wurde|worden)|(?:werde?|wurde|wird) .*angerufen"
    r"|mich .*(?:anruft|anrufen|angerufen)|(?:ruft|rief|rufen) mich|mir .*(?:schickt|schreibt)"
    r"|(?:hat|haben) mir .*(?:geschickt|geschrieben)|(?:schickt|schreibt) mir"
    r"|(?:calls?|called|calling|rings?|rang|phones|phoned|texts|texted|sends|sent) me"
    r"|(?:be|being|been|get|gets|getting|got|was|am|im) (?:called|phoned|rung|texted)"
    r"|(?:get|getting|got|take|taking|took) (?:a |an |CNT +|DUR +)*(?:calls?|texts?|sms|mms)"
    rf"|(?:(?:^|, )(?:(?:\w+ )?(?:{_PERSON})|{_NAME}|[a-z]+(?= hat )"
    r"|(?!earlier)[a-z]{4,}(?:er|or|ist|ian)"
    r"|(?:the|my|our|an?|der|die|das|eine?|mein\w*|unser\w*) \w+)|er|sie|he|she|they)"
    rf" (?:(?:hat|haben) (?!(?:{_PERSON}|{_NAME}) )(?:\w+ )?"
    r"(?:an|zurück|durch)ge(?:rufen|klingelt|bimmelt)|rief (?:an|zurück)"
    r"|(?:just )?(?:called|rang|phoned)(?: back)?(?= (?:for|DUR|TIME|and|,)|$))"
    r"|(?:hat|haben) (?:\w+ )?(?:mich|bei mir) .*(?:klingelt|bimmelt|gerufen)"
    r"|^(?:\w+ )?(?:sie|er) mich|hat (?:sie|er) zurückgerufen"
    r"|(?:anruf|call) (?:\w+ ){0,3}(?:kam rein|came in)"
    r"|(?:ruft|rief|rufen|riefen) (?:\w+ ){1,3}(?:mich|bei mir)|(?:anruf|gespräch) (?:\w+ )?reinkam"
    rf"|(?<!ich )(?:{_PERSON}) (?:ruft|rief|rufen) (?!ich)(?:\w+ ){{0,4}}an\b"
    r"|bei mir (?:\w*klingel[nt]|anruft|anrufen)|(?:meldet|melden) sich bei mir"
    r"|pick(?:ing|ed)? up|(?:anruf|call|sms|mms|text) +(?:DUR +)?(?:von|from) +(?:der )? *NUM"
    r"|nehme .*(?:anruf|gespräch).* an|(?:anruf|call|sms) +(?:von|from) (?:mein\w+|my) "
    rf"(?:{_PERSON})"
)
_CALLED_BACK = any_of(
    r"(?<!nicht )ich (?:habe?|hatte) (?:sie |ihn |selbst )?angerufen$|, my call$|"
    r"(?:ich habe?|habe? ich|und habe?) (?:\w+ ){0,4}zurückgerufen|i (?:called|rang"
    r"|phoned) (?:\w+ )?back"
    r"|ich (?:\w+ ){0,3}zurückrufen?|(?<!mich )zurückzurufen"
    r"|kostet (?:\w+ )?(?:rückruf|zurückrufen)"
    r"|(?:i|to) (?:call|ring|phone) (?!me )(?:\w+ )?back|(?:calling|ringing) (?:it |them )?back"
)
# One also "gets" minutes for one's money, and "gets" charged.
_NOT_RECEIVING = any_of(
    r"berechnet|abgezogen|abgebucht|(?:wieviele?|viele) (?:minuten|sms|mb)|für EUR"
    r"|^(?:\w+ )?angenommen|angenommen ,? ?(?:ich|wir|dass|man)"
)
_AFTER_TO_OR_FOR = {"a", "an", "the", "DUR", "PLACE", "call", "ring", "phone", "send"}
_TIME_UNITS = ("se", "mi", "mn", "st", "ho", "an", "ca", "te", "ge", "sm")
_ANY_CALL = lexicon.CALL | lexicon.FORWARD | lexicon.VIDEO
_IMPLIES_CALL = lexicon.MAILBOX | lexicon.LANDLINE | lexicon.MINUTE | {"phone", "telefon", "NET"}
# Of several messages, only one went there.
_ONE_OF_THEM = any_of(r"(?:eine|1) (?:davon )?(?:nach|to|in die)|davon \w+ nach")
_CAPITALS = re.compile(r"\b(?![GMK]B)[A-Z]{2}\b")


def _is_incoming(scan: Scan, present: set[str]) -> bool:
    text = " ".join(scan.tokens)
    if _IS_CALLED.search(text):
        return not _CALLED_BACK.search(text)
    return bool(present & lexicon.INCOMING) and not _NOT_RECEIVING.search(text)


def _kind(scan: Scan, present: set[str], given: Kind | None) -> Kind | None:
    said = [
        kind
        for kind, signs, value in (
            (Kind.MMS, lexicon.MMS, None),
            (Kind.SMS, lexicon.SMS, None),
            (Kind.DATA, lexicon.DATA, scan.kb),
            (Kind.CALL, _ANY_CALL, scan.seconds),
        )
        if present & signs or value is not None or (kind == Kind.CALL and "DUR" in present)
    ]
    if Kind.MMS in said:
        said = [kind for kind in said if kind not in (Kind.SMS, Kind.DATA)]
    if Kind.DATA in said and not present & lexicon.CALL:
        # "10 Minuten surfen" is data, for which minutes say nothing.
        said = [kind for kind in said if kind != Kind.CALL]
    if present & lexicon.MAILBOX and not present & {"sms"}:
        said = [kind for kind in said if kind != Kind.SMS]
    kind = given or (said[0] if said else None)
    if given == Kind.SMS and Kind.MMS in said:
        kind = Kind.MMS
    if kind is None and (scan.number or present & _IMPLIES_CALL):
        kind = Kind.CALL
    for other in said:
        if kind and other != kind and not (other == Kind.CALL and kind in TIMED_KINDS):
            by_kind = {"sms": lexicon.SMS, "data": lexicon.DATA, "call": lexicon.CALL}
            scan.doubts += sorted(present & by_kind.get(other, lexicon.MMS))[:1]
    if kind == Kind.CALL and present & lexicon.FORWARD:
        return Kind.FORWARD
    if kind == Kind.CALL and present & lexicon.VIDEO:
        kind = Kind.VIDEO
    if (
        kind in (Kind.CALL, Kind.VIDEO, Kind.SMS, Kind.MMS)
        and present - MARKS
        and _is_incoming(scan, present)
    ):
        if present & lexicon.INCOMING:
            scan.doubts += sorted(present & lexicon.OUTGOING)[:1]
        return kind.incoming
    return kind


def _line(scan: Scan) -> Literal["landline", "mobile"] | None:
    found: set[Literal["landline", "mobile"]] = set()
    for place, word in enumerate(scan.tokens):
        names_line = word in lexicon.LANDLINE or word in lexicon.MOBILE
        if names_line and not roles.is_own_phone(scan.tokens, place):
            found.add("landline" if word in lexicon.LANDLINE else "mobile")
    # Asked for both, the answer gives both.
    return found.pop() if len(found) == 1 else None


def _use_bare_number(scan: Scan, kind: Kind | None, command: bool) -> None:
    """A number without a unit takes the unit of the kind; any further one is a doubt."""
    for place, word in enumerate(scan.tokens):
        if word[0] not in "0123456789*#":
            continue
        plain = len(word) <= (9 if kind == Kind.DATA else 4) and value_of(word) is not None
        follows = scan.tokens[place + 1] if place + 1 < len(scan.tokens) else ""
        after_number = place > 0 and scan.tokens[place - 1] == "NUM"
        plain = plain and (not follows.isalpha() or follows in lexicon.KNOWN or follows.isupper())
        value = None
        counts_things = len(follows) > 4 and follows.islower() and follows not in lexicon.KNOWN
        if counts_things and scan.seconds and not command and not follows.startswith(_TIME_UNITS):
            # "Mit meinen 2 Brüdern" is no second length.
            continue
        if word in ("2", "4") and follows in _AFTER_TO_OR_FOR:
            # "How much 4 a call 2 Spain"
            continue
        if word == "1" and follows in lexicon.USAGE | {"PLACE"} and not after_number:
            continue
        if plain and kind in TIMED_KINDS and scan.seconds is None and (command or after_number):
            value = scan.seconds = quantities.minutes_as_seconds(word)
        elif plain and kind and kind[:3] in ("sms", "mms") and scan.count is None:
            value = scan.count = quantities.count_of(word) or None
        elif plain and kind == Kind.DATA and scan.kb is None and command:
            value = scan.kb = quantities.kb_of(word, "mb")
        elif plain and kind is None and scan.days is None and command and "PLACE" in scan.tokens:
            # Beside a date it may be another day rather than a length.
            days = quantities.bounded(value_of(word), 366) if scan.time is None else None
            value = scan.days = days or None
        if value is None:
            scan.doubts.append(word)


def _misfits(scan: Scan, kind: Kind | None) -> list[str]:
    """Quantities that the kind has no use for."""
    found = []
    if scan.seconds is not None and kind not in TIMED_KINDS:
        # Beside a volume, the time that it took does not matter.
        idle = (
            kind == Kind.DATA
            and scan.kb
            and cues.HAPPENED.search(scan.text)
            and lexicon.CALL.isdisjoint(scan.tokens)
        )
        found += (
            []
            if idle and "und" not in scan.tokens and "and" not in scan.tokens
            else [scan.said.get("DUR", "")]
        )
        scan.seconds = None
    if scan.kb is not None and kind not in (Kind.DATA, Kind.MMS, Kind.MMS_IN):
        found.append(scan.said.get("VOL", ""))
        scan.kb = None
    if scan.count not in (None, 1) and (kind in TIMED_KINDS or kind == Kind.DATA):
        found.append(scan.said.get("CNT", ""))
        scan.count = None
    return found


def describe(
    scan: Scan, text: str, vocabulary: Vocabulary, given: Kind | None, command: bool
) -> Meaning:
    """The use in a scanned line, as a question about its cost."""
    mentions: list[roles.Mention] = []
    networks: list[tuple[str, str]] = []
    if not MARKS.issuperset(scan.tokens):
        shouted = text.isupper() and len(text) > 12
        capitals = frozenset(() if shouted else map(str.lower, _CAPITALS.findall(text)))
        scan.tokens, networks = take_networks(scan.tokens, vocabulary.networks)
        scan.tokens, mentions = roles.take_places(scan.tokens, capitals)
    present = set(scan.tokens)
    kind = _kind(scan, present, given)
    if present & lexicon.MAILBOX:
        scan.number = scan.number or "mailbox"
    _use_bare_number(scan, kind, command)
    # A stay has a length in days, and its country is where the phone is.
    stay = kind is None and scan.days is not None
    route, doubts = routes.route(scan.tokens, mentions, Kind.DATA if stay else kind, scan.number)
    doubts += scan.doubts + _misfits(scan, kind)
    doubts += _ONE_OF_THEM.findall(scan.text) if (scan.count or 0) > 1 and mentions else []
    placed = bool(mentions) or (scan.number is not None and not command)
    # With both ends of a call named, no other place can matter.
    doubts += strange_words(scan, placed, bool(route.in_country and route.to_country))
    doubts += [word for key, word in networks if key != networks[0][0]]
    if route.in_country in (None, HOME) and not (route.to_country and "roaming" not in present):
        doubts += sorted(present & words("roaming urlaub holiday vacation ferien"))
    elif route.in_country in (None, HOME):
        doubts += sorted(present & words("urlaub holiday vacation ferien"))
    line = _line(scan) if kind != Kind.DATA and kind not in INCOMING_KINDS else None
    number = scan.number
    if number and number != "mailbox":
        destination = classify(number)
        # "0171" or "030" alone names a kind of line.
        if destination.type == "unknown" and number[0] == "0":
            line = "mobile" if number[1] == "1" else "landline"
            number = None
            route.to_country = route.to_country or HOME
        elif country := country_of_prefix(number):
            number, route.to_country = None, route.to_country or country
        elif destination.type == "unknown" or kind == Kind.DATA:
            doubts.append(number)
    usage = Usage(
        kind,
        number,
        line,
        route.to_country,
        route.in_country,
        networks[0][0] if networks else None,
        scan.seconds,
        scan.kb,
        scan.count,
        "wap" if "wap" in present else None,
        scan.time,
    )
    typed = quotes_of(doubts, text)
    return Meaning(Intent.COST, usage, scan.amount, days=scan.days, doubts=typed, period=scan.stay)


def as_service(text: str, meaning: Meaning, vocabulary: Vocabulary) -> Meaning | None:
    """The question read as one about a service, if it names one."""
    usage = meaning.usage
    measured = usage.seconds is not None or usage.kb is not None or usage.to_country
    if not vocabulary.services:
        return None
    if spelt := named_in_full(text, vocabulary.services):
        # What looks like a number or a place may be part of the name: "Box 7590", "CD-ROM".
        return Meaning(
            Intent.COST, Usage(Kind.SERVICE, seconds=usage.seconds, item=spelt, time=usage.time)
        )
    names = vocabulary.services
    # "Phone" alone suggests a call, but does not name one.
    names_a_use = usage.kind is not None and not lexicon.USAGE.isdisjoint(split(text))
    if usage.number not in (None, "mailbox"):
        names = {key: words for key, words in names.items() if f" {usage.number}" in str(words)}
    found = [] if measured else named_in(text, names, whole=names_a_use and not usage.number)
    if not found:
        return None
    # In "lost my phone, what does blocking the SIM cost?" the asking clause decides.
    asking = " ".join(c for c in re.split(r"[,.;]", text) if cues.ASKS_COST.search(prepared(c)))
    if len(found) > 1:
        found = named_in(asking, {key: names[key] for key in found}, whole=False) or found
    elif len(asked := named_in(asking, names, whole=True)) == 1:
        found = asked
    if len(found) > 1:
        titles = tuple((*names[key], key)[0] for key in found[:8])
        return Meaning(Intent.COST, Usage(Kind.SERVICE), doubts=titles)
    # In a story, a count is of something else: "3x die PIN falsch, was kostet die PUK?"
    count = usage.count if len(text.split()) <= TERSE_TOKENS else None
    return Meaning(Intent.COST, Usage(Kind.SERVICE, count=count, item=found[0], time=usage.time))


def read_usage_words(text: str, now: int, vocabulary: Vocabulary, kind: Kind | None) -> Meaning:
    """A command's arguments. The intent is "log" with a kind and "cost" without one."""
    if len(text) > LINE_MAX:
        return Meaning(Intent.LOG if kind else Intent.COST, Usage(kind), doubts=(text[:40] + "…",))
    meaning = describe(scan_text(prepared(text), now, kind), text, vocabulary, kind, True)
    if kind is None:
        return as_service(text, meaning, vocabulary) or meaning
    return Meaning(
        Intent.LOG, meaning.usage, meaning.amount, days=meaning.days, doubts=meaning.doubts
    )
