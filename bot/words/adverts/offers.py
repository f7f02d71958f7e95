"""Reads an offer from a typed line, a pasted advert or a product information sheet.

The steps run from the most specific phrase to the most general one, and each takes what it has
understood out of the text. So the fee is chosen only among amounts that have no other role.
"""

import re
from dataclasses import replace

from rapidfuzz import fuzz

from bot.words.adverts import abroad, brands, calls, conditions, fees, periods, prices, volumes
from bot.words.adverts.advert import MARK, Advert
from bot.words.adverts.figures import mark_figures
from bot.words.adverts.layout import clauses_of
from bot.words.adverts.prices_abroad import Prices, read_prices
from bot.words.adverts.sheets import read_sheet
from bot.words.messages import lexicon
from bot.words.values.quantities import money_of
from bot.words.values.text import LENGTH_MAX, as_typed, fold, split
from engine.offers.offer import UNLIMITED, Offer, stated
from engine.records import TIME_MAX

_SHEET_LENGTH_MAX = 30_000
# A text with more is a price list, and no one offer.
_FIGURES_MAX = 80
_UNREAD_WORDS_MIN = 4
_THE_WRITER = {"i", "me", "ich", "mir"}
_QUOTED = re.compile(r'["„“”»«]([^"„“”»«\n]{1,60})["„“”»«]')
_LAID_OUT = re.compile(r"[\n\t|•·✔✓✅]| [–—-] ")
_LEFT_OVER = re.compile(
    r"[EVTPFL]\d+|[$£] ?[\d.,]*|(?<![\w,.])\d[\d.,]*(?<![.,])(?: ?(?:%|[a-z]+))?"
)
_STEPS = (
    volumes.drop_devices,
    prices.part_sums,
    prices.drop_former_figures,
    prices.read_instalment,
    conditions.read_conditions,
    volumes.read_data_extras,
    abroad.read_minutes_abroad,
    abroad.read_free_calls,
    abroad.drop_prices_abroad,
    calls.read_unit_prices,
    prices.drop_add_ons,
    calls.read_included,
    volumes.read_volume,
    fees.read_fee,
    calls.read_flats,
    volumes.fit_volume_to_cycle,
    periods.read_one_off,
    prices.add_vat,
)
# A typed line has few clauses; more than this is somebody's advert.
_TYPED_CLAUSES_MAX = 3
_TYPED_LINES_MAX = 2


def read_offer(text: str, now: int = TIME_MAX - 1) -> Offer:
    """What the text says. Figures without a role are in `doubts`, guesses are in `assumed`.

    `now` dates a contract's start that is given without a year.
    """
    if sheet := read_sheet(text[:_SHEET_LENGTH_MAX]):
        offer = _read(sheet.advert[:LENGTH_MAX], "", now)
        offer = _shown_first(replace(offer, assumed=(*offer.assumed, *sheet.assumed)))
        name = brands.without_brand(sheet.name)
        return replace(offer, name=name, provider=sheet.provider)
    text, cut = text[:LENGTH_MAX], text[LENGTH_MAX:]
    quoted = _QUOTED.search(text)
    rest = _QUOTED.sub(" ", text, 1)
    prices = read_prices(rest)
    home = prices.rest if prices.offers else rest
    lines, is_page = clauses_of(home), bool(_LAID_OUT.search(home))
    title = (
        "" if quoted else brands.marked_name(lines) or brands.name_by_place(lines, is_page=is_page)
    )
    offer = _with_prices(_read(home, title, now), prices)
    if cut:
        offer = replace(offer, doubts=(cut[:40] + "…", *offer.doubts))
    if quoted:
        offer = replace(offer, name=quoted[1].strip() or None)
    if offer.fee and len(text.strip().splitlines()) > _TYPED_LINES_MAX:
        offer = _shown_first(offer)
    if offer.fee is None and offer.minute_price is None:
        return offer
    provider = _seller(rest, offer.fee)
    title = title if provider == brands.find_brand(rest) else ""
    # "Türkei 100 Minuten" begins with capitals too.
    is_named = title and not offer.to_country and (provider or offer.fee is not None)
    return replace(offer, name=offer.name or (title if is_named else None), provider=provider)


