"""The few fields that every phone's log has, under the names that apps give them."""

import re
from collections.abc import Iterable
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple


class Field(StrEnum):
    TIME = auto()
    NUMBER = auto()
    SENDER = auto()
    RECIPIENT = auto()
    DURATION = auto()
    MILLISECONDS = auto()  # a duration
    TYPE = auto()  # Android's code, or a word for the direction or the kind
    REMARK = auto()  # a word only: a figure here follows no known scheme
    IS_INCOMING = auto()
    IS_OUTGOING = auto()
    BODY = auto()
    SIM = auto()
    COMPONENT = auto()  # the app that made a call
    MMS_TYPE = auto()
    MMS_CLASS = auto()


# In lower case, without separators. Where an entry has several names of a field, the first wins.
_NAMES = {
    Field.TIME: "date timestamp startts starttimestamp timestampms timestampmillis datems "
    "datemillis dateinmillis epoch unixtime calldate calltimestamp starttime start startdate "
    "startedat datetime calldatetime dateiso isodate timestampiso messagedate smsdate received "
    "receivedat datereceived time calltime localtimestamp createdat readabledate datesent sentat",
    Field.NUMBER: "number address phonenumber phone phoneno phonenum phnumber tel telephone "
    "callnumber contactnumber mobilenumber remotenumber partner normalizednumber formattednumber",
    Field.SENDER: "sender senderaddress from fromnumber caller callernumber",
    Field.RECIPIENT: "recipient recipients recipientaddresses recepients receiver to tonumber "
    "callee callednumber",
    Field.DURATION: "durationseconds durationsecs durationsec durations durationinsecs "
    "durationinseconds duration dur callduration calllength seconds",
    Field.MILLISECONDS: "durationms durationmillis durationmilliseconds",
    Field.TYPE: "type calltype rawtype typecode calltypecode logtype smstype msgbox messagebox box",
    Field.REMARK: "direction calldirection backuptype kind typename typelabel folder delivery "
    "messagetype msgtype service provider",
    Field.IS_INCOMING: "isincoming incoming inbound isreceived",
    Field.IS_OUTGOING: "isoutgoing outgoing outbound isfromme fromme issent originated",
    Field.BODY: "body messagebody smsbody text message msg content",
    Field.SIM: "subscriptionid subid simid phoneaccountid simslot simslotindex simindex sim "
    "simdisplayname",
    Field.COMPONENT: "subscriptioncomponentname phoneaccountcomponentname",
    Field.MMS_TYPE: "mtype",
    Field.MMS_CLASS: "ctcls contentclass",
}
_FIELDS = {
    name: (rank, field)
    for field, names in _NAMES.items()
    for rank, name in enumerate(names.split())
}
_CONTENT = {Field.NUMBER, Field.SENDER, Field.RECIPIENT, Field.DURATION, Field.MILLISECONDS}
_MMS_SENDER = "137"
# Android joins the numbers of a group like this.
JOINT = "~"


class Entry(NamedTuple):
    """One call or message as its file has it."""

    line: int
    values: dict[str, str]
    # The name of its XML element, or of the JSON list that holds it.
    container: str = ""


@lru_cache(maxsize=1024)
def folded(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name[:60].lower())


def field_of(name: str) -> Field | None:
    found = _FIELDS.get(folded(name))
    return found[1] if found else None


@lru_cache(maxsize=64)
def layout(names: tuple[str, ...]) -> dict[Field, list[str]]:
    """For each field, those of the names that stand for it, the best first."""
    found: dict[Field, list[str]] = {}
    for (_, field), name in sorted((_FIELDS[folded(n)], n) for n in names if field_of(n)):
        found.setdefault(field, []).append(name)
    return found


def is_entry(names: Iterable[str]) -> bool:
    """Whether these are the names of a call's or a message's fields."""
    return _is_entry(tuple(names))


@lru_cache(maxsize=64)
def _is_entry(names: tuple[str, ...]) -> bool:
    fields = layout(names)
    has_box = any(folded(name).endswith("box") for name in fields.get(Field.TYPE, ()))
    has_content = has_box or Field.BODY in fields or not _CONTENT.isdisjoint(fields)
    return Field.TIME in fields and has_content


def add_party(values: dict[str, str], address: str, type: str) -> None:
    """Adds one of the addresses that an MMS lists apart from its other fields."""
    name = "sender" if type == _MMS_SENDER else "recipient"
    values[name] = f"{values[name][:200]}{JOINT}{address}" if values.get(name) else address
