"""Scores the advert reader on a file like pasted.json: python -m tests.bot.words.adverts.score FILE

Each advert has its text and, fixed beforehand, its `fee`, `days` (a number, "month", "6 months" or
null), `gb`, `one_off` fee and whether calls and SMS are `flats`. "a|b" accepts either.
"""

import json
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

from bot.words import read_offer
from engine.offers.offer import UNLIMITED

DAYS = {"month": 30, "3 months": 91, "6 months": 182, "12 months": 365, "year": 365}


def amounts(text):
    return {int(Decimal(each) * 10_000) for each in text.split("|")}


def mistakes(advert):
    """The names of the figures that were read wrongly."""
    offer = read_offer(advert["text"])
    # A price that holds for a whole first term of two years is the plan's fee to its buyer.
    fee = offer.intro_fee if (offer.intro_periods or 0) >= 24 else offer.fee
    days = offer.cycle and offer.cycle.mean_seconds // 86_400
    volumes = {
        UNLIMITED if gb == "unlimited" else round(Decimal(gb) * 1024**2)
        for gb in str(advert["gb"] or 0).split("|")
    }
    right = {
        "fee": (fee or 0) in amounts(advert["fee"]),
        "days": days == DAYS.get(advert["days"], advert["days"]),
        # A label rounds 500 MB to 0.5 GB.
        "gb": any(abs((offer.kb or 0) - kb) <= abs(kb) // 40 for kb in volumes),
        "one_off": (offer.setup or 0) in amounts(advert["one_off"]),
        "flats": (offer.minutes == offer.sms == UNLIMITED) == advert["flats"],
    }
    return [name for name, is_right in right.items() if not is_right]


def main(path):
    outcomes = Counter()
    for advert in json.loads(Path(path).read_text("utf-8")):
        offer, wrong = read_offer(advert["text"]), mistakes(advert)
        is_draft = bool(offer.doubts or offer.assumed)
        outcomes[f"{'wrong' if wrong else 'right'} {'in a draft' if is_draft else 'at once'}"] += 1
        if wrong:
            print(wrong, advert, offer, sep="\n", end="\n\n")
    print(dict(outcomes))


if __name__ == "__main__":
    main(sys.argv[1])
