"""Sentences about one's own plan: "I pay 9 cents a minute", "der heißt Smart M", "not prepaid".

`read_told` keeps the clauses that state something, and words them as an advert would.
`describes_plan` then decides whether what was read from them is about the plan at all.
"""

import re
from typing import NamedTuple

from bot.words.adverts.brands import find_brand
from bot.words.messages import cues
from bot.words.own.phone import instalment_in
from bot.words.own.rises import read_step, speaks_of_rise
from bot.words.values.quantities import kb_of, money_of
from bot.words.values.text import any_of, finds, fold, pattern
from engine.money import EURO
from engine.offers.offer import UNLIMITED, Offer, stated

_LENGTH_MAX = 400
_CLAUSE_END = re.compile(r"(?i)((?:(?<=[?!;])|(?<=\D[.,])|(?<=[\d.],))\s+|\s+(?:und|and)\s+|\n)")
_ASKS = pattern(r"\?|\b(?:wie(?! gesagt| zu)|wann|warum|wieso|welche\w*|how|what|when|why|which)\b")
_LACKS_SUBJECT = pattern(r"(?:ist?|sind) (?:doch |aber )?(?:kein|nicht|not|ein|a\b|\d)")
# A wish, an order, an offer of others, or the account rather than the plan.
_WANTS_TO_SEE = pattern(r"^(?:please |bitte )?(?:show|zeige?)\b")
_OTHER_MATTER = any_of(
    r"guthaben|balance|credit|noch|left|übrig|drauf|leer|abgebucht|debited|gekostet|gezahlt"
    r"|paid(?! by| monthly)|spent|ausgegeben|verbrauch\w*|brauche?|need|want|will|möchte|hätte?"
    r"|suche?|looking|prefer|lieber|would|wäre?|wenn|if|angebot|offers?|bietet|gesehen|gefunden"
    r"|saw|found|gekauft|bought|(?:ge)?buch(?:e|en|t)?|book(?:ed)?|\w*option|\w*kündig(?:en?|t)"
    r"|cancel\w*\b(?! monthly| any)|(?:ge)?wechs(?:eln?|elt|le)|switch\w*|worried|sorge|angst"
    r"|ich rufe?|i (?:call|ring)"
    r"|erinner\w*|remind|(?:only|nur) (?:\S+ ){0,2}\S*(?:netz|network)|^(?:nur|only) prepaid"
)
_HAS = any_of(
    r"habe?|(?:be)?zahle?|bin (?:\w+ )?bei|nutze|i(?: \w+)? (?:have|pay|use)|ive"
    r"|(?:i am|im) (?:on|with|paying)|mein (?:\w*tarif|\w*vertrag|anbieter)"
    r"|my (?:\w+ )?(?:plan|tariff|contract|provider)"
)
_SOMEONE_HAS = any_of(r"hat|(?:be)?zahlt|nutzt|ist bei|has|pays|uses|is (?:on|with)")
_IS = any_of(r"ist?|sind|bleibt|its|are|hat|has|comes with|told you|gesagt|nicht|not|keine?")
_COSTS = any_of(
    r"steht|stehen|laut|says|according|kostet|kosten|costs?|charges?|(?:be)?zahl[et]?|pay(?:s|ing)?"
)
_THE_PLAN = any_of(
    r"\w*tarif|tariff|plan|\w*vertrag|contract|\w*preis|price|fee|grundgebühr|inklusive|included"
)
_WHAT_IS_FLAT = pattern(r"telefon|anruf|gespräch|call|min|sms|text|all[ -]?net|dat[ea]|internet")
_IS_WRONG = pattern(
    r"\b(?:\w*preis|price|fee|grundgebühr|tarif|plan)\b (?:\w+ ){0,2}"
    r"(?:stimmt nicht|falsch|wrong|incorrect|(?:not|isnt) (?:right|correct))"
    r"|\b(?:falscher|wrong) (?:preis|price|fee)\b"
)
_IS_NEW = any_of(r"jetzt|neuerdings|inzwischen|ab|erhöht|teurer|now|from|raised|went up|increased")
_NAMED = re.compile(
    r"(?i)\b(?:(?:\S+ ){1,3}(?:not called|hei(?:ß|ss)t nicht) [^,]+,? (?:it['’]?s|but|sondern)"
    r"|^name:|(?:der|es|das|\w*tarif|\w*vertrag) (?:hei(?:ß|ss)t|nennt sich)"
    r"|(?:it['’]?s|(?:it|plan|tariff|contract) is) (?:called|named)"
    r"|tarif umbenennen (?:in|zu)|rename (?:my |the )?(?:plan|tariff) (?:to|as))"
    r"(?: aber| eigentlich| actually)? [\"„“]?(.{1,40}?)[\"“”]?(?=[.!]?$|[,.;!] | und | and )"
)
_DENIED_NAME = re.compile(r"(?i)\b(?:keine?|nicht|not|no) (?:(?:bei|zu|im|with|on) )?(\w+)")
_AMOUNT = re.compile(r"(?i)\d+(?:[.,]\d+)? ?(?:€|euros?\b|cents?\b|ct?\b)|\d+[.,]\d\d\b")
_DENIED_FIGURE = re.compile(
    r"(?i)\b(?:nicht|not|keine) (\d{1,4}(?:[.,]\d\d)?)(?: ?(?:€|euros?|gb))?(?!\w)"
)
_GB = re.compile(r"(?i)\d ?gb\b")
_IN_ALL = re.compile(r"(?i)\b(?:insgesamt|gesamt|(?:in )?total|altogether)\b")
_HAS_UNIT = pattern(r"\b(?:min\w*|mb|monat\w*|month\w*|mtl)\b|\b(?:pro|je|per|a) (?:sms|text)")
_UNITS = (
    (any_of(r"anrufe|gespräche|telefonieren|calls|calling"), " pro Minute"),
    (any_of(r"sms|texts?"), " pro SMS"),
)
pays_by_use = finds(
    r"\b(?:nichts|nix) (?:monatlich|im monat|pro monat|festes)"
    r"|\bmonatlich (?:\w+ ){0,2}(?:nichts|nix)"
    r"|\bkeine (?:monatliche\w*|monats\w+|feste\w*|grundgebühr)|\bno (?:monthly|fixed) (?:fee|cost)"
    r"|\b(?:nothing|dont pay(?: anything)?) (?:monthly|(?:a|per|each|every) month)"
    r"|\b(?:lade|top up)\b.{0,30}\b(?:ab und zu|gelegentlich|bei bedarf|now and then|occasionally)"
)
_LOOKED_UP = re.compile(
    r"(?i)\b(?:i(?:['’]?ve| have| just)* (?:checked|asked|looked(?: it)? up|found out)"
    r"|(?:ich )?habe? (?:\w+ )?nachge(?:schaut|sehen|guckt|fragt))\b(?: and| und)?[,:.]? ?"
)
_DEBITED_MONTHLY = re.compile(
    r"(?i)\b(?:wird )?(?:monatlich|jeden monat)(?: vom konto)? (?:abgebucht|eingezogen)"
    r"|\b(?:debited|taken) (?:monthly|every month)"
)
_CONTRACT_RUNS = pattern(r"vertrag (?:läuft|geht) noch|contract still runs")
_RENEWS = pattern(
    r"verlänger|\b(?:renew|extend|extension|bleib|stay|retention|keep me|halten|sign for another)"
)
_WHY = pattern(r"^(?:wieso|warum|why)(?: denn)? [\d.,]+ ?(?:€|euros?)?\?")
_WANTS = any_of(r"brauche?|need|want|will|möchte|hätte?|suche?|looking|wenn|if|erinner\w*|remind")
_OFFERS = pattern(r"\b(?:bietet|bieten|\w*angebot\w*|offer\w*|wenn ich verlänger\w*|if i renew)\b")


