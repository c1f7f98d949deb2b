"""The places that fortran/*.inc name and explain, here counted from 0.

tools/fortran_places.py writes this file. Do not edit it.
"""

from enum import IntEnum


class Integer(IntEnum):
    """Places in IW."""

    K = 0
    NFEV = 1
    NGEV = 2
    ENDING = 3
    RESUME = 4
    AFTER = 5
    L = 6
    CAUSE = 7
    KRESET = 8
    FRESH = 9
    NSHORT = 10
    FAIL = 11
    VAR = 12
    SIDE = 13
    BOTH = 14
    SINGLE = 15
    COARSE = 16
    NTRIAL = 17
    LEG = 18
    NSTEPS = 19
    STEPS = 20
    LEGS = 35
    QUIET = 43
    IS_NEAR = 44
    LESSONS = 45
    OFF_LINE = 46
    MAY_LEARN = 47
    NOISY = 48
    SETTLING = 49
    KIND = 50
    NEEDS_CENTRAL = 51
    CENTRAL_TRIES = 52
    GROWN = 53
    JUMPS = 54
    MIRRORED = 55
    N_SAMPLES = 56
    MEASURED = 57
    CHECKS = 58
    CHECKED = 59
    SHAPE = 60
    DIRECTIONS = 61
    STAGE = 62
    STAGE_DIRECTIONS = 63
    SEEN_FLAT = 64
    CLAIM = 65
    PROBE_TRIES = 66
    MAY_GROW = 67
    BEHIND = 68
    LEAD_TRIES = 69


class Real(IntEnum):
    """Places in R, the scalars that end W."""

    FX = 0
    F1 = 1
    F0 = 2
    FNEW = 3
    FSIZE = 4
    XSIZE = 5
    ETA = 6
    RHO = 7
    SLOPE = 8
    LO = 9
    HI = 12
    PREV = 15
    RADIUS = 18
    NEWTON = 19
    FACTOR = 20
    CAUCHY = 21
    DNORM = 22
    LINEAR = 23
    XI = 24
    STRIDE = 25
    AHEAD = 26
    TAU = 27
    ALPHA = 28
    BETA = 29
    SIGMA = 30
    OMEGA = 31
    A = 32
    B = 33
    D = 34
    PHI = 35
    Q = 36
    OFH = 37
    OFY = 38
    TRIALS = 39
    PENDING = 159
    LISTED = 162
    N_TERMS = 163
    MAX_TERMS = 164
    HIDDEN = 165
    F_CEILING = 166
    FIRST_BEND = 167
    HIDDEN_SHARE = 168
    BEND_BEFORE = 169
    NOISE_LEVEL = 170
    NOISE_F = 171
    SAMPLES = 172
    SIGNAL = 182
    WORTH = 183
    TARGET = 184
    DOUBTED = 185
    CLAIMED = 186
    ENERGY = 187
    PROBE_T = 188
    LONGEST = 189
    SHORTEST = 190
    LEAD_CURVATURE = 191
    LEAD_FALL = 192
    WAY = 193
    LEAD_T = 194
    BEST_T = 195
    BEST_F = 196
    GAIN = 197
    MILESTONES = 198
    FX0 = 236
    P0 = 237
    LAMBDA = 238
    PORTN = 239


class IntegerOption(IntEnum):
    """Places in IOPT."""

    MPHI = 0
    MAXIT = 1
    MAXFEV = 2
    HAVEG = 3
    DIFFS = 4
    SEARCH = 5
    RELTIV = 6
    SCALED = 7
    CUBIC = 8
    GUARD = 9
    ONEPAS = 10
    PERIOD = 11
    BOUND = 12
    WARM = 13
    REPORT = 14
    TRUSTS = 15
    BOXED = 16
    ROOMY = 17
    UNFOLD = 18
    READNG = 19


class RealOption(IntEnum):
    """Places in ROPT."""

    GTOL = 0
    XTOL = 1
    FTOL = 2
    FLOWER = 3
    COSMIN = 4
    FPREC = 5


class Column(IntEnum):
    """The modern driver's vectors, which follow the matrix in W."""

    DIAG = 0
    X1 = 1
    G1 = 2
    S = 3
    U = 4
    Z = 5
    V = 6
    W = 7
    DX = 8
    Y = 9
    HY = 10
    GD = 11
    HG = 12
    SPANS = 13
    CURVATURES = 14
    LOWER = 15
    UPPER = 16
    HELD = 17
    TRUE_G = 18
    LATEST_G = 19


class Resume(IntEnum):
    """The values of IW(RESUME), as they are in the Fortran."""

    ATNEW = 0
    ATX0 = 1
    ATDIFF = 2
    ATREP = 3
    ATTRY = 4
    AT_NOISE = 5
    AT_PROBE = 6
    AT_LEAD = 7
    AT_DISCARD = 8
    TO_AIM = 21
    TO_STEP = 22
    TO_STALL = 23
    TO_CHECK = 24
    TO_SOLVE = 25
    TO_CONCLUDE = 26
    TO_USE_GRADIENT = 27


class After(IntEnum):
    """The values of IW(AFTER), as they are in the Fortran."""

    FIRST = 1
    AGAIN = 2
    MOVED = 3
    REDONE = 4
    PROBED = 5
