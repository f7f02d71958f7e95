"""Cleans up what was spoken rather than written: named punctuation, and slips put right at once."""

import re

from bot.words.values.answers import read_country

_SIGNS = (
    (re.compile(r"(?i)\s+(?:fragezeichen|question mark)\b"), "?"),
    (re.compile(r"(?i)\s+(?:doppelpunkt|colon)\b"), ":"),
    (re.compile(r"(?i)(?<!\d)\s+(?:komma|comma)\b(?!\s+(?:\d|fünf|five))"), ","),
    # Nobody says "115,6 Minuten".
    (re.compile(r"(?i)(?<=\d{3})\s+(?:komma|comma)\b(?=\s+\w+ (?:min|sms))"), ","),
    (re.compile(r"(?i)(?<!\bum)\s+(?:punkt|full stop|ausrufezeichen|period$)\b(?!\s+\d)"), "."),
)
_OR_RATHER = (
    r"[ ,.-]+(?:(?:ähm?|nee|nein|ne warte|quatsch|ich meine?|no wait|wait no|i mean|erm?"
    r"|(?:no,? |nein,? )?(?:sorry|entschuldigung))[ ,]+)"
    r"(?:(?:ne+|nein|no|doch|warte|eher|ich meine?|i mean|nur|only|(?:es )?waren|it was)[ ,]+){0,4}"
)
_FIGURE = r"[1-9]\d{0,2}(?:[.,]\d\d?)?"
# The second figure has the unit of the first, or none.
_SLIP_IN_FIGURE = re.compile(
    rf"(?i)(?<![\w.,:+/-])(?<!\d ){_FIGURE}"
    r"(?P<between> ?(?P<unit>[^\W\d]+|€)(?: [^\W\d]+){0,3}?)??"
    rf"{_OR_RATHER}(?P<right>{_FIGURE})(?: ?(?P=unit)(?!\w)|(?=[ .!]*$))"
)
# After "bevor …," the verb comes first. Folded, "hatte ich" would be the "hätte ich" that supposes.
_AFTER_A_TIME = re.compile(r"(?i)^((?:bevor|nachdem|als) [^,?]*, )(hatte|habe?) ich\b(?!.*\?)")
# "Abgebucht wurde nicht am 6. sondern am 9.", "my balance is 31.12, not 13.12".
_RULED_OUT = re.compile(
    r"(?i)((?:abgebucht|abbuchung)(?: \w+){0,2} "
    r"|\b(?:balance|guthaben) (?:is|ist) \d[\d.,]*\d(?: ?€)?)"
    r"(?:nicht am \d[\d.]*,? sondern |,? (?:not|nicht) \d[\d.,]*(?: ?€)?$)"
)
_LINE = r"(?:landline|mobile|festnetz|handy)"
_NOT_THAT_LINE = re.compile(
    rf"(?i)({_LINE}[^,.]{{0,30}}?),? (?:not|nicht|kein) (?:\w+ ){{0,2}}{_LINE}\W*$"
)
# It denies only the telling, and not the deed before it.
_NOT_TOLD = re.compile(
    r"(?i)(?:,| aber| but) (?![^,]*\b(?:du|sie|did you)\b)[^\d,.?]*?\b(?:(?:vergessen|nicht),?"
    r"(?: [^\W\d]+){0,4} (?:zu (?:sagen|schreiben|melden)|einzutragen|eingetragen)"
    r"|(?:forgot to|didn.?t|haven.?t) (?:tell|told|mention|log|enter)\w*(?: you| it)*(?: yet)?)"
    r"[ .!]*$"
)
_NOT_THAT_USE = re.compile(
    r"(?i)^(?:no,? |nein,? )?(?:not|nicht|keine) (?:calls|data|anrufe|daten), (?=i mean|ich mein)"
)
_SLIP_IN_CURRENCY = re.compile(
    rf"(?i)(?P<sum>{_FIGURE}) (?:quid|pounds|dollars|bucks|mark)(?P<between>[^\d,.]*?)"
    rf"{_OR_RATHER}(?:(?P=sum) )?(?P<euros>euros?)"
)
_SLIP_IN_PLACE = re.compile(
    rf"(?i)\b(nach|to|in|aus|from) ([^\W\d]+){_OR_RATHER}(?:\1 )?([^\W\d]+)"
)
_PAST = {"top": "topped", "put": "put", "buy": "bought", "call": "called", "cancel": "cancelled"}
_EMPHATIC = re.compile(
    rf"(?i)(?<!did )\b(i|s?he|we) (?:did |(?=\w+ (?:it |up )?yesterday))({'|'.join(_PAST)})\b"
)


def _right_place(found: re.Match[str]) -> str:
    both = read_country(found[2]) and read_country(found[3])
    return f"{found[1]} {found[3]}" if both else found[0]


def in_euros(text: str) -> str:
    """ "22 quid, sorry euros" becomes "22 euros"."""
    return _SLIP_IN_CURRENCY.sub(r"\g<sum> \g<euros>\g<between>", text)


def as_written(text: str) -> str:
    """ "3 SMS, äh ne, 4 SMS geschickt punkt" becomes "4 SMS geschickt."."""
    for spoken, sign in _SIGNS:
        text = spoken.sub(sign, text)
    text = _SLIP_IN_FIGURE.sub(r"\g<right>\g<between>", text)
    text = _RULED_OUT.sub(r"\1", text)
    text = _NOT_THAT_USE.sub("", text)
    text = _NOT_THAT_LINE.sub(r"\1", _NOT_TOLD.sub("", text))
    text = _AFTER_A_TIME.sub(r"\1ich \2", text)
    return _SLIP_IN_PLACE.sub(_right_place, text).strip()


def in_plain_past(text: str) -> str:
    """ "I did top up 15" is a report, but its "did" reads like a question's."""
    text = re.sub(r"(?i)(?<=\w),? after topping up (?=\d)", " and topped up ", text)
    return _EMPHATIC.sub(lambda found: f"{found[1]} {_PAST[found[2].lower()]}", text)
