"""Cardinality, weighted-sum and parity constraints, which a Solver and a Group take alike."""

from array import array
from collections.abc import Callable, Iterable

from .._native import ffi, int32s, lib, uint64s
from . import arguments as check
from .connection import Connection


class TakesConstraints:
    """A sum counts the true literals, or adds up their coefficients.

    Coefficients and bounds are integers of either sign.
    """

    __slots__ = ()

    _connection: Connection
    _number: int
    """The group that receives the constraints."""

    def add_at_most(
        self, literals: Iterable[int], bound: int, coefficients: Iterable[int] | None = None
    ) -> None:
        """Require the sum to be at most `bound`."""
        self._add_sum(literals, bound, coefficients, lib.ipamir_add_at_most)

    def add_at_least(
        self, literals: Iterable[int], bound: int, coefficients: Iterable[int] | None = None
    ) -> None:
        """Require the sum to be at least `bound`."""
        self._add_sum(literals, bound, coefficients, lib.ipamir_add_at_least)

    def add_exactly(
        self, literals: Iterable[int], total: int, coefficients: Iterable[int] | None = None
    ) -> None:
        """Require the sum to be `total`."""
        self._add_sum(
            literals, total, coefficients, lib.ipamir_add_at_most, lib.ipamir_add_at_least
        )

    def add_xor(self, literals: Iterable[int], parity: bool = True) -> None:
        """Require an odd number of the literals to be true or, with parity=False, an even one."""
        if parity not in (False, True):
            raise ValueError(f"parity must be True, for odd, or False, for even, not {parity!r}")
        terms = check.literals(literals)
        self._connection.call(
            lib.ipamir_add_xor, self._number, int32s(terms), len(terms), bool(parity)
        )

    def _add_sum(
        self,
        literals: Iterable[int],
        bound: int,
        coefficients: Iterable[int] | None,
        *comparisons: Callable[..., int],
    ) -> None:
        terms = check.valid_literals(
            literals if coefficients is None else check.keys_of(literals),
            "coefficients=mapping.values() too, or mapping.keys() to count each as 1",
        )
        bound = check.amount(bound, "a bound")
        weights = ffi.NULL
        if coefficients is not None:
            listed = check.in_order(coefficients, "coefficients")
            signed = [check.amount(value, "a coefficient") for value in listed]
            weights = uint64s(check.weights(map(abs, signed), len(terms)))
            # -c * x is c * (not x) - c.
            bound -= sum(value for value in signed if value < 0)
            pairs = zip(terms, signed, strict=True)
            terms = array("i", [-term if value < 0 else term for term, value in pairs])
        if bound > check.MAX_WEIGHT:
            raise ValueError("the bound less the negative coefficients must fit in 64 bits")
        call = self._connection.call
        if bound < 0:  # no sum is that low
            if lib.ipamir_add_at_most in comparisons:
                call(lib.ipamir_add_clauses, self._number, [0], 1)
            return
        for comparison in comparisons:
            call(comparison, self._number, int32s(terms), weights, len(terms), bound)
