"""The brand and the product's name. The names that are known stand in brands.toml."""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from bot.words.adverts.tables import is_known_label
from bot.words.adverts.volumes import DEVICE
from bot.words.values.text import RECENT, fold, pattern, split, words

_NAME_WORDS_MAX = 6
_GAPS = re.compile(r"[ !-]")
_NAME_LENGTH_MAX = 60
_LEAD = re.compile(r"^(?:\[[^\]]*\]|\W)*")
_NAME_LINES_MAX = 4
_NAME_LABEL = re.compile(
    r"(?i:\b(?:(?:mobilfunk)?tarif(?:name)?|plan|name|produkt|product|paket|leistung|dienst|service"
    r"|ausgewählt): *(?:\w*tarif )?)"
    r"|(?:\b(?:[Ii]m|mit|[Dd]ein|Ihr|[Dd]er) |(?:^|; +))Tarif (?=[A-Z])"
)
_HEADING = re.compile(r"(?i)^(?:\w*übersicht|\w*details|\w*zusammenfassung|mit|neu|new)\b:? *")
_COST = re.compile(r"(?i)(?:preis|kosten|gebühr|entgelt|bonus|guthaben|leistung|wert|beitrag)\b")
_OPENS_A_SENTENCE = pattern(r"(?:im|in|für|for|unterm?|mit|bei|ab|bis|nur|only|jede[nrs]?|statt)\b")
_SMALL_BRAND = re.compile(r"[a-z][a-z\d.]+ (?:mobile? )?(?=[A-Z])")
_NAME_END = re.compile(r",\s|[:;]")
_FIGURE = re.compile(
    r"(?i)[€£$]|\d+[,.]\d\d|[2-5]g\b|lte\b|\d[\d,]*[ -]?(?:€|[gm]b|gig|e\b|eur|ct|cent|min"
    r"|sms|tag|day|woch|week|mon|jahr|year|einh|frei|mbit|mtl|im |pro |per |a |alle |/)"
)
_LEADS_TO_A_PRICE = words("nur only für for ab preis monatlich mtl einmalig")
# A headline with one of these is no name.
_ADVERTISING = words(
    "deal aktion angebot sale week friday monat month monate months sparen neu ihre ihr dein deine "
    "unser unsere your our wir du sie auswahl warenkorb bestellung startseite bestseller platz "
    "summary basket cart checkout jetzt heute doppeltes mehr rechnung "
    "artikel merkmal position posten leistung "
    "menge summe kosten preis price cost datenvolumen daten data telefonie laufzeit grundgebühr "
    "anschlusspreis effektiv durchschnitt kasse zur zum tablet tipp testsieger empfehlung exklusiv "
    "achtung hallo hi hey sehr liebe lieber nein nee ja yes sorry falsch wrong"
)
# A name made of these alone describes a plan and does not name it.
_COMMON = words(
    "allnet all net flat flatrate sms telefon telefonie internet daten datenvolumen tarif vertrag "
    "prepaid postpaid mein meine my plan option unlimited unbegrenzt monatlich mtl einmalig nur "
    "only preis grundgebühr starterset jahres basistarif datentarif "
    "anschlusspreis tagespass tagesflat paket handy sim minute minuten "
    "monat month die der das the first erste erster ab bis und and ich i hab habe ein eine jetzt "
    "laufzeit calls data price kosten ohne keine no für for monthly neu new angebot"
)
_FILLERS = words(
    "mit with inkl inklusive incl included including in im ins on at to a an of is it ist hat has "
    "have pay zahle bezahle auch kostet costs bei von zu auf eu roaming lte highspeed volumen "
    "netz netze alle deutschen dt network anschluss setup set up fee laufzeit mindestlaufzeit "
    "mindestvertragslaufzeit "
    "vertragslaufzeit kündigungsfrist notice period term minimum contract einmalige bereitstellung "
    "bereitstellungspreis anschlussgebühr startpaket bonus wechselbonus startguthaben danach dann "
    "then datenmitnahme rollover zzgl mwst nach aus dem den des per pro je"
)


@cache
def _known() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("brands.toml").read_text("utf-8"))


@cache
def network_words() -> dict[str, str]:
    """For each network's id, a pattern of its names in folded text."""
    return {key: "|".join(map(fold, names)) for key, names in _known()["networks"].items()}


@cache
def known_words() -> frozenset[str]:
    """The words of brands, and those that change nothing in a plan's description."""
    known = _known()
    names = " ".join([*known["brands"], *known["short"], *known["families"]])
    return frozenset(split(names)) | _COMMON | _FILLERS


