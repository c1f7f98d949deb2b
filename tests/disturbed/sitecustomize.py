"""Round as another machine might: `make test-disturbed SEEDS="1 2 3"`.

IEEE arithmetic fixes the bits of + - * / and sqrt. It does not fix those of exp, ** or a matrix
product, which depend on the maths library, the BLAS and the processor. With this folder on
PYTHONPATH and a seed in POPT_DISTURB, every Python process compiles the project's code, its tests
and its doctests so that just those operations round differently:

- A function of the maths library or of LAPACK, or a power, is off by one unit in the last place
  for a quarter of its results. Which ones depends only on the result and the seed, so an objective
  stays a function of x. A result with a short mantissa, such as exp(0), is exact on any machine.
- A matrix product adds its terms in another order.

An objective that uses none of these is exact, and keeps its bits.
"""

import ast
import builtins
import functools
import os
import random
import re
import struct
import sys
from pathlib import Path

SEED = int(os.environ["POPT_DISTURB"])
ROOT = Path(__file__).resolve().parents[2]
FOLDERS = tuple(f"{ROOT / name}{os.sep}" for name in ("examples", "popt", "tests", "tools"))
INEXACT = frozenset(
    re.findall(
        r"\w+",
        """exp exp2 expm1 log log2 log10 log1p logaddexp logsumexp expit pow power cbrt hypot
        sin cos tan sinh cosh tanh atan atan2 arctan arctan2 erf erfc lgamma gammaln dot vdot
        inner matmul norm solve lstsq inv pinv qr svd eigh eigvalsh cholesky det slogdet""",
    )
)
WORD, SHORT, EXPONENT = 2**64 - 1, 2**20 - 1, 0x7FF << 52
MULTIPLIER = random.Random(SEED).getrandbits(64) | 1


def nudged(value):
    """Move some doubles to a neighbour. The top three bits of a hash of each decide."""
    numpy = sys.modules.get("numpy")
    if isinstance(value, float):
        (bits,) = struct.unpack("Q", struct.pack("d", value))
        choice = (bits * MULTIPLIER & WORD) >> 61
        if choice > 1 or not bits & SHORT or bits & EXPONENT == EXPONENT:
            return value
        return type(value)(*struct.unpack("d", struct.pack("Q", bits + 2 * choice - 1)))
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(nudged, value))
    if numpy and type(value) is numpy.ndarray and value.dtype == float and value.ndim:
        bits = value.view(numpy.uint64)  # In place, since the result may be a ufunc's `out`.
        choice = bits * numpy.uint64(MULTIPLIER) >> numpy.uint64(61)
        moved = (choice <= 1) & (bits & numpy.uint64(SHORT) != 0) & numpy.isfinite(value)
        bits[moved] += 2 * choice[moved] - 1
    return value


class Inexact:
    """A function of the maths library, with another machine's last bits."""

    def __init__(self, function):
        self.function = function

    def __call__(self, *arguments, **keywords):
        return nudged(self.function(*arguments, **keywords))

    def __getattr__(self, name):
        return getattr(object.__getattribute__(self, "function"), name)


def function(value):
    """Wrap a library's function. Leave alone whatever else has the name of one."""
    package = str(getattr(value, "__module__", "")).partition(".")[0]
    from_library = type(value).__name__ == "ufunc" or package in ("math", "numpy", "scipy")
    return Inexact(value) if from_library and callable(value) else value


def power(base, exponent):
    result = base**exponent
    if isinstance(exponent, int | float) and exponent == 2:
        # NumPy squares an array by multiplying. On a scalar, a careful pow rounds as that does.
        return base * base if isinstance(base, float) else result
    return nudged(result)


@functools.cache
def order(n):
    return sys.modules["numpy"].array(random.Random(SEED).sample(range(n), n), int)


def product(left, right):
    numpy = sys.modules["numpy"]
    if type(left) is type(right) is numpy.ndarray and left.ndim and right.ndim:
        axis = max(right.ndim - 2, 0)
        if left.shape[-1] == right.shape[axis]:
            terms = order(left.shape[-1])
            return left.take(terms, -1) @ right.take(terms, axis)
    return left @ right


class Disturber(ast.NodeTransformer):
    """Sends each inexact operation through one of the functions above."""

    def call(self, node, helper, *arguments):
        name = ast.copy_location(ast.Name(f"__disturbed_{helper.__name__}__", ast.Load()), node)
        return ast.copy_location(ast.Call(name, list(arguments), []), node)

    def visit_BinOp(self, node):
        self.generic_visit(node)
        helper = {ast.Pow: power, ast.MatMult: product}.get(type(node.op))
        return self.call(node, helper, node.left, node.right) if helper else node

    def visit_Attribute(self, node):
        self.generic_visit(node)
        inexact = node.attr in INEXACT and isinstance(node.ctx, ast.Load)
        return self.call(node, function, node) if inexact else node

    def visit_Name(self, node):
        inexact = node.id in INEXACT and isinstance(node.ctx, ast.Load)
        return self.call(node, function, node) if inexact else node


def is_ours(name):
    installed = os.path.join("site-packages", "popt", "") in name
    return installed or name.startswith("<doctest ") or os.path.realpath(name).startswith(FOLDERS)


def disturbing_compile(source, filename, mode, flags=0, dont_inherit=False, *more, **keywords):
    """Stand in for `compile`, through which imports, pytest and doctest all go."""
    if is_ours(os.fsdecode(filename)) and not flags & ast.PyCF_ONLY_AST:
        tree = plain_compile(source, filename, mode, flags | ast.PyCF_ONLY_AST, True)
        source = Disturber().visit(tree)
    return plain_compile(source, filename, mode, flags, dont_inherit, *more, **keywords)


plain_compile, builtins.compile = builtins.compile, disturbing_compile
for helper in (function, power, product):
    setattr(builtins, f"__disturbed_{helper.__name__}__", helper)
# The rewritten code must not mix with the usual byte code. It is the same for every seed.
sys.pycache_prefix = str(ROOT / "build/disturbed" / str(os.stat(__file__).st_mtime_ns))
