"""Finds the person that a line or a sentence begins with, and what is asked about several SIMs."""

import re
from dataclasses import replace
from typing import NamedTuple

from bot.words.adverts.brands import find_brand, known_words
from bot.words.adverts.offers import read_offer
from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.messages import lexicon
from bot.words.own.renaming import is_order_to_rename, renaming_in
from bot.words.values.text import fold, pattern, split, words

SOMEONE = "someone"
# A SIM of such a name is the writer's own second one.
DEVICES = words("""
tablet ipad uhr watch router auto car laptop arbeit work firma business dienst diensthandy privat
private zweitkarte zweithandy backup reserve alarm tracker daten data
""")
_THEM = words("her him them sie ihr ihn ihm ihnen")
# These describe plans as often as people.
_NO_PERSONS = lexicon.NO_OWNERS | words(
    "familie family kind kinder kid kids partner kleine kleiner"
)
_START = re.compile(r"(?i)\s*(?:für |for )?((?:mein\w*|unser\w*|my|our) )?([^\W\d_]+)(?![\w.-])")
_OWNER = re.compile(
    r"(?i)\s*(?P<owner>(?:(?:mein\w*|unser\w*|my|our) )?[^\W\d_]+(?:,? [^\W\d_]+)??),? "
    r"(?:(?:s?he|who|sie|er|die|der) )?"
    r"(?:ist bei|is (?:on|with)|(?:s?he|who)['’]?s (?:on|with)"
    r"|hat|nutzt|(?:be)?zahlt|ha(?:s|ve)|uses|pays?)\b"
)
_IS_ON = re.compile(r"(?i)(?<!\bhe)(?<!she)['’]s (?=on |with )")
_ASKS_FOR_THEM = pattern(
    r"[.,] (?![^.,]*\b(?:i|me|ich|mir|mich)\b)[^.,]*\b(?:s?he|her|him|sie|er|ih[nmr])\b[^.,]*\?"
)
_LEAD_IN = re.compile(
    r"(?i)^(?:(?:und|ach|ja|so|also|ok|okay|übrigens|außerdem|dann|noch|jetzt"
    r"|now|next|and|oh|btw|plus)\b\W*)+"
)
_CLAUSE = re.compile(r"(?<=[,.:!] )")
_NEW_SIM = re.compile(
    r"(?i)(?:(?:eine|noch eine|a|add(?: a)?) )?(?:neue|weitere|new|another|add) "
    r"(?:sim(?:[ -](?:karte|card))?|karte)"
    r":?(?: (?:für |for |namens |called )?((?:mein\w* |my )?[^\W\d_]+))?"
)
_NAME_OF_OWNER = re.compile(
    r"(?i)(?:^|\b(?<!name )"
    r"(?:hat|hab|habe|muss|kann|ist|zahlt|für|bei|has|does|did|is|can|for|up|about) )"
    r"(?=([^\W\d_]+))|\b([^\W\d_]+?)['’]?s\b"
)
_GADGETS = words("tablet ipad router smartwatch laptop diensthandy zweithandy")
_SUBJECT = re.compile(
    r"(?i)([^\W\d_]{3,}) (?:hat|braucht|verbraucht|nutzt|telefoniert|has|uses|used|needs|spent)\b"
)
_KEEP_TOO = pattern(
    r"\b(?:hinzu ?(?:zu)?füg\w+|hinzu|anlegen|(?:rein|auf|dazu) ?nehmen|(?:auch|mit) (?:\w+ )?"
    r"(?:verwalten|führen|eintragen|aufpassen|überwachen|beobachten|betreuen)"
    r"|add(?=.*(?:sim|phone|card|tablet|\b(?:has|is on|is with|s?hes)\b)|(?: \w+){1,3}\W*$)"
    r"|(?:track|manage|include|watch|look after) .*(?:too|as well)|also track"
    r"|(?:zweite|weitere|neue|eigene|second|another|new) (?:sim|karte|card)"
    r"(?=\W*$|,| (?:für|for)\b)"
    r"|nimm .*(?:auch|mit) (?:dazu|auf|rein)"
    r"|(?:kümmere mich um|verwalte|betreue) .*(?:handy|karte|sim) (?:von )?meine[rsm]"
    r"|(?:look(?:ing)? after|manage) my \w+ (?:phone|sim|mobile)"
    r"|(?:noch|auch|also have|also got) (?:ein|an?) (?:tablet|ipad|router|diensthandy|zweithandy)"
    r"|lege? .*(?:sim|karte).* an|(?:eye|tabs) on .*(?:too|as well)|auch .*im (?:blick|auge))\b"
)
_NO_SIM_IS_ADDED = pattern(
    r"\b(?:nicht|not|dont|option|pack|pass|paket|guthaben|credit|balance|anruf\w*|calls?|reminder"
    r"|erinnerung|top ?up|aufladung|aufgeladen"
    r"|kontakt|contacts?|nummer|number|kost\w+|costs?|billig\w*|cheap\w*|urlaub|trip)\b"
    r"|\badd \W?\d|\d\S* \w+ (?:hinzu|to|for|für)\b"
)
# The SIM is the writer's in "my son gave me a new SIM".
_TO_THE_WRITER = pattern(r"\b(?:(?:gave|got|bought|sent) me|hat mir|i (?:got|need)|brauche)\b")
_NOT_FOR_ME = pattern(r"nicht für mich|not for me")
_ALSO_NEEDS = re.compile(
    r"(?i)(?:,|\b(?:und|and|er|sie|s?he)) (?:(?:ver)?braucht|nutzt|needs|uses)\b"
)
_IN_NEED = re.compile(
    r"(?i)\b(?:für|for|suits?|passt zu) "
    r"(?P<after>(?:(?:mein\w*|unser\w*|my|our) )?[^\W\d_]+)(?! (?:in|an|nach)\b)"
    r"|(?P<before>(?:(?:mein\w*|unser\w*|my|our) )?[^\W\d_]+)"
    r"(?: \(\d+\)|, \d+,| is \d+ and| ist \d+ und)? "
    r"(?:braucht|verbraucht|nutzt|surft|kriegt|bekommt|sucht|soll|needs|uses|is getting|gets)\b"
)
_PERSON = re.compile(
    r"(?i)\b(?:(?:mein\w*|unser\w*|my|our) )?([^\W\d_]+)(?:['’]s)?(?=(?:,? ([^\W\d_]+))?)"
)
_HAS = re.compile(
    r"(?i)\b(?:ist bei|(?:is|['’]s) (?:on|with)|hat|nutzt|(?:be)?zahlt|has|uses|pays) "
    r"(?:(?:auch )?(?:a|eine?|ne) (?:phone|card|sim|handy|karte), )?"
    r"(.+?)(?=[?!]|\. |,? (?:kannst|könntest|bitte|can you|could you|please)\b|$)"
)
# "Im" is "I'm" only before an English word.
_WRITER = pattern(
    r"\b(?:ich|mir|mein\w*|i|ive|my|mine|im (?:on|with|at|in|a|not|out|off|(?!roam)\w+ing))\b"
)
_HE_OR_SHE = pattern(r"\b(?:er|sie|s?he|his|her|(?:sein|ihr)(?:e[mnrs]?)?)\b")
_TO_OWN_SIM = pattern(
    r"(?:(?:und|so|ok|jetzt|nun|wieder|zurück|geh|and|now|go|back),? )+(?:zu|to|for) "
    r"(?:mir|me|(?:meiner|my) (?:eigenen |own )?(?:karte|sim|card|phone))[ .!]*"
)
_HELPER = re.compile(
    r"(?i),? \b(?:die|das|den) hat (?:mir )?meine? \w+ (?:mir |für mich )?"
    r"(?:eingerichtet|besorgt|gekauft)(?=[.,!]|$)"
    r"|\b(?:meine?|my) (?:\w+ ){1,2}(?:hat (?:mir |dich |das |den bot |hier |alles )+"
    r"(?:eingerichtet|installiert|empfohlen|gezeigt)"
    r"|(?:has )?(?:set (?:this|you|it) up|installed (?:this|you)|recommended (?:this|you)"
    r"|told me about (?:this|you))(?: for me)?)(?:[.,!]+ ?|$)"
    r"|\bmy \w+ (?:said|says) you (?:can|could) help(?: me)?(?: with my[\w ]+)?[.?!]*$"
    r"|,? \b(?:(?:hab ich |ganz )*vergessen,? (?:dir )?zu sagen"
    r"|(?:i )?forgot to (?:tell(?: you)?|say))\b"
)
_FOR_ME_TOO = re.compile(
    r"(?i)[.,!]? (?:should i (?:get|take|switch to) (?:that|it)(?: too)?"
    r"|soll(?:te)? ich (?:(?:das|den) (?:auch )?nehmen|da(?: auch |)hin))\W*$"
)
_FOR_THE_FAMILY = pattern(
    r"(?=.*\b(?:kindern?|familie|kids|children|family|mehrere \w+|several \w+"
    r"|(?:and my|und (?:\w+ ){1,2}meine[rs]) (?:sons?|sohn\w*|daughters?|tochter|wifes?|frau"
    r"|husbands?|mann\w*|mums?|moms?|mutter|dads?|vater\w*))\b)"
    r".*\b(?:im (?:blick|auge)|überblick|verwalten|keep (?:track|an eye|tabs)|track|manage)\b"
)


