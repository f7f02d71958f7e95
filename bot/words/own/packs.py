"""Sentences about a data or travel pack that was bought: "3 GB für 4,99 nachgebucht"."""

import re
from dataclasses import replace

from bot.words.adverts.brands import find_brand
from bot.words.adverts.offers import read_offer
from bot.words.messages import cues, roles
from bot.words.messages.remarks import OPENING_NO
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.quantities import money_of, multiplied
from bot.words.values.text import any_of, finds, fold, pattern, split, words
from engine.money import EURO
from engine.offers.offer import Offer
from engine.records import HOME
from engine.times import DAY, Span, day_number

_LENGTH_MAX = 200
_A_DAY_MAX = 25 * EURO  # more is the hotel's price
_BOUGHT = any_of(
    r"bought|purchased|booked|paid|added|\w*gekauft|\w*gebucht|geholt|besorgt|bezahlt|gezahlt"
    r"|^(?:trage?|enter|log)"
)
_ESIM = any_of(r"(?:reise|travel)?e-?sim")
_FOR_A_TRIP = any_of(r"reise\w*|urlaub|travel|trip|holiday|got")
_PACK = pattern(
    r"\b(?:extra|more|additional|zusätzlich\w*|zusatz)[ -]?(?:dat[ea]|volum|\d+ ?gb)"
    r"|[gm]b (?:extra|more|dazu|zusätzlich)"
    r"|\b(?:data|daten|travel|reise|roaming|auslands)[ -]?pa[cks]"
    r"|\badd-?on|(?:nach|dazu)ge(?:bucht|kauft)|nachbuchung|speed ?on"
    r"|\b(?:day|week|tages|wochen) ?pass"
)
_NOT_ONCE = any_of(
    r"(?:a|per|every|each|im|pro|jeden|alle) (?:\d+ )?(?:month|monat|weeks?|wochen?|year|jahr)"
    r"|monthly|monatlich|mtl|\w*tarif|tariff|plan|\w*vertrag|contract|jahres\w+|year"
)
_STARTS = any_of(r"starts?|starting|begins?|from (?:the )?\d\w*|ab|beginnt|startet")
# Further ahead, a day without a year is one that has just passed.
_AHEAD_MAX = 180 * DAY
_RAN_OUT = re.compile(
    r"(?i)^.*?\b(?:ran out|used up|leer|aufgebraucht|verbraucht)\b[^,.]*?(?:[,.]| so| also) "
)
_FROM_THE_CREDIT = re.compile(r"(?i) (?:from|vo[mn]|with|mit) (?:\w+ )?(?:credit|balance|guthaben)")
_VALIDITY = pattern(r"\b(?:bis|until|till) [^,]*")
_GIGS = re.compile(r"(?i)(\d) ?(?:(extra|more|zusätzliche|weitere) )?(?:gigs?|gigabytes?|gb)\b")
_REMINDS = pattern(r"erinner|remind")
_SOME_PACK = pattern(r"(?:pa(?:kete?|cks?|ss(?:es?)?)|option)\b")
_TIMES = pattern(r"(?<![\d.,])([1-9]) ?(?:x|mal|times|(?:[a-z]{3,} )?\w*pa(?:kete|cks|sses?))\b")
names_travel_pack = finds(r"\b(?:travel|reise|roaming|auslands)[ -]?pa[cks]")
asks_if_entered = finds(
    r"^(?:und |and )?(?:sind|ist|are|is)\b(?=.*\b(?:jetzt|schon|now|yet)\b)"
    r".*\b(?:drin|eingetragen|gebucht|in|entered|added)\b"
)
_REST = any_of(r"übrig|left|remain\w*|wie ?viel .*noch")
_A_DAY = pattern(
    r"(\d+(?:[.,]\d\d)?) ?(?:€|euros?)? ?(?:(?:a|per|each|pro|am|je) |/ ?)(?:day|tag)\b"
)
_SUM = pattern(r"(?<![\d.,])(\d+[.,]\d\d(?![.\d]\d)|\d+(?= ?(?:€|euro)))")
_IT_WAS = pattern(r"^(?:it|that|es|das) (?:was|were|waren)\b")
_EACH = any_of(r"je|a|zu|at|each|x")
_COUNT = pattern(r"(?<![\d.,])(\d\d?) ?(?:[a-z]+ ){0,2}(?:days?\b|tage|mal\b|times|pass)")
_ON_THE_BILL = pattern(
    r"^(?:\w+,? )?(?:add|put|setze?|schreibe?|trage?|buche?|packe?)\b"
    r".*\b(?:to|on|auf|in|zur|zu) (?:\w+ )?(?:bill|rechnung)\b"
    r"|^(?:\w+,? )?(?:add|log|trage?|buche?)\b.*roaming"
    r"|^(?:\w+\W+){0,3}(?:extra charge|zusatzkosten)"
    r"|\d (?:€ |euros? )?(?:für |for |of )?roaming (?:auf der|on (?:my|the)) (?:rechnung|bill)"
)
_FOR_ROAMING = pattern(r"(?:for|für) (?:\w+ ){0,2}(?:roaming\b(?! ?pa)|passes)")
_DAY_PASS = pattern(r"day pass|tagespass")
says_no_data = finds(
    r"\b(?:no|keine?|ohne|without) (?:\w+ )?(?:dat[ae]|volum)|^(?:none|keine|0)\W*$"
)
_A_PASS = pattern(r"pass\b|pack|paket|flat|option|charges?\b|verlangt|roaming")
_ON_SALE = pattern(
    r"\b(?:has|they have|offers?|sells?|theres|there is|hat|bietet|gibt)\b.*(?:pass|pack|paket)\b"
)
_LASTS_A_WEEK = re.compile(r"(?i)\b(?:lasts|gilt) (?:a|one|eine) (?:week|woche)")
_REFILLS = pattern(
    r"^(?=.*\d(?![\d.,]* ?g))(?=.*(?:refill|nachge|nachbuch|free top))(?=.*(?:refills|refilled"
    r"|nachbuchungen|free|data refill|gratis|kostenlos|umsonst|(?:nix|nichts) gekost))"
)
_MONEY = pattern(r"€|\beur|bucks|\d[.,]\d\d|cent")
_BESIDE_FIGURES = words("""
hours stunden h
gb mb euro eur cent ct day days tag tage week weeks woche wochen for für it was were cost es war
waren hat gekostet no nein nee ne and und schon gekauft gebucht bought das
""")
# Longer than this, a volume with a price is a plan.
_SECONDS_MAX = 32 * 86_400


