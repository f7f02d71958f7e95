"""The amounts beside the fee: former prices, add-ons, the set-up fee, bonuses, a phone."""

import re
from fractions import Fraction

from bot.words.adverts.advert import MARK, Advert, Label, pattern
from bot.words.adverts.conditions import FOR, NO, E, V
from bot.words.adverts.periods import ONCE, period_beside
from engine.money import CENT, round_half_up

_SETUP = (
    r"(?:anschlu?ss|bereitstellung|einrichtung|(?:tarif)?aktivierung|freischaltung)"
    r"(?:s?-?(?:preis|gebühr|kosten|entgelt)\w*)?|einrichten|ag|ap"
    r"|einmalige[rs]? (?:gebühr|entgelt)|einmalig (?:fee|charge)"
    r"|starter[ -]?(?:paket|set|pack|kit)?|start[ -]?(?:paket|set)"
    r"|(?:einmal|start|anmelde|aufnahme|abschluss|freischalt)-?(?:gebühr|preis|kosten)"
    r"|(?:set[ -]?up|activation|connection|joining)(?: fee| price| cost| charge)?"
)
_WAIVED = (
    r"(?:entfällt|entfallen|geschenkt|gratis|kostenlos|kostenfrei|erlassen|sparen|gespart|waived"
    r"|free|keiner?|none|befreit|schenken|erlässt|verzichten|übernehmen)"
)
_BONUS = r"\w*(?:bonus|prämie|gutschrift)\w*|cash[ -]?back|auszahlung"
_REBATE = r"\w*(?:gutschein|rabatt|ersparnis)\w*|voucher|gift card|discount|off"
_PHONE = r"\b(?:endgerät|gerät|(?:smart)?phone|handy|handset|device)\b"
_EFFECTIVE = r"eff\.?|effe[ck]tiv\w*|rechn\.?|rechnerisch\w*|durchschnitt\w*"
FEE = r"grund(?:gebühr|preis)|gg|(?:paket|basis|tarif|listen)(?:preis|kosten)|base fee"
_REPEATS = r" ?/? ?P"
_LABELS = (
    Label("start_credit", r"start[ -]?guthaben|guthaben|(?:start\w* |free )?credit", 2, 1),
    Label("bonus", _BONUS, 3, 3, not_before=_REPEATS),
    Label("aside", rf"(?<!% )(?:{_REBATE})", 2, 1),
    Label("aside", r"spar(?:e|st|en|t)?|save|wert|worth(?! it)", 0, 2),
    Label("sum", r"gesamt\w*|insgesamt|total|summe", 0, 2, "~EV"),
    Label("setup", _SETUP, 2, 4, not_before=_REPEATS),
    Label("aside", r"ersatz-?\w+|replacement sim|woanders|anderswo|elsewhere|konkurrenz", -1, 4),
    Label("setup", r"sim(?:-karte| karte| card)?", -1, 1, not_before=r" ?/? ?(?:für |for )?[PT]"),
    Label("device_price", r"\w*(?:zu|an)zahlung|(?:geräte|handy|hardware)-?preis", 1, 4),
    Label("upfront", r"upfront", 1, 4),
    Label(
        "device_price",
        rf"(?:handy|smartphone|phone|gerät) {ONCE}|handset",
        -1,
        0,
        not_before=_REPEATS,
    ),
    Label("device_price", r"endgerät|gerät|hardware", 2, 2, "~EVTP", _REPEATS),
    Label("effective", _EFFECTIVE, 1, 3, "~EV"),
    Label("effective", r"im (?:durch)?schnitt|on average", 2, 6, "EV"),
    Label(
        "effective",
        r"entspricht|umgerechnet|equals|equivalent|works out|average|unterm strich",
        -1,
        3,
        "~EV",
    ),
    Label(
        "aside",
        r"versand\w*|shipping|delivery|(?:handy|geräte|monats)?rate|ratenzahlung|instal+ments?",
        1,
        2,
        "~EV",
    ),
    Label("aside", r"portierung\w*|porting|(?:ruf)?nummernmitnahme:", -1, 1, not_before=_REPEATS),
    Label("aside", r"sonst|ansonsten|otherwise|flex:|alternativ|aufpreis", -1, 2, "~EV"),
    Label("fee", FEE, 1, 4, "~EVT"),
)
_ADD_ON = (
    r"\b(?:zusatz\w*|zubuch\w*|\w*buchbar|nachbuch\w*|optional\w*|option|speed ?on|\w*snack|\w*pass"
    r"|add-?ons?|extra|weitere[sn]?|additional|multi-?(?:sim|card)|partnerkarte|hotline"
    r"|ersatz\w*|netflix|disney|spotify|versicherung|top[ -]?up)\b"
)
_NET = (
    r"(?:zzgl|zuzüglich|plus|\+|exkl|excl|ex|ohne|without)\.? ?"
    r"(?:gesetzl\S* )?(?:mwst|ust|vat|mehrwertsteuer)"
)
_PRESENT_PLAN = (
    r"\b(?:zahle?|pay|habe?) (?:ich )?(?:grad|gerade|jetzt|aktuell|bisher|zurzeit|currently|now)\b"
    r"[^;,]*[EV]\d+[^;,]*(?=[;,].*\b(?:neue?[rs]?|angebot|offer|new)\b.*E\d)"
)
_VAT = Fraction(119, 100)
_GROSS_FIELDS = ("fee", "intro_fee", "setup", "device_price")
_UNIT_PRICES = ("minute_price", "sms_price", "mb_price")


