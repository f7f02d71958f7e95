"""Gives each remaining amount its role, and so finds the fee."""

from fractions import Fraction

from bot.words.adverts.advert import MARK, Advert, Label, pattern
from bot.words.adverts.conditions import FOR, NO, E, V
from bot.words.adverts.figures import MONTH, months_in
from bot.words.adverts.periods import ONCE, period_beside, read_cycle
from engine.money import CENT, round_half_up
from engine.times import Span

_SETUP = (
    r"(?:anschlu?ss|bereitstellung|einrichtung|aktivierung|freischaltung)"
    r"(?:s?-?(?:preis|gebühr|kosten|entgelt)\w*)?|einrichten|ag|ap"
    r"|starter[ -]?(?:paket|set|pack|kit)?|start[ -]?(?:paket|set)"
    r"|(?:einmal|start|anmelde|abschluss|freischalt)-?(?:gebühr|preis|kosten)"
    r"|(?:set[ -]?up|activation|connection|joining)(?: fee| price| cost| charge)?"
)
_WAIVED = (
    r"(?:entfällt|entfallen|geschenkt|gratis|kostenlos|kostenfrei|erlassen|sparen|gespart|waived"
    r"|free|keiner?|none|befreit|schenken|erlässt)"
)
_BONUS = r"\w*(?:bonus|prämie|gutschrift)\w*|cash[ -]?back|auszahlung"
_EFFECTIVE = r"eff\.?|effe[ck]tiv\w*|rechn\.?|rechnerisch\w*|durchschnitt\w*"
_FEE = r"grund(?:gebühr|preis)|gg|(?:paket|basis|tarif|listen)preis|base fee"
_REPEATS = r" ?/? ?P"
_LABELS = (
    Label("start_credit", r"start[ -]?guthaben|guthaben|(?:start\w* |free )?credit", 2, 1),
    Label("bonus", _BONUS, 3, 3, not_before=_REPEATS),
    Label("aside", r"\w*(?:gutschein|rabatt|ersparnis)\w*|voucher|gift card|discount|off", 2, 1),
    Label(
        "aside", r"spar(?:e|st|en)?|save|wert|worth(?! it)|gesamt\w*|insgesamt|total|summe", 0, 2
    ),
    Label("setup", _SETUP, 2, 4, not_before=_REPEATS),
    Label("setup", r"sim(?:-karte| karte| card)?", -1, 1, not_before=r" ?/? ?(?:für |for )?[PT]"),
    Label("device_price", r"zuzahlung|anzahlung|(?:geräte|handy|hardware)-?preis|upfront", 1, 4),
    Label("device_price", r"endgerät|gerät|hardware", 2, 2, "~EVTP", _REPEATS),
    Label("effective", _EFFECTIVE, 1, 3, "~EV"),
    Label("effective", r"entspricht|umgerechnet|equals|equivalent|works out|average", -1, 3, "~EV"),
    Label(
        "aside",
        r"versand\w*|shipping|delivery|(?:handy|geräte|monats)?rate|ratenzahlung|instal+ments?",
        1,
        2,
        "~EV",
    ),
    Label("aside", r"portierung\w*|porting|(?:ruf)?nummernmitnahme:", -1, 1, not_before=_REPEATS),
    Label("aside", r"sonst|ansonsten|otherwise|flex:|alternativ|aufpreis", -1, 2, "~EV"),
    Label("fee", _FEE, 1, 4, "~EVT"),
)
_ADD_ON = (
    r"\b(?:zusatz\w*|zubuch\w*|\w*buchbar|nachbuch\w*|optional\w*|option|speed ?on|\w*snack|\w*pass"
    r"|add-?ons?|extra|weitere[sn]?|additional|multi-?(?:sim|card)|partnerkarte|hotline|netflix"
    r"|disney|spotify|versicherung|top[ -]?up)\b"
)
_THEN = r"\b(?:danach|dann|then|thereafter|after(?:wards| that)?|anschließend|später|regulär)\b"
_FREE = r"(?:gratis|kostenlos|geschenkt|umsonst|free|ohne grundgebühr)"
_NET = (
    r"(?:zzgl|zuzüglich|plus|\+|exkl|excl|ex|ohne|without)\.? ?"
    r"(?:gesetzl\S* )?(?:mwst|ust|vat|mehrwertsteuer)"
)
_DISCOUNT = rf"{E} (?:P\d+ )?(?:\w*rabatt|nachlass|off|discount)(?: P\d+)? (?:für |for )?([FT]\d+)"
_PRESENT_PLAN = (
    r"\b(?:zahle?|pay|habe?) (?:ich )?(?:grad|gerade|jetzt|aktuell|bisher|zurzeit|currently|now)\b"
    r"[^;,]*[EV]\d+[^;,]*(?=[;,].*\b(?:neue?[rs]?|angebot|offer|new)\b.*E\d)"
)
_VAT = Fraction(119, 100)
_GROSS_FIELDS = ("fee", "intro_fee", "setup", "device_price")
_UNIT_PRICES = ("minute_price", "sms_price", "mb_price")
# Less than this is the price of a minute rather than of a period.
_FEE_MIN = 40 * CENT


