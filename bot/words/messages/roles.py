"""Finds the places in a sentence, each with the role that the words around it give it."""

from itertools import takewhile
from typing import Literal, NamedTuple

from bot.words.adverts.brands import find_brand
from bot.words.messages import lexicon
from bot.words.values import countries
from bot.words.values.text import pattern, words
from engine.records import HOME

Role = Literal["to", "in", "from", "within", "bare", "own"]

_TO = words("nach to an ans zu zum zur ins into aufs richtung ziel ->")
_FROM = words("aus von vom from ab")
_IN = words("in im auf on at")
_WITHIN = words("innerhalb within inside")
EXPECTS_PLACE = _TO | _FROM | _IN | _WITHIN
_SKIPPED = lexicon.ARTICLES - {"an"} | words("of schönen sunny nord süd ost west north south")
# "in den Iran" is a direction, "in den USA" a place.
_MASCULINE = frozenset({"IR", "IQ", "LB", "SD", "SS", "YE", "XK", "OM", "SN", "TD", "VA", "NE"})
_PARTY = lexicon.PEOPLE | lexicon.LANDLINE | lexicon.MOBILE | lexicon.NUMBER_NOUNS | {"NUM", "line"}
BEING = words("bin sind war waren im am were sitze befinde while whilst")
_DIALS = words("call calling called ring ringing rang phone phoning phoned dial text")
_HOME = words("hause heim heimat home zuhause daheim")
_ALSO = words("und oder and or ,")
_FIRST_NAMES = words("chad jordan georgia india florence sydney milan paris")
# What stands between a person and their place, as in "meine Schwester, die jetzt in Bern wohnt".
_RESIDES = words("""
die der who whos that lives live living is are ist sind , wohnt wohnen lebt leben sitzt studiert
arbeitet works studies stays based resides jetzt gerade grad zurzeit derzeit momentan nun ja halt
now currently over out back drüben unten sie er she he shes hes wohnhaft
""") | {"TIME"}
_ON_HOLIDAY = (["on", "holiday"], ["on", "vacation"], ["im", "urlaub"])
_IS_THERE = [said.split() for said in ("shes", "hes", "she is", "he is", "sie ist", "er ist")]
_IS = words("is ist sind are")
_THEIRS = words("hat haben has have his her their ihre ihrer ihrem seine seiner seinem")
_WRITER = words("ich wir mich mir uns i im we me us")
_THINGS = lexicon.KNOWN - words("bro guys dude man vermieter zahnarzt landlord dentist bank")
_LODGINGS = words("hotel büro office")
# "To my parents' house phone"
_TO_SOMEONES = pattern(
    rf"\bto (?:my|our) (?:{'|'.join(sorted(lexicon.PEOPLE))})s? (?:[a-z]+ )?(?:phone|office|flat)$"
)
_NOT = words("nicht nich net ned not statt instead")
_BEFORE_PLACE = EXPECTS_PLACE | _SKIPPED | {"calling"}
_PRONOUNS = words("me my is so no er")
_STOPS = frozenset(",.;?!")
_CODES = words("at ch fr nl pl es it tr us gb dk cz gr hr pt be se hu de d")


class Mention(NamedTuple):
    code: str | None
    role: Role
    text: str


def is_own_phone(tokens: list[str], place: int) -> bool:
    """The phone in "vom Handy" or "with my mobile" is the caller's."""
    before = [word for word in tokens[max(0, place - 3) : place] if word != "PLACE"][-2:]
    if before and before[-1] in lexicon.OWN | {"vom", "per", "from", "am", "by"}:
        return True
    return before in (["mit", "dem"], ["from", "a"], ["von", "einem"], ["from", "the"])