def part_sums(advert: Advert) -> None:
    """Each term of "15 € Grundgebühr + 20 € Anschluss - 99 € Bonus = 281 €" is a clause."""
    term = r"(E\d+[^;,EV+=]*?[a-z\d][ ,]*?) [+-] (?=E\d+ [a-z])"
    advert.text = pattern(term).sub(r"\1, ", advert.text)
    advert.text = pattern(r"= (?=E\d+\b(?! P| eff))").sub(", summe ", advert.text)
    # "16 €, Rabatt 5 €, gesamt 11 €" leaves the last, unless the rebate ends.
    gap = "[^EFLTV]{0,24}"
    rebate = rf"{E}{gap}(?:{_REBATE}|vorteil|nachlass){gap}{E}{gap}{E}"
    if found := advert.has(rebate):
        before, less, after = (advert.amount(mark) or 0 for mark in found.groups())
        if before - less == after > 0:
            advert.ignore(found[0][: found.end(2) - found.start()])
            period = "".join(re.findall(r"P\d+", found[0])[:1])
            advert.text = advert.text.replace(found[0], f"{found[3]} {period}")


def drop_former_figures(advert: Advert) -> None:
    """Of "20 GB statt 15 GB" and "0 € statt 39 €", the first figure holds."""
    instead = r"\b(?:(?:an)?statt|an ?stelle(?: von)?|instead of|down from|uvp|vorher|bisher|was"
    instead += r"|normally|normalerweise|nicht mehr|ehemals)\b"
    filler = r"(?:(?:sonst|bisher|regulär|nur|der|den|üblichen?) )*"
    former = rf"(?:{instead})[ :]*{filler}(P\d+ )?([EV]\d+)\b"
    for found in list(pattern(former).finditer(advert.text)):
        is_paid = advert.has(rf"\bwas {found[2]} (?:to|for) [a-z]")
        is_paid = is_paid or advert.has(rf"\b(?:{_SETUP}) was {found[2]}\b")
        if len(advert.marks(found[2][0])) > 1 and not is_paid:
            advert.text = advert.text.replace(found[0], f" {found[1] or ''}", 1)
            if found[2][0] == "E":
                advert.fields.setdefault("former", found[2])
    advert.text = " ".join(advert.text.split())
    if advert.has(r"\b(?:sondern|but)\b"):
        advert.take_all(r"\b(?:keine|nicht|not) [EV]\d+")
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