def drop_former_figures(advert: Advert) -> None:
    """Of "20 GB statt 15 GB" and "0 € statt 39 €", the first figure holds."""
    instead = r"\b(?:an)?statt\b|instead of|\b(?:uvp|vorher|bisher|was|normally|normalerweise)\b"
    former = rf"(?:{instead})[ :]*(?:(?:sonst|bisher|regulär|nur|der|den|üblichen?) )*([EV]\d+)\b"
    for found in list(pattern(former).finditer(advert.text)):
        if len(advert.marks(found[1][0])) > 1:
            advert.text = advert.text.replace(found[0], " ", 1)
            if found[1][0] == "E":
                advert.fields.setdefault("former", found[1])
    advert.text = " ".join(advert.text.split())
    if advert.has(r"\b(?:sondern|but)\b"):
        advert.take_all(rf"\b(?:keine|nicht|not) {E}")
    if old := advert.has(_PRESENT_PLAN):
        advert.text = advert.text.replace(old[0], "~", 1)
        advert.ignore(old[0])
    # A net price beside its gross price says nothing new.
    if advert.has(r"\bbrutto|inkl\.? ?(?:mwst|ust)"):
        advert.take_all(rf"{E}(?: P\d+)? (?:netto|{_NET})|\bnetto[ :]*{E}")


def read_instalment(advert: Advert) -> None:
    """The part of the fee that pays off a phone: "davon 20 € fürs Handy"."""
    phone = r"(?:handy|smartphone|phone|gerät|endgerät|device|handset)"
    rate = rf"(?:{phone}[ -]?(?:rate|anteil|instal+ments?)"
    rate += rf"|(?:rate|instal+ments?) (?:fürs?|for) (?:\w+ )?{phone})"
    part = r"(?:davon|darin|of (?:which|that|it|this)|inkl\w*\.?|incl\w*\.?)"
    verb, amount = r"(?:(?:sind|ist|gehen|is|are|goes|go) )?", rf"{E}(?: P\d+)?"
    purpose = rf"{verb}(?:(?:fürs?|for|aufs?|towards) (?:das |the |my |mein )?{phone}|{rate})\b"
    sources = [rf"\b{part} {verb}{amount} {purpose}", rf"{amount} {verb}{part} {purpose}"]
    sources.append(rf"\b{part} {rate}[ :]*{amount}")
    if len(advert.marks("E")) == 1:
        sources += rf"\b{rate}[a-z :]{{0,12}}{amount}", rf"{amount} {verb}{rate}"
    for source in sources:
        advert.rule(source, "device_instalment")


def drop_add_ons(advert: Advert) -> None:
    """A clause that offers something else for a price of its own, beside the plan's."""
    for clause in advert.clauses():
        extra = pattern(_ADD_ON).search(clause) or pattern(rf"{V} (?:für|for) {E}").search(clause)
        prices = [mark for mark in MARK.findall(clause) if mark[0] == "E"]
        if not extra or len(prices) != 1:
            continue
        before = advert.text[: advert.text.index(clause)]
        follows_plan = pattern(rf"{E} ?/? ?(?:für |for )?[PT]|P\d+[a-z :]*{E}").search(before)
        named = not extra[0].startswith("V") and not pattern(rf"{E} ?/? ?P").search(clause)
        repeats = advert.has(rf"(?!{prices[0]}\b){E} ?/? ?P")
        if (follows_plan and ("V" in before or named)) or (named and repeats):
            advert.text = advert.text.replace(clause, " ~ ", 1)
            advert.ignore(clause)


def read_prices(advert: Advert) -> None:
    _waived_setup(advert)
    advert.rule(rf"{NO}(?:P\d+ )?(?:grundgebühr|grundpreis|fixkosten|(?:base )?fees?)", base_fee=0)
    discount = advert.take(_DISCOUNT)
    labelled, effective = _labelled_amounts(advert)
    _prices_beyond_what_is_included(advert)
    first, later = _phases(advert)
    effective += _monthly_share_of_a_package(advert)
    _one_off_amounts(advert, has_fee=bool(first or later))
    fee = _likeliest_fee(advert, labelled)
    if effective and not (fee or later):
        fee = effective[0][0]
        advert.assumed.append("fee")
    for mark, phrase in effective:
        if mark != fee:
            advert.ignore(phrase)
    if (
        discount
        and not first
        and (rest := (advert.amount(fee) or 0) - (advert.amount(discount[1]) or 0)) > 0
    ):
        first = advert.mark("E", rest, discount[0]).strip(), discount[2]
        advert.assumed.append("intro_fee")
    elif discount:
        advert.ignore(discount[0])
    _fee_and_introduction(advert, fee, first, later)


