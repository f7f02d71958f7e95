"""Questions that weigh plans: about one that is named, one month's need, or another country."""

from bot.words.messages import cues
from bot.words.values.dates import MONTH
from bot.words.values.text import any_of, fold, pattern

_LENGTH_MAX = 160
_WEIGHS = any_of(
    r"better|worse|cheaper|dearer|more expensive|(?:much|any) more|than mine|worth|go (?:up|down)"
    r"|(?:up|down)grad\w+|should i|save|difference|besser|günstiger|billiger|teurer|lohnt|spar[et]?"
    r"|soll\w* ich|unterschied|als meiner|compare[sd]?|im vergleich"
)
_ABOUT = pattern(
    r"\b(?:more|details) (?:about|on)\b|\bwhat about\b|\bwas ist mit\b|\bmehr (?:über|zu[mr]?)\b"
    r"|(?:gratis|kostenlos\w*|umsonst) nachbuch|free (?:refills?|data top)"
)
_SIZE = pattern(r"(?<![\w.'’/-])(?<!\d )(xs|s|m|l|xl)(?![\w/]|\.\w)")
_USAGE_ON_RECORD = pattern(
    r"\b(?:welche\w*|was für \w+|what|which) (?:verbrauch|nutzung|usage)\b.*"
    r"(?:gespeichert|gemerkt|notiert|rechnest|down|saved|stored|assum|have for)"
)
_FOR_ONE_MONTH = pattern(
    rf"\b(?:im|in|für|for) (?:{MONTH})\b|(?:nächste[nm]|diese[nm]) monat|(?:next|this) month"
)
_WILL_NEED = any_of(r"brauche?|need|benötige")
_INCLUDED = pattern(r"inklusive|inclu[ds]|\bdrin\b|enthalten|\bdabei\b")
_NOT_INCLUDED = any_of(r"nicht|keine?|not|arent|isnt")
_WORKS = any_of(r"works? in|funktioniert")
_OF_THE_MARKET = pattern(
    r"\b(?:welche[rn]?|which|gibts?(?: es)?|is there|any) (?:\w+ )?(?:tarif|plan|anbieter|provider)"
    r"|(?:thing|was) (?:cheaper|billigeres|günstigeres)"
    r"|\bmuss\b.*\bsein\b|\b(?:must|has to|needs to) (?:be|include)"
)
_AGAINST = pattern(
    r"\b(?:than|als|vs|versus|compared? (?:with|to)|im vergleich (?:zu[mr]?|mit)|gegenüber"
    r"|gegen|against|oder|or(?! not))\b"
)
_NEXT_PLAN = pattern(
    r"\b(?:neue[nrm]?|nächste[nr]?|new|next) (?:tarif|vertrag|anbieter|plan|tariff|contract"
    r"|provider|one)\b|\b(?:beim|im|der) neuen?\W*$|nach dem wechsel|after (?:the|i) switch"
)
_ENOUGH = pattern(
    r"^(?:\w+,? ){0,2}(?:reicht|reichen|langt|langen)\b|\b(?:is|are|will|would)\b.* enough\b"
    r"|komme? ich mit .* (?:hin|aus)\b"
)
_OF_MONEY = any_of(r"guthaben|geld|euros?|credit|balance|money|abbuchung|renewal")
_ON_A_PLAN = any_of(r"bei|mit|with|on|at|does")
_ABOUT_THE_SWITCH = pattern(
    r"wann (?:wechse?le? ich|ist (?:der|mein) wechsel)|wohin wechse?le? ich|zu was wechs"
    r"|when (?:do|will|am) i (?:switch|mov|chang)|when is (?:the|my) switch|what am i switching to"
    r"|(?:wann (?:startet|beginnt)|when does|was (?:ist|hat|kostet)|what(?:s| is| does)"
    r"|zeig\w*|show"
    r"|wie ?viel(?: gb| daten\w*)? (?:hat|kostet)|how (?:much|many)(?: gb| data)? (?:is|does))"
    r"(?: mir| me)? (?:mein\w*|der|den|my|the) (?:neuen?r?|new|next)"
    r"(?: (?:tarif+|vertrag|plan|contract|one))?(?: (?:start|begin|cost|have))?\W*$"
)
_IS_NOTED = pattern(
    r"^(?:\w+ )?(?:ist|hast du|is|have you|did you)\b\D*"
    r"\b(?:eingetragen|gespeichert|vorgemerkt|notiert|saved?|noted?|entered)\b"
)
_PREFERS = any_of(r"lieber|statt|stattdessen|doch(?! nicht)|instead|rather|make it")
_THE_SWITCH = any_of(r"wechsel|switch|startet|starts?|beginnt|neue tarif|new plan")
_REJECTED = pattern(
    r"\b(?:statt|anstatt|instead of|rather than|nicht|not) (?:de[mnr] |the )?\w+"
    r"(?: (?!lieber|nehm|den|doch)\w+)?"
)
_PLACES = (("erst", "first", "1"), ("zweit", "second", "2"), ("dritt", "third", "3"))
_PLACE = pattern(
    r"(?:(?:ok\w*|dann|gut|ich|i|ill|zeig|show|mir|me|und|and|what about|was ist mit),? )*"
    r"(?P<takes>(?:nimm|nehme?|take) )?"
    r"(?:ich )?(?:de[rnm]|the|nummer|number|platz|no\.?) "
    r"(?P<place>(?:erst|zweit|dritt)en?|first|second"
    r"|third|[123])(?: one)?(?P<taken> nehme? ich)?(?: bitte| please)?\W*"
)
_NEED = pattern(r"(?:\w+ )?(?:ich brauche?|i need|i use) (?:\w+ ){0,2}\d+ ?(?:gb|gigs?)\W*")
_ITS_TERMS = pattern(
    r"(?:und |and )?(?:(?:is (?:it|that)|ist (?:der|das)) (?:\w+ ){0,3}(?:prepaid|contract|vertrag"
    r"|kündbar)"
    r"|(?:can i cancel (?:it|that)|kann ich den) .*(?:any ?time|monthly|jederzeit|monatlich)"
    r"|(?:welches netz|(?:which|what) network) (?:\w+ )(?:der|das|it|that)\b"
    r"|(?:hat der|gibts den|does it have) (?:\w+ ){0,3}(?:\w*laufzeit|term|5g|e-?sim))"
)
_NEXT_CONTRACT = pattern(
    r"\b(?:neuen?r?|new) (?:\w+ )?(?:vertrag|contract)\b.*(?:ende?|läuft|run|kündig|last)"
    r"|(?:lange|long|wann|when) .*\b(?:neuen?r?|new) (?:\w+ )?(?:vertrag|contract)"
    r"|\bdann\b.*(?:gebunden|kündigen)|(?:tied|locked|bound|cancel)\b.*\bthen\W*$"
)
_AGAINST_THE_OLD = pattern(r"(?:compared? (?:to|with)|vergleich \w+) (?:\w+ )?(?:old|alten) ")
_SWITCH_SAVING = pattern(
    r"\b(?:wie ?viel|was|how much|what)\b.*\b(?:spare?|spart|gespart|sav(?:e|ed|ing)|ersparnis)\b"
    r"|(?:wechsel|switch\w*) .*(?:gelohnt|gebracht|worth it|paid off)|worth switching"
)
_SAVED = any_of(r"gespart|vorher|früher|seit|bisher|saved|(?:i|we) saving|before|since")
_OTHER_SAVING = any_of(
    r"könnte|kann|noch mehr|could|can|wenn|if|\d* ?gb|daten|data|\w*option|netz|network"
)
_CHOOSES = any_of(r"nehme?|nimm|take|statt|stattdessen|instead|move|verschiebe?")
_SWITCHES_LATER = pattern(
    r"\b(?:switch|change|buy|take|wechse?le?|kaufe?|nehme?|hole?)\b.*(?:when|once|wenn|sobald) "
    r".*(?:runs out|finish|ends?\b|is over|läuft|vorbei|zu ende)"
)
# "I go to Lidl tomorrow" is about the shop.
_TAKES = pattern(
    r"\b(?:take (?:the|that|it)|go with|nehme? (?:ich )?(?:dann )?(?:den|das|lieber))\b"
    r"|\b(?:go to|gehe? (?:(?:ich|dann|doch|lieber) )*zu) \w+\W*$"
)
_REFUSES = pattern(r"(?:nah|nee?,? (?:dann|lieber) nicht|kein interesse|not interested)(?:[.!]|$)")
_WORKS = any_of(r"works?|includ\w+|cover\w*|geht|funktioniert|inklusive|dabei|drin")
_ASKS_PRICE = pattern(r"\b(?:was|wie ?viel) (?:kost|zahl)|wie teuer|how much|\bwhat .*\bcost")
_SET_UP = pattern(r"anschluss(?:preis|gebühr|kosten)|(?:set[ -]?up|activation|connection) fee")
_WAIVED = any_of(r"kein\w*|nicht|erlassen|entfällt|gestrichen|no|didnt|waived?|remove|(?<![.,])0")
_PRESENTS = any_of(
    r"vergleich\w*|compare|was ist mit|what about|die haben|they have|they do|offer(?:s|ed)|bietet"
    r"|(?:that|it) better|das besser|lohnt (?:sich )?das"
)


