"""Whose SIM a request is about, where that takes knowing the household: "mine", a provider."""

import re
from dataclasses import replace

from bot.services.ledger.household import Household
from bot.services.ledger.sim import Sim
from bot.services.sims import names
from bot.words import NO_REQUEST, Intent, Meaning, read_remark
from bot.words.adverts.brands import find_brand
from bot.words.adverts.offers import read_offer
from bot.words.intent import Topic
from bot.words.messages import lexicon
from bot.words.own.rises import speaks_of_rise
from bot.words.subjects.groups import Group, group_in
from bot.words.subjects.people import (
    DEVICES,
    first_name_in,
    is_provider,
    person_at_start,
    speaks_of_writer,
    subject_of,
)
from bot.words.values.text import any_of, fold, pattern, words
from engine.offers.offer import brand_key
from engine.records import INCOMING_KINDS, Kind

OWN = "ich"
_MY = r"(?:mein(?:e[mnrs]?)?|my)"
_SURELY_OWN = any_of(
    rf"mine|meins|myself|{_MY} (?:eigene[mnrs]?|own)|(?:bei|für) (?:mir|mich)(?! in | zu ?haus)"
    rf"|{_MY} (?:handy|smartphone|telefon|i?phone|mobile|sim|\w*karte|card)"
    r"|(?<!ich )meine[mnrs]?(?=\W*$| (?:mit|auch|ist|hat|\d))|(?:hat|haben) mir|topped me"
    r"|^mir (?:ist|sind|reich\w+)|(?:is|was) for me|my (?:is|has)"
)
_RULED_OUT = re.compile(
    r"(?i)\b(?:(?:und|and) )?(?:nicht|not) (?:(?:d(?:as|er|ie) )?(?:für|for|von|bei|auf|on) )?"
    r"((?:(?:mein\w*|my) )?[^\W\d_]+(?:['’]s)?)(?: (?:sim|karte|handy|phone|vertrag|contract)\b)?"
)
_HERS = words("ihr ihre ihren ihrs sein seine seinen seins sie ihn her hers him his")
_OBJECTION = words("""
nein ne nee nö no nope sorry oh ups oops falsch falsche wrong das ist war es sondern gilt meinte ich
für von bei auf doch aber bitte that thats is was it its this meant i for on but should be go to
mein meine meinen meiner meins eigene eigenen mir mich my mine me own sim karte handy phone one s
die der the waren were euro euros eur aufladung top up topup
""")
_OBJECTS = any_of(
    r"nein|nee?|nö|no|nope|falsche?|wrong|meinte|meant"
    r"|(?:war|waren|was|were) (?:für|for|ich|me|meins|mine)"
)
_PAID_WITH = any_of(rf"(?:from|via|using|von|mit|über) {_MY} \w+|with my (?:\w+ )?card")
_OWNED = (
    r"(?:sim|phone|card|balance|credit|plan|contract|data|bill|handy|karte|daten"
    r"|\w*(?:guthaben|tarif|vertrag|volumen|rechnung))"
)
_THEIR_SIM = any_of(
    r"(?:on|to) his(?=\W*$)|^his|"
    rf"hers|s?he|^er (?:hat|braucht|will|möchte|soll)|(?:her|his|sein(?:e[mnrs]?)?) {_OWNED}"
)
# Beside a call or a message, these are the other party.
_THEM = any_of(
    rf"(?:for|about) (?:him|her)|(?:für|bei) (?:ihn|ihm|ihr|sie)"
    r"|hat (?:er|sie) (?:\w+ )?noch|(?:muss|zahlt|braucht) (?:er|sie)|(?:er|sie) \w+laden muss"
    r"|(?:habe?|ich) (?:ihr|ihm)|(?:top(?:ped)?(?: up)?|switch|buy|bought|paid|gave) (?:him|her)"
    # A provider writes "Ihr Guthaben beträgt".
    rf"|ihr(?:e[mnrs]?)? {_OWNED}(?! beträgt)"
)
# Whatever follows these is another's. A bare "sein", "ihr" or "her" is often no possessive.
_THEIRS = any_of(
    r"his|(?:sein|ihr)e[mnrs]?|(?:sein|ihr) (?:geld|konto|paket|internet|limit|verbrauch|\w+tag)"
    r"|(?<!ich )her (?!up\b|und\b|ist\b|dass\b|d(?:er|ie|as)\b)[a-z]+"
)
_MY_THING = any_of(rf"(?<!ich ){_MY} (?!fehler|mistake|bad)[a-z]+")
_HER_THING = any_of(rf"(?:her|his|(?:sein|ihr)(?:e[mnrs]?)?) {_OWNED}")
_FOR_THEM = any_of(
    r"(?:habe?|ich) (?:ihr|ihm)|für (?:ihn|sie)|(?:für die|den|beiden) kindern?"
    r"|(?:top(?:ped)?(?: up)?|switch|for) (?:him|her|(?:both|the|my) (?:kids|children))"
)
_DOES = re.compile(
    r"(?i)((?:mein\w* |my )?\w+) "
    r"(?:hat|has|just|called|rang|phoned|texted|sent|used|talked|spoke)\b"
)
_TO_ME = any_of(r"(?<!mit )mi(?:r|ch)|(?<!with )(?<!to )me|ich|i")
_AND_THEM = pattern(r"(?:und|and) (?:her|him|his|sie|er)\W*")
_WAS_ONLY_FOR = re.compile(
    r"(?i)[,.] (?:das|that) (?:war|galt|gilt|was|is) (?:nur|only|just) (?:für|for|bei) ([\w ]+)"
)
# Here the writer is the one who asks or looks after a SIM, and need not be its user.
_ONLY_ASKS = any_of(
    r"ich (?:dachte|denke?|glaube?|meine?|meinte|verstehe?|weiß|überlege?|sehe?)"
    r"|(?:dachte|glaube?) ich"
    r"|i (?:thought|think|mean|meant|guess|see|wonder|forgot|dont (?:get|know|understand))"
    r"|(?:zeige?|sag|erkläre?|gib|schick|schreib|such|finde?|nenne?|empfiehl) mir"
    r"|(?:muss|soll|sollte|kann) ich(?=.* (?:auf|nach)(?:laden|buchen))"
    r"|(?:do|should|must|can) i(?=.* top (?:it )?up)"
    r"|(?:kann|soll|muss|kündige|buche|mache?) ich (?:das|den|die|es|da)(?! \w{4,} \w)"
    r"|(?:can|do|should) i \w+ (?:it|that)"
)
_ME = any_of(r"(?<!erinner )(?<!erinnere )(?<!warn )(?<!warne )mich|(?:for|cost|costs|charge) me")
# What one says of a plan that one picks for someone else.
_CHOOSES = any_of(
    r"(?:want|like|will|möchte)(?!.* (?:cancel|save|kündigen|sparen))|would|prefer|said|say|take"
    r"|pick|get|buy|order|looking|wollte|hätte|lieber|gesagt|sagte|(?:nehm|such|kauf|bestell|hol)e?n?"
)
_RELATIVE = any_of(rf"{_MY} (?:{'|'.join(sorted(lexicon.PEOPLE))})s?")
_IS_WITH = any_of(
    r"ich (?:selbst |selber )?(?:bin|habe?|nutze|zahle?)|bin ich|i (?:am|have|use|pay)|im"
)
_ONLY_WHOSE = words("""
und and was wie ist sieht es aus mit bei für von auf what how about on for s the
mir mich mein meine meiner meinem meins my mine me sim karte handy phone one
am dem ich i hers her him his sie er ihr ihm
""")
_WRONG_SIM = pattern(r"(?:\w+,? ){0,3}(?:wrong|falschen?) (?:sim|karte|phone|handy|card|one)\W*")
# Whoever has looked a figure up for the writer is not its subject.
_HAS_LOOKED = pattern(r"\b(?:nachge\w+|checked|looked it up)\W+(?:es|das|it|its)\b")
_AT_A_SHOP = pattern(r"\b(?:beim?|im|zum?|at|in|from|to|nach|ins)\b")
# In these a brand is the one to look at, to change to or to call.
_OF_ANY_BRAND = (
    *NO_REQUEST,
    *(Intent.ADVERT, Intent.COMPARE, Intent.MARKET_PLAN, Intent.MY_PROVIDER, Intent.SWITCH_PLAN),
    *(Intent.ADVISE, Intent.COST, Intent.LOG, Intent.NOTICE, Intent.OPTIONS),
)
# These need no SIM for the person whom they name.
_FOR_ANYONE = (*_OF_ANY_BRAND, Intent.TRIP, Intent.REMIND, Intent.USED, Intent.PAST_COST)
# What another person is said to have done or to use must not be stored for the writer.
_STORED = (Intent.LOG, Intent.READING, Intent.TOPUP, Intent.USUAL_USAGE, Intent.ADVISE, Intent.BOOK)
_FOR_OTHERS_TOO = (Intent.ADVISE, Intent.TOPUP, Intent.BOOK, Intent.SWITCH_PLAN)
_OF_NO_SIM = (Intent.SIMS, Intent.ADD_SIM, Intent.NOTICE, Intent.HELP, Intent.DELETE, Intent.EXPORT)


