"""A tariff as an advert words it.

Each rule takes its phrase out of the line, the most specific first. Whatever still has a digit at
the end is a doubt.
"""

import re

from bot.words.adverts.advert import Advert, span_of
from bot.words.messages import lexicon, roles
from bot.words.values.numerals import NUMBER, with_digits
from bot.words.values.text import as_typed, fold, pattern, split
from engine.money import CENT
from engine.offers.offer import UNLIMITED, Offer
from engine.times import Span

_LENGTH_MAX = 1000
_NAME = re.compile(r'["„“”»«]([^"„“”»«]{1,60})["„“”»«]')
_BRAND = re.compile(r"(?:[A-ZÄÖÜ][\w!&+-]{0,14})(?: [A-ZÄÖÜ][\w!&+-]{0,14}){1,3}(?=[:,]? €?\d)")
_PLACES = {"to_country", "in_country"}
_E, _V, _N = r"(E\d+)", r"(V\d+)", rf"({NUMBER})"
_GAP = r"[ :=]*"
_PER = r" ?(?:/|pro|je|per|die|das|a|an|each|for|für|1)? ?(?:jede |1 |eine )?"
_MIN = r"(?:(?:gesprächs)?minuten?|minutes?|mins?)\b\.?"
_SMS = r"(?:sms|texts?|nachrichten?|messages?)\b"
_AND = r" ?(?:und|and|oder|or|&|/|\+|,|bzw\.?) ?(?:pro |je |per )?"
_CALLS = r"(?:telefon\w*|anrufe?|gespräche?|sprach|calls?|calling|talk|voice|minuten|minutes|min)"
_DATA = r"(?:daten\w*|data|internet|surf\w*|volumen|gb)"
_ENDLESS = r"(?:unbegrenzt\w*|unlimitiert\w*|unlimited|endlos\w*|flat(?:rate)?)"
_NO = r"\b(?:ohne|keine?[nr]?|no|without)[ -]"
_UNIT = (
    r"(stunden?|std|h|hours?|tage?n?|days?|wochen?|weeks?|monate?n?|months?|mon|jahre?n?|years?)"
)
_SPAN = rf"(?:(\d{{1,4}}(?:,5)?)[ -]?)?{_UNIT}\b"
_FOR = r"(?:(?:für|for|nur|only|je|zu|at|kostet|von|of) |[ :=,])*"
_SETUP = (
    r"(?:(?:anschluss|bereitstellung|einrichtung|aktivierung)\w*|starter ?(?:paket|set|pack|kit)?"
    r"|startpaket|(?:set-?up|activation|connection)(?: fee| price| cost)?)"
)
_TERM = (
    r"(?:(?:mindest|vertrags)*(?:laufzeit|bindung)|mvlz|vertrag|(?:minimum )?term|contract|minimum)"
)
_AUTO = r"\bauto\w*(?:[ -](?:aufladung|aufladen|top[ -]?up|recharge|reload))?"
_BELOW = r"(?:unter|below|under|<|weniger als|less than|ab|bei)"
_DAY_FLAT = r"(?:tages[ -]?flat\w*|day[ -]?flat\w*|daily flat)"
_REFILL = (
    r"(?:refills?|nachbuch\w*|nachlad\w*|nachfüll\w*|nachtank\w*|auffüll\w*|on demand|top-?ups?)"
)
_FREE = r"(?:kostenlos\w*|gratis|kostenfrei\w*|free|unbegrenzt\w*|unlimited|beliebig oft)"
_ROLLOVER = (
    r"(?:(?:daten)?mitnahme|(?:data )?roll(?:s|ed)?[ -]?over|carr(?:y|ies|ied)[ -]?over|"
    r"(?:daten)?übertrag\w*"
    r"|mitnehmen|mitgenommen|datendepot|folgemonat)"
)
_LEFT_OVER = re.compile(r"[EV]\d+|[$£] ?[\d.,]*|(?<![a-z\d])\d[\d.,]*(?<![.,])(?: ?[a-z%]+)?")
_TOKEN = re.compile(r"[a-z]+|[,.;]")