@cache
def _spellings() -> list[tuple[str, re.Pattern[str], str, bool]]:
    """A name's letters, its pattern, its brand, and whether it is the brand's own name."""
    known = _known()
    names = {name: name for name in known["brands"]} | known["short"] | known["families"]
    result = []
    for name, brand in names.items():
        bare = _GAPS.sub("", name)
        letters = r"[ !-]*".join(map(re.escape, bare))
        # "im Vodafone-Netz" says who carries a plan, not who sells it.
        source = (
            rf"(?<!\w)(?<!netz der )(?<!netz von )(?<!netz: ){letters}(?!\w|[ -]?net(?:z|work))"
        )
        spelling = re.compile(source, re.IGNORECASE)
        result.append((bare.casefold(), spelling, brand, name not in known["families"]))
    return result


@lru_cache(maxsize=RECENT)
def _first_brand(text: str) -> tuple[int, str] | None:
    """The brand that the text names first, and where the product's name would begin."""
    # Looking for the letters first is far quicker. The patterns also accept a Turkish i.
    said = re.sub("[ıİ]", "i", _GAPS.sub("", text)).casefold()
    found = [
        (match.start(), match.end() if is_own_name else match.start(), brand)
        for letters, spelling, brand, is_own_name in _spellings()
        if letters in said and (match := spelling.search(text))
    ]
    return min(found, key=lambda each: (each[0], -each[1]))[1:] if found else None


def find_brand(text: str) -> str | None:
    return found[1] if (found := _first_brand(text)) else None


def without_brand(name: str) -> str | None:
    found = _first_brand(name)
    return name[found[0] if found else 0 :].strip(" :-–,")[:_NAME_LENGTH_MAX] or None


def marked_name(text: str) -> str:
    """The product's name, if it follows its brand or a label."""
    brand = _first_brand(text)
    name = _name_at(text[brand[0] :].lstrip(" :-–")) if brand else ""
    if name and find_brand(name) in (None, brand and brand[1]):
        return name
    for label in _NAME_LABEL.finditer(text):
        if name := _name_at(text[label.end() :]):
            return without_brand(name) or ""
    return ""


def name_by_place(text: str, *, is_page: bool) -> str:
    """The name that begins an early line of a page, or a typed line that goes on with figures."""
    lines = text.split(" ; ")[: _NAME_LINES_MAX if is_page else 1]
    names = (_name_of_line(line.strip(), is_alone=len(lines) > 1) for line in lines)
    # One word on a line is more often a badge, such as "Kundenliebling", than two are.
    return min(filter(None, names), key=lambda name: " " not in name, default="")


def _name_of_line(line: str, *, is_alone: bool) -> str:
    start = _HEADING.sub("", _LEAD.sub("", line))
    # Some brands spell themselves in small letters: "kiwi mobil Prepaid M".
    small = _SMALL_BRAND.match(start) if is_alone else None
    lead = (
        small[0] if small and not set(split(small[0])) & (_COMMON | _FILLERS | _ADVERTISING) else ""
    )
    name = _name_at(start[len(lead) :])
    following = start[len(lead + name) :]
    # One capitalised word is a name only on a line of its own.
    is_name = " " in lead + name or following.startswith(":") or (is_alone and not following)
    in_a_sentence = re.match(r",? (?!für|for|mit|with|nur|ab\b)[a-zäöü]", following)
    is_name = is_name and (is_alone or bool(following))
    is_other = find_brand(name) or pattern(DEVICE).search(fold(name))
    return lead + name if name and is_name and not (in_a_sentence or is_other) else ""


def name_with_size(text: str) -> str | None:
    """A name such as "smart S" within a sentence: its size gives it away, not its capitals."""
    name = r"(?i)(?<!nicht )(?<!not )\b(?!nicht|sondern)([a-z]{4,20}) (x{0,2}[sl]|m)"
    found = re.search(rf"{name}(?=[,.:]| \d| nicht\b| not\b|$)", text)
    if not found or fold(found[1]) in _FILLERS or find_brand(found[1]):
        return None
    return f"{found[1].capitalize()} {found[2].upper()}"


def _name_at(text: str) -> str:
    """The capitalised words and bare numbers at the start, unless all of them are common words."""
    line = _NAME_END.split(text, 1)[0]
    taken: list[str] = []
    for word in list(re.finditer(r"\S+", line))[:_NAME_WORDS_MAX]:
        is_number = word[0][0].isdigit() and taken
        if _FIGURE.match(line, word.start()) or not (word[0][0].isupper() or is_number):
            break
        taken.append(word[0])
    while taken and _LEADS_TO_A_PRICE.intersection(split(taken[-1])):
        taken.pop()
    name = " ".join(taken)[:_NAME_LENGTH_MAX]
    said = set(split(name))
    is_label = _COST.search(name) or (len(said) == 1 and is_known_label(name))
    is_slogan = said & _ADVERTISING or is_label or _OPENS_A_SENTENCE.match(fold(name))
    return name if said - _COMMON and not is_slogan else ""
