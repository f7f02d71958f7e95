"""The first step: finds an advert's figures and marks them, and drops those that mean no cost."""

import re
from collections.abc import Callable

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.words.adverts.advert import Advert, pattern
from bot.words.values import quantities
from bot.words.values.answers import read_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import words
from engine.times import Span, local, midnight

MONTH = Span(1, "months")

_UNIT = (
    r"(stunden?|std|h|hours?|tage?n?|days?|wochen?|wo|weeks?|wks?|monate?[ns]?|months?|mon|mte"
    r"|jahre?[ns]?|years?|yrs?)"
)
_COUNT = r"(?<![\w,.])(\d{1,4}(?:,5)?)[ -]?"
_MONTH = r"(?:(?:vertrags)?monate?n?|months?)"
_ORDINAL = r"(?:\.|st|nd|rd|th|ten?)"
_TO = r" ?(?:-|bis(?: zum)?|to) ?"
_MONTH_NAME = r"(?:jan|feb|mär|mar|apr|mai|may|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = (
    rf"(?:\d\d?[./] ?\d\d?[./] ?(?:\d{{4}}|\d\d(?!,[\d–-]| ?€))\b|\d{{4}}-\d\d-\d\d"
    r"|\d\d?[./]20\d\d\b"
    rf"|(?:\d\d?{_ORDINAL}? )?{_MONTH_NAME} 20\d\d\b|\d\d?{_ORDINAL} {_MONTH_NAME}(?![a-z])"
    rf"|\d\d?\.(?:0?[1-9]|1[0-2])\.(?!\d))"
)
_SINCE = (
    r"(?<!vermarktung )(?<!vermarktet )\b(?:(?:läuft |running )?(?:seit|since)|vertragsbeginn"
    r"|vertragsstart|beginn|abgeschlossen|started|start date|signed(?: it)?|gekauft|bought(?: it)?)"
    r"[ :]*(?:dem|am|on|im|in|the)? ?"
    rf"({_DATE}|(?:\d\d? )?{_MONTH_NAME}|\d\d? (?:monaten|jahren?))"
)
_HAS_DAY = r"\d(?!\d?(?:[./]20\d\d| monaten| jahr))"
_SIGNED_ON = (
    rf"\bam ({_DATE}) (?:gekauft|abgeschlossen|unterschrieben)"
    rf"|\bsigned ((?:\w+ ){{1,4}})on ({_DATE})"
)
_LENGTH = r"(?:(?:über|fast|over|about|almost) )?\d\d?(?:,5)? (?:jahr|year|monat|month)[ens]*\b"
# How long someone has had a plan is no minimum term, and too rough for the day of its start.
_HELD_FOR = (
    rf"\b(?:(?:schon|bereits|already|since|vor|(?:had|have|got) it(?: for)?) {_LENGTH}"
    r"(?! (?:\w*laufzeit|vertrag|contract|term|minimum))"
    rf"|(?:for )?{_LENGTH} (?:already|now|ago|schon)\b)"
)
_NO_COST = (
    r"\b[2-5]g\b\+?|(?<![\w,.])\d[\d,.]* ?(?:[kmg]bit(?:/s|s|/sek)?|[kmg]bps|[kmg]b/s)\b"
    r"|\blte ?(?:max|\d+\b(?! ?(?:gb|mb|€|[,.]\d)))|\b1 ?(?:&|und|u) ?1\b|\bd[12]\b|\b24/7\b"
    rf"|(?<![\w,.]){_DATE}|\b\d\d?:\d\d(?: uhr)?|§ ?\d+|\b(?:19|7) ?% ?(?=mwst|ust|vat)"
    r"|\b(?:unter|ab|bis|under) (?:1[0-9]|2[0-9]|60|65) jahren?\b|\bsim[ -]only\b"
    r"|\d[,.]\d von 5 sternen?|\d[\d.]* bewertungen|\b0\d{3,4}(?:[ /-]\d{2,8}){1,3}\b"
)
_PERIOD_WORDS = (
    (r"halbjährlich\w*|(?:pro |im |/ ?)?halbjahr\w*|half-?year(?:ly)?|semi-?annual\w*", 6),
    (r"vierteljährlich\w*|(?:pro |im |/ ?)?quartal\w*|quarterly|(?:per|a) quarter", 3),
    (r"jährlich\w*|jahres[ -]?(?:paket|tarif|preis|flat|karte)\w*|yearly|annual\w*|p\. ?a\b", 12),
    (r"monatlich\w*|monatl\b\.?|mtl\b\.?|monats(?=paket|preis|geb|beitr)|monthly|p\. ?m\b\.?", 1),
    (r"(?<=/) ?(?:mo|m|mth|mt)\b\.?|pm\b|pcm\b", 1),
)
_EACH = r"(?:/ ?|(?:pro|je|per|alle|every|each|jede[nrs]?|im|am|in the|die) )"
_PERIOD = rf"(?:(?<![a-z])|(?=/)){_EACH}(?:(\d{{1,4}}(?:,5)?)[ -]?)?{_UNIT}\b\.?"
_BARE_AMOUNT = r"(?<![\w,.$£])\d{1,4}[.,]\d\d(?![\w%]|[,.]\d| ?[$£%])"
_WHOLE_FEE = (
    r"(?<![\w,.$£])\d{1,3}(?= P\d)"
    r"|(?:(?<=zahlt )|(?<=zahle )|(?<=pay )|(?<=pays ))\d\d?(?= (?:für|for) V)"
)
_WHOLE_SETUP = (
    r"(?<![\w,.$£])\d\d(?= (?:to )?(?:anschluss|aktivier|set ?up|activat|einmalig)\w*(?: ?[,;]|$))"
    r"|(?:(?<=anschluss )|(?<=einmalig )|(?<=setup ))\d\d(?= ?(?:[,;](?!\d)|$))"
)
# Dictation leaves "7 Euro 99", and a price tag that was copied "7 99 €".
_SPOKEN_AMOUNT = (
    r"(?<![\w,.])(\d{1,3}) (?:euro|€) ([459][059]|\d\d(?= (?:im|pro|per|alle|mtl|monatlich)))"
    r"\b(?![,.]\d|[ -]?(?:[gm]b|gig|min|sms|tag|day|ein"
    r"|frei|€|cent|ct))|(?<![\w,.])(\d{1,2}),? (9[059]|50|49)(?: ?€| euro\b"
    r"|(?= (?:im|pro|per|alle|monatlich|mtl|für|einmalig)\b))"
)
_KEY_WORDS = sorted(words(
    "monat monatlich wochen allnet anschluss anschlusspreis anschlussgebühr laufzeit einmalig "
    "minuten unbegrenzt unlimited flatrate grundgebühr month monthly minutes telefonie"
))  # fmt: skip
_NO_SLIPS = words("montag mouth woche minute limited kochen wachen telefone")
_A_PERIOD = r"(?<!for )(?<!half )(?<!after )\ba (?=(?:day|week|month|year)\b(?!s| notice))"
_SHORTHAND = (
    (r"\b(pro|im|je|per) 0,5 jahr\b", r"\1 6 monate"),
    (r"\b(?:4|vier)[ -]?wöchentlich\w*|\b4-weekly", "alle 4 wochen"),
    (r"\bwöchentlich\w*|\bweekly", "pro woche"),
    (r"\btäglich\w*(?! kündbar)|\bdaily(?! flat)", "pro tag"),
    (r"\b(?:tages|day ?)pass", "1 tag pass"),
    (r"\b(?:wochen|week ?)pass", "1 woche pass"),
    (r"\b(\d+) ?-?(jahres|monats|year|month)[ -]?(vertrag|contract)", r"\1 \2 \3"),
    (r"(?<!\d )\bjahresvertrag", "12 monate vertrag"),
    (r"\bzweijahresvertrag", "24 monate vertrag"),
    (r"\ban?f\b|\balln?et[ -]?flat(?:rate)?\b|\bflat in alle\b(?! )", "allnet flat"),
    (r"\btelen\b|\btelo\b|\btelefonier?n\b", "telefonie"),
    (r"\bohne (?:limit|ende|begrenzung)\b|\bpauschal\w*|\bno limits?\b", "unbegrenzt"),
    (
        r"\b(?:ohne|keine?|no) (?:volumen|daten|data)[ -]?(?:grenze|limit|begrenzung|cap)\w*",
        "unbegrenzt daten",
    ),
    (r"(?<![\w,.])(\d+) (?:an)?statt \d+ ?(gb|gig|€|euro)", r"\1 \2"),
    (r"\b(?:von )?\d[\d,.]* ?(?:gb|€|euro) (?:auf|->|=>) (?=\d[\d,.]* ?(?:gb|€|euro))", ""),
    (r"\b(12|24) ?x ?(\d+(?:[,.]\d\d)? ?€|€ ?[\d.]+)", r", \1 monate laufzeit, \2 monatlich"),
    (r"(?<=\S) ?(?:/|pro|je|das) ?stück\b", ""),
    (r"\b(?:im|in the) (?:1\.|1st|ersten) vertragsjahr", "im ersten jahr"),
    (r"\b(?:im|ab dem|in the|from the) (?:2\.|2nd|zweiten|second) (?:\w*jahr|year)", "ab monat 13"),
    (r"\b\d\d? ?(?:gb ?)?/ ?(?=(?:128|256|512) ?gb)", ""),
    (r"\bjede[rn] (?:weitere|folgende)n? monat\b", "danach pro monat"),
    (r"\bim anschluss(?: daran)?\b", "danach"),
    (r"\bersten (?:halbjahr|0,5 jahr)\b", "ersten 6 monaten"),
    (r"\b\w*(monat|month)e?s?: (\d\d? ?- ?\d\d?) ;", r"\1 \2"),
    (r"\b(to €? ?[\d.,]+ ?(?:€|gb)?) ?from\b", r"\1 instead of"),
    (r"(?<=[a-z]) n (?=text|sms)", " and "),
    (r"\bun(?:ltd|lim|begr)\b\.?", "unlimited"),
    (r"\bno (calls?|texts?|minutes?) (?:limit|cap)s?", r"unlimited \1"),
    (r"(^|; )(monat|month) ?:", r"\1pro \2:"),
    (r"\b(iphone \d\d)e\b", r"\1"),
    (r"\b(12|24) ?m\b", r"\1 monate"),
    (r"(\d) ?\+ ?(?=gb)", r"\1 "),
    (r"(?<![\w,.])(\d+) ?\+ ?(\d+ ?gb)", r"\1 gb + \2"),
    # Only a contract needs notice by the month.
    (r"\b(?:monatlich|mtl\.?) kündbar\w*|\bcancel\w* monthly", "flexibel_kundbar billed"),
    (r"\b(?:täglich|jederzeit|flexibel) kündbar\w*", "flexibel_kundbar"),
)


