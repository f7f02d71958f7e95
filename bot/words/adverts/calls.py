"""Calls and messages: their unit prices, what is included, and the flat rates, data's too."""

from bot.words.adverts.advert import Advert, pattern
from bot.words.adverts.brands import network_words
from bot.words.adverts.conditions import FEE_MIN, NO, E
from bot.words.values.numerals import NUMBER
from engine.offers.offer import UNLIMITED

MINUTES = r"(?:(?:gesprächs|frei|inklusiv)?minuten?|minutes?|mins?)\b\.?"
SMS = r"(?:sms|sims(?:en|t)|texts?|texting|nachrichten?|messages?)\b"
CALLS = (
    r"(?:telefonie(?:ren)?|telefonate?|telefon|tel\.?|anrufen?|anruf|gespräche?|sprache?|calls?"
    r"|calling|talk|voice|phone|minuten|minutes|mins?\.?|all[ -]?net)"
)
ENDLESS = r"(?:unbegrenzt\w*|unlimitiert\w*|unlimited|endlos\w*|flat(?:rate)?s?|grenzenlos\w*)"
_N = rf"({NUMBER})"
_PER = r" ?(?:/|pro|je|per|die|das|a|an|each|for|für|1)? ?(?:jede |1 |eine |a |each )?"
_AND = r" ?(?:und|and|oder|or|&|/|\+|,|bzw\.?|u\.) ?(?:pro |je |per )?"
_DATA = r"(?:daten\w*|data|internet|surf\w*|volumen|gb|highspeed\w*)"
_INCLUDED = r"(?:inklusive|inkl\b\.?|included|frei|kostenlos|gratis|free|umsonst|ja|yes)"
_HOME = r"(?:national\w*|domestic|deutsche\w*|dt\.?|german|local|inland|viele?|mobile?)"
_TO_ALL = (
    r"(?:(?:in|ins|to|innerhalb|within|im) (?:alle?n? )?(?:[a-z.-]+ ){0,3}?"
    r"(?:\w*netze?|networks?|deutschlands?|germany|inland))"
)
_LIMITED = (
    r"(?<![A-Z\d])\d|\b(?:nicht|not|no|kein\w*|ohne|arent|isnt|ausland|abroad|pro|je|per)\b"
    r"|\b(?:kost\w+|costs?|charged|berechnet|abgerechnet)\b(?! nichts| nothing)|(?<!nichts )extra"
)
_CALLS_SAID = {"minutes", "units", "minute_price", "flat_to_network"}
_SMS_SAID = {"sms", "units", "sms_price"}


def read_unit_prices(advert: Advert) -> None:
    rule = advert.rule
    for mark in advert.marks("E"):
        if advert.amount(mark) == 0:
            # A price list's way to say that they are included.
            free = rf"\b((?:gespräche|anrufe|calls|telefonie|sms|texts)\b[a-z. ]*): {mark}\b"
            advert.text = pattern(free).sub(r"\1: flat", advert.text)
    both = (
        rf"(?:{MINUTES}{_AND}{SMS}|{SMS}{_AND}{MINUTES}|{MINUTES} sms\b(?!:? E)|einheit\b|unit\b)"
    )
    rule(rf"{E}{_PER}{MINUTES}{_AND}{SMS}{_AND}mb\b", "minute_price", "sms_price", "mb_price")
    units: tuple[tuple[str, tuple[str, ...]], ...] = (
        (both, ("minute_price", "sms_price")),
        (rf"(?:{MINUTES}|minutenpreis)", ("minute_price",)),
        (rf"{SMS}(?:-preis)?", ("sms_price",)),
        (r"(?:mb|megabyte)\b", ("mb_price",)),
    )
    per = r" ?(?:/|pro|je|per|die|das|a|1) ?"
    flat = rf"[ :-]*(?:{ENDLESS}|(?:und|&) sms[ -]{ENDLESS}|inkl)"
    # In "5 Cent pro Minute, SMS 7 Cent" the SMS has a price of its own.
    rule(rf"{E}{per}{both}(?!{flat}|:? E\d+\b(?!{per}| P))", *units[0][1])
    for unit, names in units[1:]:
        rule(rf"{E}{per}{unit}(?!{flat})", *names)
    # "Minute 9 Cent SMS 6 Cent" names each unit before its price, "9 Cent Minute" after it.
    small = "|".join(mark for mark in advert.marks("E") if (advert.amount(mark) or 0) < 20_000)
    price = rf"({small or 'E_'})\b"
    leading = advert.has(rf"(?:^|[,;] *)(?:{both}|{MINUTES}|{SMS}):? E")
    calls = r"(?:anrufe?|gespräche?|calls?|telefonie(?:ren)?)\b"
    both_kinds = (rf"{calls}{_AND}{SMS}", units[0][1])
    for unit, names in (both_kinds, *units, (calls, ("minute_price",))):
        after = rf"{price}{_PER}{unit}(?!{flat}| ?(?:und|and|&) \w+{flat})"
        before = (
            rf"(?<![\w-])(?<!(?<![E\d])\d ){unit}(?: (?:kostet|je|für|nur))*:? {price}(?!{per}| P)"
        )
        for source in (before, after) if leading else (after, before):
            if rule(source, *names):
                break
    # A few cents after the word are the price of a message, however it is worded.
    worded = (
        rf"\b{SMS}(?!{flat})(?![a-z :]*(?:ausland|abroad|mms|sonder|nach|to|min))[a-z :]{{1,30}}"
    )
    for mark in advert.marks("E"):
        if 0 < (advert.amount(mark) or 0) < FEE_MIN:
            rule(rf"{worded}({mark})\b", "sms_price")
    for found in advert.take_all(rf"{E}{per}(?:gb|anruf|call|mms)\b|\bmms[ :]*{E}"):
        advert.ignore(found[0])


