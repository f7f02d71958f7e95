"""Questions around a move to another provider."""

from enum import StrEnum, auto

from bot.words.values.text import fold, pattern


class Leaving(StrEnum):
    """What is asked about leaving. Most are also the names of their answers."""

    STEPS = auto()
    ADDRESS = auto()
    DEADLINE = auto()
    DOUBLE = auto()
    CREDIT = auto()
    MISSED = auto()
    SOON = auto()
    SENT = auto()
    NEW_SIM = auto()


_ASKED = {
    Leaving.NEW_SIM: pattern(
        r"^(?:und |and )?(?:(?:ab|bis) )?(?:wann (?:muss|soll\w*|brauche?) ich"
        r"|(?:by )?when (?:do|should|must|will) i (?:need|order|get|have to))\b.*"
        r"\b(?:neuen? (?:sim|karte|bestell|(?:vertrag|tarif) (?:bestell|abschlie))"
        r"|new (?:sim|card|one)|bestellen|the \w+ (?:sim|card))"
    ),
    Leaving.STEPS: pattern(
        r"was muss ich (?:\w+ )?(?:tun|machen),? um (?:\w+ ){0,2}zu wechseln"
        r"|^wie (?:geht|läuft|funktioniert) (?:der|ein|das|so ein) wechseln?\b"
        r"|^how (?:do i switch(?: providers?)?|does (?:switching|the switch) work)\W*$"
        r"|what do i (?:have|need) to do to switch"
        r"|how (?:do|can) i switch to\b|wie wechse?le? ich zu"
    ),
    Leaving.ADDRESS: pattern(
        r"^(?:und )?an welche adresse|wohin (?:\w+ ){1,4}(?:kündigung|brief)"
        r"|where do i send (?:it|the (?:letter|cancell?ation|notice))|^(?:to )?wh(?:at|ich) address"
    ),
    Leaving.DEADLINE: pattern(
        r"bis wann muss (?:der brief|die kündigung)|when(?:s| is) (?:the|my) deadline"
        r"|last day (?:for notice|to cancel)|^(?:ok\w* |bitte )?kündige? (?:\w+ )?für mich"
        r"|cancel (?:it )?for me|(?:need|have) to cancel (?:\w+ )?myself|selbst kündigen\?"
    ),
    Leaving.CREDIT: pattern(
        r"what happens to (?:my|the) (?:\w+ )?(?:credit|balance)\W*$"
        r"|was (?:passiert|wird) (?:dann )?(?:mit|aus) (?:meinem|dem) (?:\w+ )?\w*guthaben\W*$"
    ),
    Leaving.MISSED: pattern(r"if i miss the (?:\w+ )?deadline|wenn ich die \w*frist verpasse"),
    Leaving.SOON: pattern(
        r"schicke? (?:ich )?die kündigung (?:morgen|nächste|bald|später)[^?]*$"
        r"|(?:ill|will) (?:send|post) the (?:cancell?ation|notice|letter)[^?]*$"
    ),
    Leaving.SENT: pattern(
        r"^(?!.*(?:\?|nicht|not |kündig|cancel|notice)).*(?:(?:brief|schreiben) (?:\w+ ){0,4}"
        r"(?:raus|\w*geschickt|eingeworfen)|\bi (?:posted|sen[dt]|mailed) (?:\w+ ){0,2}letter)"
    ),
    Leaving.DOUBLE: pattern(
        r"(?:zahle? ich|do i pay|will i pay|am i paying)"
        r" .*(?:doppelt|double|twice)"
    ),
}


def read_leaving(text: str) -> Leaving | None:
    said = fold(text)
    return next((matter for matter, words in _ASKED.items() if words.search(said)), None)
