"""Sentences about a contract: its term, its last bill, and whether one leaves it or stays."""

import re

from bot.words.adverts.brands import find_brand
from bot.words.messages import cues, lexicon
from bot.words.values.dates import MONTH
from bot.words.values.numerals import with_digits
from bot.words.values.periods import coming_day, ending_day
from bot.words.values.text import any_of, fold, pattern
from engine.times import local

_LENGTH_MAX = 300
_SPAN = pattern(
    r"(?<!vor )(?<!seit )(?<!in )(?<!noch )(?<!about )(?<![\d.,])\b(\d\d?|ein|a)[ -]?"
    r"(?:(jahre?s?|jährig\w*|years?|yrs?)|monate?s?|months?)(?:vertrag)?\b"
    r"(?! (?:ago|her|left|now|frist|kündigungsfrist|notice))"
)
_GLUED_YEARS = pattern(r"\bzwei(?=jahres)")
_BINDS = pattern(
    r"laufzeit|vertrag|gebunden|bindung|unterschrieben|abgeschlossen|\bterm\b|contract|signed|tied"
    r"|locked|minimum|\bdeal\b"
)
_ONLY_A_SPAN = pattern(
    r"(?:\W|\b(?:ja|jo|yes|yeah|es|das|sind|waren|ist|für|glaube?|ich|it|its|is|was|for|i|think|the"
    r"|die|usual|üblichen|normal)\b)*"
)
_NO_TERM = any_of(
    r"keine(?: \w*laufzeit)?$|none|no (?:minimum|term)|monatlich kündbar|rolling|month to month"
)
_NOTICE_PERIOD = pattern(
    r"(?:frist|notice(?: period)?)\b(?:[ :]+[a-z]+){0,4}?[ :]+(\d|eine?n?|a) (?:monat|month)"
    r"|\b(\d|eine?n?|a)[ -](?:monate?n?|months?|monatige)'? "
    r"(?:(?:of )?notice|\w*frist|(?:vorher|im voraus|vor \w+) (?:ge)?kündig)"
    r"|\b(?:cancel|kündigen) (\d) (?:months?|monate?) (?:before|ahead|in advance|vor)"
)
_USUAL_TERMS = (12, 24)
_NOTICE = r"(?:kündigung|cancell?ation|notice)"
_WITHDRAWN = pattern(
    rf"{_NOTICE}.{{0,30}}(?:zurück ?ge(?:zogen|nommen)|zurück\b|widerrufen|storniert|rückgängig"
    r"|hinfällig|aufgehoben|withdrawn|revoked|\bback\b|is off)"
    rf"|(?:withdrew|withdrawn?|revoked?|retracted|took back|taken back|reversed|undid|called off)"
    rf".{{0,12}}{_NOTICE}"
    r"|doch nicht (?:gekündigt|kündigen)|kündige doch nicht|not cancell?(?:ed|ing) after all"
)
_REFUSED = pattern(rf"{_NOTICE} (?:wurde|ist|was|got|has been) (?:abgelehnt|rejected|refused)")
_SENT = (
    r"(?:abgeschickt|geschickt|abgesendet|verschickt|eingeworfen|eingereicht|abgegeben|ist raus)"
)
_GIVEN = pattern(
    rf"kündigung\w* (?:\w+ ){{0,5}}{_SENT}"
    rf"|\b(?:posted|sent|mailed|emailed|submitted|handed in|gave|given) (?:\w+ ){{0,3}}{_NOTICE}"
)
_STAYS = pattern(
    r"\bbleibe? (?:(?:ich|lieber|doch|erstmal|einfach|dann|wohl|jetzt) )*(?:beim?|dabei)\b"
    r"|\b(?:will|möchte) (?:\w+ ){0,4}(?:bleiben|nicht wechseln)|\bbehalte? (?:\w+ ){0,3}tarif"
    r"|\b(?:stay(?:ing)?|stick(?:ing)?) (?:with|put)\b|\bkeep(?:ing)? my (?:\w+ )?(?:plan|tariff)"
    r"|\b(?:i am|im) still with\b|\bbin (?:immer )?noch bei\b"
)
_TAKES_OFFER = pattern(
    r"\b(?:nehme?|take|taking|took|accept\w*|go(?:ing)? (?:with|for)) (?:\w+ ){0,3}(?:angebot|offer"
    r"|deal)\b|angebot (?:\w+ ){0,3}(?:angenommen|genommen)"
    r"|\b(?:i accept|ill take it|ich nehme? (?:es|das|ihn|an)|nehme? ich)\W*$"
)
_CONTRACT_ENDS = pattern(
    r"bestätig|confirm|vertragsende|\b(?:contract|it|vertrag|er|der) (?:\w+ ){0,2}"
    r"(?:ends?|endet|runs|läuft)\b"
)
_OF_ANOTHER_THING = pattern(r"bestell|order|\bneu|\bnew\b|\bsim\b|pake?t?\b|pack|option|rate|handy")
_OLD_CONTRACT = pattern(
    r"\b(?:alte[nr]?|old) (?:vertrag|anbieter|tarif|contract|provider|plan|one|1\b)"
)
_NO_SWITCH = pattern(
    r"doch nicht (?:mehr )?wechseln|wechs(?:le|el) doch nicht|not (?:switching|moving) after all"
    r"|(?:wechsel|bestellung) (?:\w+ ){0,2}(?:abgesagt|storniert|widerrufen|fällt aus)"
    r"|(?:cancell?(?:ed)?|call(?:ed)? off) (?:the|my) (?:switch|order)"
)
_TERM_ENDS = pattern(
    r"(?:\w+,? ){0,2}(?:vertrag|contract|\w*laufzeit|term) (?:läuft|geht|runs|endet|ends) "
    r"[\w .]{5,36}$"
)
# "Sind 2 Jahre" and "what I have" only look like questions.
_NO_QUESTION = pattern(r"^(?:ist?|sind) (?=\d|ein)|(?<=with )what")
_BARE_MONTH = pattern(
    rf"(?:^|\b(?:in|im|zum|for|ab|until|bis|seit|since|irgendwann|time) )"
    rf"(?:(?:{MONTH})\b(?! \d\d?(?!\d))|20[012]\d\W*$)"
)
_OTHER_DAY = pattern(
    r"^(?:(?:no|nope|nein|nee?|sorry|actually|quatsch|i meant?|ich meinte?|its|it is|it ends"
    r"|ends|erst|schon|es ist|er endet|endet|on|am|zum|the|der|den)\b\W*)+(\d.{0,20})$"
)
LEAVES = pattern(r"kündig|\braus|aussteigen|\bleave|cancel|get out|\bquit|terminate")
_RISE = pattern(
    r"erhöh|teurer (?:wird|geworden)|wirds? .*teurer|price (?:rise|increase|hike)"
    r"|(?:rais\w+|put\w* up) (?:\w+ )?price"
    r"|(?:goes|going|went) up|\bthe (?:rise|increase)|price up"
)
_FOR_THAT = any_of(
    r"deshalb|deswegen|because of (?:that|it|this)|for that|sonderkündig\w*|special right"
    r"|that mean|heißt das"
)
_AT_THE_END = pattern(
    r"(?:when|once|after) (?:(?:my|the) (?:\w+ )?contract|it) (?:ends|stops|is over|is up|runs out)"
    r"|(?:wenn|sobald) (?:it|(?:mein|der) (?:\w+ )?vertrag) (?:endet|ausläuft|zu ende ist)"
    r"|(?:zum|nach|ab) (?:dem )?vertragsende"
)
_WANTS_END = pattern(
    r"\b(?:want|need|like) (?:it|(?:the|my) contract) to end|\b(?:want|like) to cancel"
    r"|\b(?:soll|will|möchte)\b.*\b(?:enden|kündigen)\b"
)
_IF_NOTICE = pattern(
    r"\b(?:wenn|falls|angenommen|if|suppose)\b[^,?]*?(?:\b(am \d[\w. ]{1,16}) kündige\b"
    r"|(?:kündige|cancel|give notice) (?:erst |it |only )?((?:am|on) [^,?]+))"
)
_WHAT_IS_CANCELLED = pattern(
    r"cancell?ed (my |the |our )?([a-z]+)|\b(das |den |die |meine?n? )?([a-z]+) gekündigt"
)
_HOW_OR_WHEN = pattern(
    r"\w+(?:lich|ly|recht)|online|mail|post|brief|einschreiben|bereits|already|mine"
)
_THE_CONTRACT = pattern(r"vertrag|tarif|contract|plan|handy|phone|mobil|sim|karte|\balte|\bold")
_SUPPOSED = any_of(r"wenn|falls|ob|if|vielleicht|maybe|soll\w*|should|würde|would")


