"""Traces: their records, their file, and recording a run."""
