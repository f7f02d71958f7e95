"""A reply about another person's SIM does not call its plan or balance "yours".

The templates address the owner. Only the things of a SIM are reworded, since a message or a wish
is still the reader's, and never inside a quotation.
"""

import re

_KEPT = r"„[^“]*“|“[^”]*”|<code>.*?</code>"
_THINGS = re.compile(
    rf"{_KEPT}|\b[Yy]our(?= (?:(?:own|usual|present|last|next|new|whole|remaining|running|likely"
    r"|final|included|automatic|mobile|German|home|travel) )?(?:plan|provider|balance|data|entries"
    r"|contract|phone|usage|use|SIM|number|account|notice|fee|bills?|billing|history|volume|price"
    r"|prices|package|pack|period|pace|options|debit|costs|conditions|allowance|call|credit|top-up)\b)"
)
_NEUTER = "guthaben|handy|volumen|konto|tempo|paket"
_OTHERS = (
    "tarif|anbieter|vertrag|verlauf|preis|verbrauch|bedarf|eintrag|einträge|nutzung|sim|nummer"
    "|rechnung|rechnungstag|frist|kosten|optionen|kündigung|minuten|gebühr|preisliste|aufladung"
    "|abbuchung|wechsel|beginn|konditionen|daten"
)
_DINGE = re.compile(
    rf"{_KEPT}|\b(?P<d>[Dd])ein(?P<ending>e[mnrs]?)? (?P<adjective>[a-zäöü]+e[mnrs]? )?"
    rf"(?P<noun>(?=[A-ZÄÖÜ])(?i:\w*(?:(?P<neuter>{_NEUTER})|{_OTHERS})(?:e?[ns]|e)?))\b(?<!SIMs)"
)
# What someone has, and examples to type, which with "I" or "my" would reach the reader's own SIM.
_PHRASES = {
    "de": (
        (r"\b[Dd]u hast(?= <b>| schon <b>| kein(?!e Erinnerung))", "{} hat"),
        (r"\bhast du(?=\?| gerade| kein| <b>| dort| \d)", "hat {}"),
        (r"\b(bleib(?:en|t)|fehl(?:en|t)) dir\b", r"\1"),
        (r"\b(wechsel|[Zz]ahl|spar|bleib|komm)st du\b", r"\1t {}"),
        (r"\b(brauch|telefonier|schreib)st du(?= im Monat)", r"\1t {}"),
        (r"„mein Tarif hat (\d+ GB)“", r"<code>/myplan \1</code>"),
        (r"(?<=etwa „)mein (?=Tarif)", "der "),
        (r"(?<=etwa „)[Ii]ch (brauch|telefonier|ruf)e", r"{} \1t"),
    ),
    "en": (
        (r"\b[Yy]ou have(?= <b>| about| \d| used| no (?!reminder))", "{} has"),
        (r"\bYou spent\b", "{} spent"),
        (r"\byou switch(?= to )", "{} switches"),
        (r"\bYou now pay\b", "{} now pays"),
        (r"\bdo you (?=(?:need|call|send) in a month)|(?<=plan )do you (?=have\b)", "does {} "),
        (r"“my plan has (\d+ GB)”", r"<code>/myplan \1</code>"),
        (r"((?:such as|like|say,) “)my (?=plan)", r"\1the "),
        (r"((?:such as|like) “)I (use|call)\b", r"\g<1>{} \2s"),
    ),
}
_ARTICLES = {"e": "ie", "em": "em", "en": "en", "er": "er", "es": "es"}


def of_another(text: str, name: str, language: str) -> str:
    """`name` is HTML, like the text. German takes the article, which needs no genitive."""
    for phrase, wording in _PHRASES[language]:
        text = re.sub(phrase, wording.format(name.replace("\\", "\\\\")), text)
    if language == "de":
        return _DINGE.sub(_with_article, text)
    return _THINGS.sub(lambda found: f"{name}’s" if found[0][0] in "Yy" else found[0], text)


def _with_article(found: re.Match[str]) -> str:
    if not found["d"]:
        return found[0]
    adjective = found["adjective"] or ""
    if found["ending"]:
        return f"{found['d']}{_ARTICLES[found['ending']]} {adjective}{found['noun']}"
    # "Dein jetziger Tarif" is "der jetzige Tarif".
    article, adjective = "as" if found["neuter"] else "er", re.sub("[rs] $", " ", adjective)
    return f"{found['d']}{article} {adjective}{found['noun']}"
