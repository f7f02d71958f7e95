"""One fact about an account: a call, a message, a top-up, a booking."""

from enum import StrEnum, auto
from typing import NamedTuple

HOME = "DE"


class Kind(StrEnum):
    """What a record is about: first the kinds of usage, then the events of an account."""

    CALL = auto()
    CALL_IN = auto()
    FORWARD = auto()
    VIDEO = auto()
    VIDEO_IN = auto()
    SMS = auto()
    SMS_IN = auto()
    MMS = auto()
    MMS_IN = auto()
    DATA = auto()
    SERVICE = auto()
    TOPUP = auto()
    BALANCE = auto()  # the provider showed this balance
    BOOK = auto()
    CANCEL = auto()
    PLAN = auto()
    CONTRACT = auto()  # the contract of the plan `item` began at `since`
    CONTRACT_END = auto()  # it is cancelled, and over from `since`; without that, it runs on
    PHONE_PAID = auto()  # no instalment of the plan's phone falls due from `since`
    SET = auto()  # a setting of the plan
    BALANCE_UNKNOWN = auto()  # the user does not know their balance
    RENEWAL_UNKNOWN = auto()  # nor when the running period began
    DATA_LEFT = auto()  # the provider showed this much data left
    TARIFF = auto()  # the user's own tariff file

    @property
    def incoming(self) -> "Kind":
        """The kind for receiving this call or message."""
        return Kind(f"{self}_in")

    @property
    def outgoing(self) -> "Kind":
        """The kind for making this call or sending this message. Others stay as they are."""
        return Kind(self.removesuffix("_in"))


TIMED_KINDS = frozenset({Kind.CALL, Kind.CALL_IN, Kind.FORWARD, Kind.VIDEO, Kind.VIDEO_IN})
INCOMING_KINDS = frozenset({Kind.CALL_IN, Kind.VIDEO_IN, Kind.SMS_IN, Kind.MMS_IN})
UNDIALLED_KINDS = INCOMING_KINDS | {Kind.DATA, Kind.SERVICE}
USAGE_KINDS = TIMED_KINDS | UNDIALLED_KINDS | {Kind.SMS, Kind.MMS}
EVENT_KINDS = frozenset(Kind) - USAGE_KINDS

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
    kind: Kind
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
    # On the `cancel` of a plan: its contract is over.
    since: int | None = None
    # A later balance reading already contains this record, so it does not move the balance.
    settled: bool = False
    # What this booked or opened was paid for at once, so it stays bought on any balance.
    fee_paid: bool = False