def _conditions(advert: Advert) -> None:
    rule = advert.rule
    skip = r"[a-z :,]{0,40}?"
    rule(rf"{_AUTO}{skip}{_BELOW} {_E}{skip}{_E}", "auto_topup_below", "auto_topup_amount")
    rule(rf"{_AUTO}{skip}{_E}{skip}{_BELOW} {_E}", "auto_topup_amount", "auto_topup_below")
    rule(rf"{_E} {_AUTO}{skip}{_BELOW} {_E}", "auto_topup_amount", "auto_topup_below")
    rule(rf"{_BELOW} {_E}{skip}{_AUTO}{skip}{_E}", "auto_topup_below", "auto_topup_amount")
    rule(rf"{_AUTO}{skip}{_BELOW} {_E}", "auto_topup_below")
    rule(rf"{_AUTO} ?{_FOR}{_E}", "auto_topup_amount")
    rule(rf"{_NO}{_AUTO}", auto_topup_amount=0, auto_topup_below=0)
    lapse = r"(?:verfällt|verfall\w*|ablauf|läuft|expir\w+|deaktiv\w+|aktivitäts\w+)"
    advert.months("expires_months", rf"\b{lapse}[a-z :]{{0,30}}?(?=\d){_SPAN}")
    advert.months(
        "expires_months",
        rf"\b(?:sim|karte|card|guthaben)[a-z :-]{{0,20}}?(?=\d){_SPAN} (?:gültig|valid)",
    )
    advert.months(
        "expires_months",
        rf"\b(?:sim|karte|card|guthaben)[a-z -]{{0,12}} (?:gültig|valid)[a-z :]{{0,6}}{_SPAN}",
    )
    advert.months(
        "expires_months", rf"(?=\d){_SPAN} (?:nach|after) (?:\w+ ){{0,2}}(?:aufladung|top)"
    )
    rule(rf"{_NO}{_TERM}|\b(?:monatlich|mtl\.?|jederzeit) kündbar|cancel any ?time", term_months=0)
    advert.months("term_months", rf"(?=\d){_SPAN}[ -]{_TERM}\b")
    # "Laufzeit 28 Tage" on a prepaid pack is its cycle.
    advert.months("term_months", rf"\b{_TERM}{_FOR}(?=\d+ ?(?:mon|jahr|year)){_SPAN}")
    rule(rf"{_NO}{_SETUP}", setup=0)
    if not rule(
        rf"(?:einmalig\w* )?{_SETUP}{_FOR}(?:einmalig )?{_E}(?! ?(?:alle|every|/|pro|im)\b)"
        r"(?: einmalig)?",
        "setup",
    ):
        rule(rf"(?:einmalig )?{_E} (?:einmalig\w* |one-off |für |for )*{_SETUP}", "setup")
    rule(r"\b(?:prepaid|pay as you go|payg|guthabenkarte)\b", postpaid=False)
    rule(
        r"\b(?:postpaid|(?:auf|per) rechnung|(?:laufzeit)?vertrag|contract|billed)\b", postpaid=True
    )
    rule(rf"{_NO}{_ROLLOVER}|\bnicht {_ROLLOVER}", rollover=False)
    rule(rf"\b{_ROLLOVER}(?: (?:in den|to the|into the) (?:nächsten|next) \w+)?", rollover=True)
    advert.take(r"\b(?:in den|to the|into the) (?:nächsten|next) \w+")


def _data_extras(advert: Advert) -> None:
    rule = advert.rule
    day = (
        r"(?: ?(?:pro|/|je|am|per|für|for)? ?(?:24 ?(?:h|stunden|std|hours)|(?:1 )?(?:tag|day))\b)?"
    )
    rule(
        rf"{_DAY_FLAT}{_FOR}{_E}{day}(?: \(?(?:mit|für|with|for|inkl\.?)? ?{_V})?",
        "day_flat_price",
        "day_flat_kb",
    )
    rule(
        rf"{_DAY_FLAT}{_FOR}(?:mit |with )?{_V}(?:{_FOR}{_E}{day})?",
        "day_flat_kb",
        "day_flat_price",
    )
    rule(rf"{_E} {_DAY_FLAT}(?: (?:mit|für|with|for)? ?{_V})?", "day_flat_price", "day_flat_kb")
    rule(rf"{_FREE} (?:je |um )?{_V}[ -]*{_REFILL}|{_V}[ -]*{_FREE} {_REFILL}", "refill_kb")
    rule(rf"{_V}[ -]*{_REFILL} {_FREE}|{_FREE} {_REFILL}{_FOR}(?:um |in |à )?{_V}", "refill_kb")
    if len(re.findall(r"V\d", advert.text)) > 1 or "E" not in advert.text:
        refill = r"(?:refills?|nachfüll\w*|nachtank\w*)"
        if not rule(rf"{refill}{_FOR}{_V}", "refill_kb"):
            rule(rf"{_V}[ -]*{refill}", "refill_kb")