class Told(NamedTuple):
    # The clauses that state something, as an advert would word them.
    advert: str
    # The other clauses: questions, wishes, and what is about the account.
    rest: str
    # The plan or its price is called wrong; or the figures are said to be new.
    is_wrong: bool
    is_new: bool


def read_told(text: str, about: Offer | None = None) -> Told:
    """`about` is the plan that the text may add to."""
    if len(text) > _LENGTH_MAX:
        return Told("", text, False, False)
    if about and about.postpaid and (amount := instalment_in(text, about.fee)):
        return Told(f"davon {amount / EURO:.2f} € fürs Handy", "", False, False)
    text = _NAMED.sub(r'"\1"', _LOOKED_UP.sub("", text.strip()))
    text = _DEBITED_MONTHLY.sub("monatlich", text)
    if "?" not in text and speaks_of_rise(text):
        # Its "noch" is no balance, and its clauses mean little apart.
        return Told(text, "", False, True)
    pieces, kept, rest = [*_CLAUSE_END.split(text), ""], "", ""
    for clause, joint in zip(pieces[::2], pieces[1::2], strict=True):
        said = fold(clause)
        opens_question = not kept and cues.QUESTION.search(said) and not _LACKS_SUBJECT.match(said)
        others = (_ASKS, _WANTS_TO_SEE, _OTHER_MATTER, cues.TOPPED_UP, cues.HAPPENED)
        if opens_question or any(cue.search(said) for cue in others):
            rest += clause + joint
        else:
            kept += clause + joint
    if kept and not about and _CONTRACT_RUNS.search(fold(rest)):
        # "Der Vertrag läuft noch bis April" is no figure, but rules out prepaid.
        kept = f"{kept.rstrip(' ,.')}, postpaid"
    said = fold(kept)
    return Told(_as_advert(kept), rest, bool(_IS_WRONG.search(said)), bool(_IS_NEW.search(said)))


