"""Finds the brand that a text names, and the plans of the market that fit its other words."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import OSA

from bot.words.adverts.brands import find_brand, without_brand
from bot.words.messages import lexicon
from bot.words.values.text import any_of, fold, words
from engine.account.state import Account
from engine.money import CENT, EURO
from engine.offers.offer import Offer, brand_key, stated
from engine.tariffs.market import Market
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER

_PART = re.compile(r"[a-z]+|\d+")
_TEXT_LENGTH_MAX = 200
_BRAND_WORDS_MAX = 3
# Words that say nothing about which plan is meant. A single letter may be a plan's size.
_SILENT = (lexicon.GRAMMAR - words("s m l x")) | words(
    "tarif tarife tariff plan plans anbieter provider kunde kundin customer karte card sim gb "
    "nutze benutze use using im"
)
_NAME_LENGTH_MAX = 40
_LEAD = re.compile(r"(?i)^(?:(?:ich|bin|habe?|nutze|bei|i|i['’]?m|am|have|use|with|on|at)\s+)+")
_NO_NAME = re.compile(r"[ahmo]+|hi|hey|hallo|hello|moin|test")
_POINTING = (
    any_of(r"klein\w*|billigst\w+|günstigst\w+|small\w*|cheap\w*|lowest"),
    any_of(r"größte\w*|große\w*|teuerst\w+|big\w*|large\w*|dearest|most expensive"),
    any_of(r"mittler\w+|mitte|middle|medium"),
    any_of(r"erste[nrs]?|ober(?:st)?e[nrs]?|first|top one"),
    any_of(r"zweite[nrs]?|second"),
    any_of(r"letzte[nrs]?|unter(?:st)?e[nrs]?|last|bottom"),
)
_SAME_AS = {"vertrag": "postpaid", "contract": "postpaid", "rechnung": "postpaid"}


class NamedBrand(NamedTuple):
    brand: str
    # The brand's rows that fit the other words; all its rows if none does.
    rows: tuple[str, ...]
    # Whether the text holds nothing but the brand and words of those rows.
    is_all: bool


def named_brand(text: str, market: Market) -> NamedBrand | None:
    """A brand of the market, however it is spelt; else one that adverts are known to name."""
    # The "s" of "my daughter's" is no size of a plan.
    text = re.sub(r"['’]s\b", "", text[:_TEXT_LENGTH_MAX])
    said, known = _parts(text), find_brand(text)
    if found := _market_brand(said, market):
        brand, rest = found
    elif known:
        brand = next((name for name in market.brands if brand_key(name) == brand_key(known)), known)
        rest = _parts(without_brand(text) or "")
    else:
        return None
    wanted = [_SAME_AS.get(word, word) for word in rest if word not in _SILENT]
    rows = market.brands.get(brand, [])
    # In a sentence, only the words that some row has tell the rows apart.
    telling = [word for word in wanted if any(_fits([word], market.offers[row]) for row in rows)]
    # The 40 of a price or a date is not the 40 GB of a plan: that has its unit, or follows a name.
    runs = list(zip(["", *rest], rest, [*rest[1:], ""], strict=False))
    sizes = {
        w for lead, w, unit in runs if lead in ("", *telling) or unit.startswith(("gb", "gig"))
    }
    telling = [word for word in telling if not word.isdigit() or word in sizes]
    fitting = [row for row in rows if _fits(telling, market.offers[row])]
    exact = [row for row in fitting if _is_named(telling, market.offers[row])]
    is_all = telling == wanted and bool(fitting or not wanted)
    return NamedBrand(brand, tuple(exact or fitting or rows), is_all)


def names_another_brand(text: str, account: Account) -> bool:
    named = named_brand(text, account.catalog.market)
    present = account.plan.product.provider if account.held else ""
    return named is not None and brand_key(named.brand) != brand_key(present)


def offers_named(text: str, account: Account) -> list[Product]:
    """The entered offers of another provider that the text names, if only as "lyca"."""
    said = [w for w in _parts(text[:_TEXT_LENGTH_MAX]) if len(w) > 3 and w not in lexicon.KNOWN]
    named = named_brand(text, account.catalog.market)

    def is_named(key: str) -> bool:
        fits = (named and brand_key(named.brand) == key) or any(map(key.startswith, said))
        return fits and key != brand_key(account.plan.product.provider)

    offers = (plan for plan in account.catalog.plans if plan.id.startswith(OFFER))
    return [plan for plan in offers if is_named(brand_key(plan.provider))]


def row_by_name(text: str, brand: str, market: Market) -> Offer | None:
    """The brand's plan whose whole name stands in the text: "ich habe den Tarif S"."""
    said = f" {' '.join(_parts(text[:_TEXT_LENGTH_MAX]))} "
    rows = (market.offers[row] for row in market.brands.get(brand, ()))
    named = [
        row for row in rows if row.name != brand and f" {' '.join(_parts(row.name or ''))} " in said
    ]
    return max(named, key=lambda row: len(row.name or ""), default=None)