def _plain(text: str) -> str:
    return with_digits(_GLUED_YEARS.sub("2 ", fold(text))) if len(text) <= _LENGTH_MAX else ""


def _stated(text: str) -> str:
    """Nothing, if the text asks or supposes."""
    said = _NO_QUESTION.sub("", _plain(text))
    return "" if cues.QUESTION.search(said) or _SUPPOSED.search(said) else said


def read_term(text: str, *, is_asked: bool = False) -> int | None:
    """The months of "two year contract". If it `is_asked` for, "2 Jahre" or "keine" will do."""
    said = _stated(text)
    if is_asked and _NO_TERM.search(said.strip(" .!")):
        return 0
    for found in _SPAN.finditer(said):
        months = (int(found[1]) if found[1].isdigit() else 1) * (12 if found[2] else 1)
        is_all = _ONLY_A_SPAN.fullmatch(said.replace(found[0], " "))
        if months in _USUAL_TERMS and (_BINDS.search(said) or (is_asked and is_all)):
            return months
    return None


def term_beside_start(text: str) -> int | None:
    """The months in an answer about the start: "14. Mai 2025, 24 Monate"."""
    return read_term(f"{text} Laufzeit")


def read_notice(text: str) -> int | None:
    """The months in "my paperwork says three months notice, not one"."""
    said = pattern(r"\b(?:not|nicht|statt|keine) \w+ (?:months?|monate?)").sub("", _stated(text))
    if not (found := _NOTICE_PERIOD.search(said)):
        return None
    figure = next(filter(None, found.groups()))
    return int(figure) if figure.isdigit() else 1


