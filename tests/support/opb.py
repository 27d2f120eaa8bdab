"""OPB from text."""

import io

from ipamir_py import Solver, read_opb

LARGEST = 2**64 - 1


def read(text):
    return read_opb(io.StringIO(text))


def solve(text, *names):
    instance = read(text)
    return instance.solve(Solver(instance), map(instance.literal, names))
