"""Data: the included volume, told apart from add-ons, bonuses, EU limits and a phone's storage."""

from bot.words.adverts.advert import NEAR, OLD_OR_NEW, Advert, Label, pattern
from bot.words.adverts.conditions import FOR, NO, E, V
from bot.words.adverts.figures import MONTH
from engine.offers.offer import UNLIMITED

DEVICE = (
    r"(?:(?:apple )?iphone|(?:samsung )?galaxy|samsung|(?:google )?pixel|xiaomi|redmi|poco|motorola"
    r"|oneplus|fairphone|nothing phone|honor|oppo|xperia|ipad|airpods|playstation|nintendo)"
)
_MODEL = (
    r"(?: (?:[a-z]?\d{1,3}[a-z]?\+?(?![\w,.]| (?:min|sms|frei|ein))|pro|max|plus|ultra|mini|lite|fe"
    r"|note|edge|air|se|xl|(?:flip|fold|magic)\d?|z)\b\+?){0,4}"
)
_STORAGE_GB = (64, 128, 256, 512, 1024)
_DAY_FLAT = r"(?:tages[ -]?flat\w*|day[ -]?flat\w*|daily flat)"
_REFILL = (
    r"(?:refills?|nachbuch\w*|nachlad\w*|nachfüll\w*|nachtank\w*|auffüll\w*|on demand|top-?ups?"
    r"|as often as)"
)
_FREE = (
    r"(?:kostenlos\w*|gratis|kostenfrei\w*|free|unbegrenzt\w*|unlimited|beliebig oft"
    r"|unbegrenzt oft|so oft du willst)"
)
_EU = r"(?:eu|eu-ausland|eu-roaming|roaming|europa|europe|fair[ -]use|ausland|abroad)"
_NO_LIMIT = (
    r"\b(?:unlimit|unbegrenzt)\w* (?:dat|surf|int|high|max|on)"
    r"|(?:dat[ea]|volum|internet|surf)[a-z :-]{0,24}(?:unbegrenzt|unlimit)"
)
_LABELS = (
    Label("storage", r"speicher\w*|storage|cloud", 1, 1),
    Label("eu", _EU, 4, 5, barrier="~V"),
    Label(
        "aside", r"\w*depot|bonus\w*|\w*geschenk\w*|gift|startvolumen|willkommens\w*|treue\w*", 2, 2
    ),
    Label("aside", r"mehr|more|zusätzlich\w*|extra|on top|einmalig\w*", 0, 0),
    Label("aside", r"dazu", 0, -1),
    Label("aside", r"zusatz\w*|speed ?on|\w*pass|\w*snack|add-?on|\w*buchbar|option\w*", 3, 3),
)
_CUES = (
    *OLD_OR_NEW,
    (1, r"# (?:(?:daten\w*|data|highspeed|volumen) )*P|P\d+ #"),
    (-3, rf"\b(?:weitere\w*|zusätzliche\w*|additional|extra|schenken|danach){NEAR}#"),
)


def drop_devices(advert: Advert) -> None:
    """Leave only the word "endgerat" of a phone's name, its model number and its storage."""
    advert.text = pattern(rf"{V} ram\b[ /+]*").sub("", advert.text)
    while found := advert.has(rf"\b{DEVICE}{_MODEL}(?:[ ,]+(?:mit )?{V}(?: ,(?= (?:für|for)))?)?"):
        is_storage = found[1] and (advert.amount(found[1]) or 0) // 1024**2 in _STORAGE_GB
        kept = "" if is_storage or not found[1] else f" {found[1]}"
        advert.text = advert.text.replace(found[0], f"endgerat{kept}", 1)


def read_data_extras(advert: Advert) -> None:
    """Volumes that come with a price or a condition of their own."""
    rule = advert.rule
    day = r"(?: ?(?:für|for)? ?[PT]\d+\b)?"
    if not advert.has(rf"{_DAY_FLAT}{FOR}{E} P\d+ .*V|{_DAY_FLAT}\b.*E.*E") or advert.has(
        rf"{_DAY_FLAT}{FOR}(?:mit |with )?[EV]"
    ):
        with_volume = rf"(?:[ ,]+(?:mit|für|with|for|inkl\.?)? ?{V}(?=[^EV]*$|.*V))?"
        rule(rf"{_DAY_FLAT}{FOR}{E}{day}{with_volume}", "day_flat_price", "day_flat_kb")
        rule(
            rf"{_DAY_FLAT}{FOR}(?:mit |with )?{V}(?:{FOR}{E}{day})?",
            "day_flat_kb",
            "day_flat_price",
        )
    rule(rf"{E} {_DAY_FLAT}(?: (?:mit|für|with|for)? ?{V})?", "day_flat_price", "day_flat_kb")
    _automatic_refills(advert)
    rule(rf"{_FREE} (?:je |um |weitere )?{V}[ -]*(?:{_FREE} )?{_REFILL}", "refill_kb")
    rule(rf"{V}[ -]*(?:{_FREE} )+{_REFILL}|{V}[ -]*{_REFILL} {_FREE}", "refill_kb")
    rule(rf"{_FREE} {_REFILL}{FOR}(?:um |in |à )?{V}(?! P)", "refill_kb")
    if len(advert.marks("V")) > 1 or not advert.marks("E"):
        refill = r"(?:refills?|nachfüll\w*|nachtank\w*)"
        if not rule(rf"{refill}{FOR}{V}", "refill_kb"):
            rule(rf"{V}[ -]*{refill}", "refill_kb")


