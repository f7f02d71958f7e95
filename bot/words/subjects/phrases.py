"""Turns of phrase that decide what a sentence asks, whichever intent it resembles."""

import re

from bot.words.messages import cues
from bot.words.own.bills import asks_for_final_bill
from bot.words.values.text import any_of, finds, finds_word, fold, pattern

_BILL = r"(?:\w*rechnung|bill|invoice|statement)"
_LAST_BILL = any_of(rf"(?:letzte\w?|vorige\w?|vorherige\w?|last|previous) (?:phone )?{_BILL}")
_ENDS_HABIT = pattern(
    r"\b(?:rufe?|telefoniere?)\b(?: \w+){0,5} (?:nicht|nie) mehr\b(?! (?:als|so))"
    r"|\b(?:rufe?|telefoniere?) nicht (?:\w+ ){1,4}mehr\b|keine (?:\w+ )?(?:anrufe|gespräche) mehr"
    r"|\b(?:no longer|stopped|quit) (?:call|ring|phon)|no more (?:\w+ )?calls"
    r"|\b(?:dont|do not|not) (?:call|ring|phon).*any ?more"
    r"|\b(?:rechne\w*|count|calculate)\b.*\b(?:ohne|without)\b|\b(?:fällt|fallen) weg|\bleave out"
    r"|\b(?:keine?|nicht)\b.*\b(?:mit|ein)(?:rechnen|zählen)|\b(?:dont|do not|stop) count"
    r"|\b(?:rufe?|telefoniere?) (?:\w+ ){0,4}nicht mehr\b(?! (?:als|so))|\b0 min"
    r"|^(?:bitte |please )?(?:(?:vergiss|streiche?|forget|drop)(?: \w+){1,3}|nimm .* raus)\W*$"
    r"|\b(?:nur noch|now only|only)\b.*\b(?:whats ?app|facetime|signal)\b"
    r"(?=.*(?:\ban\b|now|any ?more))"
)
_TRIP = r"(?:\w*urlaubs?|\w*reise|ferien|holidays?|vacation|trip)"
names_the_trip = finds_word(_TRIP)
dates_by_a_trip = finds_word(rf"(?:seit|vor|nach|ohne|since|before|after|without) (?:\w+ )?{_TRIP}")
names_her_or_him = finds_word(
    r"her|him|them|there|mum|mom|dad|sie|ihn|ihr|ihm|dort\w*|dahin|mama|papa"
)
wants_no_renewal = finds(
    r"\b(?:dont want|do not want|stop|turn off|switch off|disable|prevent)\b.{0,25}\brenew"
    r"|\b(?:should not|shouldnt|must not) (?:\w+ )?renew|\bauto\w*[ -]?renew\w* off"
    r"|\b(?:will|möchte|soll)\b.{0,30}\b(?:nicht|keine)\b.{0,35}verläng"
    r"|verlängerung (?:\w+ )?(?:aus|abschalten|ausschalten|abstellen|stoppen|deaktivieren)\b"
)
_COMPARISON = re.compile(
    r"(?i)\b(?:compare(?: an| this| the)?(?: offer)?|(?:angebot )?vergleich\w*"
    r"|(?:is (?:that|it|this) )?worth it|lohnt(?: sich)?(?: das)?"
    r"|(?:is|would) (?:that|it|this) (?:be )?(?:any )?(?:better|cheaper)"
    r"|(?:ist|wäre) das (?:besser|günstiger|billiger))\b[:?]?"
)
_NOT_INCLUDED = any_of(r"(?:not|isnt|nicht) (?:included|free|inklusive|enthalten|kostenlos|dabei)")
speaks_of_inclusion = finds(r"inklu|inclu|enthalten|frei|free|flat|dabei")
_GREETING = pattern(
    r"(?:(?:hi|hey|hallo|hello|hiya|moin|servus|huhu|tach|na|yo|grüß (?:gott|dich)|grüezi|there|bot"
    r"|zusammen|(?:guten|good) (?:tag|morgen|abend|morning|afternoon|evening))\b\W*)+"
    r"(?:(?:what is this|whats this|who are you|was ist das(?: hier)?|wer bist du"
    r"|(?:can|could) you help(?: me)?(?: with my (?:\w+ )?(?:plan|phone|contract|tariff))?"
    r"|(?:kannst du|können sie) mir (?:(?:bei|mit) meinem \w*(?:tarif|handy|vertrag) )?helfen)\W*)?"
)
names_year_package = finds(
    r"jahres[ -]?(?:paket|tarif)|\b(?:year(?:ly)?|annual) (?:pack|plan|tarif)"
)
_NEXT_STAY = re.compile(
    r"(?i)((?:,\s+|\s+(?:and|und|plus)\s+|\s+(?=(?:then|dann|danach|anschlie\w+)\b)))"
)
says_after_that = finds_word(r"then|after that|afterwards|dann|danach|anschließend")
# Whether a debit is called double, or is to be taken out.
disputes_fee = finds(
    r"(?:doppelt|zweimal|2 ?mal) (?:\w+ )?(?:abge|berechnet|bezahlt)|double[ -]charg"
    r"|(?:charged|debited|paid|billed)\b.*\btwice|never (?:happened|charged|taken|debited)"
    r"|(?:nie|nicht) abgebucht|(?:delete|remove|undo|take back)\b.*\b(?:charge|fee|debit)\b"
    r"|(?:lösch|streich|entfern|nimm)\w*\b.*\b(?:abbuchung|gebühr)"
)
_AT_HOME = pattern(
    r"\b(?:ich war|war ich|bin) (?:\w+ ){0,2}"
    r"(?:nicht (?:in|im|dort|da)|zu ?hause|daheim|in deutschland)\b"
    r"|\bi (?:wasnt|was not|was never) (?:in|abroad|there)\b|\bi was (?:at home|in germany)"
    r"|\bvon (?:zu ?hause|daheim|hier|deutschland)\b|\bfrom (?:home|here|germany)\b"
    r"|\b(?:kein|not|no) roaming"
)
speaks_of_home = finds(
    r"deutsch|inland|german|domestic|at home|zu ?hause|\b(?:sonst|otherwise|normal)"
)
asks_if_data_works = finds(r"\b(?:will|does) my (?:data|phone|plan) (?:still )?work (?:there|in)\b")
asks_if_sms_arrive = finds(
    r"\b(?:(?:will|do|can) i (?:still )?(?:get|receive)|(?:bekomme?|kriege?|empfange?) ich|kommen)"
    r" (?:\w+ ){0,5}(?:(?:bank|tan|verification|noch|my|meine)[ -](?:sms|texts?)|otps?|tans?)\b"
)
# Whether it speaks of "the first one" of a list.
points_at_an_offer = finds(
    r"\b(?:(?:first|second|third|top|cheapest|that|new) (?:one|plan|offer)"
    r"|de[rmn] (?:erste|zweite|dritte|günstigste|billigste|neue)n?(?! (?:tag|woche|monat|\w+ar)))\b"
)