def _plain(text: str) -> str:
    return fold(text) if len(text) <= _LENGTH_MAX else ""


def weighs(text: str) -> bool:
    """Whether it asks how a plan compares."""
    said = _plain(text)
    asks = cues.QUESTION.search(said) or pattern(r"^(?:so|also|and|und) ist? ").search(said)
    return bool(asks and _WEIGHS.search(said))


def sides_of(text: str) -> list[str]:
    """What stands on either side of the last "than", "or" or "compare with"."""
    return _AGAINST.split(_plain(text))[-2:]


def recalls(text: str) -> bool:
    return bool(any_of(r"ich meine?|meinte|i meant?|vorhin|earlier|before").search(_plain(text)))


def names_an_offer(text: str) -> bool:
    return bool(pattern(r"angebot|\boffer\b|\bdeal\b").search(_plain(text)))


def points_back(text: str) -> bool:
    said = _plain(text).strip()
    return said in ("and", "und") or bool(any_of(r"that|this|it|das|der|es").search(said))


def names_next_plan(text: str) -> bool:
    return bool(_NEXT_PLAN.search(_plain(text)))


def asks_if_enough(text: str) -> bool:
    said = _plain(text)
    is_fed_up = pattern(r"reichts? mir(?:[,.!]|$| jetzt)|had enough").search(said)
    return bool(_ENOUGH.search(said)) and not (is_fed_up or _OF_MONEY.search(said))


