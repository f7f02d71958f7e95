"""Puts small faults into rating, account and ledger, and names those that no test notices."""

import argparse
import gc
import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from random import Random

import pytest
from coverage import Coverage
from hypothesis import Phase, settings

from tests.mutation import forks, mutants

# The quick tests that reach these three folders. The rest of the suite could only add kills.
TESTS = (
    "tests/mutation/examples.py", "tests/engine/account", "tests/engine/rating",
    "tests/engine/offers", "tests/engine/advice", "tests/bot/services",
    "tests/bot/chat/test_notices.py",
)  # fmt: skip
# Each of these takes seconds.
LEFT_OUT = "not test_properties and not large_import"
# Faults that the tests have once missed. They are tried in every run, beside the sample.
KNOWN = (
    # A settled top-up is credited again, and one before a reading is not settled.
    ("engine/account/fold.py", "_topup", "not record.settled", "True"),
    ("bot/services/ledger/settling.py", "applied_to", "_MOVES_MONEY", "USAGE_KINDS"),
    # A settled day fee is debited again.
    ("engine/account/state.py", "charge_day_fee", "record.settled", "False"),
    # Leaving a plan charges no shortfall.
    ("engine/account/plans.py", "_leave", "old.product.postpaid", "False"),
    ("bot/services/ledger/history.py", "_taxed_by", "rule.vat_free", "False"),
    # Thresholds that are off by one.
    ("engine/rating/bill_check.py", "check_bill", "abs(record.charged - charge.cost) >= step",
     "abs(record.charged - charge.cost) > step"),
    ("engine/account/debits.py", "top_up_automatically",
     "account.balance >= from_euros(auto.below)",
     "account.balance > from_euros(auto.below)"),
)  # fmt: skip


class MutationRun:
    """A pytest plugin that runs the collected tests on each mutant."""

    def __init__(self, groups, budget, jobs):
        self.groups, self.budget, self.jobs = groups, budget, jobs
        self.seconds, self.covering, self.kills = {}, defaultdict(set), Counter()

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("the tests cannot be collected")
        self.folders = session.config._tmp_path_factory
        self.folders.getbasetemp()
        forks.work_in_threads()
        self.map_lines(session.items)
        self.functions = mutants.live_functions()
        gc.freeze()
        for title, group in self.groups.items():
            before = cpu_of_forks()
            shares = [group[job :: self.jobs] for job in range(self.jobs)]
            results = forks.side_by_side(self.try_all, shares)
            assert len(results) == len(group), "a job has stopped early"
            killed = sum(results)
            pace = (cpu_of_forks() - before) / len(group)
            say(f"{title}: {killed} of {len(group)} killed ({killed / len(group):.1%}), "
                f"{pace:.1f} s of CPU each")  # fmt: skip
        return True

    def try_all(self, share):
        """One job: yield for each of its mutants whether it was killed."""
        self.folders._basetemp = self.folders.mktemp("job")
        for count, mutant in enumerate(share, 1):
            yield self.is_killed(mutant)
            if count % 25 == 0:
                say(f"... a job has tried {count} of its {len(share)} mutants")

    def map_lines(self, items):
        """Run each test once without a fault. The forks inherit all that this loads."""
        passing = {}
        coverage = Coverage(data_file=None, config_file=False, include=[*map(str, mutants.FILES)])
        with coverage.collect():
            for item in items:
                coverage.switch_context(item.nodeid)
                passed, self.seconds[item] = forks.timed(item)
                if passed:
                    passing[item.nodeid] = item
                else:
                    say(f"left out, as it does not pass without a fault: {item.nodeid}")
        data = coverage.get_data()
        for file in data.measured_files():
            for line, names in data.contexts_by_lineno(file).items():
                self.covering[file, line] = {passing[name] for name in names if name in passing}
        say(f"{len(items)} tests traced in {sum(self.seconds.values()):.0f} s of CPU")

    def tests_for(self, mutant):
        """The tests that run its line: the quick ones first, and those that killed in its file."""
        file = str(mutant.file)
        items = (
            self.covering[file, mutant.node.lineno] or self.covering[file, mutant.statement_line]
        )

        def rank(item):
            return self.seconds[item] / (1 + 3 * self.kills[mutant.file, item]), item.nodeid

        return sorted(items, key=rank)

    def trials(self, mutant, items):
        """Yield once for each test that passes, and end with the first that does not."""
        mutants.apply(mutant, self.functions)
        yield "applied"
        for item in items:
            if time.process_time() > self.budget:
                yield "out of time"
                return
            forks.limit(cpu_seconds=3 + 3 * self.seconds[item])
            if not forks.passes(item):
                return
            yield "passed"

    def is_killed(self, mutant):
        items = self.tests_for(mutant)
        results = forks.in_fork(self.trials, mutant, items)
        assert "applied" in results, f"cannot apply {mutant}"
        passed = results.count("passed")
        if passed < len(items) and "out of time" not in results:
            self.kills[mutant.file, items[passed]] += 1
            return True
        say(f"survived {passed} of {len(items)} tests: {mutant}")
        return False


def cpu_of_forks():
    return os.times().children_user + os.times().children_system


def say(text):
    print(text, flush=True)


def main():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("tests", nargs="*", default=TESTS, help="the tests to run on each mutant")
    parser.add_argument("--sample", type=int, default=200, help="how many mutants to draw")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--budget", type=float, default=4, help="seconds of CPU for one mutant")
    parser.add_argument("--jobs", type=int, default=1, help="how many mutants to try at once")
    parser.add_argument(
        "--at", nargs="+", metavar="FILE[:LINE]", help="all mutants of these places"
    )
    arguments = parser.parse_args()
    found = mutants.all_mutants()
    if arguments.at:
        chosen = [m for m in found if {m.place, m.place.partition(":")[0]} & {*arguments.at}]
        if not chosen:
            parser.error("no mutant is there; name a place such as engine/account/fold.py:30")
        groups = {"Chosen places": chosen}
    else:
        sample = Random(arguments.seed).sample(found, max(1, min(arguments.sample, len(found))))
        title = f"Sample with seed {arguments.seed} from {len(found)} mutants"
        groups = {"Known faults": [mutants.by_hand(*each) for each in KNOWN], title: sample}
    os.nice(5)
    os.environ.pop("TARIFBOT_TEST_POSTGRES_URL", None)
    settings.register_profile("mutation", phases=[Phase.explicit, Phase.generate], database=None)
    settings.load_profile("mutation")
    with tempfile.TemporaryDirectory() as folder:
        options = ["-n0", "-sq", "--tb=no", "--disable-warnings", f"--basetemp={folder}"]
        run = MutationRun(groups, arguments.budget, max(1, arguments.jobs))
        return pytest.main([*options, "-k", LEFT_OUT, *arguments.tests], [run])


if __name__ == "__main__":
    sys.exit(main())
