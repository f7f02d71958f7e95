"""What a German or English column name means."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.readers.cells.figures import UNITS, tidy
from engine.readers.choices import Role

# For each role, tiers of names: a column of an earlier tier wins, and two of one tier are a tie.
_NAMES = {
    Role.DATE: (
        "datum date datumuhrzeit datumzeit datumunduhrzeit datumundzeit datetime dateandtime "
        "startdatum startdate verbindungsdatum anrufdatum calldate messagedate zeitpunkt "
        "startzeitpunkt zeitstempel timestamp startts",
        "tag day wann when am",
    ),
    Role.TIME: (
        "uhrzeit startzeit starttime beginn start begin verbindungsbeginn gespraechsbeginn "
        "anrufzeit timeofday started startedat",
        "zeit time um",
    ),
    Role.KIND: (
        "art typ type kind verbindungsart verbindungstyp anrufart anruftyp calltype "
        "gespraechsart nutzungsart usagetype",
        "dienst service leistung kategorie category nutzung",
        "beschreibung description bezeichnung was what",
    ),
    Role.DIRECTION: ("richtung direction einaus inout anrufrichtung calldirection",),
    Role.NUMBER: (
        "zielrufnummer zielnummer zielrufnr gewaehltenummer gewaehlterufnummer angerufenenummer "
        "angerufenerufnummer callednumber numbercalled diallednumber dialednumber numberdialled "
        "numberdialed destinationnumber gegenstelle remotenumber otherparty",
        "rufnummer nummer number telefonnummer telefon phone phonenumber telephonenumber "
        "telephone tel telnr rufnr handynummer",
        "ziel destination an to empfaenger recipient callee gespraechspartner teilnehmer",
    ),
    Role.DURATION: (
        "dauer duration gespraechsdauer verbindungsdauer anrufdauer callduration gespraechszeit "
        "sekunden seconds secs sek minuten minutes min mins",
        "laenge length calllength",
    ),
    Role.VOLUME: (
        "volumen datenvolumen volume datavolume datenmenge datenverbrauch datausage dataused "
        "kb mb gb bytes kbyte mbyte kilobyte megabyte",
        "daten data groesse size",
    ),
    Role.COUNT: ("anzahl count anzahlsms smsanzahl smscount teile parts segments stueck sms",),
    Role.QUANTITY: (
        "menge quantity qty dauervolumen dauermenge dauermengevolumen daueranzahl mengedauer "
        "daueranzahlvolumen dauervolumenanzahl durationvolume volumendauer verbrauch usage umfang",
    ),
    Role.UNIT: ("einheit unit mengeneinheit",),
    Role.TEXT: ("nachricht message body nachrichtentext messagetext smstext",),
    Role.CHARGED: (
        "brutto gross",
        "betrag kosten preis entgelt gebuehr gebuehren cost costs price charge charges charged",
        "amount fee summe total eur euro",
    ),
    Role.NET: ("netto net",),
    Role.COUNTRY: (
        "aufenthaltsland roamingland roamingcountry visitedcountry",
        "roaming roamed",
        "land country",
    ),
    Role.SIM: (
        "sim simkarte simcard simid kartennummer",
        "eigenerufnummer eigenenummer ownnumber mynumber",
    ),
}
_ROLES = {
    name: (role, tier)
    for role, tiers in _NAMES.items()
    for tier, names in enumerate(tiers)
    for name in names.split()
}
_FOLDED = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "€": " eur "})
_MONEY = "betrag|kosten|preis|entgelt|gebuehr|cost|price|charge|amount"
_CHARS_MAX = 80


class Heading(NamedTuple):
    """What a column's name says. Of two columns with one role, the lower tier wins."""

    # Lower-case letters and digits only.
    name: str
    role: Role | None = None
    tier: int = 0
    # A unit of `figures.UNITS`, "utc", or "clock" for m:ss.
    unit: str = ""


def words(text: str) -> list[str]:
    return re.findall(r"[a-z0-9]+", tidy(text[:_CHARS_MAX]).translate(_FOLDED))


def heading(text: str) -> Heading:
    return _heading(text[:_CHARS_MAX])


@lru_cache(maxsize=256)
def _heading(text: str) -> Heading:
    parts = words(text)
    name = "".join(parts)
    units = [UNITS[part] for part in parts if part in UNITS]
    if "utc" in parts or "gmt" in parts:
        unit = "utc"
    elif re.search(r"\b(?:hh?|std):m(?:m|in)\b(?!:)", text.lower()):
        unit = "hours"
    elif re.search(r"\b(?:mm?|min):s", text.lower()):
        unit = "clock"
    else:
        unit = units[0] if units else ""
    bare = words(re.sub(r"[(\[].*|\S*\w:\w.*", "", text))
    unitless = "".join(p for p in bare if p not in UNITS and p not in ("in", "utc", "gmt"))
    if re.search(_MONEY, name) or unitless in ("netto", "net", "brutto", "gross"):
        if re.search(r"\b(?:pro|per|je)\b|minutenpreis|/ ?(?:min|mb|sms)", text.lower()):
            return Heading(name)
        if re.search("netto|(?:ohne|zzgl|exkl|excl)(?:mwst|ust|vat)", name) or "net" in parts:
            return Heading(name, Role.NET, 0, unit)
        if re.search("brutto|gross|in[kc]l(?:mwst|ust|vat)", name):
            return Heading(name, Role.CHARGED, 0, unit)
    for candidate in (name, "".join(bare), unitless):
        if candidate in _ROLES:
            role, tier = _ROLES[candidate]
            if role == Role.TIME and unit in ("seconds", "minutes") and ":" not in text:
                role = Role.DURATION
            return Heading(name, role, tier, unit)
    if re.search(f"(?:{_MONEY})s?$", unitless) and not re.search("mwst|ust|vat|steuer|tax", name):
        return Heading(name, Role.CHARGED, 3, unit)
    return Heading(name, unit=unit)
