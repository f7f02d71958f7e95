"""First pass over a line: its quantities come out, and marks such as DUR stay in their place."""

import re
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field

from bot.words.meaning import Period
from bot.words.values import phones, quantities
from bot.words.values.dates import take_time
from bot.words.values.numerals import NUMBER
from bot.words.values.periods import take_stay
from bot.words.values.text import pattern
from engine.records import Kind

_MESSAGES = r"(?:sms\w*|mms|te?xts?|\w*nachrichten|nachricht|messages?|msgs?|simsen)\b"
_COUNT = pattern(
    rf"(?<![/+-])(?!118\d\d\b)(?!(?<=\d )\d{{4}})(?<!\ban )(?<!\bto )({NUMBER}) ?(?:x ?|mal "
    r"|stück )?(?:(?:more|extra|further|additional|weitere|zusätzliche) )?"
    rf"(?=(?:(?:kurze|lange|normale|eingehende|incoming|short|einzelne|separate|quick"
    r"|neujahrs?|weihnachts|silvester|geburtstags|gruß|birthday|christmas|xmas|new years?)[ -]?)?"
    rf"{_MESSAGES})"
)
_TIMES = pattern(
    rf"(?<![/+-])(?!\d{{4}})({NUMBER}) ?(?:x(?![a-z])|\*|mal\b|times\b|stück\b"
    r"|(?=(?:anrufe|telefonate|gespräche|calls)\b))|\bx ?(\d{1,3})\b"
)
_LENGTH = pattern(rf"({NUMBER})[ -]?(?:zeichen|characters?|chars?|buchstaben)\b")
_GLUED_TIMES = re.compile(r"(?<![\w.,])(\d{1,3}) ?[x*](?=\d)")
_NEGATIVE = re.compile(r"(?:^| )-\d{1,4}(?:[.,:]\d+)? ?(?:[a-z]+|$)")
_TOKEN = re.compile(r"[A-Z]+|[a-z][a-z0-9]*|[*#]?\d[\w.,:^*#]*(?<![.,:])|->|[,.;?!@$£]")
_TIME_OF_DAY = re.compile(r"(?<![\w.,:])([01]?\d|2[0-3]):[0-5]\d(?![\d:])")
_SAYS_WHEN = pattern(r"\b(?:um|at|gegen|bis|until|till) \d\d?:\d\d")
# "Alle fünf Minuten" says how often, and is no call's length.
_INTERVAL = pattern(r"\b(?:alle|every) \d\d? ?(?:minuten|minutes|mins?)\b(?! (?:sind|auf|ver|weg))")
_FROM_TO = pattern(
    r"\b(?:von|from|zwischen|between) (\d\d?)(?:[:.](\d\d))? ?(uhr|pm|am)? ?"
    r"(?:bis|to|till?|until|und|and|-) ?(\d\d?)"
    r"(?:[:.](\d\d)(?!\.)|(?= ?(?:uhr|pm|am\b))) ?(uhr|pm|am\b(?! \w))?"
)
_ENDED_AT = pattern(
    r"\b(?:um|at) (\d\d?[:.]\d\d)(?: uhr)?([^\d,.]*?),? (?:(?:und|and) )?"
    r"(?:(?:hung up|finished|ended) at (\d\d?[:.]\d\d)"
    r"|um (\d\d?[:.]\d\d)(?: uhr)? (?:wieder )?(?:aufgelegt|fertig|beendet))"
)


def _length_of_call(found: re.Match[str]) -> str:
    """ "Von 18:05 bis 18:25" becomes "20 min um 18:05"."""
    start = int(found[1]) * 60 + int(found[2] or 0)
    minutes = (int(found[4]) * 60 + int(found[5] or 0) - start) % (12 * 60)
    start += 12 * 60 if (found[3] or found[6]) == "pm" and start < 12 * 60 else 0
    return f" {minutes} min um {start // 60}:{start % 60:02} "


@dataclass(slots=True)
class Scan:
    text: str
    seconds: int | None = None
    kb: int | None = None
    count: int | None = None
    amount: int | None = None
    days: int | None = None
    time: int | None = None
    stay: Period | None = None
    number: str | None = None
    tokens: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    said: dict[str, str] = field(default_factory=dict)  # the words that each mark stands for

    def copied(self) -> "Scan":
        twin = copy(self)
        twin.tokens, twin.doubts = list(self.tokens), list(self.doubts)
        return twin

    def take(
        self, rule: re.Pattern[str], mark: str, read: Callable[[re.Match[str]], int | None]
    ) -> int | None:
        """The first value; a second or an impossible one is a doubt."""
        values: list[int] = []

        def replace(found: re.Match[str]) -> str:
            value = read(found)
            if value is None or values:
                self.doubts.append(found[0])
            else:
                values.append(value)
                self.said[mark] = found[0]
            return f" {mark} "

        self.text = rule.sub(replace, self.text)
        return values[0] if values else None


