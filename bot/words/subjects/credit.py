"""Sentences about prepaid credit that are no top-up: spending it, loading it, getting it back."""

from bot.words.messages import cues
from bot.words.values import quantities
from bot.words.values.dates import take_time
from bot.words.values.numerals import with_digits
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 200
_CREDIT = r"(?:\w*guthaben|credit|balance|prepaid-?karte)"
_SPENDS = any_of(r"\w*gekauft|bezahlt|gezahlt|ausgegeben|gespendet|bought|paid|spent|donated")
_FROM_CREDIT = pattern(
    rf"\b(?:übers?|vom|von|mit|per|aus|with|from|using|off|out of|via) (?:\w+ ){{0,2}}{_CREDIT}"
)
_ON_A_THING = pattern(
    r"\b(?:spiel\w*|games?|(?:eine|an|für|on) apps?|abo|robux|v-?bucks|skins?|klingelton"
    r"|ringtone|park\w+|\w*ticket|spende|donation|play ?store|in-app)\b"
)
_SUBTRACT = pattern(
    r"\bziehe?\b.*\bab\b|\babziehen\b|\b(?:deduct|subtract)\b"
    rf"|\b(?:take|knock)\b.*\b(?:off|from) (?:\w+ )?{_CREDIT}"
    r"|\b(?:ausgegeben|spent)\b.*\b(?:nicht aufgeladen|not (?:a )?top)"
    r"|\b(?:nicht aufgeladen|keine aufladung|not (?:a )?top|didnt top).*\b(?:ausgegeben|spent)\b"
)
_NO_TOP_UP = pattern(
    r"\b(?:nicht|keine|not|didnt) (?:a )?(?:auf(?:ge)?lad|top)\w*|^\W*(?:nein|no)\b"
)
_OF_THE_PLAN = pattern(
    r"\d ?(?:[gm]b|gigs?|min)|\b(?:sms|anruf|calls?|dat[ae]n?|\w*tarif|plan|\w*paket|pack|\w*option"
    r"|\w*flat|gutschein|voucher|\w*bon|aufgeladen|topped)\b"
)
_IS_LEFT = pattern(r"\bnur noch €?\d|\d ?(?:€|euros?)? (?:drauf|übrig|left)\b")
_BUYS_CREDIT = pattern(_CREDIT)
_SUM = pattern(r"(?<![\w.,])\d+(?:[.,]\d\d?)?(?: ?(?:cent|ct)\b)?")
_LEFT_OVER = pattern(
    rf"restguthaben|\b(?:rest\w*|übrige\w*|alte\w*|remaining|leftover|unused|old)"
    rf" (?:\w+ )?{_CREDIT}"
    r"|\b(?:alten|old) [\w -]{0,15}(?:karte|sim|card)"
    r"|(?:happens (?:to|with) my|passiert mit meinen) €?\d|\b(?:my|meine) \d\d? cents?\b"
)
_PAID_OUT = pattern(
    r"aus(?:ge|be)?zahl|erstatt|refund|\b(?:pa(?:y|id)|cash) out"
    r"|\b(?:get|give|pay|be?komme?|kriege?|gibts?|hole?)\b.*\b(?:zurück|back)\b"
    r"|(?:geld|money) (?:zurück|back)"
)
_BECOMES_OF = pattern(
    r"was (?:ist|passiert|wird|geschieht) (?:\w+ )?(?:mit|aus)|what (?:about|happe)"
)
_CAME_OUT = pattern(
    r"(?:fee|\d[.,]\d\d)(?: \w+){0,2} (?:came|comes|was taken|went) "
    r"(?:out of|off|from) (?:the \d|that|it)"
    r"|(?:fee|gebühr|grundpreis|tarif|\d[.,]\d\d)\b.*\b(?:twice|doppelt|zweimal)"
    r"|(?:davon|von den \d+) .*(?:gebühr|grundpreis|tarif|\d[.,]\d\d)"
    r".*\b(?:ab|abgegangen|abgezogen)\b"
)
_OF_COUNTING = any_of(r"count\w*|\w*zählt|gerechnet|drin|came|comes|taken|went|davon|von den")
_PUT_ON = any_of(
    r"put|loaded|added|topped|aufgeladen|drauf ?(?:geladen|gemacht|getan|gepackt)|eingezahlt"
)


def _plain(text: str) -> str:
    return fold(text) if len(text) <= _LENGTH_MAX else ""


def says_fee_came_out(text: str) -> bool:
    """As in "the 14.99 came out of the 20" or "you counted the fee twice"."""
    said = _plain(text)
    return bool(_CAME_OUT.search(said) and _OF_COUNTING.search(said)) and "?" not in text


def was_put_on(text: str) -> bool:
    """Whether a new card's credit is told as what was paid in, and not as what it shows."""
    return bool(_PUT_ON.search(_plain(text)))


def denies_top_up(text: str) -> bool:
    return bool(_NO_TOP_UP.search(_plain(text)))


def spent_from_credit(text: str, now: int) -> int | None:
    """The sum in "für 4,99 ein Spiel übers Guthaben gekauft" or "deduct 4.99"."""
    said = _plain(text)
    rest = _NO_TOP_UP.sub("", said)
    is_from_credit = _FROM_CREDIT.search(said)
    is_purchase = is_from_credit or (_ON_A_THING.search(said) and not _BUYS_CREDIT.search(said))
    if not (_SUBTRACT.search(said) or (_SPENDS.search(said) and is_purchase)):
        return None
    asks = cues.QUESTION.search(rest.strip(" ,")) and not cues.POLITE.search(rest)
    if asks or any(cue.search(rest) for cue in (cues.DENIED, cues.UNREAL, _OF_THE_PLAN, _IS_LEFT)):
        return None
    # With digits, the "ein" of "ein Spiel" would be a second sum.
    sums = _SUM.findall(take_time(rest if _SUM.search(rest) else with_digits(rest), now).text)
    if len(sums) != 1:
        return None
    figure, is_cents = sums[0].rstrip("cent "), sums[0].endswith("t")
    return (quantities.money_of(figure) or 0) // (100 if is_cents else 1) or None


def asks_for_payout(text: str) -> bool:
    """Whether it asks what becomes of credit."""
    said = _plain(text)
    is_paid_out, asks = _PAID_OUT.search(said), cues.QUESTION.search(said)
    if _LEFT_OVER.search(said) and (asks or not cues.HAPPENED.search(said)):
        return bool(is_paid_out or _BECOMES_OF.search(said))
    return bool(asks and is_paid_out and _BUYS_CREDIT.search(said))
