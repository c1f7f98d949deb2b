"""Numbers as programs and spreadsheets print them, and the precision that they imply."""

from __future__ import annotations

import math
import re
from array import array

import numpy as np

from .._base.engine import Array
from .history import Printed

# Fortran drops the letter from an exponent of three digits.
_DECIMAL = re.compile(r"([+-]?)(\d*)(?:[.,](\d*))?(?:[edq]([+-]?\d{1,4})|([+-]\d{3}))?", re.ASCII)
_HEXADECIMAL = re.compile(r"[+-]?0x[0-9a-f.]+p[+-]?\d{1,4}")
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)")
_FIXED, _SCIENTIFIC, _EXACT = range(3)


class Numerals:
    """Collects numbers that one format printed.

    A single number does not show its precision, since many formats drop trailing zeros.
    The longest of its kind does.
    """

    def __init__(self) -> None:
        self._values, self._kinds = array("d"), array("b")
        # For each number, the digits after its point, and the power of ten of the last.
        self._fractions, self._places = array("h"), array("h")
        self._digits = [0, 0]
        self._decimals = 0

    def add(self, text: str) -> None:
        """Read one number in lower case, or raise ValueError."""
        match = _DECIMAL.fullmatch(text) if len(text) < 500 else None
        fraction, exponent = "", None
        if match and (match[2] or match[3]):
            whole, fraction, exponent = match[2], match[3] or "", match[4] or match[5]
            value = float(f"{match[1]}0{whole}.{fraction}e{exponent or 0}")
            kind = _SCIENTIFIC if exponent else _FIXED
            self._digits[kind] = max(self._digits[kind], len((whole + fraction).lstrip("0")))
            if kind == _FIXED:
                self._decimals = max(self._decimals, len(fraction))
        elif _HEXADECIMAL.fullmatch(text) or _NOT_FINITE.fullmatch(text):
            try:
                value, kind = float.fromhex(text), _EXACT
            except OverflowError:
                value, kind = math.inf, _EXACT
        else:
            raise ValueError(text)
        self._values.append(value)
        self._kinds.append(kind)
        self._fractions.append(len(fraction))
        self._places.append(int(exponent or 0) - len(fraction))

    def printed(self, shape: tuple[int, ...]) -> Printed:
        """Return the numbers, each blurred by half a unit in its format's last place."""
        values, kinds = np.array(self._values), np.array(self._kinds)
        fixed, scientific = self._digits
        finest = 0.5 * 10.0**-self._decimals
        if not self._decimals and scientific:  # Whole numbers among others are short forms.
            fixed, finest = max(fixed, scientific), 0.0
        with np.errstate(all="ignore"):
            leading = np.floor(np.log10(np.abs(values)))
            blur = 5.0 * 10.0 ** (leading - np.where(kinds == _FIXED, fixed, scientific))
        blur = np.where(kinds == _FIXED, np.maximum(blur, finest), blur)
        blur = np.maximum(blur, self._by_column(shape[0]))
        blur[(kinds == _EXACT) | ~np.isfinite(values)] = 0.0
        return Printed(values.reshape(shape), blur.reshape(shape))

    def _by_column(self, rows: int) -> Array:
        """Return the blur in columns that have a format of their own, as R gives each.

        Such a column has the same number of decimals in every row. If they are few, that may
        be a format that drops zeros.
        """
        fractions = np.array(self._fractions).reshape(rows, -1)
        own = (fractions == fractions[0]).all(axis=0) & (fractions[0] >= 3) & (rows > 2)
        places = np.array(self._places).clip(max=300).reshape(rows, -1)
        return np.where(own, 0.5 * 10.0**places, 0.0).ravel()