def without_denied_brands(text: str) -> str:
    return _DENIED_NAME.sub(lambda found: "" if find_brand(found[1]) else found[0], text)


def _as_advert(text: str) -> str:
    text = without_denied_brands(text).strip()
    if len(_AMOUNT.findall(text)) != 1:
        return text
    said = fold(text)
    # "Calls cost 9 cents" leaves out the unit that everybody knows.
    unit = next((unit for kind, unit in _UNITS if kind.search(said)), "")
    if pattern(r"\d ?(?:cents?|ct?)\b|\b0[.,]\d").search(said) and not _HAS_UNIT.search(said):
        text = _AMOUNT.sub(lambda amount: amount[0] + unit, text)
    return _IN_ALL.sub("", text)


def replacing(told: Told, plan: Offer) -> Told:
    """Read "nicht 4,99, sondern 5,99" as a correction, if the denied figure is the plan's."""
    if not (denied := _DENIED_FIGURE.search(told.advert)):
        return told
    rest = told.advert.replace(denied[0], " ")
    is_volume = plan.kb and _GB.search(told.advert) and plan.kb == kb_of(denied[1], "gb")
    is_fee = plan.fee and not _GB.search(told.advert) and plan.fee == money_of(denied[1])
    return told._replace(advert=rest, is_wrong=True) if is_volume or is_fee else told


def says_whose(told: Told, *, of_someone: bool) -> bool:
    """Whether it says that the writer, or the person that it is about, has or pays something."""
    said = fold(told.advert)
    return bool(_HAS.search(said) or (of_someone and _SOMEONE_HAS.search(said)))


def describes_plan(told: Told, offer: Offer, *, of_someone: bool) -> bool:
    """Whether the figures are those of a plan that is held, and no balance, usage or advert."""
    said, fields = fold(told.advert), stated(offer).keys()
    has, names_plan = says_whose(told, of_someone=of_someone), bool(_THE_PLAN.search(said))
    if offer.device_instalment or (
        offer.name and offer.fee is None and f'"{offer.name}"' in told.advert
    ):
        return True
    if offer.fee and read_step(told.advert):
        return True
    if offer.fee_from or (offer.term_months and fields == {"term_months"}):
        return True
    if offer.fee:
        is_fee = offer.cycle or offer.provider or names_plan
        return told.is_wrong or bool((has or offer.since) and is_fee and not offer.one_off)
    if offer.has_unit_price or fields & {"abroad", "abroad_minute_price", "as_at_home"}:
        return bool(has or _COSTS.search(said) or _IS.search(said))
    is_flat = UNLIMITED in (offer.minutes, offer.sms, offer.kb) and _WHAT_IS_FLAT.search(said)
    if "postpaid" in fields or is_flat:
        return not offer.since and bool(has or _IS.search(said))
    names_plan = names_plan or bool(find_brand(told.advert))
    return bool(has and names_plan and (offer.includes_something or offer.term_months))


def is_aside(rest: str) -> bool:
    """Whether the words beside a statement ask for nothing, or only why a sum was charged."""
    said = _WHY.sub("", fold(rest))
    return not (re.search(r"\d", said) or cues.QUESTION.search(said) or _WANTS.search(said))


def speaks_of_offer(text: str) -> bool:
    return bool(_OFFERS.search(fold(text)))


def is_renewal_offer(text: str) -> bool:
    """Whether the provider offers something for staying."""
    said = fold(text)
    return bool(_RENEWS.search(said) and _OFFERS.search(said))