def brand_meant_instead(text: str, item: str, account: Account) -> str | None:
    """The brand that is named or held today, if the historic plan `item` is another's."""
    plan, named = account.catalog.find(item), named_brand(text, account.catalog.market)
    if not (plan and plan.is_plan and plan.price_list.historic):
        return None
    is_of_today = account.held and not account.plan.product.price_list.historic
    brand = named.brand if named else account.plan.product.provider if is_of_today else ""
    return brand if brand and brand_key(brand) != brand_key(plan.provider) else None


def row_picked(text: str, said: Offer, rows: list[Offer]) -> Offer | None:
    """The one of the plans shown that an answer points to, by figures, name, size or place."""
    if said.fee is not None or said.kb:
        fitting = [row for row in rows if has_figures_of(row, said)]
        if fitting or stated(said).keys() != {"fee"}:
            return fitting[0] if len(fitting) == 1 else None
    words_said, by_fee = (
        _parts(re.sub(r"['’]\w+", "", text)),
        sorted(rows, key=lambda row: row.fee or 0),
    )
    if not rows or not lexicon.DENIALS.isdisjoint(words_said):
        return None
    middle = by_fee[1] if len(rows) == 3 else None
    places = (by_fee[0], by_fee[-1], middle, rows[0], rows[1] if rows[1:] else None, rows[-1])
    for pointing, row in zip(_POINTING, places, strict=True):
        if pointing.search(fold(text)):
            return row
    own = [word for word in words_said if any(word in _name_parts(row) for row in rows)]
    named = [row for row in rows if _is_named(own, row)]
    named = named or [row for row in rows if own and _fits(own, row)]
    return named[0] if len(named) == 1 else None


def has_figures_of(row: Offer, said: Offer) -> bool:
    """Whether all that was said is true of the row. People say "ten euros" for 9.99 €."""
    gap = abs((said.fee or 0) - (row.fee or 0))
    is_fee = said.fee is None or not gap or (not said.fee % EURO and gap <= 5 * CENT)
    others = stated(said).items()
    return is_fee and all(
        name in ("fee", "provider", *said.assumed) or value == getattr(row, name)
        for name, value in others
    )


def unknown_brand(text: str) -> str | None:
    """The name in a text that gives no known brand, if it looks like the name of one."""
    name = " ".join(_LEAD.sub("", text).split()).strip(".!")
    said = _parts(name)
    if len(name.split()) > _BRAND_WORDS_MAX or len(name) > _NAME_LENGTH_MAX:
        return None
    if _NO_NAME.fullmatch("".join(said)) or any(len(w) > 2 and w in lexicon.GRAMMAR for w in said):
        return None
    return (
        name if any(len(w) > 2 and w.isalpha() and w not in lexicon.KNOWN for w in said) else None
    )


def _parts(text: str) -> list[str]:
    return _PART.findall(fold(text.replace("&", " und ")).replace("ph", "f"))


def _market_brand(said: list[str], market: Market) -> tuple[str, list[str]] | None:
    """The brand that is spelt best, and the words beside it."""
    found = [
        (slips, start, -length, brand, said[:start] + rest)
        for brand in market.brands
        if (spelling := _parts(brand))
        for start, word in enumerate(said)
        # A slip is never in the first letter.
        if word[0] == spelling[0][0]
        for slips, length, rest in _spellings_at(said[start:], spelling)
    ]
    return min(found)[3:] if found else None


def _spellings_at(said: list[str], brand: list[str]) -> Iterator[tuple[int, int, list[str]]]:
    """Each way in which `said` begins with the brand: the slips, its length, and what follows."""
    whole = "".join(brand)
    # The first word stands for the brand, unless it is an everyday word.
    short = [word for word in brand[:1] if len(word) > 3 and word not in lexicon.KNOWN]
    for size in range(1, min(len(said), _BRAND_WORDS_MAX) + 1):
        run = "".join(said[:size])
        for name in (whole, *short):
            slips = OSA.distance(run, name, score_cutoff=2)
            if slips <= (len(name) > 5) + (len(name) > 9):
                is_glued = run.startswith(name) and slips
                if not is_glued and (not slips or run not in lexicon.KNOWN):
                    yield slips, len(name), said[size:]
            if size == 1 and len(name) > 5 and run.startswith(name) and run != name:
                yield 1, len(name), [run.removeprefix(name), *said[1:]]


def _name_parts(offer: Offer) -> list[str]:
    return [word for word in _parts(offer.name or "") if word not in _SILENT]


def _is_named(said: list[str], offer: Offer) -> bool:
    """Whether the words are the plan's name, of which "Prepaid" may be left out."""
    name = _name_parts(offer)
    return bool(said) and said in (name, [word for word in name if word != "prepaid"])


def _fits(wanted: list[str], offer: Offer) -> bool:
    """Each word is in the row's name or id, or gives its billing or its gigabytes."""
    name = _name_parts(offer)
    known = {*name, *_parts(offer.market_id or ""), "postpaid" if offer.postpaid else "prepaid"}
    known |= {str((offer.kb or 0) // 1024**2), *map("".join, pairwise(name))}
    return all(
        word in known or (len(word) > 4 and any(OSA.distance(word, each) < 2 for each in known))
        for word in wanted
    )
