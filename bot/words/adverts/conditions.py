"""The contract around the price: term, notice, kind of billing, automatic top-up and expiry."""

from bot.words.adverts.advert import Advert, Label
from bot.words.adverts.figures import months_in
from engine.money import CENT

NO = r"\b(?:ohne|keine?[nr]?|no|without|kein)[ -]"
FOR = r"(?:(?:für|for|nur|only|je|zu|at|kostet|von|of|à|a) |[ :=,])*"
E, V = r"(E\d+)\b", r"(V\d+)\b"
# Less than this is the price of a minute rather than of a period.
FEE_MIN = 40 * CENT

_TERM = (
    r"(?:(?:mindest|vertrags|erst)*(?:laufs?zeit(?:en)?|bindung)|mvlz|mlz|lz|vertragsdauer"
    r"|(?:minimum |contract )*(?:term|length|duration)|commitment|gebunden)"
)
_PRICE_FOR = r"(?:preis|price) (?:gilt )?(?:für|for) (?:\w+ )?(?:laufzeit|term) (?:von |of )?"
_TIME_LABELS = (
    Label("notice", r"(?:kündigungs)?frist|notice(?: period)?|vor vertragsende", 1, 7),
    Label("term", _TERM, 1, 3),
    Label("term", r"vertrag|contract|minimum|mindestens", 0, 1),
    Label("other", r"widerruf\w*|testen|geld[ -]zurück|garantie|warranty|money[ -]back", 2, 2),
    Label("other", r"verlänger\w+|renews?|innerhalb|within|binnen", -1, 6),
)
_AUTO = r"\bauto\w*(?:[ -](?:aufladung|aufladen|top[ -]?up|recharge|reload))?"
_BELOW = r"(?:unter|below|under|<|weniger als|less than|ab|bei)"
_ROLLOVER = (
    r"(?:(?:daten[ -]?)?mitnahme|(?:data )?roll(?:s|ed)?[ -]?over|carr(?:y|ies|ied)[ -]?over"
    r"|(?:daten)?übertrag(?:en|bar)?\b|mitnehmen|mitgenommen|(?:daten|giga)depot|folgemonat)"
)


def read_conditions(advert: Advert) -> None:
    _auto_topup(advert)
    _expiry(advert)
    rule = advert.rule
    denied = r"\b(?:keine?|nicht|not|no|isnt)(?: an?| on| 1)? "
    rule(rf"{denied}prepaid\w*", postpaid=True)
    rule(r"\b(?:prepaid\w*|pay as you go|payg|guthabenkarte)\b", postpaid=False)
    rule(
        rf"{NO}(?:feste |fixed )?(?:{_TERM}|vertrag|contract)\b|\b{_TERM}[ :]*(?:keine|none|ohne)\b"
        r"(?! [a-z])|flexibel_kundbar|cancel (?:any ?time|P\d+)"
        r"|\brolling\b|month[ -]to[ -]month",
        flexible=True,
    )
    _term_and_notice(advert)
    if advert.fields.pop("flexible", False):
        advert.fields.setdefault("term_months", 0)
    rule(
        r"\b(?:postpaid|(?:auf|per) rechnung|(?:laufzeit|handy)?vertrag|contract|billed)\b",
        postpaid=True,
    )
    # Taking one's number along is no rollover of data.
    advert.take_all(r"\b(?:ruf|handy)?nummer\w*[ -]?(?:\w+ )?(?:mitnehmen|mitgenommen)")
    rule(rf"{NO}{_ROLLOVER}|\bnicht {_ROLLOVER}", rollover=False)
    if advert.has(rf"(?<![a-z-]){_ROLLOVER}"):
        advert.fields.setdefault("rollover", True)
    advert.take_all(r"\b(?:in den|to the|into the) (?:nächsten|next) \w+")


def _auto_topup(advert: Advert) -> None:
    rule, skip = advert.rule, r"[a-z :,]{0,40}?"
    rule(rf"{_AUTO}{skip}{_BELOW} {E}{skip}{E}", "auto_topup_below", "auto_topup_amount")
    rule(rf"{_AUTO}{skip}{E}{skip}{_BELOW} {E}", "auto_topup_amount", "auto_topup_below")
    rule(rf"{E} {_AUTO}{skip}{_BELOW} {E}", "auto_topup_amount", "auto_topup_below")
    rule(rf"{_BELOW} {E}{skip}{_AUTO}{skip}{E}", "auto_topup_below", "auto_topup_amount")
    rule(rf"{_AUTO}{skip}{_BELOW} {E}", "auto_topup_below")
    rule(rf"{_AUTO} ?{FOR}{E}(?! [PT])", "auto_topup_amount")
    rule(rf"{NO}{_AUTO}(?! daten)", auto_topup_amount=0, auto_topup_below=0)


def _expiry(advert: Advert) -> None:
    lapse = (
        r"(?:verfällt|verfall\w*|ablauf|läuft(?=[a-z ]*T\d+ ab)|expir\w+|deaktiviert|aktivitäts\w+)"
    )
    card, time = r"\b(?:sim|karte|card|guthaben)", r"(T\d+)\b"
    for source in (
        rf"\b{lapse}[a-z :]{{0,30}}?{time}",
        rf"{card}[a-z :-]{{0,20}}?{time} (?:gültig|valid)",
        rf"{card}[a-z -]{{0,12}} (?:gültig|valid)[a-z :]{{0,6}}{time}",
        rf"{time} (?:nach|after) (?:\w+ ){{0,2}}(?:aufladung|top)",
    ):
        for found in advert.take_all(source):
            advert.put("expires_months", months_in(advert.span(found[1])), found[0])


def _term_and_notice(advert: Advert) -> None:
    for role, mark, phrase in list(advert.roles("T", _TIME_LABELS)):
        span = advert.span(mark)
        # "Laufzeit 28 Tage" on a prepaid pack is its cycle.
        if role == "term" and span and span.unit != "months":
            continue
        is_paid_for = not advert.marks("P") and advert.has(rf"{_PRICE_FOR}{mark}\b")
        advert.drop(mark)
        if role == "term" and is_paid_for:
            advert.fields.setdefault("cycle", span)
        elif role == "term":
            advert.put("term_months", months_in(span), phrase)
        elif role == "notice" and span and span.unit == "months":
            advert.fields.setdefault("notice_months", span.length)
        elif role == "notice":
            # A notice of days or weeks ends a contract no later than a month's would.
            advert.fields.setdefault("notice_months", 1)
