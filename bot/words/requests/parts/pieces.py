"""The pieces into which a message may be cut, and what each means by itself."""

from dataclasses import dataclass, field

from bot.words.meaning import Vocabulary
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.requests.guessing import Guess, guess


@dataclass
class Pieces:
    """Reads the pieces of one message, each of them once."""

    now: int
    vocabulary: Vocabulary
    read: dict[str, Sentence] = field(default_factory=dict)
    guessed: dict[str, Guess] = field(default_factory=dict)

    def sentence(self, text: str) -> Sentence:
        if text not in self.read:
            self.read[text] = read_sentence(text, self.now, self.vocabulary)
        return self.read[text]

    def piece(self, text: str) -> tuple[Sentence, Guess]:
        if text not in self.guessed:
            self.guessed[text] = guess(self.sentence(text))
        return self.sentence(text), self.guessed[text]
