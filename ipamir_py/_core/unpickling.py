"""Refuses a damaged pickle as it is read, before its parts can fail in other ways."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import UnionType


@contextmanager
def restoring(name: str) -> Iterator[None]:
    """Whatever a missing or misshapen part raises becomes a ValueError."""
    try:
        yield
    except (AttributeError, LookupError, OverflowError, TypeError) as error:
        raise ValueError(f"this pickled {name} is damaged: {error!r}") from error


def check_parts(owner: object, kinds: Mapping[str, type | UnionType]) -> None:
    """Inside `restoring`: it has each of these attributes, and of that type."""
    for name, kind in kinds.items():
        if not isinstance(vars(owner)[name], kind):
            raise TypeError(f"{name} has the wrong type")
