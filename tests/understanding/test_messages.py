"""One row of each kind of messages.tsv, since every row takes an account of its own."""

from pathlib import Path

from tests.understanding.scoring import Verdict, judge, read_rows

ROWS = read_rows(Path(__file__).with_name("messages.tsv"))


async def test_the_last_message_of_each_kind_is_answered_rightly(world):
    results = [await judge(world, row) for row in {row["kind"]: row for row in ROWS}.values()]
    assert [(r.row["message"], r.reply) for r in results if r.verdict != Verdict.RIGHT] == []


async def test_the_scorer_tells_the_outcomes_apart(world):
    row = {"lang": "de", "setup": "P", "must_not_change": "yes"}
    for message, expected, verdict in [
        ("anruf bei oma 9 min", "0,81 && Guthaben", Verdict.ASKED),
        ("Guthaben", "49,00", Verdict.WRONG),
        ("15 € aufgeladen", "15,00", Verdict.UNMEANT_CHANGE),
    ]:
        result = await judge(world, row | {"message": message, "expected": expected})
        assert result.verdict == verdict