def word_for(sim: Sim) -> str:
    return sim.name or OWN


def owner_in(household: Household, text: str, meaning: Meaning) -> str | None:
    """A person's name counts before a provider's, and that before "my phone"."""
    meaning = replace(meaning, whose=_person_in(household, text, meaning))
    if len(household.sims) < 2 or meaning.intent in _OF_NO_SIM:
        return meaning.whose
    kept = _without_ruled_out(household, text)
    if meaning.whose and (kept == text or fold(meaning.whose) in fold(kept)):
        return meaning.whose
    said, named = fold(kept), names.all_in(household, kept)
    if meaning.intent == Intent.TOPUP:
        said = _PAID_WITH.sub("", said)
    is_own = bool(_SURELY_OWN.search(said))
    subject = (
        _DOES.match(kept) if meaning.intent == Intent.LOG and not _is_incoming(meaning) else None
    )
    if (
        subject
        and (sim := names.meant_by(household, subject[1]))
        and sim.name
        and not _TO_ME.search(said)
    ):
        return word_for(sim)
    # Beside a call or a message, a name is otherwise the other party.
    is_to_someone = meaning.usage.kind not in (None, Kind.DATA)
    if len(named) == 1 and not (is_to_someone or is_own):
        return word_for(next(iter(named)))
    if not (named or is_own or meaning.intent in _FOR_ANYONE) and (name := first_name_in(kept)):
        return name
    sim = _by_provider(household, kept, meaning)
    # "For me" outweighs the brand that someone else happens to have.
    if sim and not (is_own and is_another_persons(sim)):
        return word_for(sim)
    is_theirs = _THEIR_SIM.search(said) or _THEM.search(said) or _AND_THEM.fullmatch(said)
    if not (meaning.intent in _FOR_ANYONE or speaks_of_writer(text) or find_brand(text)):
        is_theirs = is_theirs or _THEIRS.search(said)
    if is_theirs and not (is_to_someone or is_own):
        return "she"
    return OWN if is_own and names.called(household, OWN) else None


