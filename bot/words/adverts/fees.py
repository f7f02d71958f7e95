"""Finds the fee among the amounts that have no other role, and the price of the first months."""

from bot.words.adverts import prices
from bot.words.adverts.advert import MARK, NEAR, OLD_OR_NEW, Advert, Label, pattern
from bot.words.adverts.conditions import FEE_MIN, FOR, NO, E
from bot.words.adverts.figures import MONTH, months_in
from bot.words.adverts.periods import BETWEEN, period_beside, read_cycle
from engine.times import Span

# The marks of a price and of its months.
_Phase = tuple[str, str] | None

_REGULAR = r"\b(?:regulär|regular|usual|normal|standard)"
_THEN = r"\b(?:danach|dann|then|thereafter|after(?:wards| that)?|anschließend|später)\b"
_FREE = r"(?:gratis|kostenlos|geschenkt|umsonst|free|(?:zahl\w+ \w+ )?nichts|ohne grundgebühr)"
_DISCOUNT = rf"{E} (?:P\d+ )?(?:\w*rabatt|nachlass|off|discount)(?: P\d+)? (?:für |for )?([FT]\d+)"
_CUES = (
    *OLD_OR_NEW,
    (3, rf"#{BETWEEN}P|(?<![E\d]\d )P\d+{BETWEEN}#"),
    (-3, rf"\b(?:bestandskunden|kombi\w*|studenten|students|existing customers)\b{NEAR}#"),
    (1, rf"#{BETWEEN}T|T\d+{BETWEEN}#"),
    (4, rf"\b(?:{prices.FEE})\b[^;,~EVT]{{0,30}}#|# (?:P\d+ )?(?:{prices.FEE})\b(?![ :]*E)"),
    (5, rf"\b(?:(?:dein|ihr|your) (?:P\d+ ?)?(?:preis|price)|endpreis|aktionspreis){NEAR}#"),
    (5, r"(?:\b(?:summe|gesamt\w*|total|zusammen)\b|=)[ :]*(?:P\d+[ :]*#|# ?P)"),
    (
        1,
        rf"\b(?:zahl\w*|pay|kostet|costs|abgebucht|tatsächlich\w*|actual\w*|\w*tarif|plan)\b{NEAR}#",
    ),
    (-2, r"\b(?:ab|from) #"),
    (-4, rf"\b(?:\w*vorteil|abzgl|abzüglich|optional\w*|\w*option|wert|andere\w*)\b{NEAR}#"),
)