def asks_if_it_works(text: str) -> bool:
    return "?" in text and bool(_WORKS.search(_plain(text)))


def asks_price_on_a_plan(text: str) -> bool:
    said = _plain(text)
    is_placed = _ON_A_PLAN.search(said) or _NEXT_PLAN.search(said)
    return bool(is_placed and _ASKS_PRICE.search(said))


def asks_about_switch(text: str) -> bool:
    return bool(_ABOUT_THE_SWITCH.search(_plain(text)))


def asks_if_noted(text: str) -> bool:
    return bool(_IS_NOTED.search(_plain(text).replace("o2", "o").replace("1&1", "")))


def wants_less(text: str) -> bool:
    return bool(
        pattern(r"\?|günstig|billig|klein|wenig|spar|less|cheap|small|sav").search(fold(text))
    )


def prefers(text: str) -> bool:
    """Whether it decides for something else."""
    said = _plain(text)
    return bool(_PREFERS.search(said)) and not cues.QUESTION.search(said)


def chooses(text: str) -> bool:
    return bool(_CHOOSES.search(_plain(text)))


def takes_that_one(text: str) -> bool:
    """Beside a cancellation, a day in the text may be that of the end."""
    said = _plain(text)
    is_open = cues.QUESTION.search(said) or pattern(
        r"kündig|cancel|\b(?:if|wenn|nicht|not)\b"
    ).search(said)
    return bool(_TAKES.search(said)) and not is_open


def switches_later(text: str) -> bool:
    return bool(_SWITCHES_LATER.search(_plain(text))) and "?" not in text


def says_included(text: str) -> bool:
    said = _plain(text)
    return bool(_INCLUDED.search(said)) and "?" not in said and not _NOT_INCLUDED.search(said)