def read_included(advert: Advert) -> None:
    """Counted minutes and messages."""
    rule = advert.rule
    free = rf" ?(?:frei|inklusiv|free|inclusive|{_HOME})?[ -]?"
    either = r" ?(?:/|oder|or|bzw\.?) ?"
    pool = rf"(?:einheiten|units|{MINUTES}{either}{SMS}|{SMS}{either}{MINUTES})"
    rule(rf"{_N}{free}{pool}", "units")
    rule(rf"{_N}{free}{MINUTES} ?(?:und|and|&|\+) ?{SMS}(?![ -]*flat)", "units")
    rule(rf"{_N}{free}{MINUTES}", "minutes")
    rule(rf"{_N}{free}{SMS}", "sms")
    rule(rf"\b(?:{MINUTES} ?/ ?sms|einheiten):? {_N}", "units")
    rule(rf"\b{MINUTES}:? {_N}(?![\w,.])", "minutes")
    rule(rf"\b{SMS}:? {_N}(?![\w,.])", "sms")


def read_flats(advert: Advert) -> None:
    rule, fields = advert.rule, advert.fields
    both = rf"(?:{CALLS}-?{_AND}(?:{SMS}|simsen)|{SMS}-?{_AND}{CALLS}|{CALLS} {SMS})"
    rule(rf"{NO}{both}|\b(?:nur|reiner?|only) (?:internet|daten\w*|data)\b", minutes=0, sms=0)
    rule(r"\b(?:daten(?:tarif|karte|-?sim)|data[ -]only|data sim)\b", minutes=0, sms=0)
    rule(rf"{NO}{SMS}(?:[ -]?flat)?|\bsms(?:[ -]?flat)?[ :]+(?:(?:nicht|not) |nein|no\b)", sms=0)
    rule(rf"{NO}(?:frei)?{CALLS}\b(?:[ -]?flat)?", minutes=0)
    if "kb" not in fields:
        rule(rf"{NO}{_DATA}", kb=0)
    _flat_to_one_network(advert)
    for found in advert.take_all(rf"\b{ENDLESS}[a-z ]* nur (?:netzintern|i[mn]s? eigenen? netz)"):
        advert.ignore(found[0])
    for found in advert.take_all(r"\b(?:festnetz|landline|community|netzintern\w*)[ -]*flat\w*"):
        advert.ignore(found[0])
    # "Unlimited data, calls and texts" says it of all three.
    listed = (
        rf"\b{ENDLESS} {_DATA}{_AND}(?={both}(?![ :-]*(?:{ENDLESS}|E|not|nicht|extra|kost|cost)))"
    )
    advert.text = pattern(listed).sub("unlimited data, unlimited ", advert.text)
    listed = rf"\b({ENDLESS} {both}){_AND}{_DATA}\b(?![ :]*V)"
    advert.text = pattern(listed).sub(r"\1, unlimited data", advert.text)
    lead = rf"(?:{ENDLESS}|{_INCLUDED})[ :-]*(?:(?:fürs?|zum|for|{_HOME}) )*"
    tail = rf"(?: {_TO_ALL})?[ :-]*(?:sind |ist |are )?(?:alles |all )?(?:{ENDLESS}|{_INCLUDED})"
    rule(rf"\b{both}{tail}|\b{lead}{both}", minutes=UNLIMITED, sms=UNLIMITED)
    allnet = rule(rf"\ball[ -]?net(?:[ -]?flat\w*)?|\b{ENDLESS} {_TO_ALL}", minutes=UNLIMITED)
    for name, unit in (("sms", SMS), ("minutes", CALLS)):
        rule(rf"\b{unit}{tail}|\b{lead}{unit}\b", **{name: UNLIMITED})
    rule(rf"\b{_DATA}(?: {_HOME})?[ :-]*{ENDLESS}|{ENDLESS} (?:viele? )?{_DATA}\b", kb=UNLIMITED)
    everything = rf"\b(?:alles|everything|rest) (?:{ENDLESS}|drin|inklusive)"
    everything += rf"|{ENDLESS} (?:alles|everything)"
    rule(everything, minutes=UNLIMITED, sms=UNLIMITED, kb=UNLIMITED)
    _flats_in_prose(advert)
    if not _CALLS_SAID & fields.keys():
        # Beside a volume, "unlimited" can only mean the calls.
        word = ENDLESS if fields.get("kb", 0) > 0 else r"flat(?:rate)?s?"
        allnet = rule(rf"(?<![\w-]){word}\b(?! fee| rate)", minutes=UNLIMITED)
    is_of_refills = "refill_kb" in fields and "fee" not in fields
    if "kb" not in fields and advert.take(r"\b(?:unlimit|unbegrenzt)\w*") and not is_of_refills:
        advert.assume("kb", UNLIMITED)
    if allnet and not _SMS_SAID & fields.keys():
        fields.setdefault("sms", UNLIMITED)
    if fields.get("sms") == UNLIMITED and fields.get("kb") and not _CALLS_SAID & fields.keys():
        # No plan with data is sold with a flat for messages alone.
        advert.assume("minutes", UNLIMITED)


