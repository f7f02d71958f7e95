"""The offer: one value for a typed line, a row of the market table, a sheet and a screenshot."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from engine.times import Span

UNLIMITED = -1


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
    setup: int | None = None  # 0 if it is waived
    start_credit: int | None = None  # credit that comes with the SIM
    bonus: int | None = None  # a one-off credit or cashback
    device_price: int | None = None  # paid once for a phone in the bundle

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

    # Where the figures come from.
    promotion: bool = False  # the price may be gone soon
    checked: date | None = None  # the day on which the source saw the price
    url: str | None = None
    source: str | None = None

    # An offer with either of these is shown as a draft before it is saved.
    assumed: tuple[str, ...] = ()  # the names of the fields that were guessed
    doubts: tuple[str, ...] = ()  # the pieces that were ignored, in the user's spelling
