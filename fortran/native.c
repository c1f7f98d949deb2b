/* The loop for a compiled objective, and the test for AVX2. */

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "stepper.h"

enum { RAISED, UNFILLED };

/* A NaN that no arithmetic makes. popt/_loop/compiled.py has the same. */
static const uint64_t BLANK = 0x7ff8000019820000;

typedef double objective_fn(int n, const double *x, double *g, void *user_data);

/* Answer the stepper's requests from a compiled objective, and return the next task.
   Control goes back at least ten times a second, so that Python can see Ctrl-C.
   It also does, without using the value, once Python has set faults[RAISED] or the
   objective leaves an element of g blank. That element, from 1, goes in faults[UNFILLED]. */
int run_compiled(int method, int n, double *x, double *g, int *iopt, double *ropt, int *iw,
                 double *w, int lw, int task, long long objective, long long user_data,
                 volatile int *faults)
{
    objective_fn *evaluate = (objective_fn *)(intptr_t)objective;
    const double deadline = seconds() + TURN;
    int info;

    while ((task == NEED_F_AND_G || task == NEED_F) && seconds() < deadline) {
        const int wanted = task == NEED_F ? 0 : n;
        for (int i = 0; i < wanted; i++) memcpy(g + i, &BLANK, sizeof BLANK);
        double f = evaluate(n, x, wanted ? g : NULL, (void *)(intptr_t)user_data);
        for (int i = wanted; i-- > 0;) {
            if (!isfinite(f)) g[i] = NAN;
            else if (!memcmp(g + i, &BLANK, sizeof BLANK)) faults[UNFILLED] = i + 1;
        }
        if (faults[RAISED] || faults[UNFILLED]) break;
        qnstep_(&method, &n, x, &f, g, iopt, ropt, iw, w, &lw, &task, &info);
    }
    return task;
}

int has_avx2(void)
{
#if defined(__x86_64__) && defined(__GNUC__)
    return __builtin_cpu_supports("avx2") != 0;
#else
    return 0;
#endif
}
