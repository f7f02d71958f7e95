"""What someone wants of a plan: a network or none of it, prepaid, no minimum term."""

import re
from collections.abc import Iterator

from bot.words.meaning import Wishes
from bot.words.values.names import Names
from bot.words.values.quantities import money_of
from bot.words.values.text import any_of, fold, pattern, split

# "5 GB Telekom prepaid" needs no word for wanting.
_KEYWORDS_MAX = 4
_CLAUSE = pattern(r"[,;.?!](?: |$)| (?:aber|but(?<!thing but)|sondern|weil|because) ")
_PREPAID = pattern(r"(?<!kein )(?<!no )(?<!not )(?<!nicht )\b(?:prepaid|pay as you go|payg)")
_NO_TERM = any_of(
    r"(?:ohne|kein\w*|no|without|nicht?|nichts|nix|nie) (?:\w+ ){0,2}"
    r"(?:\w*laufzeit\w*|\w*bindung|binden|term"
    r"|vertrag|contract|commitment|lock-?in)|monatlich (?:kündbar\w*|kündigen)|cancel (?:any ?time"
    r"|monthly)|month to month|rolling|flexib\w+"
    r"|(?:kein\w*|no|nie)(?: more| wieder)? (?:2|two|24|zwei) ?(?:years?|months?|jahre|monat)\w*"
    r"|(?:no|without) (?:\w+ ){0,2}contracts|pay monthly|monatlich (?:be)?zahlen"
    r"|(?:no|not|kein\w*) (?:an? )?(?:annual|yearly|year upfront|jahres\w+)"
)
_BUDGET = pattern(
    r"\b(?:max\w*\.?|höchstens|bis(?: zu)?|unter|nicht mehr als|under|below|up to|at most"
    r"|no more than|less than) €?(\d\d?(?:[.,]\d\d)?)(?: ?(?:€|euros?\b)| a month| im monat)"
)
_LIMIT = pattern(r"(?:max|höchstens|at most).*(?:plan|tarif|€|euros?\W*$)")
_DENIAL = (
    r"nicht?|nichts|nix|ned|nie|niemals|nimmer|kein\w*|ohne|not|no|never|dont|wont|cant|without"
    r"|hasse|hate|dislike|ungern|genug|satt|(?:sick|tired|enough) of|(?:fed up|done) with"
)
# The patterns below see a clause in which NET stands for each network.
_RULED_OUT = pattern(
    rf"\b(?:{_DENIAL}|(?<!nichts )(?<!nur )außer|except|avoid|anything but|(?:weg|raus) (?:vom?n?"
    r"|aus)|away from|weder|neither|(?:anderes?|other) (?:netz )?(?:als|than))"
    r"(?: (?:im|ins|in|das|dem|mehr|wieder|fall|want|like|on|the|zu|to|netz|von|tarife?|plans?|mit"
    r"|nochmal|schon|bei|vom|zum|auf|bock|lust|zurück|again|more|back|go|be|with|of|use|any|way"
    r"|NET|oder|or|noch|nor|und|and))* $"
)
_DOUBTED = any_of(rf"{_DENIAL}|raus|weg|leave|leaving|off|rid")
# These denials are about something else.
_DENIES_OTHER = any_of(
    r"(?:nichts|nix|nothing) (?:außer|but|anderes als)|(?:nicht?|not|no) (?:mehr als|more than"
    r"|über|over|so teuer|zu teuer|too \w+)|(?:kein|no|not|nicht) prepaid|^no"
)
_JOINT = pattern(r"\b(?:und|and|NET)\b")
_IS_POOR = any_of(
    r"müll|mist|schrott|schlecht\w*|mies\w*|scheiße|kacke|katastroph\w+|grott\w+|funkloch"
    r"|kein\w* (?:empfang|netz)|(?:geht|funktioniert|taugt|kommt) (?:\w+ ){0,6}"
    r"(?:nicht?|ned|nichts|nix)|(?:will|möchte|mag) (?:\w+ ){0,2}nicht(?: mehr)?$"
    r"|nie wieder$|never again$|nein danke|no thanks|nervt|satt$"
    r"|hopeless|unusable|dreadful|dead|weak|unbrauchbar|schwach|lahm"
    r"|rubbish|bad|poor|terrible|awful|useless|crap|sucks|patchy"
    r"|no (?:signal|coverage|reception|good)|(?:doesnt|does not|wont) work"
)
_IS_JUDGED = pattern(r" (?:is|ist|has|hat|was|war)\b")
_IS_WELCOME = any_of(
    r"gut|besser|beste\w*|ok\w*|super|top|wichtig|pflicht|muss|lieber|recht|fine|good|great|best"
    r"|better|must|important|prefer\w*|only|einzige\w*"
)
_IS_THEIRS = pattern(
    r"\b(?:bei|with|von|from|als|than|mein\w*|my|(?:habe?|hat|have|has)(?: \w+)?) $"
)
_ONLY = any_of(r"nur|only|ausschließlich|nothing but|nichts außer")
_INSISTS = any_of(r"wichtig|unbedingt|must be|has to be|muss .* sein")
_WANTS = any_of(
    r"will|möchte|muss|soll\w*|brauche?|lieber|bitte|such\w*|zeig\w*|tarife|angebote|want|need|must"
    r"|gibts?|is there|has to|prefer|please|show|plans|offers|tariffs"
)
# A price to a network, or a fault.
_OTHER_MATTER = any_of(
    r"kost\w+|cost\w*|anruf\w*|calls?|sms|min\w*|flat|ins \w+ ?netz|nummer|number|internet|app|sim"
    r"|heute|gerade|today"
)
# The word before is part of a name: "o2 for 14.99", "prepaid smart".
_NAME_GOES_ON = pattern(
    r" (?:(?:für|for|at) \d+[ .,]\d\d|angebot|offer|deal|smart|allnet|jahrespaket|mobile|x?[sml]\b)"
)
_AS_WELL = pattern(r"(?:geht|gehen|ginge) auch|auch (?:ok|gut|recht)|(?:fine|ok|okay|works) too")
_ANY_NETWORK = any_of(r"netz (?:\w+ ){0,2}egal|egal welches netz|alle netze|(?:any|all) networks?")
_I_WANT = any_of(r"will|möchte|muss|brauche?|bitte|want|need|must|please|prefer|lieber")
_SIGNS_OF_A_WISH = (_I_WANT, _ONLY, _INSISTS, _DOUBTED, _IS_POOR)


