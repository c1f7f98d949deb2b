"""The paper's Tables 2 to 4, computed afresh and judged cell by cell.

The printed figures in ``tables.csv`` are from L. Lukšan, Quasi-Newton methods without
projections for unconstrained minimization, Kybernetika 18 (1982), 290-306.

Examples
--------
>>> import popt
>>> cell = next(c for c in popt.paper.table(4) if (c.problem, c.method) == (9, "m5"))
>>> str(cell.ours), str(cell.paper), cell.exact
('18-137', '18-137', True)
"""

from ._cells import Cell, Counts, Spread
from ._ensemble import ensemble
from ._runs import table

__all__ = ["Cell", "Counts", "Spread", "ensemble", "table"]