def span_of(digits: str | None, unit: str) -> Span | None:
    length = float((digits or "1").replace(",", "."))
    if unit[0] in "sh":
        span = Span(round(length), "hours")
    elif unit[0] in "tdw":
        days = round(length * (7 if unit[0] == "w" else 1))
        span = Span(24, "hours") if days == 1 else Span(days, "days")
    else:
        length *= 1 if unit[0] == "m" else 12
        span = Span(int(length) if length % 1 == 0 else 0, "months")
    return span if 0 < span.mean_seconds <= Span(60, "months").mean_seconds else None


def months_in(span: Span | None) -> int | None:
    return round(span.mean_seconds / MONTH.mean_seconds) if span else None


def _mended(word: str) -> str:
    """The key word that this is one slip away from, or else the word itself."""
    found = process.extractOne(word, _KEY_WORDS, scorer=OSA.distance, score_cutoff=1)
    # A changed or added last letter is mostly an ending, as in "Monate".
    is_slip = found and not word.startswith(found[0][:-1]) and word not in _NO_SLIPS
    return found[0] if found and (is_slip or word == found[0][:-1]) else word


def mark_figures(advert: Advert, now: int) -> None:
    # Before number words become digits: "a month" is how often, and "Halbjahr" one word.
    advert.text = pattern(_A_PERIOD).sub("per ", advert.text)
    advert.text = pattern(r"\bone[ -]?(?:off|time)\b").sub("einmalig", advert.text)
    advert.text = re.sub(r"[a-z]{5,}", lambda word: _mended(word[0]), advert.text)
    advert.text = with_digits(advert.text).replace("0,5 jahres", "halbjahres")
    advert.text = advert.text.replace("0,5 jahrlich", "halbjahrlich")
    advert.text = pattern(_HELD_FOR).sub(" ", advert.text)
    advert.text = pattern(_SIGNED_ON).sub(r"\2seit \1\3", advert.text)
    # A month alone would become its first day, and so the deadline for notice.
    if (since := advert.take(_SINCE)) and pattern(_HAS_DAY).match(since[1]):
        time = read_time(since[1], now)
        advert.put(
            "since", midnight(local(time).date()) if time and time <= now else None, since[0]
        )
    advert.text = pattern(_NO_COST).sub(" ", advert.text)
    for source, target in _SHORTHAND:
        advert.text = pattern(source).sub(target, advert.text)
    advert.text = pattern(_SPOKEN_AMOUNT).sub(
        lambda found: ",".join(filter(None, found.groups())) + " €", advert.text
    )
    _mark(advert, "V", quantities.VOLUME, lambda found: quantities.kb_of(found[1], found[2]))
    # "9,99 € 25 GB" must not be read as "€ 25", nor a dash before a price as a minus.
    advert.text = re.sub(r"(?<!\S)-(?=\d)(?<!^-)", "- ", advert.text)
    _mark(advert, "E", quantities.AMOUNT, quantities.amount_of)
    _mark(advert, "E", pattern(_BARE_AMOUNT), lambda found: quantities.money_of(found[0]))
    _mark_phases(advert)
    _mark_times(advert)
    if not advert.has(r"E\d+ ?/? ?P|P\d+[a-z :]*E\d"):
        # "zahle 15 im Monat"
        whole = pattern(_WHOLE_FEE)
        _mark(advert, "E", whole, lambda found: quantities.money_of(found[0]))
    _mark(advert, "E", pattern(_WHOLE_SETUP), lambda found: quantities.money_of(found[0]))