def is_provider(word: str) -> bool:
    """A provider's name is never a person's, although "fraenk" folds to "frank"."""
    return bool(find_brand(word))


def person_at_start(text: str) -> str | None:
    """The words, as typed, with which a text begins if they name a person."""
    if not (found := _START.match(text)) or find_brand(found[2]):
        return None
    mine, word = found.groups("")
    is_relative = fold(word) in lexicon.PEOPLE and (bool(mine) or fold(word) not in _NO_PERSONS)
    # In lower case, "max" is short for "maximal".
    is_name = fold(word) in lexicon.FIRST_NAMES or word == "Max"
    return mine + word if is_relative or is_name else None


def first_name_in(text: str) -> str | None:
    """The first name of someone who has something, or for whom it is done."""
    found = (each[1] or each[2] for each in _NAME_OF_OWNER.finditer(text))
    return next((n for n in found if fold(n) in lexicon.FIRST_NAMES and not is_provider(n)), None)


def subject_of(text: str, *, any_word: bool) -> str | None:
    """The name in "Daniel has used 20 GB". With `any_word` it need not be a common one."""
    if not (found := _SUBJECT.match(_LEAD_IN.sub("", text))) or not _may_be_a_name(found[1]):
        return None
    is_name = fold(found[1]) in lexicon.FIRST_NAMES or (any_word and found[1].istitle())
    return found[1] if is_name else None


