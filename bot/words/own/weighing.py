"""Questions that weigh plans: about one that is named, one month's need, or another country."""

from bot.words.messages import cues
from bot.words.values.dates import MONTH
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 160
_WEIGHS = any_of(
    r"better|worse|cheaper|dearer|more expensive|(?:much|any) more|than mine|worth|go (?:up|down)"
    r"|(?:up|down)grad\w+|should i|save|difference|besser|günstiger|billiger|teurer|lohnt|spare?"
    r"|soll\w* ich|unterschied|als meiner"
)
_ABOUT = pattern(
    r"\b(?:more|details) (?:about|on)\b|\bwhat about\b|\bwas ist mit\b|\bmehr (?:über|zu[mr]?)\b"
)
_SIZE = pattern(
    r"\b(?:tarif+|plan|smart|allnet|flat|to|auf|zu[m]?|is|den|der|the|sich|ist) (xs|s|m|l|xl)\b"
)
_SAVING = pattern(
    r"(?:\w+ )?(?:wie ?viel|was|how much|what) (?:\w+ ){0,3}(?:spare?|save)"
    r"(?: (?:ich|dann|denn|jetzt|nun|wirklich|damit|also|really|then|now|with it"
    r"|next year|a year|im jahr))*\W*"
)
_USAGE_ON_RECORD = pattern(
    r"\b(?:welche\w*|was für \w+|what|which) (?:verbrauch|nutzung|usage)\b.*"
    r"(?:gespeichert|gemerkt|notiert|rechnest|down|saved|stored|assum|have for)"
)
_FOR_ONE_MONTH = pattern(
    rf"\b(?:im|in|für|for) (?:{MONTH})\b|(?:nächste[nm]|diese[nm]) monat|(?:next|this) month"
)
_WILL_NEED = any_of(r"brauche?|need|benötige")
_INCLUDED = pattern(r"inklusive|inclu[ds]|\bdrin\b|enthalten|\bdabei\b")
_OF_THE_MARKET = pattern(
    r"\b(?:welche[rn]?|which|gibts?(?: es)?|is there|any) (?:\w+ )?(?:tarif|plan|anbieter|provider)"
    r"|\bmuss\b.*\bsein\b|\b(?:must|has to|needs to) (?:be|include)"
)


def _plain(text: str) -> str:
    return fold(text) if len(text) <= _LENGTH_MAX else ""


def weighs(text: str) -> bool:
    """Whether it asks how a plan compares."""
    said = _plain(text)
    asks = cues.QUESTION.search(said) or pattern(r"^(?:so|also|and|und) ist? ").search(said)
    return bool(asks and _WEIGHS.search(said))


def asks_for_details(text: str) -> bool:
    return bool(_ABOUT.search(_plain(text)))


def size_named(text: str) -> str | None:
    """The letter in "should I go up to M?", if only one is named."""
    sizes = set(_SIZE.findall(_plain(text)))
    return sizes.pop() if len(sizes) == 1 else None


def asks_for_the_saving(text: str) -> bool:
    return bool(_SAVING.fullmatch(_plain(text)))


def asks_for_usage_on_record(text: str) -> bool:
    return bool(_USAGE_ON_RECORD.search(_plain(text)))


def is_need_of_one_month(text: str) -> bool:
    said = _plain(text)
    is_usual = pattern(r"normal|sonst|usual|\bab\b|\bfrom\b|immer|always").search(said)
    return bool(_FOR_ONE_MONTH.search(said) and _WILL_NEED.search(said) and not is_usual)


def seeks_plan_that_includes(text: str) -> bool:
    said = _plain(text)
    return bool(_INCLUDED.search(said) and _OF_THE_MARKET.search(said))
