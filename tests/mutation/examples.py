"""The tariffs' worked examples as one test a file, so that the quick ones can run by themselves."""

import pytest

from engine.check.examples import Examples, run_example
from engine.tariffs.files import is_examples, parse, read_folder
from engine.tariffs.problems import Place

EXAMPLES = {
    name: parse(Examples, Place(name, text)).example
    for name, text in read_folder().items()
    if is_examples(name)
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples(name, catalog):
    for example in EXAMPLES[name]:
        for plan in example.plan:
            assert run_example(example, plan, catalog)[1] == []