def _flats_in_prose(advert: Advert) -> None:
    """Calls or messages that are named without a limit, in whatever order and words.

    A package that names them with no figure and no denial most likely includes them.
    """
    fields = advert.fields
    for clause in advert.clauses():
        is_sure = pattern(rf"{ENDLESS}|so ?viel|as much").search(clause)
        is_likely = fields.get("fee") and "kb" in fields and not pattern(_LIMITED).search(clause)
        for name, words, said in (("minutes", CALLS, _CALLS_SAID), ("sms", SMS, _SMS_SAID)):
            if said & fields.keys():
                continue
            if is_sure and pattern(rf"\b{words}").search(clause):
                fields[name] = UNLIMITED
            elif is_likely and pattern(rf"\b(?!phone|min\b){words}(?![a-z])").search(clause):
                advert.assume(name, UNLIMITED)


def _flat_to_one_network(advert: Advert) -> None:
    flat = rf"(?:(?:{CALLS}|sms)[ &-]*(?:und )?)*(?:{ENDLESS}|kostenlos|free)(?: {CALLS})?"
    for network, words in network_words().items():
        to = rf"(?:ins|zu|zum|to(?: the)?|in das) (?:dt\. |deutsche |eigene )?(?:{words})"
        if advert.take(rf"(?<!net )(?<!net-)\b{flat} {to}(?:[ -]?(?:mobilfunk)?(?:netz|network))?"):
            advert.put("flat_to_network", network, words)
        elif advert.take(
            rf"\b(?:im|on the|netz:|network:) ?(?:\w+ ){{0,2}}?(?:{words})\b[ -]?(?:netz|network)?"
        ) or advert.take(rf"\b(?:{words})[ -]?(?:netz|network)|\bnetz (?:der|von) (?:{words})\b"):
            advert.fields.setdefault("network", network)
    for found in advert.take_all(
        rf"\b{flat} (?:ins (?:dt\. )?festnetz\b(?! und| &)|netzintern|ins eigene netz)"
    ):
        advert.ignore(found[0])