def _waived_setup(advert: Advert) -> None:
    setup = rf"\b(?:{_SETUP})\b"
    charged = advert.has(rf"(?<!rabatt ){setup}[ .:]*{E}")
    rebate = advert.has(rf"(?:rabatt|gutschrift|erstattung) {setup}[ .:;-]*{E}")
    if charged and rebate and advert.amount(charged[1]) == advert.amount(rebate[1]):
        advert.text = advert.text.replace(rebate[0], "~").replace(charged[0], "~")
        advert.fields["setup"] = 0
    if len(advert.marks("E")) > 1 or advert.has(rf"^{E}"):
        advert.rule(rf"{E} {setup}[ :,]*(?:wird |is )?{_WAIVED}\b", setup=0)
    advert.rule(
        rf"{NO}(?:{E} )?{setup}(?: (?:von|of) {E})?"
        rf"|{setup}(?:{FOR}(?:in höhe von |i\.h\.v\. )?{E})?[ :,]*"
        rf"(?:wird |is |jetzt )?{_WAIVED}\b(?![ -]?[a-z]*(?:{V}|sim|sms|call))"
        rf"|\b(?:free|gratis|kostenlose[rs]?|spare?|save) (?:{E} )?{setup}",
        setup=0,
    )


def _labelled_amounts(advert: Advert) -> tuple[str, list[tuple[str, str]]]:
    """Returns the mark that is called the fee, and the effective prices with their phrases."""
    fee, effective = "", []
    for role, mark, phrase in list(advert.roles("E", _LABELS)):
        if role == "fee":
            fee = fee or mark
            continue
        if role == "effective":
            effective.append((mark, phrase))
        elif role == "aside":
            advert.ignore(phrase)
        else:
            advert.put(role, advert.amount(mark), phrase)
        advert.text = pattern(rf"(?:{ONCE} )?{mark}\b(?: {ONCE}(?! E))?").sub("~", advert.text)
    return fee, effective


def _prices_beyond_what_is_included(advert: Advert) -> None:
    """A few cents with no unit: "200 Min./SMS, danach 9 Ct."."""
    fields = advert.fields
    for mark in advert.marks("E"):
        if not 0 < (advert.amount(mark) or 0) < _FEE_MIN or advert.has(rf"{mark} ?/? ?[PT]"):
            continue
        beyond = advert.has(rf"(?:{_THEN}|weitere|sonst)[a-z ]{{0,12}}{mark}\b")
        if beyond and {"units", "minutes"} & fields.keys():
            for name in ("minute_price", "sms_price") if "units" in fields else ("minute_price",):
                fields.setdefault(name, advert.amount(mark))
        else:
            advert.ignore(mark)
        advert.drop(mark)


def _phases(advert: Advert) -> tuple[tuple[str, str] | None, tuple[str, str] | None]:
    """The marks of the first and the later price, each with that of its time. "" is none."""
    time = r"([FT]\d+)\b(?: lang)?"
    then = rf"(?=[ ,;.~]*(?:P\d+)?[ ,;.]*(?:{_THEN}|L\d))"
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
        Label("later", _THEN, -1, 3, "~EVT"),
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


def _one_off_amounts(advert: Advert, *, has_fee: bool) -> None:
    """ "Einmalig" marks a set-up fee or a phone's price, unless it marks the only price."""
    for _, mark, phrase in list(
        advert.roles("E", [Label("once", ONCE, 0, 2, not_before=_REPEATS)])
    ):
        if has_fee or len(advert.marks("E")) > 1:
            is_phone = advert.has(r"\bendgerät") and "device_price" not in advert.fields
            advert.put("device_price" if is_phone else "setup", advert.amount(mark), phrase)
            advert.text = advert.text.replace(phrase, "~", 1)


def _likeliest_fee(advert: Advert, labelled: str) -> str:
    """The amount that is called the fee, or else the first one with a period beside it."""

    def weight(mark: str) -> int:
        period = period_beside(advert, mark)[:1]
        return 4 * (mark == labelled) + {"P": 2, "T": 1, "": 0}[period]

    weights = {mark: weight(mark) for mark in advert.marks("E")}
    if not weights:
        return ""
    best = max(weights, key=lambda mark: weights[mark])
    rivals = [m for m in weights if advert.amount(m) != advert.amount(best)]
    if any(weights[rival] == weights[best] for rival in rivals):
        advert.assumed.append("fee")
    return best


def _fee_and_introduction(
    advert: Advert, fee: str, first: tuple[str, str] | None, later: tuple[str, str] | None
) -> None:
    fields, former = advert.fields, advert.fields.pop("former", "")
    if first:
        intro, lasts = first
        regular = later[0] if later else fee or former
    elif later and fee and (later[1] or fields.get("term_months")):
        intro, lasts, regular = fee, later[1], later[0]
    else:
        intro, lasts, regular = None, "", fee or (later[0] if later else "")
        if later and fee:
            advert.ignore(later[0])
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
    if intro and "cycle" not in fields and advert.spelt(lasts).startswith(("monat", "month")):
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


def add_vat(advert: Advert) -> None:
    if not advert.has(rf"{_NET}|(?:~|\d) netto\b(?! ?kom)|\bnettopreis"):
        return
    for name, step in (*((n, CENT) for n in _GROSS_FIELDS), *((n, 1) for n in _UNIT_PRICES)):
        if advert.fields.get(name):
            advert.fields[name] = round_half_up(advert.fields[name] * _VAT, step)
