C     All that a routine of the modern driver needs: every place, code
C     and constant, and the functions of part_vectors.f.
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INCLUDE 'modern_constants.inc'
      INCLUDE 'modern_state.inc'
      LOGICAL LKFIN, LKSAME, LKVFIN
      DOUBLE PRECISION LKAMAX, LKCBRT, LKCLIP, LKDOT, LKMAX, LKMIN,
     $   LKNORM
      EXTERNAL LKAMAX, LKCBRT, LKCLIP, LKDOT, LKFIN, LKMAX, LKMIN,
     $   LKNORM, LKSAME, LKVFIN
