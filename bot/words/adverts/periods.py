"""How often the fee is paid, told apart from the minimum term."""

from bot.words.adverts.advert import Advert, pattern
from bot.words.adverts.figures import MONTH, months_in
from engine.money import EURO
from engine.times import Span

ONCE = r"(?:einmal\w*|einm\.|once|one[ -]?(?:off|time)|1[ -](?:off|time))"
BETWEEN = (
    r"(?:(?:für|for|nur|only|je|in|a|price|kosten|costs?|fee|kostet"
    r"|\w*(?:preis|gebühr|entgelt|beitrag|betrag))\b|[ :/=])*"
)
# The surest first: a period before a length of time, and after the price before ahead of it.
_BESIDE = [
    source
    for time in (r"(?P<time>P\d+)", r"(?P<time>T\d+)")
    for source in (rf"(?P<price>E\d+){BETWEEN}{time}", rf"{time}{BETWEEN}(?P<price>E\d+)")
]
# A package for several months costs at least this for each of them; a lower price is monthly.
_MONTHLY_SHARE_MIN = 4 * EURO


def period_beside(advert: Advert, price: str) -> str:
    """The mark of the period or length of time that stands beside a price."""
    for source in _BESIDE:
        for found in pattern(source).finditer(advert.text):
            if found["price"] == price:
                return found["time"]
    return ""


def read_cycle(advert: Advert, beside: str) -> None:
    """The period beside the fee, or else the one that the advert names anywhere."""
    fields = advert.fields
    known: Span | None = fields.pop("cycle", None)
    volume_period = fields.get("kb_per", (None, ""))[1]
    marks = [*advert.marks("P"), *advert.marks("T")]
    marks.sort(key=lambda mark: (mark != beside or mark[0] == "T", mark == volume_period))
    for mark in marks:
        span = advert.span(mark)
        if span is None:
            continue
        is_paid_for = mark[0] == "P" or advert.has(rf"\b(?:für|for) {mark}\b")
        if mark[0] == "T" and _is_term(advert, span, known, is_paid_for=bool(is_paid_for)):
            advert.put("term_months", span.length, mark)
        elif not known or (mark[0] == "T" and _alike(known, span)):
            # "Jahrespaket, 365 Tage" says one thing twice, the second time exactly.
            known = span
        elif mark[0] == "T":
            continue
        advert.drop(mark)
    if known:
        fields["cycle"] = known
    _cycle_from_term(advert)


def _alike(one: Span, other: Span) -> bool:
    return abs(one.mean_seconds - other.mean_seconds) * 10 < one.mean_seconds


def _is_term(advert: Advert, span: Span, cycle: Span | None, *, is_paid_for: bool) -> bool:
    """Whether "12 Monate" without a label is the minimum term, and not what the fee pays for."""
    if span.unit != "months" or span.length < 3:
        return False
    if cycle:
        return not _alike(cycle, span) and span.length >= 6
    if span.length > 12:
        return True
    if is_paid_for or "fee" not in advert.fields or advert.fields.get("postpaid") is False:
        return False
    advert.assumed.append("cycle")
    return bool(advert.fields["fee"] < span.length * _MONTHLY_SHARE_MIN)


def _cycle_from_term(advert: Advert) -> None:
    """A contract is paid monthly. A package whose "term" is what one payment buys has none."""
    fields = advert.fields
    term, cycle = fields.get("term_months"), fields.get("cycle")
    if not fields.get("fee"):
        return
    if term and 1 < term <= 12 and not cycle:
        paid_once = advert.has(ONCE) or fields.get("postpaid") is False
        if paid_once or fields["fee"] >= 15 * _MONTHLY_SHARE_MIN:
            cycle = fields["cycle"] = Span(term, "months")
    if term and term > 1 and term == months_in(cycle):
        del fields["term_months"]
    is_contract = term is not None or fields.get("postpaid") or "notice_months" in fields
    if not cycle and is_contract and fields.get("postpaid") is not False:
        fields["cycle"] = MONTH


def read_one_off(advert: Advert) -> None:
    """A pass or add-on is bought once. A year's package is paid at once, but is a plan."""
    cycle, fields = advert.fields.get("cycle"), advert.fields
    is_plan = cycle and (
        cycle.mean_seconds > 80 * 86_400 or fields.get("minutes") or "setup" in fields
    )
    if "fee" in fields and not is_plan and len(advert.clauses()) <= 3:
        advert.rule(rf"\b(?:{ONCE}|\w*pass|nachbuch\w*|add-?on)\b", one_off=True)