def without_term(text: str) -> str:
    """The folded text without its span, which a reader of dates would stumble over."""
    return _SPAN.sub(" ", _plain(text))


def withdraws_notice(text: str) -> bool:
    found = _WITHDRAWN.search(said := _stated(text))
    # Folded, "wurde" looks like the supposing "würde".
    if _REFUSED.search(_plain(text)) and "?" not in text:
        return True
    wants = pattern(r"\b(?:will|möchte|want|kann|can)\b").search(said)
    is_denied = found and "doch nicht" not in found[0] and cues.DENIED.search(said[: found.end()])
    return bool(found and not wants and (not is_denied or "after all" in found[0]))


def has_given_notice(text: str) -> bool:
    said = _stated(text)
    return bool(_GIVEN.search(said)) and not cues.DENIED.search(said)


def with_end_as_day(text: str, ends: int, provider: str) -> str:
    """The text with a date for its "when my contract ends"; empty if it has no such words."""
    said = re.sub(
        rf"\b(when|once|wenn|sobald) {re.escape(fold(provider))} ", r"\1 it ", _plain(text)
    )
    said, is_dated = _AT_THE_END.subn("", said)
    return f"ab {local(ends):%d.%m.%Y} {said.strip(' ,')}" if is_dated else ""


def has_cancelled(text: str) -> bool:
    said = _stated(text)
    is_done = pattern(r"\b(?:gekündigt|cancell?ed)\b").search(said)
    return has_given_notice(text) or bool(is_done and not cues.DENIED.search(said))


def other_thing_cancelled(text: str) -> str | None:
    """The "Netflix" or "flight" that was cancelled, where a contract would have to stand."""
    found = _WHAT_IS_CANCELLED.search(_plain(text))
    if not found or names_the_plan(text):
        return None
    has_article, thing = found[1] or found[3], found[2] or found[4]
    is_ordinary = thing in lexicon.KNOWN - lexicon.APPS or _HOW_OR_WHEN.fullmatch(thing)
    return thing if has_article or not is_ordinary else None