def _with_prices(offer: Offer, prices: Prices) -> Offer:
    """A price that is all the text says stands for itself."""
    if prices.offers and stated(offer).keys() == {"minutes"} and offer.minutes != UNLIMITED:
        # Beside a price alone, minutes are more likely those of a call than of the plan.
        offer = Offer(doubts=(prices.rest[:60],))
    if len(prices.offers) == 1 and not stated(offer):
        return replace(prices.offers[0], doubts=offer.doubts)
    return replace(offer, abroad=(*offer.abroad, *prices.offers))


def _seller(text: str, fee: int | None) -> str | None:
    """The brand in the clause of the fee, or else the last before it. A page begins with it.

    Another person's brand is not that of a price which was named before it, or to the writer.
    """
    if "\n" in text:
        return brands.find_brand(text)
    brand, is_anothers, has_fee = None, False, False
    for clause in re.split(r"[,;.!?] | (?:but|aber) ", text):
        said, named = set(split(clause)), brands.find_brand(clause)
        of_another = not said.isdisjoint(lexicon.PEOPLE)
        if named and not (has_fee and of_another):
            brand, is_anothers = named, of_another
        elif is_anothers and said & _THE_WRITER:
            brand = None
        has_fee = has_fee or fee in map(money_of, re.findall(r"\d+(?:[.,]\d\d)?", clause))
        if brand and has_fee:
            return brand
    return brand and brands.find_brand(text)


def _shown_first(offer: Offer) -> Offer:
    """What a page's layout gave is never saved unseen."""
    return offer if offer.doubts or offer.assumed else replace(offer, assumed=("fee",))


def _read(text: str, title: str, now: int) -> Offer:
    advert = Advert(fold(clauses_of(_without_model_numbers(text, title))))
    is_long = len(advert.clauses()) > _TYPED_CLAUSES_MAX
    mark_figures(advert, now)
    if len(MARK.findall(advert.text)) > _FIGURES_MAX:
        return Offer(doubts=(text[:40] + "…",))
    is_intricate = len(advert.marks("E")) > 1 and (is_long or "\n" in text)
    for step in _STEPS:
        step(advert)
    abroad.read_countries(advert, is_long=is_long)
    for piece in _LEFT_OVER.findall(advert.text):
        advert.ignore(piece)
    if not advert.doubts and not advert.assumed:
        advert.doubts += _unread_prose(advert, title, 1 if is_intricate else _UNREAD_WORDS_MIN)
    assumed = tuple(dict.fromkeys(name for name in advert.assumed if name in advert.fields))
    doubts = tuple(_in_own_words(piece, text) for piece in as_typed(advert.doubts, text))
    return Offer(doubts=doubts, assumed=assumed, **advert.fields)


def _in_own_words(piece: str, text: str) -> str:
    """The run of the user's words that a piece was made from, if reading has reworded it."""
    if set(split(piece)) <= set(split(text)):
        return piece
    said, size = text.split(), len(piece.split())
    lengths = range(max(1, size - 1), size + 2)
    runs = (" ".join(said[n : n + length]) for length in lengths for n in range(len(said)))
    return max(runs, key=lambda run: fuzz.ratio(run, piece), default=piece).strip(" ,.;")[:60]


def _unread_prose(advert: Advert, title: str, words_min: int) -> list[str]:
    """A word that went unread may have changed what a figure means."""
    known = brands.known_words() | set(split(title)) | {"endgerat"}
    unread = [[word for word in split(clause) if word not in known] for clause in advert.clauses()]
    lacks_data = "fee" in advert.fields and "kb" not in advert.fields
    if lacks_data and (data := advert.has(r"\b(?:data|daten|datenvolumen|internet|surfen)\b")):
        return [data[0]]
    if sum(map(len, unread)) < words_min:
        return []
    return [" ".join(words) for words in unread if words]


def _without_model_numbers(text: str, title: str) -> str:
    """The 10 of "Smart Flat 10" is part of a name, and no figure."""
    kept = [word for word in title.split() if not (word[0].isdigit() and split(word))]
    return text.replace(title, " ".join(kept), 1) if title else text