def _take_clock(scan: Scan, now: int, timed: bool, future: bool) -> None:
    """The first "5:30" is a call's length. Where none is wanted, it is a time of day."""
    timed = timed and not _SAYS_WHEN.search(scan.text)
    if timed and scan.seconds is None and (found := quantities.CLOCK.search(scan.text)):
        scan.seconds, scan.said["DUR"] = quantities.clock_seconds(found), found[0]
        scan.text = f"{scan.text[: found.start()]} DUR {scan.text[found.end() :]}"
        if scan.seconds is None:
            scan.doubts.append(found[0])
    if scan.time is None and (found := _TIME_OF_DAY.search(scan.text)):
        scan.time = take_time(f"um {found[0]}", now, future=future).time
        scan.text = f"{scan.text[: found.start()]} TIME {scan.text[found.end() :]}"


def _take_number(scan: Scan, wants_tail: bool) -> None:
    def replace(found: re.Match[str]) -> str:
        piece, tail = phones.split_tail(found[0]) if wants_tail else (found[0], "")
        number = phones.number_of(piece)
        if number is None or scan.number:
            scan.doubts.append(piece)
        else:
            scan.number = number
        return f" NUM {tail} "

    scan.text = phones.PHONE.sub(replace, scan.text)


def _take_short_code(scan: Scan, kind: Kind | None) -> None:
    for found in phones.SHORT.finditer(scan.text):
        digits, before = found[0], scan.text[: found.start()].split()[-2:]
        addressed = bool({"an", "to", "nummer", "number", "kurzwahl", "bei"} & set(before))
        # "Die 333" is a number, and "die 500" are megabytes or minutes.
        addressed = addressed or ("die" in before and not digits.endswith("00"))
        # "/call 120" is two hours and "/call 110" the police; seven digits lack their area code.
        known = digits.startswith("11") and len(digits) in (3, 5, 6)
        followed = scan.text[found.end() :].strip()[:1].isdigit() or scan.seconds is not None
        if len(digits) < 7 and (known or addressed or len(digits) > 3 or (kind and followed)):
            scan.number = digits
            scan.text = f"{scan.text[: found.start()]} NUM {scan.text[found.end() :]}"
            return


def scan_text(text: str, now: int, kind: Kind | None, *, future: bool = False) -> Scan:
    """Takes folded text with number words as digits."""
    text, stay = (text, None) if kind else take_stay(text, now)
    text = _ENDED_AT.sub(r"von \1 bis \3\4 \2", text)
    text = _FROM_TO.sub(_length_of_call, _INTERVAL.sub(" ", text))
    when = take_time(phones.join_short_codes(text), now, future=future)
    scan = Scan(when.text, time=when.time, stay=stay, doubts=list(when.doubts))
    if "-" in scan.text:
        scan.doubts += [piece.strip() for piece in _NEGATIVE.findall(scan.text)]
    if not scan.text.replace(":", "").replace(" ", "").isdigit():
        scan.text = _GLUED_TIMES.sub(r"\1 x ", scan.text)
        scan.kb = scan.take(quantities.VOLUME, "VOL", lambda f: quantities.kb_of(f[1], f[2]))
        scan.seconds = scan.take(quantities.DURATION, "DUR", quantities.seconds_of)
        scan.amount = scan.take(quantities.AMOUNT, "EUR", quantities.amount_of)
        scan.days = scan.take(quantities.DAYS, "DAYS", quantities.days_of)
        scan.count = scan.take(_COUNT, "CNT", lambda f: quantities.count_of(f[1]) or None)
        if scan.count is None:
            scan.count = scan.take(
                _TIMES, "CNT", lambda f: quantities.count_of(f[1] or f[2]) or None
            )
        if chars := scan.take(_LENGTH, "CNT", lambda found: quantities.count_of(found[1])):
            # A long text travels in parts of 153 characters.
            parts = 1 if chars <= 160 else -(-chars // 153)
            scan.count = quantities.count_of(str(parts * (scan.count or 1)))
    if ":" in scan.text:
        _take_clock(
            scan, now, kind not in (Kind.SMS, Kind.MMS, Kind.DATA) and scan.count is None, future
        )
    _take_number(scan, scan.seconds is None and scan.count is None)
    if scan.number is None and kind != Kind.DATA:
        _take_short_code(scan, kind)
    scan.tokens = _TOKEN.findall(scan.text)
    return scan
