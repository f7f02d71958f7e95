"""Messages that act on what was just shown: "buch die", "passt, nehm ich", "trag das ein"."""

from dataclasses import replace

from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests import rules
from bot.words.requests.corrections import family, with_figure
from bot.words.requests.guessing import Guess
from bot.words.requests.relative import names_a_size
from bot.words.requests.slots import fill
from bot.words.values.text import any_of, pattern, words

_DID_IT = any_of(
    r"gemacht|getan|erledigt|did (?:it|that)|done|made (?:it|that|the call)|sent (?:it|them)"
    r"|(?:ist|sind) raus|(?:ab|ver)geschickt|verschickt"
)
_RATHER = any_of(r"lieber|meinte|wollte|sondern|meant|wanted|make (?:it|that)")
_AS_WELL = any_of(r"auch|noch|dazu|zusätzlich|also|too|as well")
_DO_IT = any_of(r"mach(?: das| mal| ich)?$|do it|go (?:for it|ahead|on)|have it|sold|deal")
_OF_ASSENT = lexicon.GRAMMAR - lexicon.DENIALS | words("""
jo passt super prima perfekt klingt top alles klar überredet nehm nimm buch buche buchen wechsel
wechsle dahin sounds good great fine perfect right alright cool yeah yep ahead sold deal book
switch sign put gekauft activate aktivieren erledigt getan
""")
_SWITCHES = pattern(r"wechs|switch")
_WORTH_IT = any_of(r"(?:lohnt|rechnet) (?:sich )?(?:die|das|der)|(?:it|that) worth")
OF_AN_ENTRY = any_of(r"eintrag|entry|letzte\w*|last|vorhin|earlier|gestern|yesterday")
_IT = any_of(r"die|das|den|sie|es|it|that|this")
ABOUT_OPTIONS = (Intent.OPTIONS, Intent.OPTION_PAYS, Intent.BOOK, Intent.CANCEL, Intent.KEEP)


def about_that_option(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """ "Dann buch die" means the option that was just talked about."""
    meaning, item = alone.best, last.usage.item
    if meaning.intent == Intent.ADVISE and sentence.says(_WORTH_IT):
        meaning = Meaning(Intent.OPTION_PAYS)
    takes_option = meaning.intent in ABOUT_OPTIONS or meaning.topic == Topic.NOTICE
    if not (item and takes_option and last.intent in (*ABOUT_OPTIONS, Intent.RULE)):
        return None
    if (meaning.choices and item not in meaning.choices) or names_a_size(sentence):
        return None
    if meaning.usage.item or not (sentence.says(_IT) or len(sentence.words) <= 3):
        return None
    meaning = replace(meaning, usage=Usage(item=item), choices=())
    if meaning.intent != Intent.OPTION_PAYS:
        meaning = replace(
            meaning, intent=rules.instead_of(meaning.intent, sentence) or meaning.intent
        )
    sure = not rules.is_change(meaning) or rules.vouches_for(meaning, sentence)
    return Guess((meaning,), alone.sure and sure, alone.text)


def carried_out(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """After a price, "hab ich gemacht, trag ein" enters that use."""
    said, figures = sentence.usage, sentence.loose_figures
    if last.intent != Intent.COST or not last.usage.kind or last.doubts or sentence.whose:
        return None
    own = sentence.is_measured or sentence.scan.amount or said.number or "PLACE" in sentence.words
    other = sentence.items or family(said.kind) not in (None, family(last.usage.kind))
    text = cues.POLITE.sub("please", sentence.plain).removeprefix("hab ich")
    hedged = any(cue.search(text) for cue in (cues.DENIED, cues.UNREAL, cues.QUESTION, cues.PRICE))
    if own or other or hedged or len(figures) > 1 or lexicon.MONEY.intersection(sentence.words):
        return None
    did = sentence.says(_DID_IT) and sentence.only_has(_OF_ASSENT | lexicon.ORDINARY)
    if not (did or sentence.says(cues.NOTE_IT)) or sentence.says(OF_AN_ENTRY):
        return None
    usage = with_figure(last.usage, figures[0], last.usage.kind) if figures else last.usage
    return Guess((replace(last, intent=Intent.LOG, usage=usage),), True, alone.text)


def rebooked(last: Meaning, sentence: Sentence, alone: Guess) -> list[Guess]:
    """Straight after a booking, "nee, lieber die 200er" takes it back and books the other."""
    if last.intent != Intent.BOOK or not last.usage.item or not sentence.says(_RATHER):
        return []
    if sentence.whose or any(
        map(sentence.says, (cues.QUESTION, cues.PRICE, cues.CANCEL, _AS_WELL))
    ):
        return []
    other = fill(Intent.BOOK, sentence)
    if not other or other.intent != Intent.BOOK or other.usage.item in (None, last.usage.item):
        return []
    after = _RATHER.split(sentence.plain)[-1]
    if cues.DENIED.search(after) or cues.UNREAL.search(after):
        return []
    steps = (Meaning(Intent.UNDO, ordered=True), other)
    return [Guess((replace(step, whose=last.whose),), True, alone.text) for step in steps]


def accepted(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """After an option or a plan was shown, "passt, nehm ich" orders it."""
    item, known = last.usage.item, sentence.vocabulary
    shown = last.intent in (Intent.OPTIONS, Intent.OPTION_PAYS, Intent.PLAN)
    bare = sentence.only_has(_OF_ASSENT) and all(map(str.islower, sentence.words))
    if not (item and shown and bare) or item in known.held:
        return None
    intent = Intent.SWITCH_PLAN if item in known.plans else Intent.BOOK
    orders = any(map(sentence.says, (_DO_IT, cues.BOOK, _SWITCHES)))
    if not orders or rules.instead_of(intent, sentence):
        return None
    return Guess((Meaning(intent, Usage(item=item), whose=last.whose),), True, alone.text)