def _unit_prices(advert: Advert) -> None:
    rule = advert.rule
    both = rf"(?:{_MIN}{_AND}{_SMS}|{_SMS}{_AND}{_MIN}|einheit\b|unit\b)"
    rule(rf"{_E}{_PER}{_MIN}{_AND}{_SMS}{_AND}mb\b", "minute_price", "sms_price", "mb_price")
    units: tuple[tuple[str, tuple[str, ...]], ...] = (
        (both, ("minute_price", "sms_price")),
        (rf"(?:{_MIN}|minutenpreis)", ("minute_price",)),
        (rf"{_SMS}(?:-preis)?", ("sms_price",)),
        (r"(?:mb|megabyte)\b", ("mb_price",)),
    )
    per = r" ?(?:/|pro|je|per|die|das|a|1) ?"
    flat = r"[ -]*(?:flat|(?:und|&) sms[ -]flat|unbegrenzt|unlimited)"
    # In "5 Cent pro Minute, SMS 7 Cent" the SMS has a price of its own.
    rule(rf"{_E}{per}{both}(?!{flat}|:? E\d+\b(?!{per}| alle| im))", *units[0][1])
    for unit, names in units[1:]:
        rule(rf"{_E}{per}{unit}(?!{flat})", *names)
    # "Minute 9 Cent SMS 6 Cent" names each unit before its price, "9 Cent Minute" after it.
    alone = (
        r"(?<![\d-] )(?<![\w-])(?<!flat )(?<!unlimited )(?<!unbegrenzt )(?<!und )(?<!and )(?<!& )"
    )
    alone = rf"(?:{alone}|(?<=E\d ))"
    leading = pattern(rf"(?:^|[,;] *)(?:{both}|{_MIN}|{_SMS}):? E").search(advert.text)
    for unit, names in (*units, (r"(?:anrufe?|gespräche?|calls?)\b", ("minute_price",))):
        after = rf"{_E}{_PER}{unit}(?!{flat}| ?(?:und|and|&) \w+{flat})"
        before = (
            rf"{alone}{unit}(?: (?:kostet|je|für|nur))?:? {_E}\b(?!{per}| alle| every| im| für)"
        )
        for source in (before, after) if leading else (after, before):
            if rule(source, *names):
                break
    if found := advert.take(rf"{_E}{per}(?:gb|anruf|call)\b"):
        advert.put("mb_price", None, found[0])