def _person_in(household: Household, text: str, meaning: Meaning) -> str | None:
    """Whom the sentence is about by its own words, whether or not their SIM is kept."""
    whose, intent, said = meaning.whose, meaning.intent, fold(text)
    if len(household.sims) < 2 and _HAS_LOOKED.search(said):
        return None
    is_any_child = fold(whose or "") in ("kid", "kids", "child", "kind")
    if is_any_child and len(household.sims) > 2 and group_in(text) == Group.CHILDREN:
        # "Each kid" is no one person.
        return None
    is_no_name = whose and (is_provider(whose) or fold(whose) in lexicon.ARTICLES)
    if whose and (names.meant_by(household, whose) or not is_no_name):
        # The right to keep a number is the same for someone whose SIM is not kept.
        is_general = meaning.topic == Topic.PORTING and not names.meant_by(household, whose)
        return None if is_general else whose
    # "My wife says her balance is 7.50."
    has_one = intent not in (*_FOR_ANYONE, *_OF_NO_SIM) and _HER_THING.search(said)
    if has_one and not says_own(text) and (person := person_at_start(text)):
        return person
    has_several = len(household.sims) > 1
    is_told = intent in _STORED and not (_is_incoming(meaning) or speaks_of_writer(text))
    if is_told and (name := subject_of(text, any_word=has_several)):
        return name
    is_for_them = intent in _FOR_OTHERS_TOO and _FOR_THEM.search(said) and not says_own(text)
    return "she" if is_for_them and not has_several else None


def _is_incoming(meaning: Meaning) -> bool:
    return meaning.usage.kind in INCOMING_KINDS


