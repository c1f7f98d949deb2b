"""The Fortran core as an engine."""