def _allowances(advert: Advert) -> None:
    rule = advert.rule
    free = r" ?(?:frei|inklusiv|free|inclusive)?[ -]?"
    pool = (
        rf"(?:einheiten|units|{_MIN} ?(?:/|oder|or|bzw\.?) ?{_SMS}|{_SMS} ?(?:/|oder|or) ?{_MIN})"
    )
    rule(rf"{_N}{free}{pool}", "units")
    rule(rf"{_N}{free}{_MIN} ?(?:und|and|&|\+) ?{_SMS}(?![ -]*flat)", "units")
    rule(rf"{_N}{free}{_MIN}", "minutes")
    rule(rf"{_N}{free}{_SMS}", "sms")
    rule(rf"\b{_MIN}: ?{_N}", "minutes")
    rule(rf"\b{_SMS}: ?{_N}", "sms")
    rule(_V, "kb")
    rule(rf"{_NO}{_SMS}(?:[ -]?flat)?", sms=0)
    rule(rf"{_NO}(?:frei)?{_CALLS}\b", minutes=0)
    if "kb" not in advert.fields:
        rule(rf"{_NO}{_DATA}", kb=0)
    both = rf"(?:{_CALLS}-?{_AND}(?:{_SMS}|simsen)|{_SMS}-?{_AND}{_CALLS})"
    rule(rf"{both}[ :-]*{_ENDLESS}|{_ENDLESS}[ :]*{both}", minutes=UNLIMITED, sms=UNLIMITED)
    if found := advert.take(r"\b(?:festnetz|landline|community|netzintern\w*)[ -]*flat\w*"):
        advert.doubts.append(found[0])
    allnet = rule(r"\ball[ -]?net(?:[ -]?flat\w*)?|\bflat(?:rate)? in alle \w+", minutes=UNLIMITED)
    for name, unit in (("sms", r"(?:sms|texts)"), ("minutes", _CALLS), ("kb", _DATA)):
        rule(rf"\b{unit}[ :-]*{_ENDLESS}|{_ENDLESS} (?:viele? )?{unit}\b", **{name: UNLIMITED})
    everything = rf"(?:alles|everything|all) {_ENDLESS}|{_ENDLESS} (?:alles|everything)"
    rule(everything, minutes=UNLIMITED, sms=UNLIMITED, kb=UNLIMITED)
    if "minutes" not in advert.fields and "units" not in advert.fields:
        # Beside a volume, "unlimited" can only mean the calls.
        word = _ENDLESS if advert.fields.get("kb", 0) > 0 else r"flat(?:rate)?"
        allnet = rule(rf"(?<![\w-]){word}\b(?! fee| rate)", minutes=UNLIMITED)
    if "kb" not in advert.fields and (found := advert.take(r"\b(?:unlimit|unbegrenzt)\w*")):
        advert.doubts.append(found[0])
    if allnet and not {"sms_price", "units"} & advert.fields.keys():
        advert.fields.setdefault("sms", UNLIMITED)


def _fees(advert: Advert) -> None:
    first = r"(?:(?:in den|für die|die|im|for the|in the|the) )?(?:erste[nrs]?|first) "
    each = r"(?: ?(?:/|pro|im|per|je|alle|every)? ?(?:1 monat|monat|1 month|month)\b)?"
    span = rf"(?:{_SPAN}|(\d{{1,2}}) (?:perioden|periods|mal|zeiträume|cycles))"
    then = r"[ ,;.]*(?=danach|dann|then|after|ab dem|anschließend)"
    for source in (
        rf"{first}{span}{_FOR}(?P<fee>E\d+|gratis|kostenlos|free)(?! ?(?:danach|dann|then) ?$)",
        rf"(?P<fee>E\d+|gratis|kostenlos|free)(?P<each>{each}) (?:for |für )?{first}{span}",
        rf"(?=\d){span}(?: lang)?{_FOR}(?P<fee>E\d+|gratis|kostenlos|free)(?P<each>{each}){then}",
        rf"(?P<fee>E\d+)(?P<each>{each}) (?:für|for) {span}{then}",
    ):
        if found := advert.take(source):
            advert.put("intro_fee", advert.marks.get(found["fee"], (0, ""))[0], found[0])
            if length := pattern(span).search(pattern(r"E\d+" + each).sub("", found[0])):
                if length[3]:
                    advert.put("intro_periods", int(length[3]) or None, length[0])
                else:
                    advert.intro = span_of(length[1], length[2])
            advert.text += " " + (found.groupdict().get("each") or "")
            break
    later = (
        r"\b(?:ab(?: dem)?|from(?: the)?) (?:(\d\d?)(?:\.|th|nd|rd) (?:monat|month)|month (\d\d?))"
    )
    if found := advert.take(later):
        advert.intro = advert.intro or span_of(str(int(found[1] or found[2]) - 1), "monat")
        if "intro_fee" not in advert.fields:
            advert.rule(_E, "intro_fee")
    advert.rule(rf"{_NO}(?:grundgebühr|grundpreis|(?:1 monat |base )?fee)", fee=0)
    if len(re.findall(r"E\d", advert.text)) > 1:
        advert.rule(rf"{_E} (?:einmalig|once|one-off)|(?:einmalig|one-off) {_E}", "setup")
        advert.take(rf"\b(?:statt|instead of) {_E}")
    advert.rule(_E, "fee")
    while found := advert.take(rf"(?<![\w,.]){_SPAN}"):
        cycle = span_of(found[1], found[2])
        # "Jahrespaket, 365 Tage" says one thing twice, the second time exactly.
        said = advert.fields.get("cycle")
        if cycle and said and cycle.mean_seconds == said.mean_seconds:
            del advert.fields["cycle"]
        if said == Span(1, "months") and cycle in (Span(12, "months"), Span(24, "months")):
            advert.put("term_months", cycle.length, found[0])
        else:
            advert.put("cycle", cycle, found[0])
    advert.rule(
        r"\b(?:einmal\w*|\w*pass|nachbuch\w*|one[ -]?(?:off|time)|1[ -](?:off|time)|once"
        r"|add-?on)\b",
        one_off=True,
    )
    if advert.intro:
        cycle = advert.fields.get("cycle") or Span(1, "months")
        periods = round(advert.intro.mean_seconds / cycle.mean_seconds)
        advert.put("intro_periods", periods or None, f"{advert.intro.length} {advert.intro.unit}")


