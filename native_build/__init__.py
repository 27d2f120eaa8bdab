"""Builds the engine into native libraries. Used by setup.py and, as a command, by the Makefile."""
