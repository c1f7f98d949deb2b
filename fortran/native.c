/* The two services of the Python extension that Fortran 77 cannot give. */

#include <stddef.h>
#include <stdint.h>
#include <time.h>

enum { NEED_F_AND_G = 1, NEED_F = 2 };

typedef double objective_fn(int n, const double *x, double *g, void *user_data);

void qnstep_(int *method, int *n, double *x, double *f, double *g, int *iopt, double *ropt,
             int *iw, double *w, int *lw, int *task, int *info);

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Answer the stepper's requests from a compiled objective, and return the next task.
   Control goes back at least ten times a second, so that Python can see Ctrl-C. */
int run_compiled(int method, int n, double *x, double *g, int *iopt, double *ropt, int *iw,
                 double *w, int lw, int task, long long objective, long long user_data)
{
    objective_fn *evaluate = (objective_fn *)(intptr_t)objective;
    const double deadline = seconds() + 0.1;
    int info;

    while ((task == NEED_F_AND_G || task == NEED_F) && seconds() < deadline) {
        double f = evaluate(n, x, task == NEED_F ? NULL : g, (void *)(intptr_t)user_data);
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