def _in_gb(text: str) -> str:
    return _GIGS.sub(lambda found: f"{found[1]} GB{' extra' if found[2] else ''}", text)


def price_a_day(text: str) -> int | None:
    """The price in "the day pass is 7.99 a day" or "it costs 5 € a day"."""
    found = _A_DAY.search(said := fold(text))
    is_sum = found and re.search(r"[.,]\d\d|€|euro", found[0]) and not _BOUGHT.search(said)
    return money_of(found[1]) if found and (is_sum or _A_PASS.search(said)) else None


def asks_what_a_pack_has_left(text: str) -> bool:
    said = fold(text.rpartition(". ")[2])
    asks = cues.QUESTION.search(said) and _REST.search(said) and not re.search(r"\d", said)
    return bool(asks and _SOME_PACK.search(said) and not re.search("kost|cost", said))


def _day_bought(text: str, now: int) -> int | None:
    """An earlier day than today, unless it is that of the pack's end or of running out."""
    said = _VALIDITY.sub("", with_digits(fold(_RAN_OUT.sub("", text))))
    time = take_time(said, now).time
    is_past = time and time > now - _AHEAD_MAX and day_number(time) < day_number(now)
    return time if is_past else None


def _is_figure(piece: str, now: int) -> bool:
    return bool(re.search(r"\d", piece)) and not _day_bought(f"on the {piece}", now)


def read_pack(text: str, now: int) -> Offer:
    """The figures of a pack in a text, as far as it gives them."""
    said = read_offer(_FROM_THE_CREDIT.sub("", _RAN_OUT.sub("", _in_gb(text))), now)
    _, places = roles.take_places(split(text), frozenset())
    named = [place.code for place in places if place.code not in (None, HOME)]
    country = said.in_country or said.to_country or (named[0] if len(named) == 1 else None)
    return Offer(
        fee=said.fee,
        kb=said.kb,
        minutes=said.minutes,
        sms=said.sms,
        cycle=said.cycle,
        one_off=True,
        in_country=country,
        since=_day_bought(text, now),
        doubts=tuple(piece for piece in said.doubts if _is_figure(piece, now)),
    )


