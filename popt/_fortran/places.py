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
    DIFFERENCED = 44
    NUDGED = 45
    LESSONS = 46
    OFF_LINE = 47
    MAY_LEARN = 48
    NOISY = 49
    SETTLING = 50
    KIND = 51
    AXES = 52
    TURNED = 53
    ROUGHEST = 54
    KINKED = 55
    SIZE_TRIES = 56
    FIT_FOR = 57
    FIT_SIDE = 58
    FIT_VALUES = 59
    CUTS = 60
    SLOW_CUTS = 61
    FIT_KINKED = 62
    N_SAMPLES = 63
    WAS_COARSE = 64
    STAIRS = 65
    N_TABLES = 66
    IDLE = 67
    REMEDY_DUE = 68
    CHECKS = 69
    SEEN_BENT = 70
    RESTARTED = 71
    UNEXPLAINED = 72
    IN_STALL = 73
    STAGE = 74
    STAGE_DIRECTIONS = 75
    WARPS = 76
    SEEN_FLAT = 77
    PASS = 78
    BEHIND = 79
    WARPED = 80
    LEAD_WAY = 81
    LEAD_TRIES = 82
    SHAPE = 83
    DIRECTIONS = 84
    POLISHED = 85
    WENT_FAR = 86
    EDGE_VAR = 87
    EDGES = 88
    VOID = 89
    AFTER_LEAP = 90
    HALVINGS = 91
    STRAYS = 92
    SUSPECT = 93
    CREDIT = 94
    MARGIN_VAR = 95
    MARGINS = 96
    RANDOM = 97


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
    NUDGED_F = 165
    HIDDEN = 166
    F_CEILING = 167
    LEAST_GAIN = 168
    FIRST_BEND = 169
    RULER_F = 170
    ROUGH_SIZE = 171
    SIZE_H = 172
    SHORTEST = 173
    LONGEST = 174
    SIZE_AIM = 175
    SIZE_FAINT = 176
    SIZE_LOW = 177
    SIZE_HIGH = 178
    SIZE_EXCESS = 179
    FIT_F = 180
    LONG_TILT = 183
    FIT_ROUGH = 184
    LOWER_T = 185
    LOWEST_F = 186
    NOISE_LEVEL = 187
    NOISE_F = 188
    JUMP = 189
    NEW_LEVEL = 190
    SEEN = 191
    TABLE_LENGTH = 192
    TABLE_LIMIT = 193
    SAMPLES = 194
    MARK = 206
    TROUBLE = 207
    EXPLORED = 208
    SIFTED = 209
    TARGET = 210
    RELIEF = 211
    MOST_GAIN = 212
    TOTAL_GAIN = 213
    PROBE_T = 214
    PROBE_SLOPE = 215
    PROBE_CURVATURE = 216
    START_F = 217
    LONG_BEND = 218
    LONG_MISS = 219
    LEAD = 220
    WORTH = 221
    LEAD_T = 222
    BEST_T = 223
    BEST_F = 224
    FAR_NOISE = 225
    GAIN = 226
    TOLERANCE = 227
    ROUNDING = 228
    PASSED = 229
    MILESTONES = 230
    LEVEL_T = 233
    HIGHER_T = 234
    LAST_T = 235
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
    AT_ONE_SIDE = 5
    AT_FIT = 6
    AT_SAMPLE = 7
    AT_DISCARD = 8
    AT_SPAN = 9
    AT_REPEAT = 10
    AT_HALF = 11
    AT_PROBE = 12
    AT_LEAD = 13
    AT_BEST = 14
    AT_WALL = 15
    AT_EDGE = 16
    AT_LIFTED = 17
    AT_VET = 18
    AT_MARGIN = 19
    TO_AIM = 21
    TO_STEP = 22
    TO_USE_GRADIENT = 23
    TO_REGRADE = 24
    TO_FIT = 25
    TO_USE_FIT = 26
    TO_STALL = 27
    TO_USE_NOISE = 28
    TO_FIRST_STAGE = 29
    TO_SOLVE = 30
    TO_LEARN = 31
    TO_SEEK_EDGES = 32
    TO_CONCLUDE = 33
    TO_OUTWARDS = 34
    TO_ACCEPT = 35
    TO_MOVE_ASIDE = 36


class After(IntEnum):
    """The values of IW(AFTER), as they are in the Fortran."""

    FIRST = 1
    MOVED = 3
    REDONE = 4
    PROBED = 5
    ONWALL = 6