def _mentions(text: str, networks: Names) -> Iterator[tuple[str, bool]]:
    """Each network that is wished for or ruled out, and which of the two."""
    names = {key: "|".join(" ".join(split(n)) for n in (key, *ns)) for key, ns in networks.items()}
    every = re.compile(rf"\b(?:{'|'.join(names.values())})(?: ?netz| network)?\b")
    # In "A or B network", what follows the list holds for each.
    others = rf"(?: (?:oder|or) (?:{'|'.join(names.values())}))*"
    for clause in _CLAUSE.split(fold(text)):
        said = " ".join(split(clause))
        for key, name in names.items():
            if not (found := re.search(rf"\b(?:{name}){others}( ?netz| network)?\b", said)):
                continue
            before = every.sub("NET", said[: found.start()])
            is_brand = _IS_THEIRS.search(before) or _NAME_GOES_ON.match(said, found.end())
            is_brief = sum(map(str.isalpha, said.split())) <= _KEYWORDS_MAX
            is_wanted = is_brief or any(cue.search(said) for cue in (_WANTS, _ONLY, _IS_WELCOME))
            if _RULED_OUT.search(before) or (_IS_POOR.search(said) and not _ONLY.search(before)):
                yield key, False
            elif _is_doubted(before, every.sub("NET", said[found.end() :])):
                # A wish the wrong way round is worse than none.
                continue
            elif _IS_JUDGED.match(said, found.end()) and not _IS_WELCOME.search(said):
                # Whatever else is said of a network, it is no wish for it.
                continue
            elif found[1] or before.endswith("netz von ") or (is_wanted and not is_brand):
                yield key, True


def _is_doubted(before: str, after: str) -> bool:
    """Whether a denial that nothing else accounts for stands near the network between the two."""
    before, after = (_NO_TERM.sub("", _DENIES_OTHER.sub("", each)) for each in (before, after))
    after = _RULED_OUT.sub("", after.partition("NET")[0]) if "NET" in after else after
    return bool(_DOUBTED.search(f"{_JOINT.split(before)[-1]} {_JOINT.split(after)[0]}"))


def read_wishes(text: str, networks: Names) -> Wishes:
    """`networks` gives each network's id with its names. "Ich bin bei X" is no wish for X."""
    said, mentions = " ".join(split(text)), list(_mentions(text, networks))
    avoided = {key for key, is_wanted in mentions if not is_wanted}
    wanted = {key for key, _ in mentions} - avoided
    network = min(wanted) if len(wanted) == 1 else None
    if wanted:
        avoided = set() if network else networks.keys() - wanted
    prepaid, no_term = _PREPAID.search(said), bool(_NO_TERM.search(said))
    found = _BUDGET.search(fold(text))
    budget = money_of(found[1]) if found else None
    network, avoided = (None, set()) if takes_any_network(text) else (network, avoided)
    is_prepaid = bool(prepaid and not _NAME_GOES_ON.match(said, prepaid.end()))
    return Wishes(network, is_prepaid, no_term, tuple(sorted(avoided)), budget or 0)


def wishes_for_network(text: str, networks: Names) -> bool:
    """Whether a text that does not ask for advice still says which network it is to be."""
    said, mentions = fold(text), dict(_mentions(text, networks))
    if not mentions or _OTHER_MATTER.search(said) or takes_any_network(text):
        return takes_any_network(text)
    is_wish = (
        _ONLY.search(said)
        or _INSISTS.search(said)
        or ("?" not in text and (len(mentions) > 1 or adds_a_network(text)))
        or (_WANTS.search(said) and re.search(r"netz|network", said))
    )
    asks_otherwise = "?" in text and not any_of(r"sonst|andere\w*|else|instead").search(said)
    return bool(is_wish) or not (all(mentions.values()) or asks_otherwise)


def only_wishes(text: str, networks: Names) -> bool:
    """Whether a short text does no more than rule out a term or a year, or limit the price."""
    wishes, words = read_wishes(text, networks), split(re.split(" so | also ", text)[-1])
    is_limit = wishes.budget and _LIMIT.match(fold(text))
    is_no_term = wishes.no_term and {*words[:1]} & {
        "no",
        "kein",
        "keine",
        "bitte",
        "ohne",
        "without",
    }
    is_prepaid = wishes.prepaid and _ONLY.match(fold(text))
    return len(words) <= 7 and bool(is_limit or is_no_term or is_prepaid)


def states_a_wish(text: str) -> bool:
    """As against a question such as "which prepaid plans are there?", which holds only once."""
    said = fold(text)
    return "?" not in said or any(cue.search(said) for cue in _SIGNS_OF_A_WISH)


def adds_a_network(text: str) -> bool:
    return bool(_AS_WELL.search(fold(text)))


def takes_any_network(text: str) -> bool:
    return bool(_ANY_NETWORK.search(fold(text)))