def _automatic_refills(advert: Advert) -> None:
    name = (
        r"(?:daten[ -]?automatik|automatic data(?: top-?ups?| refills?)?|auto(?:matic)? refills?)"
    )
    advert.take_all(rf"{NO}{name}|{name}[ :]*(?:nein|keine|no)\b")
    skip = r"[^;EVP~]{0,60}?"
    found = advert.take(
        rf"{name}{skip}(?:{V}{skip}{E}|{E}{skip}{V})(?:[^;EV]{{0,20}}?\d ?(?:x|mal))?"
    )
    if not found:
        return
    advert.put("auto_refill_kb", advert.amount(found[1] or found[4]), found[0])
    advert.put("auto_refill_price", advert.amount(found[2] or found[3]), found[0])
    if times := Advert(found[0]).has(r"(?<![A-Z\d])(\d\d?) ?(?:x|-?mal|times)\b"):
        advert.fields["auto_refill_times"] = int(times[1])
    else:
        # The most that providers' conditions allow.
        advert.assume("auto_refill_times", 3)


def read_volume(advert: Advert) -> None:
    if advert.has(_NO_LIMIT):
        # On a page, the label of the limit in the EU may have a line of its own.
        advert.text = pattern(rf"\b({_EU}) ; (?=V\d)").sub(r"\1 ", advert.text)
    _add_up(advert)
    _drop_monthly_share(advert)
    for role, mark, phrase in list(advert.roles("V", _LABELS)):
        others = {advert.amount(other) for other in advert.marks("V")} - {advert.amount(mark)}
        # The only volume is the plan's, whatever stands beside it, unless data is unlimited.
        if others or (role in ("eu", "storage") and advert.has(_NO_LIMIT)):
            advert.drop(mark)
            if role == "eu":
                advert.put("eu_kb", advert.amount(mark), phrase)
            elif role == "aside":
                advert.ignore(phrase)
    for mark in advert.marks("V"):
        # Beside another volume, a power of two from 128 GB on is a device's storage.
        is_storage = (advert.amount(mark) or 0) // 1024**2 in _STORAGE_GB[1:]
        if is_storage and len(advert.marks("V")) > 1 and not advert.has(rf"{mark} (?:dat|high|P)"):
            advert.drop(mark)
            advert.ignore(mark)
    first, advert.has_several_plans = advert.likeliest("V", _CUES)
    per = (
        advert.has(rf"{first}\b (?:(?:daten\w*|data|highspeed|volumen) )*(P\d+)") if first else None
    )
    if first:
        advert.put("kb", advert.amount(first), first)
    advert.rule(V, "kb")
    if per and (span := advert.span(per[1])) and advert.fields.get("kb"):
        advert.fields["kb_per"] = span, per[1]


def _drop_monthly_share(advert: Advert) -> None:
    """In "144 GB for a year, that is 12 GB a month", the second volume is the first, divided."""
    for share in advert.marks("V"):
        per, wholes = advert.has(rf"{share} (P\d+)"), map(advert.amount, advert.marks("V"))
        if per and advert.span(per[1]) == MONTH and 12 * (advert.amount(share) or -1) in wholes:
            advert.drop(share)
            advert.drop(per[1])


def _add_up(advert: Advert) -> None:
    """ "20 GB + 5 GB extra" is 25 GB, unless the second comes only once."""
    once = r"[^;,EV]{0,24}(?:einmalig|once|one-off|depot|E\d)"
    between = r"(?: (?:daten\w*|data|highspeed))* ?(?:\+|plus) ?"
    if found := advert.has(rf"{V}{between}{V}(?!{once}| ?(?:eu|roaming|im eu|in der eu))"):
        first, second = advert.amount(found[1]), advert.amount(found[2])
        if first and second:
            advert.text = advert.text.replace(found[0], advert.mark("V", first + second, found[0]))
            advert.assumed.append("kb")


def fit_volume_to_cycle(advert: Advert) -> None:
    """A volume "per day" or "per month" in a plan that is paid less often than that."""
    fields = advert.fields
    span, mark = fields.pop("kb_per", (None, ""))
    cycle = fields.get("cycle")
    if not (span and cycle and cycle.mean_seconds > 2 * span.mean_seconds):
        return
    advert.drop(mark)
    if span.unit == "hours" and fields.pop("refill_kb", None):
        advert.assume("kb", UNLIMITED)
    else:
        advert.assume("kb", fields["kb"] * round(cycle.mean_seconds / span.mean_seconds))
