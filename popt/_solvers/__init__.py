"""The public solvers, on the Fortran core."""

# Release 0.1.0 pickled these functions under this module's name.
from .minimizers import minimize, popt49, popt50

__all__ = ["minimize", "popt49", "popt50"]