def read_fee(advert: Advert) -> None:
    prices.read_waived_setup(advert)
    advert.rule(rf"{NO}(?:P\d+ )?(?:grundgebühr|grundpreis|fixkosten|(?:base )?fees?)", base_fee=0)
    discount = advert.take(_DISCOUNT)
    periods = {mark: period_beside(advert, mark) for mark in advert.marks("E")}
    effective = prices.read_labelled_amounts(advert)
    for share, _ in effective:
        # The month of a year's price that is divided by twelve is not the plan's period.
        a_year = 12 * (advert.amount(share) or 0)
        wholes = (advert.amount(mark) or 0 for mark in advert.marks("E"))
        if periods.get(share) and any(abs(whole - a_year) < a_year // 100 for whole in wholes):
            advert.drop(periods[share])
    _prices_beyond_what_is_included(advert)
    first, later = _phases(advert)
    effective += _monthly_share_of_a_package(advert)
    prices.read_one_off_amounts(advert, has_fee=bool(first or later))
    if any(map(advert.amount, advert.marks("E"))):
        # "Heute zu zahlen: 0 €" is no fee while there is a real price.
        for mark in advert.marks("E"):
            if advert.amount(mark) == 0 and not advert.has(
                rf"(?:{prices.FEE})[ :]*{mark}\b|{mark} (?:{prices.FEE})"
            ):
                advert.drop(mark)
                advert.ignore(mark)
    fee, is_open = advert.likeliest("E", _CUES)
    if is_open:
        advert.assumed.append("fee")
    if effective and not (fee or later):
        # In "effektiv 14 € statt 24 €" the second price is the one that is debited.
        fee = advert.fields.get("former") or effective[0][0]
        advert.assumed.append("fee")
    for mark, phrase in effective:
        if mark != fee:
            advert.ignore(phrase)
    if not first:
        first, later = _phases_apart(advert, fee, later)
    if (
        discount
        and not first
        and (rest := (advert.amount(fee) or 0) - (advert.amount(discount[1]) or 0)) > 0
    ):
        first = advert.mark("E", rest, discount[0]).strip(), discount[2]
        advert.assumed.append("intro_fee")
    elif discount:
        advert.ignore(discount[0])
    if fee:
        prices.guess_setup(advert, fee)
    _fee_and_introduction(advert, fee, first, later)


def _prices_beyond_what_is_included(advert: Advert) -> None:
    """A few cents with no unit: "200 Min./SMS, danach 9 Ct."."""
    fields = advert.fields
    for mark in advert.marks("E"):
        if not 0 < (advert.amount(mark) or 0) < FEE_MIN or advert.has(rf"{mark} ?/? ?[PT]"):
            continue
        beyond = advert.has(rf"(?:{_THEN}|weitere|sonst)[a-z ]{{0,12}}{mark}\b")
        if beyond and {"units", "minutes"} & fields.keys():
            for name in ("minute_price", "sms_price") if "units" in fields else ("minute_price",):
                fields.setdefault(name, advert.amount(mark))
        else:
            advert.ignore(mark)
        advert.drop(mark)


def _phases(advert: Advert) -> tuple[_Phase, _Phase]:
    """The marks of the first and the later price, each with that of its time. "" is none."""
    time = r"([FT]\d+)\b(?: lang)?"
    then = rf"(?=[ ,;.~]*(?:P\d+)?[ ,;.]*(?:[ua]nd )?(?:{_THEN}|L\d))"
    first = later = None
    if found := advert.take(rf"{time}{FOR}{_FREE}|{_FREE} (?:for |für )?(F\d+)"):
        first = "", found[1] or found[2]
    elif found := advert.has(rf"(T\d+)(?: lang)?{FOR}(?:P\d+ )?{E}{then}"):
        first = found[2], found[1]
    elif found := advert.has(rf"{E}(?: P\d+)? (?:für|for) (T\d+){then}"):
        first = found[1], found[2]
    labels = (
        Label("first", r"F\d+", 2, 3, "~EVT"),
        Label("later", r"L\d+", 2, 3, "~EVT"),
        Label("later", _THEN, -1, 7, "~EVT"),
    )
    for role, mark, phrase in list(advert.roles("E", labels)):
        when = next((each for each in MARK.findall(phrase) if each[0] in "FL"), "")
        if role == "first" and not first:
            first = mark, when
        elif role == "later" and not later:
            later = mark, when
    for mark in filter(None, (*(first or ()), *(later or ()))):
        # The period beside either price is the plan's.
        if (
            mark[0] == "E"
            and not advert.fields.get("cycle")
            and (each := period_beside(advert, mark))
        ):
            advert.fields["cycle"] = advert.span(each) if each[0] == "P" else None
        advert.drop(mark)
    return first, later


def _phases_apart(advert: Advert, fee: str, later: _Phase) -> tuple[_Phase, _Phase]:
    """The first months are named away from their price, as in a footnote. It is the lower one."""
    found = advert.has(r"(F\d+)") or advert.has(
        rf"\b(?:gilt|gültig|valid|applies|aktions\w+|rabatt\w*|price for){NEAR}(T\d+)"
        rf"|(T\d+) (?:lang|zum 0,5|zum halben|half)|(T\d+)[ ,;]*(?={_THEN})"
        rf"|E\d+ P\d+ (?:für|for) (T\d+)"
    )
    others = [later[0] if later else "", advert.fields.get("former", "")]
    others += [m for m in advert.marks("E") if advert.has(rf"{m} ?P|{_REGULAR}{NEAR}{m}\b")]
    other = next((m for m in others if m and advert.amount(m) != advert.amount(fee)), "")
    if not (found and fee and other) or (later and later[1]):
        return None, later
    lasts = found[found.lastindex or 0]
    intro, regular = sorted((fee, other), key=lambda mark: advert.amount(mark) or 0)
    period = period_beside(advert, intro) or period_beside(advert, regular)
    if period.startswith("P"):
        advert.fields["cycle"] = advert.span(period)
    advert.drop(lasts)
    advert.assumed.append("intro_fee")
    return (intro, lasts), (regular, "")


def _monthly_share_of_a_package(advert: Advert) -> list[tuple[str, str]]:
    """In "69,99 € für 365 Tage, nur 5,83 € im Monat" the second price is the first, divided."""
    lengths = {months_in(advert.span(mark)) for mark in (*advert.marks("T"), *advert.marks("P"))}
    for share in advert.marks("E"):
        period = period_beside(advert, share)
        if advert.span(period) != MONTH:
            continue
        totals = [months * (advert.amount(share) or 0) for months in lengths if months in (6, 12)]
        wholes = [advert.amount(mark) or 0 for mark in advert.marks("E")]
        if any(abs(whole - total) < total // 100 for whole in wholes for total in totals):
            advert.drop(share)
            advert.drop(period)
            return [(share, share)]
    return []


def _fee_and_introduction(advert: Advert, fee: str, first: _Phase, later: _Phase) -> None:
    fields, former = advert.fields, advert.fields.pop("former", "")
    if first:
        intro, lasts = first
        regular = later[0] if later else fee or former
    elif later and fee and (later[1] or fields.get("term_months")):
        intro, lasts, regular = fee, later[1], later[0]
    else:
        # With no word on how long the first price lasts, the higher one is the safer fee.
        both = [mark for mark in (fee, later[0] if later else "") if mark]
        intro, lasts = None, ""
        regular = max(both, key=lambda mark: advert.amount(mark) or 0, default="")
        for mark in set(both) - {regular}:
            advert.ignore(mark)
    if first and not regular:
        # "Monat 1-24: 9,99 €" names no other price.
        intro, regular = None, first[0]
    if regular:
        advert.put("fee", advert.amount(regular), regular)
    elif "base_fee" in fields:
        fields["fee"] = 0
    fields.pop("base_fee", None)
    beside = period_beside(advert, fee) if fee else ""
    read_cycle(advert, beside)
    months = advert.spelt(f"{lasts}; {later[1] if later else ''}")
    if "cycle" not in fields and pattern(r"(?:monate?|months?) \d|\d\. ?monat").search(months):
        # Prices that are listed by the month are paid by the month.
        fields["cycle"] = MONTH
    if intro is not None and (not intro or advert.amount(intro) != fields.get("fee")):
        advert.put("intro_fee", advert.amount(intro) if intro else 0, intro)
        _introductory_periods(advert, lasts)
    prices = {fields.get("fee"), fields.get("intro_fee")}
    for mark in advert.marks("E"):
        if advert.amount(mark) in prices - {None}:
            advert.drop(mark)


def _introductory_periods(advert: Advert, lasts: str) -> None:
    span = advert.span(lasts) if lasts else Span(advert.fields["term_months"], "months")
    cycle = advert.fields.get("cycle") or MONTH
    periods = round(span.mean_seconds / cycle.mean_seconds) if span else advert.amount(lasts)
    advert.put("intro_periods", periods or None, lasts)