def is_another_persons(sim: Sim) -> bool:
    """A SIM called "Tablet" or "Work" is the writer's too."""
    return (
        bool(sim.name) and DEVICES.isdisjoint(fold(sim.name).split()) and not is_provider(sim.name)
    )


def speaks_of_self(text: str) -> bool:
    """Whether "I" or "my" is the user of a SIM. In "I thought that was free" it is not."""
    said = _RELATIVE.sub("", _ONLY_ASKS.sub("", fold(text)))
    return speaks_of_writer(said) or bool(_ME.search(said))


def is_the_user(text: str) -> bool:
    """Whether the writer speaks of themselves, and not just of the choice that they make."""
    return speaks_of_self(text) and (names_own_thing(text) or not _CHOOSES.search(fold(text)))


def tells_own_plan(text: str) -> bool:
    """Whether it is like "I am with …", which may be said of a SIM that has no plan yet."""
    return bool(_IS_WITH.search(fold(text)) and (find_brand(text) or read_offer(text).cycle))


def ruled_out(household: Household, text: str, meaning: Meaning) -> set[Sim]:
    """The SIMs after "not", and that of the other party of a call or a message."""
    named = set(names.all_in(household, text))
    if meaning.usage.kind not in (None, Kind.DATA):
        return named
    return named - set(names.all_in(household, _without_ruled_out(household, text)))


def names_own_thing(text: str) -> bool:
    return bool(_MY_THING.search(_RELATIVE.sub("", fold(text))))


def says_own(text: str) -> bool:
    return bool(_SURELY_OWN.search(fold(text)))


def only_names_owner(household: Household, text: str) -> bool:
    """Whether it is like "and mine?" or "und bei Lena?", which ask the last question again."""
    said = re.findall(r"\w+", fold(text))
    rest = (word for word in said if word not in _ONLY_WHOSE)
    is_follow_up = said[:1] in (["und"], ["and"]) or "about" in said
    return is_follow_up and all(names.meant_by(household, word) for word in rest)


def meant_instead(household: Household, text: str, number: int, before: str) -> Sim | None:
    """The SIM in "no, not hers, mine" or "das war für Paul", if the text says nothing else.

    `number` is that of the SIM which is objected to, and `before` the sentence that went there.
    """
    if len(household.sims) == 2 and _WRONG_SIM.fullmatch(fold(text)):
        return next(sim for sim in household.sims if sim.number != number)
    kept = _without_ruled_out(household, text)
    if "?" in text or read_remark(text) or not (kept != text or _OBJECTS.search(fold(text))):
        return None
    named = names.all_in(household, kept)
    rest = set(re.findall(r"\w+", fold(kept))) - _OBJECTION
    rest -= set(re.findall(r"\w+", fold(before)))
    if len(named) > 1 or any(not names.meant_by(household, word) for word in rest):
        return None
    is_own = says_own(kept) or re.search(r"\b(?:me|mich|war ich)\b|\bich\W*$", fold(kept))
    if named or is_own:
        return next(iter(named), names.called(household, OWN))
    # "Not Lena" leaves the only other SIM.
    out = ruled_out(household, text, Meaning(Intent.UNKNOWN))
    left = [sim for sim in household.sims if sim not in out]
    return left[0] if len(left) == 1 else None


def _without_ruled_out(household: Household, text: str) -> str:
    def kept(found: re.Match[str]) -> str:
        is_owner = fold(found[1]) in _HERS or names.meant_by(household, found[1])
        return "" if is_owner else found[0]

    return _RULED_OUT.sub(kept, _WAS_ONLY_FOR.sub(kept, text))


def _by_provider(household: Household, text: str, meaning: Meaning) -> Sim | None:
    """The only SIM that is with the provider named."""
    is_of_any = meaning.intent in _OF_ANY_BRAND and not speaks_of_rise(text)
    if is_of_any or not (brand := find_brand(text)):
        return None
    before = fold(text).partition(fold(brand).split()[0])[0].split()[-1:]
    if meaning.intent == Intent.TOPUP and _AT_A_SHOP.search(" ".join(before)):
        return None
    with_it = [
        sim
        for sim in household.sims
        if sim.account.held and brand_key(sim.account.plan.product.provider) == brand_key(brand)
    ]
    return with_it[0] if len(with_it) == 1 else None
