"""What people say around a plan's figures: that it has no fee, or that it is a renewal."""

from bot.words.values.text import fold, pattern

_NO_FEE = pattern(
    r"\b(?:nichts|nix) (?:monatlich|im monat|pro monat|festes)"
    r"|\bmonatlich (?:\w+ ){0,2}(?:nichts|nix)"
    r"|\bkeine (?:monatliche\w*|monats\w+|feste\w*|grundgebühr)|\bno (?:monthly|fixed) (?:fee|cost)"
    r"|\b(?:nothing|dont pay(?: anything)?) (?:monthly|(?:a|per|each|every) month)"
    r"|\b(?:lade|top up)\b.{0,30}\b(?:ab und zu|gelegentlich|bei bedarf|now and then|occasionally)"
)
_RENEWS = pattern(r"verlänger|\b(?:renew|extend|extension|bleibe|stay|retention)")
_OFFERS = pattern(r"\b(?:bietet|bieten|\w*angebot\w*|offer\w*)\b")


def pays_by_use(text: str) -> bool:
    return bool(_NO_FEE.search(fold(text)))


def is_renewal_offer(text: str) -> bool:
    """Whether the provider offers something for staying."""
    said = fold(text)
    return bool(_RENEWS.search(said) and _OFFERS.search(said))