def _is_included(advert: Advert, mention: roles.Mention) -> bool:
    """ "Schweiz inklusive" is about roaming; "nach Polen inklusive" would be about calls."""
    name = r"\W+".join(mention.text.split())
    included = (
        r"(?:inkl\w*\.?|included|includes|including|incl\.?|wie zu ?hause|(?:like|as) at home)"
    )
    between = r"(?:[ -]|roaming|in|der|den|the|ist|is)*"
    said = pattern(rf"{name}{between}{included}|{included}{between}{name}").search(advert.text)
    return bool(said) and mention.role != "to"


def _countries(advert: Advert) -> None:
    _, mentions = roles.take_places(_TOKEN.findall(advert.text), frozenset())
    priced = {"minute_price", "sms_price", "mb_price"} & advert.fields.keys()
    for mention in mentions:
        if mention.code is None and priced and "fee" not in advert.fields:
            advert.doubts.append(mention.text)
        elif mention.code not in (None, "DE") and _is_included(advert, mention):
            advert.put("in_country", mention.code, mention.text)
            advert.fields["as_at_home"] = True
        elif mention.code not in (None, "DE"):
            there = mention.role in ("in", "from", "within") or priced == {"mb_price"}
            there = there or (mention.role == "bare" and not priced and "kb" in advert.fields)
            advert.put("in_country" if there else "to_country", mention.code, mention.text)


def _brand(text: str, advert: Advert) -> str | None:
    """The capitalised words before a whole plan's price, if the first means nothing else."""
    found = _BRAND.match(text)
    if not (found and "fee" in advert.fields and "cycle" in advert.fields):
        return None
    words = split(found[0])
    unused = words and advert.text.startswith(" ".join(words[:2])) and words[0] not in lexicon.KNOWN
    return found[0] if unused and len(words) > 1 and not advert.fields.keys() & _PLACES else None


def read_offer(text: str) -> Offer:
    if len(text) > _LENGTH_MAX:
        return Offer(doubts=(text[:40] + "…",))
    name = _NAME.search(text)
    advert = Advert(with_digits(fold(_NAME.sub(" ", text.replace("\n", ", "), 1))))
    for step in (_conditions, _data_extras, _unit_prices, _allowances, _fees, _countries):
        step(advert)
    # A few cents with no period are a unit price whose unit is missing.
    if 0 < advert.fields.get("fee", 0) < 40 * CENT and "cycle" not in advert.fields:
        fee = advert.fields.pop("fee")
        advert.doubts += [piece for value, piece in advert.marks.values() if value == fee][:1]
    for piece in _LEFT_OVER.findall(advert.text):
        advert.put("", None, piece)
    return Offer(
        name=(name[1].strip() or None) if name else _brand(text, advert),
        doubts=as_typed(advert.doubts, text),
        **advert.fields,
    )