def names_the_plan(text: str) -> bool:
    return bool(_THE_CONTRACT.search(_plain(text)) or find_brand(text))


def has_cancelled_for_two(text: str) -> bool:
    """ "Hab gekündigt, für Jens auch": the first clause tells of the writer's own contract."""
    first, _, rest = _plain(text).replace(" und ", ",").replace(" and ", ",").partition(",")
    is_also = any_of(r"auch|too|as well").search(rest)
    return bool(is_also) and has_cancelled(text) and has_cancelled(first)


def stays(text: str) -> bool:
    found = _STAYS.search(said := _stated(text))
    denied = pattern(r"\b(?:not|dont|wont) (?:\w+ ){0,2}st|nicht (?:\w+ ){0,3}bleiben")
    is_open = pattern(r"\b(?:oder|or)\b")
    return bool(found) and not (denied.search(said) or is_open.search(said))


def calls_off_switch(text: str) -> bool:
    said = _stated(text)
    is_undone = pattern(r"widerrufen|withdrew|changed my mind\W*$").search(said)
    return bool(_NO_SWITCH.search(said) or (is_undone and not pattern(_NOTICE).search(said)))


def takes_offer(text: str) -> bool:
    said = _stated(text)
    return bool(_TAKES_OFFER.search(said)) and not cues.DENIED.search(said)


def says_afterwards(text: str) -> bool:
    return bool(any_of(r"danach|anschließend|afterwards|after that").search(_plain(text)))


def wished_end(text: str, now: int) -> int | None:
    """The day in "I want it to end on 30 April"."""
    said = _plain(text)
    is_wished = _WANTS_END.search(said) and not _OF_ANOTHER_THING.search(said)
    return ending_day(said, now) if is_wished and not has_cancelled(text) else None


def supposed_notice(text: str, now: int) -> int | None:
    """The day in "if I cancel on 20 February"."""
    found = _IF_NOTICE.search(_plain(text))
    return coming_day(found[1] or found[2], now) if found else None


def names_today(text: str) -> bool:
    return bool(any_of(r"heute|today|this morning").search(_plain(text)))


def names_old_contract(text: str) -> bool:
    return bool(_OLD_CONTRACT.search(_plain(text)))


def stated_end(text: str, now: int) -> int | None:
    """The day in "they confirmed, but say it ends 30 April"."""
    said = _stated(text)
    is_of_contract = _CONTRACT_ENDS.search(said) and not _OF_ANOTHER_THING.search(said)
    return ending_day(said, now) if is_of_contract else None


def is_confirmation(text: str) -> bool:
    return bool(pattern(r"bestätig|confirm").search(_stated(text)))


def has_ordered(text: str) -> bool:
    said = _stated(text)
    return bool(any_of(r"ordered|bestellt").search(said)) and not cues.DENIED.search(said)


def end_of_term(text: str, now: int) -> int | None:
    """The day in a short "mein Vertrag läuft noch bis 4. März" that says nothing of notice."""
    said = _stated(text)
    is_plain = _TERM_ENDS.match(said) and not (LEAVES.search(said) or names_only_a_month(text))
    return ending_day(said, now) if is_plain else None


def names_only_a_month(text: str) -> bool:
    return bool(_BARE_MONTH.search(_plain(text)))


def other_day(text: str) -> str | None:
    """The words for the day in "no, the 9th of April"."""
    found = _OTHER_DAY.search(_plain(text))
    return found[1] if found else None


def asks_to_leave_over_price(text: str, *, is_rising: bool = False) -> bool:
    """Where a price `is_rising`, "because of that" means the rise."""
    said = _plain(text)
    objects = pattern(r"hinnehm|akzeptier|dürfen|darf|accept|allowed").search(said)
    is_cause = _RISE.search(said) or (is_rising and _FOR_THAT.search(said))
    return bool(cues.QUESTION.search(said) and is_cause and (LEAVES.search(said) or objects))