def read_purchase(text: str, now: int) -> Offer | None:
    """The pack that was bought. None for a question, a plan to buy, or anything that renews."""
    text = _in_gb(OPENING_NO.sub("", text))
    said = fold(text)
    bought, is_pack = _BOUGHT.search(said) or _ON_THE_BILL.search(said), _PACK.search(said)
    if len(text) > _LENGTH_MAX or not (bought or (is_pack and not _ON_SALE.search(said))):
        return None
    others = (cues.QUESTION, cues.DENIED, cues.UNREAL, cues.WANTS_ADVICE, _NOT_ONCE, _ESIM)
    if any(cue.search(fold(_RAN_OUT.sub("", text))) for cue in others):
        return None
    pack = read_pack(text, now)
    if pack.cycle and pack.cycle.mean_seconds > _SECONDS_MAX:
        return None
    is_whole = pack.fee and pack.kb and (is_pack or pack.in_country or not pack.cycle)
    return pack if is_whole or (bought and is_pack) else None


def read_on_sale(text: str, now: int) -> Offer | None:
    """The pack in "they have a pass, 3 GB for 8 €" or "7.99 a day", which nobody has bought."""
    said = fold(text := _LASTS_A_WEEK.sub("7 days", text))
    if _BOUGHT.search(said) or not ((daily := price_a_day(text)) or _SOME_PACK.search(said)):
        return None
    pack = read_pack(text, now)
    if daily:
        return replace(pack, fee=daily, cycle=Span(1, "days")) if daily <= _A_DAY_MAX else None
    is_had = _PACK.search(said) and not (_ON_SALE.search(said) or "?" in text)
    return pack if pack.fee and pack.kb and not (is_had or _NOT_ONCE.search(said)) else None


def times_bought(text: str) -> int:
    """How often a pass that needs no figures was bought. 0 in a question or a plan to buy."""
    said = with_digits(fold(_RAN_OUT.sub("", text)))
    is_unreal = any(cue.search(said) for cue in (cues.QUESTION, cues.DENIED, cues.UNREAL))
    if is_unreal or not (_BOUGHT.search(said) and _SOME_PACK.search(fold(text))):
        return 0
    return int(found[1]) if (found := _TIMES.search(said)) else 1


def later_start(text: str, now: int) -> int | None:
    """The coming day in "it starts on the 27th"."""
    said = with_digits(fold(text))
    if not (found := _STARTS.search(said)):
        return None
    time = take_time(said[found.start() :], now, future=True).time
    return (
        time
        if time and now < time < now + _AHEAD_MAX and day_number(time) > day_number(now)
        else None
    )


def gives_only_figures(text: str, now: int) -> bool:
    """Whether it can be a pack's price, volume or day, and is nothing like "3 GB left"."""
    said = take_time(fold(text), now).text if _day_bought(text, now) else fold(text)
    return set(re.findall(r"[a-z]+", said)) <= _BESIDE_FIGURES


def tells_of_refills(text: str) -> bool:
    """Whether it counts refills of data, as in "did 3 free refills". That figure is no money."""
    said = with_digits(fold(text))
    return bool(_REFILLS.search(said)) and not (_MONEY.search(said) or cues.QUESTION.search(said))


def tells_of_travel_esim(text: str, *, is_of_a_stay: bool) -> bool:
    """Whether it tells of an eSIM that does not renew and is of no German brand."""
    if not _ESIM.search(said := fold(text)):
        return False
    is_other = "?" in text or _NOT_ONCE.search(said) or cues.SUPPOSING.search(said)
    is_had = (
        (is_of_a_stay and re.search(r"\d", said))
        or _BOUGHT.search(said)
        or _FOR_A_TRIP.search(said)
    )
    return bool(is_had and not (is_other or find_brand(text) or _REMINDS.search(said)))


def read_extra_charge(text: str, day_pass: int | None) -> int | None:
    """A sum that is to go on the bill without a volume. `day_pass` is the price known for one."""
    said = with_digits(fold(text))
    if "?" in text or cues.DENIED.search(said) or _GIGS.search(said) or _NOT_ONCE.search(said):
        return None
    is_told = any(cue.search(said) for cue in (_BOUGHT, _IT_WAS, cues.HAPPENED, cues.PAST))
    sums, count = _SUM.findall(multiplied(said)), _COUNT.search(multiplied(said))
    is_charge = _FOR_ROAMING.search(said) or (count and _DAY_PASS.search(said))
    if not (_ON_THE_BILL.search(said) or (is_told and is_charge)):
        return None
    price = price_a_day(text) or (money_of(sums[0]) if len(sums) == 1 else None)
    if count and (not sums or _EACH.search(said) or price_a_day(text)):
        return int(count[1]) * (price or day_pass or 0) or None
    return price