def unknown_word_at_start(line: str) -> str | None:
    """A word before a plan's figures that adds nothing to them, and so may be anybody's name."""
    found = re.match(r"\s*([^\W\d_]{3,}):?\s+(?=\d)", line)
    if not found or not _may_be_a_name(found[1]):
        return None
    with_it, without = read_offer(line), read_offer(line[found.end() :])
    return found[1] if with_it in (without, replace(without, name=found[1])) else None


def _may_be_a_name(word: str) -> bool:
    ordinary = fold(word) in lexicon.KNOWN or fold(word) in known_words()
    return not is_provider(word) and (fold(word) in lexicon.FIRST_NAMES or not ordinary)


def owner_at_start(text: str) -> str | None:
    """Who has or pays something, as typed: "Mein Sohn Jonas hat …", "Wendelin is on …"."""
    # What comes before it must not tell of a plan itself.
    cuts = (found.start() for found in _CLAUSE.finditer(text[:200]))
    later = (text[n:] for n in cuts if not (find_brand(text[:n]) or re.search(r"\d", text[:n])))
    return next(filter(None, map(_owner, (text, _LEAD_IN.sub("", text), *later))), None)


def _owner(text: str) -> str | None:
    if not (found := _OWNER.match(text)):
        return None
    owner = found["owner"]
    if person := person_at_start(owner):
        name = owner.removeprefix(person).strip(" ,")
        return owner if not name or _may_be_a_name(name) else None
    # An unknown word could be a brand itself, unless another brand follows.
    is_name = " " not in owner and _may_be_a_name(owner)
    return owner if is_name and find_brand(text) else None


def owner_of_plan(text: str) -> str | None:
    """Who is stated to be with a provider, unless it is the writer."""
    # "My friend has Blau, is that cheaper?" is about an offer, and "could she save?" is not.
    is_theirs = "?" not in text or _ASKS_FOR_THEM.search(fold(text))
    return owner_at_start(_IS_ON.sub(" is ", text)) if is_theirs and find_brand(text) else None


