"""Whose SIM a request is about, where that takes knowing the household: "mine", a provider."""

import re

from bot.services.ledger.household import Household
from bot.services.ledger.sim import Sim
from bot.services.sims import names
from bot.words import NO_REQUEST, Intent, Meaning, read_remark
from bot.words.adverts.brands import find_brand
from bot.words.own.rises import speaks_of_rise
from bot.words.subjects.groups import group_in
from bot.words.subjects.people import speaks_of_writer
from bot.words.values.text import any_of, fold, pattern, words
from engine.offers.offer import brand_key
from engine.records import Kind

OWN = "ich"
_MY = r"(?:mein(?:e[mnrs]?)?|my)"
_SURELY_OWN = any_of(
    rf"mine|meins|myself|{_MY} (?:eigene[mnrs]?|own)|(?:bei|für) (?:mir|mich)(?! in | zu ?haus)"
    rf"|{_MY} (?:handy|smartphone|telefon|i?phone|mobile|sim|\w*karte|card)"
    r"|meine[mnrs]?(?=\W*$| (?:mit|auch|ist|hat|\d))|(?:hat|haben) mir|topped me"
    r"|^mir (?:ist|sind|reich\w+)"
)
# These may also be said of one's tablet, or of the only phone that one looks after.
_LIKELY_OWN = any_of(
    rf"{_MY} (?:\w+ )??(?:\w*(?:vertrag|tarif|guthaben|rechnung|volumen|abbuchung|anbieter)e?s?"
    r"|konto\w*|daten|internet|verlauf|minuten|nummer|kündigung\w*|laufzeit|app|contract|plan"
    r"|tariff|balance|credit|bill|data|account|allowance|minutes|history|number|provider|renewal"
    r"|billing|rechnungstag)"
)
_DEVICES = words("""
tablet ipad uhr watch router auto car laptop arbeit work firma business dienst diensthandy privat
private zweitkarte zweithandy backup reserve alarm tracker daten data
""")
_RULED_OUT = re.compile(
    r"(?i)\b(?:nicht|not) (?:(?:für|for|von|bei|auf|on) )?"
    r"((?:(?:mein\w*|my) )?[^\W\d_]+(?:['’]s)?)(?: (?:sim|karte|handy|phone|vertrag|contract)\b)?"
)
_HERS = words("ihr ihre ihren ihrs sein seine seinen seins sie ihn her hers him his")
_OBJECTION = words("""
nein ne nee nö no nope sorry oh ups oops falsch falsche wrong das ist war es sondern gilt meinte ich
für von bei auf doch aber bitte that thats is was it its this meant i for on but should be go to
mein meine meinen meiner meins eigene eigenen mir mich my mine me own sim karte handy phone one s
""")
_OBJECTS = any_of(r"nein|nee?|nö|no|nope|falsche?|wrong|meinte|meant|(?:war|was) (?:für|for)")
_PAID_WITH = any_of(rf"(?:from|via|using|von|mit|über) {_MY} \w+|with my (?:\w+ )?card")
_OWNED = (
    r"(?:sim|phone|card|balance|credit|plan|contract|data|bill|handy|karte|daten"
    r"|\w*(?:guthaben|tarif|vertrag|volumen|rechnung))"
)
_THEIR_SIM = any_of(rf"hers|(?:her|his|sein(?:e[mnrs]?)?) {_OWNED}")
# Beside a call or a message, these are the other party.
_THEM = any_of(rf"(?:for|about) (?:him|her)|(?:für|bei) (?:ihn|ihm|ihr)|ihr(?:e[mnrs]?)? {_OWNED}")
_WAS_ONLY_FOR = re.compile(
    r"(?i)[,.] (?:das|that) (?:war|galt|gilt|was|is) (?:nur|only|just) (?:für|for|bei) ([\w ]+)"
)
_ONLY_THINKS = any_of(
    r"ich (?:dachte|denke?|glaube?|meine?|verstehe?)|dachte ich|i (?:thought|think|mean|dont get)"
    r"|(?:zeige?|sag|erkläre?) mir"
)
_ONLY_WHOSE = words("""
und and was wie ist sieht es aus mit bei für von auf what how about on for s the
mir mich mein meine meiner meinem meins my mine me sim karte handy phone one hers
""")
_WRONG_SIM = pattern(r"(?:\w+,? ){0,3}(?:wrong|falschen?) (?:sim|karte|phone|handy|card|one)\W*")
_AT_A_SHOP = pattern(r"\b(?:beim?|im|zum?|at|in|from|to|nach|ins)\b")
# In these a brand is the one to look at, to change to or to call.
_OF_ANY_BRAND = (
    *NO_REQUEST,
    *(Intent.ADVERT, Intent.COMPARE, Intent.MARKET_PLAN, Intent.MY_PROVIDER, Intent.SWITCH_PLAN),
    *(Intent.ADVISE, Intent.COST, Intent.LOG, Intent.NOTICE, Intent.OPTIONS),
)
_OF_NO_SIM = (Intent.SIMS, Intent.ADD_SIM, Intent.NOTICE, Intent.HELP, Intent.DELETE, Intent.EXPORT)