def _place_at(
    tokens: list[str], start: int, capitals: frozenset[str]
) -> tuple[int, countries.Place] | None:
    word, before = tokens[start], tokens[max(0, start - 2) : start]
    lead = before[:1] if before[-1:] != ["an"] and _SKIPPED.issuperset(before[-1:]) else before[-1:]
    expected = bool(EXPECTS_PLACE.intersection(lead)) or len(tokens) <= 3
    if word in _FIRST_NAMES and lexicon.PEOPLE.intersection(before[-1:]):
        return None
    if len(word) <= 2 and word not in ("uk", "eu", "st", "el", "u", "dr", "dt"):
        # After a bare number, two capitals are a mistyped unit.
        unit = bool(before) and before[-1][0].isdigit() and word[-1] in "bgn"
        # In "I am IN Thailand" they only stress the word.
        stressed = word in EXPECTS_PLACE and len(tokens) > 3 and "nach" not in before[-1:]
        stressed = stressed or (word in _PRONOUNS and not expected)
        said = (word in capitals and not (unit or stressed)) or (
            word == "us" and before[-1:] == ["the"]
        )
        lone = word in _CODES and (word not in lexicon.KNOWN or word == "d") and expected
        lone = lone or (word in _CODES and before[-1:] in (["nach"], ["aus"]))
        lone = lone or (word == "us" and tokens[start + 1 : start + 2] in (["number"], ["nummer"]))
        code = HOME if word == "d" else word.upper()
        return (1, countries.Place(code)) if (said or lone) and code in countries.codes() else None
    for size in range(min(countries.NAME_WORDS_MAX, len(tokens) - start), 0, -1):
        parts = tokens[start : start + size]
        if all(part in lexicon.KNOWN or not part.islower() for part in parts):
            continue
        if place := countries.exact(parts):
            english = word == "island" and before[-1:] in (["an"], ["the"], ["rhode"], ["long"])
            return size, countries.Place(None) if english else place
    if word in lexicon.KNOWN or not (word.isalpha() and word.islower()):
        return None
    following = tokens[start + 1] if start + 1 < len(tokens) else ""
    pair = following.islower() and following not in lexicon.KNOWN
    if pair and (place := countries.misspelt(f"{word} {following}", False)):
        return 2, place
    place = countries.misspelt(word, expected)
    return (1, place) if place else None


def _is_about_another(clause: list[str], after: list[str]) -> bool:
    """Whether the clause only says where someone else is: "meine Freundin jobbt in Kanada"."""
    whole = {*clause, *takewhile(lambda word: word not in _STOPS, after)}
    subject = next((word for word in clause if word not in lexicon.OWN | lexicon.ARTICLES), "")
    has_use = whole & (lexicon.ABOUT_USE | {"DUR", "VOL", "CNT", "DAYS"})
    return subject in lexicon.PEOPLE - lexicon.NO_OWNERS and not (has_use or whole & _WRITER)


def _ends_with_party(said: list[str]) -> bool:
    """Whether these words end with the one who is called: "Tante Gerda", "ring the embassy"."""
    # Whoever is rung as "my sitar guru" is a person, whatever the words.
    is_mine = said[-4:-2] in (["to", "my"], ["to", "our"]) and said[-1] not in _THINGS | _LODGINGS
    if (is_mine or _TO_SOMEONES.search(" ".join(said[-6:]))) and BEING.isdisjoint(said):
        return True
    if not said or not said[-1].islower() or said[-1] in lexicon.ORDINARY:
        return False
    lead = said[-3:-1]
    is_name = said[-1] not in lexicon.KNOWN or said[-1] in lexicon.FIRST_NAMES
    # An unknown word after "mit" or "rang" is a name too, unless it is the provider's.
    is_party = {"mit", "with", *_DIALS}.intersection(lead[-1:]) and not find_brand(said[-1])
    has_name = is_name and (is_party or lexicon.PEOPLE.intersection(lead[-1:]))
    return bool(has_name or (lead[1:] in (["the"], ["a"], ["an"]) and lead[0] in _DIALS))


