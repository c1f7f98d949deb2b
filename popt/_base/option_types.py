"""Written by tools/option_types.py from options.py. Edit that file, and not this one."""

from typing import Literal, TypedDict


class RunOptions(TypedDict, total=False):
    """The options of a run, as keywords. None leaves one at the preset's value."""

    m: float | None
    """Which member of the family of updates to use: the row of the paper's Table 1 that gives
    the parameter phi, from 1 to 6. The default is 5."""
    f_lower: float | None
    """A value that F cannot go below, such as 0 for a sum of squares. It sizes the first trial
    steps, and reaching it is success. The default is to have none."""
    maxiter: float | None
    """The most iterations to take. The default is 2000 + 200n under the modern preset, and 300
    under 1982's."""
    maxfev: float | None
    """The most calls of fun to make, including those for differences. The default is to have
    none."""
    relative: bool | None
    """Whether xtol and ftol are relative to the sizes of x and F. If not, the run stops by the
    paper's absolute tests, which depend on your units. The default is True under the modern
    preset, and False under 1982's."""
    gtol: float | None
    """Stop once the Euclidean norm of the gradient is at most this. The test depends on the
    units of F and x, and ends the run without a check of the curvature. The default is 0 under
    the modern preset, and 1e-08 under 1982's."""
    xtol: float | None
    """Stop once the steps in x are this short. If relative is true, it is a share of each
    variable's size. The default is 1e-08."""
    ftol: float | None
    """Stop once F is this close to f_lower. If relative is true, also stop once the next step
    would lower F by less than this share of F. The default is 2.2e-16 under the modern preset,
    and 1e-16 under 1982's."""
    search: Literal["goldstein", "wolfe", "dogleg"] | str | None
    """How to choose each step. 'goldstein' is the paper's search along a line, and 'wolfe' is
    one that uses slopes too. 'dogleg' bends the step towards steepest descent, and needs the
    method 'popt50'. The default is 'wolfe' under the modern preset, and 'goldstein' ('dogleg'
    for popt50) under 1982's."""
    restart_period: float | None
    """With n variables, discard H (the estimate of the inverse Hessian) after this many times n
    iterations. 0 means never. The default is 0 under the modern preset, and 12 under 1982's."""
    min_cosine: float | None
    """Discard H if the cosine of the angle between its direction and steepest descent falls
    below this. It is the test of the paper's Step 20. The default is 0 under the modern preset,
    and 0.001 under 1982's."""
    safeguards: bool | None
    """Where the update of H is ill-defined, use a simpler update or keep H. The paper discards
    H in most such cases. The default is True under the modern preset, and False under
    1982's."""
    scaling: bool | None
    """Fit the size of H to the problem, so that the units of F and x matter little. The paper
    starts from the identity matrix. The default is True under the modern preset, and False
    under 1982's."""
    cubic_correction: bool | None
    """Use the values of F at both ends of a step, as well as the gradients, to estimate the
    curvature along it. The default is True under the modern preset, and False under 1982's."""
    one_pass: bool | None
    """Pass over H once in each iteration, which is faster with many variables. It changes only
    the rounding. The default is True under the modern preset, and False under 1982's."""
    differences: Literal["stewart", "stewart-corrected", "adaptive"] | str | None
    """How to estimate the gradient if there is no jac. 'stewart' is Stewart's rule, with the
    paper's Step 16 as printed, and 'stewart-corrected' mends that step. 'adaptive' fits its
    steps to the curvature and the noise that it measures. The default is 'adaptive' under the
    modern preset, and 'stewart' ('stewart-corrected' for popt50) under 1982's."""
    f_precision: float | None
    """The relative error in the values of F. Raise it if F is noisy: to 1e-6, say, if six
    digits are right. The default is 2.2e-16."""
    check: bool | None
    """Whether to measure the curvature before claiming success, so that a saddle is not taken
    for a minimum. It costs a few gradients, and applies only if relative is true. The default
    is True."""
    reading: Literal["text", "tables", "0.1"] | str | None
    """How to read the paper where it is unclear. 'text' follows its words, 'tables' departs
    from them where its tables do, and '0.1' is how popt 0.1 read it. The default is 'text'."""
