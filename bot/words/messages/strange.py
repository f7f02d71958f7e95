"""The words of a described use that may change its price, and that no scanner has explained."""

import re

from bot.words.classifier.model import trained_model
from bot.words.messages import cues, lexicon, roles
from bot.words.messages.scan import Scan
from bot.words.messages.wording.quoting import prepared
from bot.words.values import countries
from bot.words.values.text import any_of, pattern, words

_LEADS_TO_PLACE = roles.EXPECTS_PLACE | words("bei beim")
_ALWAYS_TO_PLACE = words("nach aus in from to")
# In a longer sentence a place has its preposition.
TERSE_TOKENS = 6
_AT_SOMEONES = words("beim vom zum zur bei")
_TALKS_TO = any_of(r"(?:talk|spok|speak|chat|natter|vent|moan|yapp)\w* to|on the (?:phone|line) to")
_THINGS = pattern(
    r"(?:ung|platz|bank|haus|laden|handel|dienst|amt|stelle|bahn|bus|zug|stau|anschluss|agentur|fahrt|zimmer"
    r"|en?rei)$"
    r"|^(?:ihre|seine)[mnr]?$"
)
_PHONES = words("mobile phone number landline cell handy nummer")
_OBJECTS = words("the my his her our their them it things something")
_AFTER_INS = words("kommen kommt komme gehen geht gehe muss müssen")
_BEFORE_THINGS = words("the a einem einer nem ner")
MARKS = frozenset({"NUM", "DUR", "VOL", "CNT", "TIME"})
_BESIDE = MARKS | lexicon.USAGE | lexicon.NUMBER_NOUNS
_APPS = words("whatsapp skype facetime telegram signal wlan wifi voip fax konferenz conference")
_FEASTS = words("weihnachten ostern silvester christmas")
_PARTICIPLE = re.compile(r"[a-z]{2,6}ge[a-z]{3,}(?:t|en)|ge[a-z]{3,}t")
_HARMLESS_ENDINGS = ("lich", "ly", "weise", "mal", "ing", "ed", "iert")


def is_familiar(word: str) -> bool:
    known = (
        word in lexicon.KNOWN
        or word in trained_model().words
        or bool(cues.HAPPENED.fullmatch(word))
    )
    return known or bool(_PARTICIPLE.fullmatch(word))


def is_unknown_word(doubt: str) -> bool:
    """Whether a doubt is a single word that names no use, no country and no special price."""
    word = prepared(doubt)
    known = word in lexicon.KNOWN or countries.exact([word])
    return word.isalpha() and not known


def _is_no_place(tokens: list[str], place: int) -> bool:
    """ "Nach der Vesper", "to discuss the game" and "ins Finale kommen" name no places."""
    before, after = tokens[max(0, place - 2) : place], tokens[place + 1 : place + 2]
    is_verb = before[-1:] == ["to"] and not _OBJECTS.isdisjoint(after)
    is_aside = before[-1:] == ["ins"] and not _AFTER_INS.isdisjoint(after)
    return is_verb or is_aside or before in (["nach", "der"], ["nach", "dem"])


def strange_words(scan: Scan, placed: bool, routed: bool) -> list[str]:
    """Unknown words that could be a place, and known ones with a price of their own."""
    found, tokens = [], scan.tokens
    lead, terse = "", len(tokens) <= TERSE_TOKENS and not cues.PAST.search(scan.text)
    special = _APPS if scan.number else lexicon.SPECIAL
    # An app may use data, but has no price of its own.
    special -= _APPS if scan.kb else frozenset()
    # Only calls are cheaper on holidays.
    special -= _FEASTS if scan.count or scan.kb else frozenset()
    # Holiday rates are for calls within the country.
    special -= _FEASTS if "PLACE" in tokens else frozenset()
    for place, word in enumerate(tokens):
        if word in ("@", "$", "£") or word in special:
            found.append(word)
        elif word.islower() and not word[0].isdigit() and not is_familiar(word):
            person = lead in lexicon.OWN or lead in ("mit", "with", "an")
            # One is at a shop's or a person's, and talks to people.
            told = bool(cues.PAST.search(scan.text) or cues.HAPPENED.search(scan.text))
            person = person or (told and (lead in _AT_SOMEONES or bool(_THINGS.search(word))))
            person = person or (lead == "to" and told and bool(_TALKS_TO.search(scan.text)))
            owns = word.endswith("s") and not _PHONES.isdisjoint(tokens[place + 1 : place + 3])
            person = person or owns or word in lexicon.FIRST_NAMES
            person = person or bool(scan.number and lead in ("to", "zu", "bei", "beim"))
            # Without a preposition, a place stands at the end or beside the use it belongs to.
            beside = not _BESIDE.isdisjoint(tokens[max(0, place - 1) : place + 2])
            loose = not placed and (beside or tokens[place + 1 :] in ([], ["?"], ["."]))
            loose = loose and terse and len(word) > 3 and not word.endswith(_HARMLESS_ENDINGS)
            leads = _ALWAYS_TO_PLACE if placed else _LEADS_TO_PLACE
            # Countries with an article are known by name.
            person = person or (place > 0 and tokens[place - 1] in _BEFORE_THINGS)
            if not (person or routed or _is_no_place(tokens, place)) and (loose or lead in leads):
                found.append(word)
        if word not in lexicon.ARTICLES or word == "an":
            lead = word
    return found
