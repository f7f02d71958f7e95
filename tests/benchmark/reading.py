"""How long it takes to understand a message, and how much memory the classifier needs."""

import tracemalloc
from pathlib import Path
from statistics import quantiles
from time import perf_counter

from bot.services.vocabulary import vocabulary_of
from bot.words import read_message, read_offer
from bot.words.classifier import model
from engine import load_catalog
from engine.account.replay import open_account
from tests.bot.words.messages.test_understand import NOW, odd_texts
from tests.understanding.scoring import read_rows

ROWS = Path(__file__).parents[1] / "understanding" / "messages.tsv"


def _milliseconds(work, *arguments):
    start = perf_counter()
    work(*arguments)
    return (perf_counter() - start) * 1000


async def messages(_folder, _scale):
    # An earlier part of the benchmark may have loaded it.
    model.trained_model.cache_clear()
    tracemalloc.start()
    model.trained_model()
    megabytes = tracemalloc.get_traced_memory()[0] / 1e6
    tracemalloc.stop()
    vocabulary = vocabulary_of(open_account(load_catalog(), "congstar-prepaid", NOW), [])
    texts = [row["message"].rpartition(" || ")[2] for row in read_rows(ROWS)]

    def read(text):
        return read_message(text, NOW, vocabulary)

    # Other sentences warm the tables up, so that no measured one has been seen.
    for text in texts[::2]:
        read(text)
    steps = quantiles([_milliseconds(read, text) for text in texts[1::2]], n=20)
    p50, p95 = steps[9], steps[18]
    worst = max(_milliseconds(each, text) for text in odd_texts() for each in (read, read_offer))
    return [
        (f"a message: p50 {p50:.1f} ms, p95 {p95:.1f} ms (under 10 ms)", p95 < 10),
        (f"the slowest odd text: {worst:.0f} ms (under 500 ms)", worst < 500),
        (f"the classifier: {megabytes:.1f} MB (under 20 MB)", megabytes < 20),
    ]
