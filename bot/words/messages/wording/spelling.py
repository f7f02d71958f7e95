"""Mends slips in the words that carry meaning, and takes compounds apart."""

import re
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from bot.words.messages import cues
from bot.words.messages.lexicon import KEYWORDS, KNOWN, SPECIAL
from bot.words.values import countries
from bot.words.values.dates import MONTHS
from bot.words.values.text import pattern, words

_WORD = re.compile(r"[a-z]{4,}")
_VERBS = words("""
aktivieren deaktivieren bestellen abbestellen dazubuchen geschickt verschickt verbraucht activate
deactivate subscribe unsubscribe cancel
""")
_TARGETS = sorted(word for word in (KEYWORDS | _VERBS | set(MONTHS)) - SPECIAL if len(word) >= 6)
_SHORT = {"nahc": "nach", "nacj": "nach", "anrf": "anruf", "anurf": "anruf", "anruff": "anruf"}
_SHORT |= {"cots": "cost", "csot": "cost", "hady": "handy", "hanyd": "handy", "form": "from"}
_SHORT |= {"mutch": "much", "muhc": "much", "smss": "sms", "tariv": "tarif", "taif": "tarif"}
_SHORT |= {"minun": "minuten", "mintu": "minute", "anruv": "anruf"}
# Real words one slip away from a keyword.
_LEAVE = words("""
diver divers
kasten kisten küsten posten rosten kostüm reifen reißen preisen leiten zahlung wahlen surfer karten
change changed changes contact contrast sprache tested testing caller precise abschluss anrufer
empfänger zählen cancer aktiviert deaktiviert aktiviere bestelle tipped tapped
fliegt sprachen simon minus texas selling falling billing killing balling nummerisch
""")
_LEAVE |= {
    word
    for cue in (cues.HAPPENED, cues.UNREAL, cues.TOPPED_UP, cues.BOOK, cues.CANCEL, cues.SWITCH)
    for word in _WORD.findall(cue.pattern)
}
_JOINED = [
    (pattern(source), target)
    for source, target in (
        (r"\bvoice mail\b|\bmail box\b", "mailbox"),
        (r"\bland line\b|\bfest netz\b", "festnetz"),
        (r"\b(?:picture|photo|multimedia) (?:message|text)s?\b", "mms"),
        (r"\bmobile[sn]? (daten|data|internet|surfen)\b|\bmobil (surfen|ins internet)\b", "daten"),
        (r"\b(\d+) (?:fotos|bilder|pics|pictures|photos) (?:per|als|by|as|via) mms\b", r"\1 mms"),
        # This asks to be told now.
        (r"\bremind me(?: again)?,? (?=who|wh(?:at|ich|y)\b|how (?:much|many|long))", "tell me "),
        (r"\b(?:are )?we (?:talking|looking at)\b", ""),
        (r"\bwochenend(?:trip|reise|ausflug)\b", "wochenende trip"),
        (r"\b(januar|februar|oktober|(?:sept|nov|dez)ember)(?!woche|hälfte)([a-z]{4,})", r"\1 \2"),
        (r"\${2,}|€{2,}", "expensive"),
        (r"\btext messages?\b", "sms"),
        (r"\b(txt|text|call) 2 (?=[a-z]{2})(?!min|hour|se|h)", r"\1 to "),
        (r"\br[ -]gespräch\b", "collect call"),
        (r"\be-mail\b", "email"),
        (r"\bzu ?hause?\b", "zuhause"),
        (r"\bnachhause?\b", "nach hause"),
        (r"\bwie ?viel\b|\bwiviel\b|\bwv\b", "wieviel"),
        (r"\bwaskostet\b", "was kostet"),
        (r"\badd[ -]on(s?)\b", r"addon\1"),
        # Of "nicht Festnetz, sondern Handy" and "20, not 15" only what holds is kept.
        (r"\b(?:nicht|keine?) (?:[\w€:]+,? ){1,4}sondern\b", "sondern"),
        (
            r"\b(?:(?:an)?statt|instead of|rather than) (?:[a-z]{1,5} )?(?:whatsapp|skype|facetime"
            r"|telegram|signal|wlan|wi-?fi|sms|simsen|text(?:s|ing)?|calling|anzurufen|anrufs?)\b",
            "instead",
        ),
        (r"\bnot (?:an? )?(?:\d+|landline|mobile)(?: [a-z€]+)?(?:,| but| it was) ", "instead "),
        (
            r"(?<=[\w€]),? (?:und |and )?(?:nicht?|net|not|statt|instead of) (?:an? |aufs |ins )?"
            r"(?:\d+(?: ?[a-z€]+)?|landline|mobile|festnetz|handy)(?:\W*$|(?=!))",
            " instead",
        ),
    )
]


def _is_part(word: str) -> bool:
    return len(word) >= 3 and (word in KEYWORDS or (len(word) > 3 and word in countries.table()))


@lru_cache(maxsize=4096)
def _mended(word: str) -> str:
    if word in _SHORT:
        return _SHORT[word]
    if word in KNOWN or word in _LEAVE or len(word) < 5 or word in countries.table():
        return word
    for cut in range(len(word) - 3, 2, -1):
        head, tail = word[:cut], word[cut:]
        if tail in KEYWORDS or (len(tail) > 4 and tail in KNOWN):
            for stem in (head, head.removesuffix("s"), head.removesuffix("n")):
                if _is_part(stem):
                    return f"{stem} {tail}"
    hits = process.extract(word, _TARGETS, scorer=OSA.distance, score_cutoff=1, limit=5)
    near = [name for name, _, _ in hits if name[0] == word[0]]
    # Between "telefonieren" and "telefoniert", a slip must not make a thing have happened.
    return min(near, key=lambda name: name.endswith(("iert", "ed")), default=word)


def _mended_in_place(found: re.Match[str]) -> str:
    """Beside "ich", "verschick" is the present, and no slip for "verschickt"."""
    word, right = found[0], _mended(found[0])
    beside = (found.string[: found.start()].split()[-1:], found.string[found.end() :].split()[:1])
    is_present = ["ich"] in beside and right == f"{word.removesuffix('e')}t"
    return word if is_present else right


def mend(text: str) -> str:
    """Takes and gives folded text."""
    if not _WORD.search(text):
        return text
    text = _WORD.sub(_mended_in_place, text)
    for phrase, target in _JOINED:
        text = phrase.sub(target, text)
    return text
