"""What the words beside a sum say that it is."""

import re

from bot.words.messages import cues
from bot.words.subjects.stated import stated_in
from bot.words.values.dates import MONTH
from bot.words.values.text import any_of, finds, finds_word, fold, pattern

# The first that fits counts: "nach der Abbuchung noch 3,40 übrig" is a balance.
_ROLES = {
    "balance": pattern(r"guthaben|kontostand|\b(?:saldo|drauf|übrig|balance|credit|left)\b"),
    "price": any_of(r"(?:pro|die|je|per|a) (?:min|minute|sms)|minutenpreis|festnetz|landlines?"),
    "bill": any_of(r"(?:handy|monats)?rechnung|bill|invoice"),
    "debit": any_of(r"abgebucht|abgezogen|berechnet|charged|debited|deducted"),
}
_SHOWS = any_of(r"zeigt|steht|sagt|noch|shows|says|still")
_IS_ON = any_of(r"drauf|angekommen|arrived|(?:is|are|sind)(?: now| jetzt)? (?:on|in|there|da)")
_IS_GIVEN = any_of(r"\w*bonus|gutschrift|geschenkt|free credit")
_IS_LEFT = pattern(
    r"\b(?:habe?|hat|sind|ist|have|got) (?:ich |jetzt )?(?:nur noch|bloß noch|only) \d+[.,]?\d*"
    r"(?![\d.,]* ?(?:[gm]b|min|sms|tag|day))|\d(?: ?€| euros?)? (?:übrig|drauf|left|nur noch)\b"
)
_NOT_ADDED = pattern(r"\b(?:didnt|havent|not|nichts?) (?:top\w*[ -]?up|aufgeladen)")
_IS_ADDED = pattern(
    r"l[au]d|\btop|recharg|drauf ?ge|gutschein|voucher|monat|month|woche|week|\bbar\b|cash"
    r"|\d ?(?:mal|x|times)\b"
    r"|\b(?:add\w*|put|more|extra|another|mehr|dazu|weitere\w*|eingezahlt|spare|budget)\b"
)
is_what_one_had = finds_word(r"hatte|war|waren|had|was")
is_of_a_top_up = finds(r"\d (?:€ |euros? )?(?:eingetragen|entered|drauf ?ge)")
_CLAUSE = re.compile(r"(?i)[,;.!]+ | (?:so|und|and|also) ")
_WAS_EMPTY = finds(
    r"^(?=.*\b(?:hatte|war|had|was)\b)"
    rf"(?!.*(?:[1-9?]|\b(?:{MONTH}|month|year|monat|jahr|akku|battery|dat[ae]\w*|internet)\b))"
    r".*(?:(?:guthaben|karte|konto|balance|credit|card|^was)\b.*\b(?:leer|null|zero|empty|0)\b"
    r"|nichts mehr drauf|kein guthaben|no credit|nothing left)"
)
_BEFORE = finds_word(r"vorher|davor|weil|before|because")
_IS_GONE = pattern(r"\d(?: ?€| euros?)? (?:weg|gekostet|abgezogen|(?:was |were )?gone)\b|cost me")
_A_PACK = pattern(r"(?:internet|daten|extra|reise|roaming)-?(?:paket|pass)|\b(?:pack|pass)\b")


def role_of(text: str) -> str | None:
    said = fold(text)
    named = next((role for role, rule in _ROLES.items() if rule.search(said)), None)
    return named or ("balance" if _SHOWS.search(said) else None)


def may_be_added(text: str) -> bool:
    """Whether "15 Euro sind jetzt drauf" lacks every word that would make its sum the balance."""
    rest, says_on = _IS_ON.subn("", fold(text))
    return bool((says_on and not role_of(rest)) or _IS_GIVEN.search(rest))


def is_what_is_left(text: str) -> bool:
    """Whether the sum is like that in "ich habe nur noch 9,80", whatever is asked about it."""
    said = fold(text)
    return bool(_IS_LEFT.search(said)) and not _ROLES["debit"].search(said)


def is_added(text: str) -> bool:
    """Whether a sum is called a top-up. One that is merely named never is."""
    return bool(_IS_ADDED.search(_NOT_ADDED.sub("", fold(text))))


def without_empty_card(text: str) -> str | None:
    """The rest of "Guthaben war leer, hab 15 aufgeladen". A later clause must say "before"."""
    clauses = _CLAUSE.split(text)
    for place, clause in enumerate(clauses):
        is_earlier = _BEFORE(clause) or not re.search(r"[1-9]", "".join(clauses[:place]))
        if clauses[1:] and is_earlier and _WAS_EMPTY(clause):
            return ", ".join(clauses[:place] + clauses[place + 1 :])
    return None


def sums_in(text: str, now: int) -> list[int]:
    values = (each.readings[0] for each in stated_in(text, now) if each.measure == "sum")
    return [value for value in values if isinstance(value, int)]


def debit_without_size(text: str, now: int) -> int | None:
    """The sum in "4,99 für ein Paket abgezogen" or "telefoniert, und da waren 4,50 weg"."""
    said = fold(text)
    is_of_a_use = cues.HAPPENED.search(said) and _IS_GONE.search(said)
    if not (is_of_a_use or (role_of(text) == "debit" and _A_PACK.search(said))):
        return None
    if any(cue.search(said) for cue in (cues.QUESTION, cues.DENIED, cues.UNREAL)):
        return None
    sums = sums_in(text, now)
    is_sized = any(v.measure in ("kb", "seconds", "sms") for v in stated_in(text, now))
    return sums[0] if len(sums) == 1 and not is_sized else None