def read_waived_setup(advert: Advert) -> None:
    setup = rf"\b(?:{_SETUP})\b"
    charged = advert.has(rf"(?<!rabatt ){setup}[ .:]*{E}")
    rebate = advert.has(
        rf"(?:(?:rabatt|gutschrift|erstattung) {setup}|{setup}[a-z ]* erstattet)[ .:;-]*{E}"
    )
    if charged and rebate and advert.amount(charged[1]) == advert.amount(rebate[1]):
        advert.text = advert.text.replace(rebate[0], "~").replace(charged[0], "~")
        advert.fields["setup"] = 0
    if len(advert.marks("E")) > 1 or advert.has(rf"^{E}"):
        advert.rule(rf"{E} {setup}[ :,]*(?:wird |is )?{_WAIVED}\b", setup=0)
    advert.rule(
        rf"{NO}(?:{E} )?{setup}(?: (?:von|of) {E})?"
        rf"|{setup}(?:{FOR}(?:in höhe von |i\.h\.v\. )?{E})?[ :,]*"
        rf"(?:(?:wird|is|jetzt|dir|ihnen|wir|komplett|aktuell) )*{_WAIVED}\b"
        rf"(?![ -]?[a-z]*(?:{V}|sim|sms|call))"
        rf"|\b(?:free|gratis|kostenlose[rs]?|spare?|save) (?:{E} )?{setup}",
        setup=0,
    )


def read_labelled_amounts(advert: Advert) -> list[tuple[str, str]]:
    """Returns the effective prices with their phrases."""
    effective = []
    for role, mark, phrase in list(advert.roles("E", _LABELS)):
        if role == "sum" and advert.has(rf"P\d+(?: gesamt\w*)?[ :]*{mark}\b|{mark} ?P"):
            continue
        if role == "sum" and pattern(ONCE).search(phrase) and "setup" not in advert.fields:
            continue
        if role == "fee":
            continue
        if role == "upfront":
            role = "device_price" if advert.has(_PHONE) else "setup"
        if role == "effective":
            # Its "im Monat" is not the plan's period, if the plan's price has one of its own.
            if advert.has(rf"(?!{mark}\b){E} (?:für|for) T"):
                advert.drop(period_beside(advert, mark) or mark)
            effective.append((mark, phrase))
        elif role in ("aside", "sum"):
            advert.ignore(phrase)
        else:
            advert.put(role, advert.amount(mark), phrase)
        advert.text = pattern(rf"(?:{ONCE} )?{mark}\b(?: {ONCE}(?! E))?").sub("~", advert.text)
    return effective


def read_one_off_amounts(advert: Advert, *, has_fee: bool) -> None:
    """ "Einmalig" marks a set-up fee or a phone's price, unless it marks the only price."""
    for _, mark, phrase in list(
        advert.roles("E", [Label("once", ONCE, 0, 2, not_before=_REPEATS)])
    ):
        if has_fee or len(advert.marks("E")) > 1:
            is_phone = advert.has(r"\bendgerät") and "device_price" not in advert.fields
            advert.put("device_price" if is_phone else "setup", advert.amount(mark), phrase)
            advert.text = advert.text.replace(phrase, "~", 1)


def guess_setup(advert: Advert, fee: str) -> None:
    """A price that is left over beside a word for the start is most likely paid then."""
    start = pattern(rf"\b(?:{_SETUP}|sim|activate|join|aktivieren|zu beginn|am anfang)\b")
    for mark in advert.marks("E"):
        is_open = advert.amount(mark) != advert.amount(fee) and "setup" not in advert.fields
        if is_open and start.search(advert.clause_of(mark)) and not period_beside(advert, mark):
            advert.assume("setup", advert.amount(mark))
            advert.drop(mark)


def add_vat(advert: Advert) -> None:
    if not advert.has(rf"{_NET}|(?:~|\d) netto\b(?! ?kom)|\bnettopreis"):
        return
    for name, step in (*((n, CENT) for n in _GROSS_FIELDS), *((n, 1) for n in _UNIT_PRICES)):
        if advert.fields.get(name):
            advert.fields[name] = round_half_up(advert.fields[name] * _VAT, step)
