"""Cuts a message into the sentences that might each have been sent alone."""

import re

_ABBREVIATION = re.compile(
    r"(?i)\b(?:[a-z]|ca|inkl|incl|zzgl|bzw|evtl|ggf|mtl|mon|nr|tel|std|etc|usw|vs|mrs?|dr|st"
    r"|approx|jan|feb|aug|sept?|o[ck]t|nov|de[cz])\.$"
)
_ASKS = r"what|when|how|was|wann|wie\w*"
_END = re.compile(
    r"(?i)(?:(?<=[?!])|(?<=[^\d.]\.)|(?<=\d,\d\d\.)|(?<=\d{4}\.))\s+"
    # After another figure, a full stop mostly makes it an ordinal.
    rf"|(?<=\d\.)\s+(?=(?:i|ich|we|wir|my|can|kannst|please|remind|erinner\w*|{_ASKS})\b)"
    # People often write a comma or an "and" for it.
    rf"|,\s+(?:and|und)\s+|,\s+(?=(?:{_ASKS})\b[^.!]*\?)"
    r"|(?:,|\s(?:and|und))\s+(?=remind me|erinner\w* mich)|\s(?:and|und)\s+(?=(?:i|ich|ha[bv]e?)\b)"
)
_REFERS_BACK = re.compile(
    r"(?i)\b(?:das(?! (?-i:[A-Z])| nächste| letzte)|(?<!gibt )es|dort|dann|da(?:von|mit|für)?"
    r"|that|it|(?<!is )there|then)\b"
)
_FRAGMENT_WORDS = 2


def sentences_of(text: str) -> list[str]:
    """The sentences as typed. One such as "Is that good?" stays with the one that it leans on."""
    ends = [end for end in _END.finditer(text) if not _ABBREVIATION.search(text[: end.start()])]
    found, start = [], 0
    for end, stop in zip(ends, [*(end.start() for end in ends[1:]), len(text)], strict=False):
        following = text[end.end() : stop]
        if len(following.split()) > _FRAGMENT_WORDS and not _REFERS_BACK.search(following):
            found.append(text[start : end.start()])
            start = end.end()
    return [*found, text[start:]]