def person_in_need(text: str) -> str | None:
    """For whom a plan is sought, as in "my son needs 5 GB" or "the cheapest for my son"."""
    found = (each["after"] or each["before"] for each in _IN_NEED.finditer(text))
    # In "my son has Aldi and needs 5 GB", the verb goes with the person at the start.
    subject = [text] if _ALSO_NEEDS.search(text) else []
    return next(filter(None, map(person_at_start, (*found, *subject))), None)


def offer_of_another(text: str) -> str | None:
    """The plan in "my friend has …, should I get that?", which is no SIM to keep."""
    asks, owner = _FOR_ME_TOO.search(text), _OWNER.match(text)
    plan = text[owner.end() : asks.start()].strip() if asks and owner else ""
    return plan if plan and owner_at_start(text) and read_offer(plan).fee else None


def without_helper(text: str) -> str:
    """The text without "mein Enkel hat mir das eingerichtet" or "I forgot to tell you"."""
    rest = _HELPER.sub("", text).strip(" ,")
    return text if rest == text.strip(" ,") else rest or "hallo"


def wants_several_sims(text: str) -> bool:
    return bool(_FOR_THE_FAMILY.search(fold(text)))


def speaks_of_writer(text: str) -> bool:
    return bool(_WRITER.search(fold(text)))


def only_speaks_of_another(text: str) -> bool:
    return bool(_HE_OR_SHE.search(fold(text))) and not speaks_of_writer(text)


class Newcomer(NamedTuple):
    """Someone whose SIM is to be added. Each part is as typed, and may be empty."""

    relative: str = ""
    name: str = ""
    plan: str = ""


def newcomer_in(text: str) -> Newcomer:
    """The parts of "add my daughter Elif, who has Lidl Connect"."""
    relative = name = ""
    for found in _PERSON.finditer(text):
        word, following = found.groups("")
        if not relative and fold(word) in lexicon.PEOPLE - _NO_PERSONS:
            relative = word
            name = name or (following if following.istitle() and _may_be_a_name(following) else "")
        elif not name and fold(word) in lexicon.FIRST_NAMES and not find_brand(word):
            name = word
    name = name or ("" if relative else next((w for w in split(text) if w in _GADGETS), ""))
    plan = has[1] if (has := _HAS.search(text)) else ""
    is_plan = find_brand(plan) or read_offer(plan).fee
    return Newcomer(relative, name, plan if is_plan else find_brand(text) or "")


def _adds_someone(text: str) -> bool:
    said = fold(text)
    if not _KEEP_TOO.search(said) or _TO_THE_WRITER.search(said):
        return False
    new = newcomer_in(text)
    rest = _NOT_FOR_ME.sub("", fold(text.replace(new.plan, "")))
    return bool(new.relative or new.name) and not _NO_SIM_IS_ADDED.search(rest)


def _is_someone(text: str, old: str) -> bool:
    """An order may rename any SIM, but in "X is called Y" X must be a person."""
    is_person = person_at_start(old) or fold(old) in ("he", "she", "er", "sie")
    return bool(is_person) or is_order_to_rename(text)


def read_household_request(text: str) -> Meaning | None:
    """Adding or renaming a SIM, or going back to one's own, if the text says only that."""
    if found := _NEW_SIM.fullmatch(text.strip(" .!")):
        name = found[1] or ""
        is_name = not name or person_at_start(name) or (name.istitle() and _may_be_a_name(name))
        return Meaning(Intent.ADD_SIM, name=name or None) if is_name else None
    if (names := renaming_in(text)) and _may_be_a_name(names[1]) and _is_someone(text, names[0]):
        return Meaning(Intent.SIMS)
    if _adds_someone(text):
        return Meaning(Intent.ADD_SIM, text=text)
    return Meaning(Intent.SWITCH_SIM, name="ich") if _TO_OWN_SIM.fullmatch(fold(text)) else None


def parties_in(text: str) -> list[str]:
    """The people that a sentence names, or else `SOMEONE` if it has a pronoun for one."""
    said = split(text)
    named = [w for w in said if w in lexicon.PEOPLE - _NO_PERSONS or w in lexicon.FIRST_NAMES]
    return named or ([] if _THEM.isdisjoint(said) else [SOMEONE])
