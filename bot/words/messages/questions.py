"""Whether a message only asks. Its figures are then nothing to store."""

from bot.words.messages import cues
from bot.words.messages.remarks import objects
from bot.words.messages.wording.full_stops import sentences_of
from bot.words.values.text import any_of, fold, pattern

_CLAUSE_END = pattern(r"[,;:!] | - | (?:und|and|aber|but|so|also) ")
# These order something: "kannst du 15 € eintragen?"
_ORDERS = any_of(
    r"(?:kannst|könntest|würdest) du|(?:können|könnten|würden) sie|(?:can|could|would) (?:you|u)"
    r"|bitte|please|pls|plz"
)
_LEAD_IN_WORDS = 2


def only_asks(text: str) -> bool:
    """Every clause asks, apart from a "hm" or an "ok then"."""
    clauses = (clause for each in sentences_of(text) for clause in _CLAUSE_END.split(fold(each)))
    telling = [clause for clause in clauses if not _only_leads_in(clause)]
    return bool(telling) and all(map(_asks, telling)) and not _ORDERS.search(fold(text))


def _only_leads_in(clause: str) -> bool:
    """ "Hab gekündigt" and "nein" are short too, but say something."""
    says_something = _has_figure(clause) or cues.PAST.search(clause) or objects(clause)
    return len(clause.split()) <= _LEAD_IN_WORDS and not (says_something or _asks(clause))


def _asks(clause: str) -> bool:
    """In "hab noch 12 € reicht das?", the question begins only after a statement."""
    words = clause.split()
    starts = [n for n in range(len(words)) if cues.QUESTION.match(" ".join(words[n:]))]
    if starts and _has_figure(" ".join(words[: starts[0]])):
        return False
    return starts[:1] == [0] or clause.endswith("?")


def _has_figure(words: str) -> bool:
    return any(map(str.isdigit, words))
