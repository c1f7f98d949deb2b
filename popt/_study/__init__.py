"""Studying a trace: the workings of each iteration, and where two runs part."""
