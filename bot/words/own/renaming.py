"""A new name for a SIM, given in words."""

import re

_OLD = (
    r"(?:(?:die|the) (?:sim|karte) (?:von |of )?)?"
    r"(?P<old>(?:(?:mein\w*|my) )?[^\W\d_]+?)(?:['’]s(?: sim| card)?)?"
)
_NEW = r"(?P<new>[^\W\d_]+)"
_WORDINGS = tuple(
    re.compile(
        rf"(?i)(?:(?:can you|could you|please|kannst du|bitte|oh|ach|übrigens|btw),? )*{wording}"
        r"(?:,? (?:by the way|btw|übrigens|bitte|please|(?:so |please )?(?:call|name) \w+ (?:sim )?"
        r"that|nenne? [\w ]+ so))*[ .!?]*"
    )
    for wording in (
        rf"(?:rename|change the name of) {_OLD} (?:to|as) {_NEW}",
        rf"call {_OLD} {_NEW} instead(?: of \w+)?",
        rf"benenne? {_OLD} (?:bitte )?(?:in|zu) {_NEW} um",
        rf"{_OLD} (?:bitte )?(?:in|zu) {_NEW} umbenennen",
        rf"nenne? {_OLD} (?:bitte |lieber )?{_NEW}(?: statt \w+)?",
        rf"{_OLD} (?:hei(?:ß|ss)t(?: übrigens| eigentlich)?|name is|is called) {_NEW}",
    )
)
_PRONOUNS = {"his": "he", "her": "she"}
_NO_SIM = re.compile(
    r"(?i)(?:mein\w* |my )?(?:mir|mich|ich|das|was|wie|es|it|that|this|der|die|den)"
)
_NO_PERSON = re.compile(r"(?i)tarif|plan|paket|pack|option|anbieter|provider|vertrag|contract|^my$")


def is_order_to_rename(text: str) -> bool:
    return bool(re.search(r"(?i)rename|change the name|nenn|instead", text))


def renaming_in(text: str) -> tuple[str, str] | None:
    """Who is meant, and the new name: "rename Son to Daniel", "his name is Daniel"."""
    found = next(filter(None, (each.fullmatch(text.strip()[:200]) for each in _WORDINGS)), None)
    if not found or _NO_SIM.fullmatch(found["old"]) or _NO_PERSON.search(found["old"]):
        return None
    return _PRONOUNS.get(found["old"].lower(), found["old"]), found["new"]
