/* What the loops in C share: QNSTEP of stepper.f, its requests for a value, and a clock. */

/* A loop returns to Python after this many seconds, so that a run can be interrupted. */
#define TURN 0.1

enum { NEED_F_AND_G = 1, NEED_F = 2 };

void qnstep_(int *method, int *n, double *x, double *f, double *g, int *iopt, double *ropt,
             int *iw, double *w, int *lw, int *task, int *info);

double seconds(void); /* clock.c */
