"""The market: plans that are on sale today, each with the date on which its price was seen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from engine.offers.offer import Offer
from engine.offers.rows import Table, Titles, plan_tables
from engine.tariffs.schema import FORMAT
from engine.times import add_months, midnight

# Prices move within weeks, so an older table is only a rough guide.
STALE_MONTHS = 3
# A row this much older than the newest is probably no longer sold.
OUTDATED_MONTHS = 12


@dataclass(frozen=True, eq=False)
class Market:
    """The rows of the market tables by id, in their order."""

    offers: Mapping[str, Offer] = field(default_factory=dict)
    # Where each row stands, for messages: "market.csv, line 7".
    places: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def newest(self) -> date | None:
        return max((offer.checked for offer in self.offers.values() if offer.checked), default=None)

    @cached_property
    def current(self) -> tuple[str, ...]:
        """The ids that advice ranks. An older row can still be somebody's plan."""
        return tuple(
            row_id
            for row_id, offer in self.offers.items()
            if offer.checked and self.newest
            if add_months(midnight(offer.checked), OUTDATED_MONTHS) >= midnight(self.newest)
        )

    @cached_property
    def brands(self) -> dict[str, list[str]]:
        """The ids of each brand's rows."""
        brands: dict[str, list[str]] = {}
        for row_id, offer in self.offers.items():
            brands.setdefault(offer.provider or "", []).append(row_id)
        return brands

    def is_stale(self, now: int) -> bool:
        return self.newest is not None and now >= add_months(midnight(self.newest), STALE_MONTHS)

    def setup_of(self, offer: Offer) -> int:
        """The one-off fee. An unknown one counts as the highest known for its kind of billing."""
        return self._highest_setup[bool(offer.postpaid)] if offer.setup is None else offer.setup

    @cached_property
    def _highest_setup(self) -> dict[bool, int]:
        highest = {False: 0, True: 0}
        for offer in self.offers.values():
            postpaid = bool(offer.postpaid)
            highest[postpaid] = max(highest[postpaid], offer.setup or 0)
        return highest

    def price_list(self, row_id: str) -> Table:
        """A row as a tariff file of its own, so that each of its prices carries the row's date."""
        offer = self.offers[row_id]
        megabytes = (offer.refill_kb or 0) / 1024
        refill = f"+{megabytes:g} MB" if megabytes % 1024 else f"+{megabytes / 1024:g} GB"
        tables = plan_tables(row_id, offer, Titles(offer.title, refill), offer.name or row_id)
        heading = {"format": FORMAT, "id": row_id, "name": offer.provider, "date": offer.checked}
        return heading | tables
