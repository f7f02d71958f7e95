"""Settles a sentence's places into where the phone is and which country is dialled."""

from dataclasses import dataclass
from itertools import takewhile

from bot.words.messages import lexicon
from bot.words.messages.roles import BEING, Mention, Role
from bot.words.values.text import any_of, words
from engine.rating.numbers import classify
from engine.records import HOME, INCOMING_KINDS, Kind

_RING = words("anrufen anrufe anzurufen angerufen anruft ruf rufe rief")
_WITH_ARTICLE = words("türkei schweiz ukraine slowakei niederlande tschechei")
_GERMAN = words("anruf kostet was telefonat minuten")
_LANGUAGES = words("english englisch englische englischen")
_HERE = words("hier here")
_THITHER = words("dorthin dahin")
_LOCALLY = any_of(
    r"vor ort|hier im ort|um die ecke|locally|local (?:number|taxi|restaurant|shop)"
    r"|(?:restaurant|taxi|arzt|doctor|nummer|number) (?:hier|here)|hiesige\w*"
)
_WRITER_IS_THERE = any_of(r"(?:bin|sind|war|im|am) (?:\w+ )?(?:da|dort|there)|urlaub|holiday")


@dataclass(slots=True)
class Route:
    to_country: str | None = None
    in_country: str | None = None


def _rings_there(tokens: list[str], mentions: list[Mention], number: str | None) -> bool:
    """German dials "in": "in Wien anrufen" is a call to Vienna, unless the caller is there."""
    if len(mentions) != 1 or mentions[0].role != "in" or number or "PLACE" not in tokens:
        return False
    present, place = set(tokens), tokens.index("PLACE")
    if present & (BEING - {"im", "am"} | lexicon.TRAVEL | lexicon.MAILBOX):
        return False
    if present & _THITHER:
        return True
    return bool(_RING.intersection(tokens[place:]) or {"ruf", "rufe", "ruft", "rief"} & present)


def _lacks_article(tokens: list[str], mentions: list[Mention]) -> bool:
    """Only the article tells "Anruf in die Türkei" from "Anruf in der Türkei"."""
    if len(mentions) != 1 or mentions[0].role != "in" or "PLACE" not in tokens:
        return False
    name = mentions[0].text
    german = name in _WITH_ARTICLE or (name == "usa" and not _GERMAN.isdisjoint(tokens))
    there = not (BEING | lexicon.TRAVEL).isdisjoint(tokens)
    return german and not there and tokens[tokens.index("PLACE") - 1] == "in"


def _settle(mention: Mention, others: set[Role], kind: Kind | None, number: str | None) -> Role:
    role = mention.role
    if kind in INCOMING_KINDS:
        # Where the caller is costs the called nothing.
        placed = role in ("to", "bare") and "in" in others
        return "own" if role in ("from", "own") or placed else "in"
    if kind == Kind.DATA:
        return "own" if role == "own" else "in"
    if role == "own":
        return "own" if "to" in others or number else "to"
    if role == "bare":
        if number and classify(number).country != mention.code:
            return "in"
        return "in" if kind is None or others & {"to", "own"} else "to"
    return "in" if role == "from" else role


def route(
    tokens: list[str], mentions: list[Mention], kind: Kind | None, number: str | None
) -> tuple[Route, list[str]]:
    if kind == Kind.CALL and _rings_there(tokens, mentions, number):
        mentions = [mentions[0]._replace(role="to")]
    elif kind == Kind.CALL and not number and _RING.intersection(tokens):
        if sum(mention.code == HOME for mention in mentions) > 1:
            # "Daheim in Stuttgart" is one place.
            mentions = [mention for mention in mentions if mention.role != "own"]
        pair = [mention.role for mention in mentions]
        # Whoever says where they are, and then rings "in" another place, calls that.
        rings = tokens[-1] == "an" or BEING.intersection(takewhile("PLACE".__ne__, tokens))
        if pair in (["from", "in"], ["in", "from"]) or (pair == ["in", "in"] and rings):
            there = 0 if pair[1] == "from" else 1
            mentions = [mentions[there]._replace(role="to"), mentions[1 - there]]
    is_there = bool(_WRITER_IS_THERE.search(" ".join(tokens)))
    found: dict[str, str] = {}
    doubts: list[str] = []
    vague: list[tuple[Role, Mention]] = []
    for mention in mentions:
        others = {other.role for other in mentions if other is not mention}
        role = _settle(mention, others, kind, number)
        if mention.role == "to" and kind in INCOMING_KINDS and _HERE.intersection(tokens):
            role = role if is_there else "own"
        # "wenn mich meine Mutter in Spanien anruft" does not say which of us is there.
        if mention.role == "to" and role == "in" and kind in INCOMING_KINDS and not is_there:
            doubts.append(mention.text)
        if role == "own":
            continue
        if mention.code is None:
            vague.append((role, mention))
            continue
        for slot in ("in", "to") if role == "within" else (role,):
            if found.setdefault(slot, mention.code) != mention.code:
                doubts.append(mention.text)
    if kind in (Kind.CALL, Kind.SMS) and not number and _lacks_article(tokens, mentions):
        doubts.append(f"in {mentions[0].text}")
    if kind in (Kind.CALL, Kind.SMS) and not number and _LOCALLY.search(" ".join(tokens)):
        found |= {"to": found["in"]} if found.keys() == {"in"} else {}
    dialled = classify(number).country if number and number != "mailbox" else None
    for role, mention in vague:
        # "Auslandsanruf nach Polen" says which country it means; "aus dem Ausland" does not.
        general = mention.text.startswith(("ausland", "abroad", "internat", "eu", "overseas"))
        named = {found.get(role), dialled if role == "to" else None}
        if mention.role == "bare":
            named |= {*found.values(), dialled}
        if not (general and named - {None, HOME}):
            doubts.append(mention.text)
    if dialled and found.get("to", dialled) != dialled:
        # Beside a number, "the English line" says nothing of its country.
        said = [each.text for each in mentions if each.code == found["to"]]
        doubts += [name for name in said if name not in _LANGUAGES]
        found["to"] = found["to"] if doubts else dialled
    return Route(found.get("to"), found.get("in")), doubts
