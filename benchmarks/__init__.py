"""Times the library beside other MaxSAT solvers. See `python -m benchmarks --help`."""