def _mark(
    advert: Advert,
    letter: str,
    figure: re.Pattern[str],
    value: Callable[[re.Match[str]], int | Span | None],
) -> None:
    marked = figure.sub(lambda found: advert.mark(letter, value(found), found[0]), advert.text)
    advert.text = " ".join(marked.split())


def _mark_phases(advert: Advert) -> None:
    """F holds how long the first price lasts; L holds after how long the later one begins."""
    ranges = (
        rf"(?:\b(?:vom|im|in|von|from) )?(?:\b{_MONTH} (\d\d?){_TO}(\d\d?)\b"
        rf"|\b(\d\d?){_ORDINAL}?{_TO}(\d\d?){_ORDINAL} ?{_MONTH}\b)"
    )

    def phase(found: re.Match[str]) -> str:
        first, last = (int(month) for month in found.groups() if month)
        letter, months = ("F", last) if first == 1 else ("L", first - 1)
        return advert.mark(letter, span_of(str(months), "m"), found[0])

    advert.text = pattern(ranges).sub(phase, advert.text)
    later = (
        rf"\b(?:ab(?: dem)?|from(?: the)?|starting(?: in)?) (?:(\d\d?){_ORDINAL} ?{_UNIT}\b"
        rf"|{_UNIT} (\d\d?)\b)"
    )
    _mark(
        advert,
        "L",
        pattern(later),
        lambda found: span_of(str(int(found[1] or found[4]) - 1), found[2] or found[3]),
    )
    after = rf"\b(?:nach|after) (?:the first |den ersten )?{_COUNT}{_UNIT}\b(?=[a-z :]{{0,14}}E)"
    _mark(advert, "L", pattern(after), lambda found: span_of(found[1], found[2]))
    first = (
        r"\b(?:(?:in den|für die|für den|für das|die|das|den|der|im|for the|in the|the) )?"
        rf"(?:(?:erste[nrs]?|first) (?:{_COUNT})?|1\. ){_UNIT}\b"
    )
    _mark(advert, "F", pattern(first), lambda found: span_of(found[1], found[2]))
    counted = (
        r"\b(?:die |the )?(?:erste[nrs]?|first) (\d\d?) (?:perioden|periods|mal|zeiträume|cycles)"
    )
    _mark(advert, "F", pattern(counted), lambda found: int(found[1]))


def _mark_times(advert: Advert) -> None:
    for source, months in _PERIOD_WORDS:
        for found in reversed(list(pattern(rf"(?<![a-z])(?:{source})").finditer(advert.text))):
            mark = advert.mark("P", Span(months, "months"), found[0])
            advert.text = advert.text[: found.start()] + mark + advert.text[found.end() :]
    advert.text = pattern(_PERIOD).sub(
        lambda f: advert.mark("P", span, f[0]) if (span := span_of(f[1], f[2])) else f[0],
        advert.text,
    )
    _mark(advert, "T", pattern(rf"{_COUNT}{_UNIT}\b"), lambda found: span_of(found[1], found[2]))
    _mark(advert, "P", pattern(r"(?<=\d) (monat|month|jahr|year)\b"), lambda f: span_of("1", f[1]))
    advert.text = advert.text.replace("/ P", "P")
