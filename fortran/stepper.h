/* QNSTEP of stepper.f, and its requests for a value. */

enum { NEED_F_AND_G = 1, NEED_F = 2 };

void qnstep_(int *method, int *n, double *x, double *f, double *g, int *iopt, double *ropt,
             int *iw, double *w, int *lw, int *task, int *info);
