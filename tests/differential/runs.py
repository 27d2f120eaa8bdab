"""Runs steps in a process of their own, so that a crash is a failure like any other."""

import json
import multiprocessing
import signal
from collections import Counter
from contextlib import nullcontext
from functools import partial
from tempfile import TemporaryDirectory
from typing import NamedTuple

from .contestant import Failure
from .referee import Referee, TrustingReferee

CPU_SECONDS = 120
"""Every solve is limited in ticks, so only a loop that never polls gets this far."""


CAMPAIGNS = ("answers", "proofs", "checker")


class Rules(NamedTuple):
    options: dict
    """They hold for every solver, whatever the steps say."""
    campaign: str

    def referee(self, log, folder):
        kind = TrustingReferee if self.campaign == "checker" else Referee
        return kind(self.options, log, None if self.campaign == "answers" else folder)


class Report(NamedTuple):
    counts: Counter
    failure: str | None = None

    @property
    def kind(self):
        return self.failure and self.failure.partition(":")[0]


def _work(play, rules, log_path, folder, sender):
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    with open(log_path, "w") if log_path else nullcontext() as log:
        referee = rules.referee(log, folder)
        try:
            play(referee)
            sender.send(Report(referee.finish()))
        except Failure as failure:
            sender.send(Report(referee.counts, str(failure)))


def run_apart(play, rules, log_path=None):
    """`play` gives steps to a referee."""
    with TemporaryDirectory() as folder:  # the parent's, so that it goes after a crash too
        return _report_of_child(play, rules, log_path, folder)


def _report_of_child(*arguments):
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_work, args=(*arguments, sender))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode > 0:
            return Report(Counter(), "fault of the tester: see its traceback")
        ending = signal.Signals(-child.exitcode)
        return Report(
            Counter(), f"{'no end' if ending == signal.SIGPROF else 'crash'}: {ending.name}"
        )
    finally:
        child.join()
        receiver.close()


def _replay(steps, referee):
    for step in steps:
        try:
            referee.perform(*step)
        except KeyError:  # shrinking has removed the group or the solver that it names
            return


def replay(steps, rules):
    return run_apart(partial(_replay, steps), rules)


def read_steps(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def write_steps(steps, path):
    path.write_text("".join(f"{json.dumps(step)}\n" for step in steps))


def shrunk(steps, still_fails):
    """Leaves out ever shorter stretches of the steps, for as long as the failure stays."""
    length = len(steps) // 2
    while length:
        before = len(steps)
        for first in reversed(range(0, before, length)):
            fewer = steps[:first] + steps[first + length :]
            if still_fails(fewer):
                steps = fewer
        if length > 1 or len(steps) == before:
            length //= 2
    return steps