def word_for(sim: Sim) -> str:
    return sim.name or OWN


def owner_in(household: Household, text: str, meaning: Meaning) -> str | None:
    """A person's name counts before a provider's, and that before "my"."""
    if len(household.sims) < 2 or meaning.intent in _OF_NO_SIM:
        return meaning.whose
    kept = _without_ruled_out(household, text)
    if meaning.whose and (kept == text or fold(meaning.whose) in fold(kept)):
        return meaning.whose
    said, named = fold(kept), names.all_in(household, kept)
    if meaning.intent == Intent.TOPUP:
        said = _PAID_WITH.sub("", said)
    is_own = bool(_SURELY_OWN.search(said))
    # Beside a call or a message, a name is the other party.
    if len(named) == 1 and not meaning.usage.kind and not is_own:
        return word_for(next(iter(named)))
    if sim := _by_provider(household, kept, meaning):
        return word_for(sim)
    is_to_someone = meaning.usage.kind not in (None, Kind.DATA)
    if not (is_to_someone or is_own) and (_THEIR_SIM.search(said) or _THEM.search(said)):
        return "she"
    own, selected = names.called(household, OWN), household.selected
    if not own or (own is selected and not named):
        return None
    is_person = _DEVICES.isdisjoint(fold(selected.name).split())
    may_be_own = is_person and own.account.held and selected.account.held
    return OWN if is_own or (may_be_own and _LIKELY_OWN.search(said)) else None


def is_impersonal(text: str) -> bool:
    """Whether it leaves open whom it is about. "I thought that was free" does."""
    return not (speaks_of_writer(_ONLY_THINKS.sub("", fold(text))) or group_in(text))


def says_own(text: str) -> bool:
    return bool(_SURELY_OWN.search(fold(text)))


def only_names_owner(household: Household, text: str) -> bool:
    """Whether it is like "and mine?" or "und bei Lena?", which ask the last question again."""
    said = re.findall(r"\w+", fold(text))
    rest = (word for word in said if word not in _ONLY_WHOSE)
    is_follow_up = said[:1] in (["und"], ["and"]) or "about" in said
    return is_follow_up and all(names.meant_by(household, word) for word in rest)


def meant_instead(household: Household, text: str, number: int) -> Sim | None:
    """The SIM in "no, not hers, mine" or "das war für Paul", if the text says nothing else.

    `number` is that of the SIM which is objected to.
    """
    if len(household.sims) == 2 and _WRONG_SIM.fullmatch(fold(text)):
        return next(sim for sim in household.sims if sim.number != number)
    kept = _without_ruled_out(household, text)
    if "?" in text or read_remark(text) or not (kept != text or _OBJECTS.search(fold(text))):
        return None
    named = names.all_in(household, kept)
    rest = set(re.findall(r"\w+", fold(kept))) - _OBJECTION
    if len(named) > 1 or any(not names.meant_by(household, word) for word in rest):
        return None
    is_own = says_own(kept) or re.search(r"\b(?:me|mich)\b", fold(kept))
    return next(iter(named), names.called(household, OWN) if is_own else None)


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
