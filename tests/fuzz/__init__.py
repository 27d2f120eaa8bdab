"""Coverage-guided fuzzing of the readers: python -m tests.fuzz TARGET"""