def _role(before: list[str], after: list[str], place: countries.Place) -> Role:
    end = len(before)
    while end and before[end - 1] in _SKIPPED:
        end -= 1
    lead, article = before[end - 1] if end else "", before[end] if end < len(before) else ""
    clause = before[max((i + 1 for i, word in enumerate(before) if word in _STOPS), default=0) :]
    if place.adjective:
        if lead in lexicon.OWN and not lexicon.PEOPLE.intersection(after[:1]):
            return "own"
        if lead in _FROM:
            return "from"
        return "in" if lead == "im" or {"sim", "karte"}.intersection(after[:1]) else "to"
    if after[:1] in (["calls"], ["anrufe"]) and lead in ("on", "fur", "for", "my", "meine"):
        return "to"
    if lead not in _FROM | _IN - {"on"} and (_PARTY - lexicon.PEOPLE).intersection(after[:1]):
        # In "on her India mobile" and "that Vienna number", the country describes the line.
        return "to"
    if lead in _WITHIN or (lead == "von" and _WITHIN.intersection(before[-3:])):
        return "within"
    if lead in _FROM or after[:1] == ["->"]:
        return "from"
    directed = article in ("die", "das") or (article == "den" and place.code in _MASCULINE)
    if lead in _TO or (lead in ("in", "auf") and directed):
        travels = lexicon.TRAVEL.intersection(clause + after[:1]) - {"roaming", "urlaub"}
        travels |= {"urlaub"}.intersection(before[-3:]) if "im" not in before[-4:] else set()
        spoken = lexicon.USAGE.intersection(clause) or {"DUR", "PLACE"}.intersection(clause)
        return "in" if travels and not spoken else "to"
    if lead in _IN and {"local", "ortsgesprach"}.intersection(before[-3:]):
        return "within"
    if lead in _IN:
        owner = end - 2
        if before[-1 + owner : end - 1] in _ON_HOLIDAY and _IS.intersection(before[:owner][-3:]):
            owner -= 2
        while owner > 0 and before[owner] in _RESIDES:
            owner -= 1
        named = owner >= 0 and before[owner] in _PARTY and before[owner] != "NUM"
        # "my gran in Ireland": whoever is mine and unknown is a person.
        if owner > 0 and before[owner - 1] in lexicon.OWN and before[owner] not in _THINGS:
            # One is "at my desk", and calls "from my flat".
            named = before[owner].islower() and before[owner - 2 : owner - 1] not in (
                ["from"],
                ["at"],
            )
        # So is whoever one calls at: "beim Lieferanten in Warschau".
        if owner > 0 and before[owner - 1] == "beim" and not lexicon.CALL.isdisjoint(clause):
            named = named or (before[owner].islower() and BEING.isdisjoint(clause))
        named = named or (owner >= 0 and before[owner] in ("him", "her", "them"))
        # "Sie wohnt in Wien" is about the other party, whoever that is.
        named = named or bool({"wohnt", "lebt", "sitzt", "lives"}.intersection(before[-3:]))
        named = named or clause[:-1] in _IS_THERE
        named = named or _is_about_another(clause, after) or _ends_with_party(before[: owner + 1])
        # "Ich bin bei meiner Schwester in Bern"
        guest = not BEING.isdisjoint(clause) and not {"bei", "with", "at"}.isdisjoint(clause[-5:])
        guest = guest and lexicon.CALL.isdisjoint(clause + after[:1]) and "DUR" not in clause
        named = named and not (guest or {"visiting", "besuche"}.intersection(clause[-5:]))
        mine = named and before[owner] in lexicon.MOBILE and is_own_phone(before, owner)
        lodged = named and before[owner] in _LODGINGS
        lodged = lodged and bool((_FROM | {"im", "at", "in"}).intersection(before[:owner][-2:]))
        return "to" if named and not mine and not lodged else "in"
    return "in" if lexicon.TRAVEL.intersection([lead, *after[:1]]) else "bare"


def _is_denied(before: list[str]) -> bool:
    """Whether the place after these words is named only to rule it out: "nicht in die Türkei"."""
    lead = next((word for word in reversed(before) if word not in _BEFORE_PLACE), "")
    return lead in _NOT


def take_places(tokens: list[str], capitals: frozenset[str]) -> tuple[list[str], list[Mention]]:
    """The tokens with PLACE for each place, and the places."""
    kept: list[str] = []
    mentions: list[Mention] = []
    denied: list[Mention] = []
    start = 0
    while start < len(tokens):
        word = tokens[start]
        found = _place_at(tokens, start, capitals) if word.islower() else None
        if found is None:
            if word in _HOME:
                resting = kept[-1:] in (["at"], ["von"], ["from"]) or "bin" in kept[-3:]
                mentions.append(Mention(HOME, "in" if resting else "own", word))
            kept.append(word)
            start += 1
            continue
        size, place = found
        role = _role(kept, tokens[start + size :], place)
        if mentions and role == "bare" and kept[-2:-1] == ["PLACE"] and kept[-1] in _ALSO:
            role = mentions[-1].role
        if mentions and role == "bare" and kept[-1:] == ["PLACE"]:
            last = mentions[-1]
            if last.role == "to" and last.code != place.code:
                # The second half of a name that is not known as a whole.
                role = "to"
            elif last.code is None or last.code == place.code:
                role = last.role
            elif last.role == "bare" and HOME in (last.code, place.code):
                mentions[-1], role = last._replace(role="from"), "to"
        is_remark = kept[-1:] == [","] and lexicon.NUMBER_NOUNS & set(tokens[start + size :][:1])
        if place.adjective and role == "to" and (is_remark or _THEIRS.intersection(kept[-4:])):
            # "Sie ist in Spanien und hat eine deutsche Nummer": the number sets the price.
            mentions = [mention for mention in mentions if mention.role != "to"]
        if role != "own":
            mention = Mention(place.code, role, " ".join(tokens[start : start + size]))
            (denied if _is_denied(kept) else mentions).append(mention)
        kept.append("PLACE")
        start += size
    return kept, mentions or denied
