"""Weighted constraint satisfaction problems, solved as MaxSAT."""

from .encoding import Encoding, WCSPResult
from .problem import FORBIDDEN, WCSP

__all__ = ["FORBIDDEN", "WCSP", "Encoding", "WCSPResult"]
