"""Tells a person from a plan's name at the start of a line, as in "Lena 9,99 € 28 Tage"."""

import re

from bot.words.adverts.brands import find_brand
from bot.words.messages import lexicon
from bot.words.values.text import fold, words

# Only a list can tell "Lena" from "Smart".
_FIRST_NAMES = words("""
adam ahmet alex alexander ali alice alina amelie amy andrea andreas anja anna anne anton ava ayse
barbara ben bernd birgit brigitte carl carla charlie charlotte chloe chris christian christina
christine clara claudia daniel david dieter dirk elena elias elif elisabeth elke ella emil emilia
emily emma emre erik erika eva fabian fatma felix finn fiona florian frank franziska frieda gabi
george gerd gisela grace greta hanna hannah hannes hans harry heike heinz helena helga henri henry
holger horst ida inge ingrid isabel jack jakob james jan jana janina jasmin jennifer jens jessica
johanna johannes john jonas jonathan josef jule julia julian jürgen jörg kai karin karl katharina
kate katja katrin kerstin kevin klara klaus lara lars laura lea lena leni leo leon leonie lilly lily
lina linus lisa lotta louis luca lucas lucy luis luisa luise lukas maja manfred manuela mara marc
marco maria marie marion mark markus marlene martin martina mary mathilda mats matteo matthias
maximilian maya mehmet melanie mia michael mila mohammed monika moritz mustafa nadine nele nick nico
nicole niklas nils nina noah nora oliver olivia oskar patrick paul paula peter petra philipp pia
ralf renate robert sabine sabrina sam sandra sara sarah sebastian silke simone sofia sonja sophia
sophie stefan stefanie susanne sven tanja theo thomas tim timo tina tobias tom ursula ute uwe
valentin vanessa werner william wolfgang yusuf zeynep zoe
""")
# These describe plans as often as people.
_NO_PERSONS = lexicon.NO_OWNERS | words(
    "familie family kind kinder kid kids partner kleine kleiner"
)
_START = re.compile(r"(?i)\s*(?:für |for )?((?:mein\w*|unser\w*|my|our) )?([^\W\d_]+)(?![\w.-])")


def person_at_start(text: str) -> str | None:
    """The words, as typed, with which a text begins if they name a person."""
    if not (found := _START.match(text)) or find_brand(found[2]):
        return None
    mine, word = found.groups("")
    is_relative = fold(word) in lexicon.PEOPLE and (bool(mine) or fold(word) not in _NO_PERSONS)
    # In lower case, "max" is short for "maximal".
    is_name = fold(word) in _FIRST_NAMES or word == "Max"
    return mine + word if is_relative or is_name else None