def refuses(text: str) -> bool:
    """Whether it begins by turning down what was just shown."""
    return bool(_REFUSES.match(_plain(text)))


def tells_of_set_up_fee(text: str) -> bool:
    return bool(_SET_UP.search(_plain(text))) and "?" not in text


def waives(text: str) -> bool:
    return bool(_WAIVED.search(_plain(text)))


def sets_against(text: str) -> bool:
    return bool(any_of(r"gegen\w*|against|vs|versus|im vergleich|compared").search(_plain(text)))


def presents_an_offer(text: str) -> bool:
    return bool(_PRESENTS.search(fold(text)))


def moves_switch(text: str) -> bool:
    return bool(_THE_SWITCH.search(_plain(text)))


def without_rejected(text: str) -> str:
    """The folded text without its "instead of Plus"."""
    return _REJECTED.sub(" ", _plain(text))


def place_named(text: str) -> tuple[int, bool] | None:
    """The index in "the second one", and whether it is taken, as in "nimm den ersten"."""
    if not (found := _PLACE.fullmatch(_plain(text))):
        return None
    word = found["place"]
    place = next(n for n, words in enumerate(_PLACES) if word.startswith(words))
    return place, bool(found["takes"] or found["taken"])


def states_what_it_has(text: str) -> bool:
    said = _plain(text)
    has = pattern(r"\b(?:hat|has|kostet|costs) (?:\w+ ){0,2}\d").search(said)
    return bool(has) and not cues.QUESTION.search(said)


def names_need(text: str) -> bool:
    return bool(any_of(r"brauche?|need|verbrauche|use").search(_plain(text)))


def states_need(text: str) -> bool:
    """Whether it is no more than "I need 30 GB"."""
    return bool(_NEED.fullmatch(_plain(text)))


def asks_of_its_terms(text: str) -> bool:
    return bool(_ITS_TERMS.match(_plain(text)))


def asks_for_details(text: str) -> bool:
    return bool(_ABOUT.search(_plain(text)))


def size_named(text: str) -> str | None:
    """The letter in "should I go up to M?", if only one is named."""
    sizes = set(_SIZE.findall(_plain(text)))
    return sizes.pop() if len(sizes) == 1 else None


def asks_for_usage_on_record(text: str) -> bool:
    return bool(_USAGE_ON_RECORD.search(_plain(text)))


def is_need_of_one_month(text: str) -> bool:
    said = _plain(text)
    is_usual = pattern(r"normal|sonst|usual|\bab\b|\bfrom\b|immer|always").search(said)
    return bool(_FOR_ONE_MONTH.search(said) and _WILL_NEED.search(said) and not is_usual)


def seeks_plan_that_includes(text: str) -> bool:
    said = _plain(text)
    return bool((_INCLUDED.search(said) or _WORKS.search(said)) and _OF_THE_MARKET.search(said))


def asks_about_next_contract(text: str) -> bool:
    said = _plain(text)
    return bool(cues.QUESTION.search(said) and _NEXT_CONTRACT.search(said))


def asks_what_switch_saves(text: str) -> bool:
    """Whether it asks for a saving, and neither for advice nor about something else."""
    said = _plain(text)
    asks = _SWITCH_SAVING.search(said) or _AGAINST_THE_OLD.search(said)
    return bool(asks) and not _OTHER_SAVING.search(said)


def moves_away(text: str) -> bool:
    return bool(any_of(r"weg|von|anbieter\w*|away|from|leave|provider").search(_plain(text)))


def looks_back(text: str) -> bool:
    """Whether a saving is asked for that is being made, and not one that could be."""
    return bool(_SAVED.search(_plain(text)))


def objects(text: str) -> bool:
    """A no, or "it has …", in a sentence that does not speak of the writer or of a need."""
    said = fold(text)
    is_of_it = pattern(r"^(?:nein|nee?|no|falsch|wrong)\b|\b(?:das|es|angebot|it|offer) ha[ts]\b")
    is_of_use = pattern(r"\?|\b(?:ich|i|mein\w*|my)\b|brauch|nutz|übrig|noch|need|\bus[ea]|left")
    return bool(is_of_it.search(said)) and not is_of_use.search(said)