def asks_for_last_bill(text: str, *, is_ending: bool = False) -> bool:
    return bool(_LAST_BILL.search(fold(text))) and not asks_for_final_bill(
        text, is_ending=is_ending
    )


def ends_habit(text: str) -> bool:
    """Whether it says that someone is no longer called, or is to be left out of the count."""
    return bool(_ENDS_HABIT.search(fold(text))) and not cues.UNREAL.search(fold(text))


def offer_to_compare(text: str) -> str | None:
    """The text without its "is that worth it?"; None if it asks for no comparison."""
    rest, count = _COMPARISON.subn("", text)
    return rest.strip(" ,") if count else None


def denies_inclusion(text: str) -> bool:
    return bool(_NOT_INCLUDED.search(fold(text))) and not cues.QUESTION.search(fold(text))


def is_greeting(text: str) -> bool:
    return bool(_GREETING.fullmatch(fold(text)))


def clauses_of_journey(text: str) -> list[str]:
    """The text, cut wherever another stay could begin. Joined, the pieces are the text again."""
    pieces = ["", *_NEXT_STAY.split(text)]
    return [joint + clause for joint, clause in zip(pieces[::2], pieces[1::2], strict=True)]


def was_at_home(text: str) -> bool:
    """Whether the writer denies having been abroad, or says that they called from home."""
    return "?" not in text and bool(_AT_HOME.search(fold(text)))
