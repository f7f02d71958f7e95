"""One fact about an account: a call, a message, a top-up, a booking."""

from typing import NamedTuple

HOME = "DE"

TIMED_KINDS = frozenset({"call", "call_in", "forward", "video", "video_in"})
INCOMING_KINDS = frozenset({"call_in", "video_in", "sms_in", "mms_in"})
USAGE_KINDS = TIMED_KINDS | {"sms", "sms_in", "mms", "mms_in", "data", "service"}
EVENT_KINDS = frozenset(
    {"topup", "balance", "book", "cancel", "plan", "set", "data_left", "tariff"}
)

# No real record comes near these; they keep sums inside 64 bits and replays short.
TIME_MIN = 631_152_000  # 1990
TIME_MAX = 4_102_444_800  # 2100
SECONDS_MAX = 31 * 86_400
KB_MAX = 10 * 1024**3
COUNT_MAX = 100_000
AMOUNT_MAX = 100_000 * 10_000


class Record(NamedTuple):
    """A row of the usage CSV. Times are Unix seconds, money is in 0.0001 €."""

    time: int
    kind: str
    # As dialled; or "mailbox"; or, where only the kind of line is known, "landline" or "mobile",
    # with the country for a foreign one ("mobile:FR").
    number: str = ""
    seconds: int = 0
    kb: int = 0
    count: int = 1  # type: ignore[assignment]  # the CSV's name; it hides tuple.count
    country: str = HOME
    network: str = ""
    # A plan, option or service id; "key=value" for `set`; a whole tariff file for `tariff`.
    item: str = ""
    amount: int | None = None
    charged: int | None = None
    # On `plan` and `book`: it has been running, and paid, since this time.
    since: int | None = None
    # A later balance reading already contains this record, so it does not move the balance.
    settled: bool = False
