"""The offer: one value for a typed line, a row of the market table, a sheet and a screenshot."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import date
from typing import Any, Literal

from engine.times import Span

UNLIMITED = -1
_DAYS = ("checked", "fee_from")


@dataclass(frozen=True)
class Offer:
    """A plan, option or add-on as an advert words it.

    Money is gross and in 0.0001 €. `None` stands for "not said", which is never the same as 0.
    Own-plan files store these fields by name, so a field is never renamed.
    """

    # Who sells it.
    name: str | None = None  # the product without its brand: "Tarif S"
    provider: str | None = None  # the brand
    network: str | None = None  # the id of the network that carries it

    # What it costs.
    fee: int | None = None
    cycle: Span | None = None
    one_off: bool = False  # "einmalig", "Pass", "Nachbuchung": bought once, not renewed
    intro_fee: int | None = None
    intro_periods: int | None = None
    fee_from: date | None = None  # the day on which `fee` takes over from `intro_fee`
    setup: int | None = None  # 0 if it is waived
    start_credit: int | None = None  # credit that comes with the SIM
    bonus: int | None = None  # a one-off credit or cashback
    device_price: int | None = None  # paid once for a phone in the bundle
    device_instalment: int | None = None  # the part of `fee` that pays off a phone

    # The contract.
    postpaid: bool | None = None
    term_months: int | None = None  # 0 if there is no minimum term
    notice_months: int | None = None
    since: int | None = None  # when the contract began, in Unix seconds

    # What the fee includes. An amount may be UNLIMITED.
    minutes: int | None = None
    sms: int | None = None
    units: int | None = None  # one pool for minutes and SMS
    flat_to_network: str | None = None  # the id of the one network to which calls are free
    sms_flat_to_network: str | None = None
    abroad_minutes: int | None = None  # from Germany to `abroad_countries`
    abroad_countries: tuple[str, ...] = ()  # ISO codes or "EU"; empty if the advert names none
    kb: int | None = None
    eu_kb: int | None = None  # how much of `kb` may be used in the EU
    rollover: bool | None = None
    refill_kb: int | None = None  # free refills of this size

    # What costs extra.
    minute_price: int | None = None
    sms_price: int | None = None
    mb_price: int | None = None
    call_price: int | None = None  # a connection fee, for calls to or in another country
    abroad_minute_price: int | None = None  # to `abroad_countries`, after `abroad_minutes`
    day_flat_price: int | None = None  # data on demand for 24 hours while the package is unpaid
    day_flat_kb: int | None = None
    auto_refill_kb: int | None = None  # "Datenautomatik": paid refills that buy themselves
    auto_refill_price: int | None = None
    auto_refill_times: int | None = None  # at most so many in a period

    # The prepaid account.
    auto_topup_amount: int | None = None
    auto_topup_below: int | None = None
    expires_months: int | None = None  # after the last top-up

    # With a country, the unit prices and the included amounts hold for calls to it or use in it.
    to_country: str | None = None
    to_line: Literal["landline", "mobile"] | None = None  # narrows `to_country`
    in_country: str | None = None
    as_at_home: bool = False  # use in `in_country` is included
    # The prices abroad that were said beside the other figures, each with its country.
    abroad: tuple["Offer", ...] = ()

    # Where the figures come from.
    market_id: str | None = None  # the row of the market table that it is, or is a copy of
    promotion: bool = False  # the price may be gone soon
    checked: date | None = None  # the day on which the source saw the price
    url: str | None = None
    source: str | None = None

    # An offer with either of these is shown as a draft before it is saved.
    assumed: tuple[str, ...] = ()  # the names of the fields that were guessed
    doubts: tuple[str, ...] = ()  # the pieces that were ignored, in the user's spelling

    @property
    def title(self) -> str:
        """Brand and product in one, or nothing if the advert names neither."""
        provider, name = self.provider or "", self.name or ""
        brand, said = provider.casefold(), name.casefold()
        # A name that begins with the brand's first word names the brand already.
        if said.startswith(brand) or said.split()[:1] == brand.split()[:1]:
            return name
        return f"{provider} {name}".strip()

    @property
    def kb_a_month(self) -> int | None:
        """The mean, if the volume is for several months."""
        months = self.cycle.length if self.cycle and self.cycle.unit == "months" else 1
        return self.kb // months if self.kb and self.kb > 0 and months > 1 else None

    @property
    def includes_something(self) -> bool:
        amounts = (self.minutes, self.sms, self.units, self.abroad_minutes, self.kb)
        return any(amounts) or bool(self.flat_to_network or self.sms_flat_to_network)

    @property
    def has_unit_price(self) -> bool:
        return (self.minute_price, self.sms_price, self.mb_price) != (None, None, None)


def stated(offer: Offer) -> dict[str, Any]:
    """The fields that say something about the plan, by name."""
    return {
        field.name: value
        for field in fields(offer)
        if field.name not in ("assumed", "doubts")
        if (value := getattr(offer, field.name)) != field.default
    }


def to_stored(offer: Offer) -> dict[str, Any]:
    """The offer in values that JSON and TOML can hold. `from_stored` reads them."""
    values = stated(offer) | {"assumed": offer.assumed, "doubts": offer.doubts}
    values |= {name: values[name].isoformat() for name in _DAYS if name in values}
    values["abroad"] = tuple(map(to_stored, offer.abroad))
    return {name: value for name, value in values.items() if value != ()}


def from_stored(values: Mapping[str, Any]) -> Offer:
    read: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in values.items()}
    if "cycle" in read:
        read["cycle"] = Span(*read["cycle"])
    read |= {name: date.fromisoformat(read[name]) for name in _DAYS if name in read}
    read["abroad"] = tuple(map(from_stored, read.get("abroad", ())))
    return Offer(**read)


def brand_key(brand: str) -> str:
    """The same for all spellings of a brand that differ in case, spaces or punctuation."""
    return "".join(filter(str.isalnum, brand.casefold().replace("&", "und")))
