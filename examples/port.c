/* POPT49 under the 1982 preset, ported to C from docs/method.md.
 *
 * It keeps H as a full matrix and sums from the last index, so its bits differ from
 * popt's. It prints the table that `popt verify` reads:
 *
 *     cc -O2 examples/port.c examples/port_problems.c -lm -o port
 *     ./port 9 5 > port.csv
 *     popt verify port.csv --problem 9 --m 5
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "port_problems.h"

#define EACH(i) for (int i = 0; i < n; i++)

typedef double Vector[LARGEST_N];
typedef struct { Vector x, g; double f; } Point;
typedef struct { double rho, f, slope; } Sample;

static int problem, m, n;
static Vector h[LARGEST_N], s, u, z;
static int carried; /* The paper's l. */

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (int i = n - 1; i >= 0; i--) sum += a[i] * b[i];
    return sum;
}

static double norm(const double *a) { return sqrt(dot(a, a)); }

static double clip(double t, double lower, double upper) { return fmin(fmax(t, lower), upper); }

/* Step 13. */
static double choose_phi(double a, double b, double d, double beta_delta)
{
    double best = (d - b) / ((a + d) * (b + d));
    switch (m) {
    case 1: return d / ((a + d) * (b + d));
    case 2: return d / ((b + d) * (b + d));
    case 3: return 2 * d / ((a + b + 2 * d) * (b + d));
    case 4: return 1 / (b + d);
    case 5: return fmax(0, best);
    default: return beta_delta > 0 ? 0 : best;
    }
}

/* Steps 18 and 19. Return 0 for a restart. */
static int fall_back(const double *d, const double *y, const double *hy)
{
    double yd = dot(y, d), yhy = dot(y, hy);
    if (yd <= 0 || yhy <= 0) return 0;
    EACH(i) EACH(j) h[i][j] += 2 * d[i] * d[j] / yd - (d[i] + hy[i]) * (d[j] + hy[j]) / (yd + yhy);
    carried = 0;
    return 1;
}

/* Steps 6 to 19. Return 0 for a restart. */
static int update(const Point *old, const Point *new, double rho)
{
    Vector d = {0}, y = {0}, hy = {0}, v = {0}, w = {0};
    EACH(i) d[i] = new->x[i] - old->x[i], y[i] = new->g[i] - old->g[i];
    EACH(i) hy[i] = dot(h[i], y);
    EACH(i) v[i] = d[i] - hy[i], w[i] = -rho * old->g[i] - y[i];
    double tau = dot(v, w);
    if (tau <= 0) return 0;

    /* Try the carried pair, if there is one, and then (Hg1, g1). */
    for (int last = !carried;; last = 1) {
        if (last) EACH(i) u[i] = -s[i], z[i] = old->g[i];
        double epsilon = dot(u, z);
        if (epsilon <= 0 && last) return 0;
        if (epsilon <= 0) continue;
        EACH(i) u[i] *= sqrt(tau / epsilon), z[i] *= sqrt(tau / epsilon);

        double alpha = dot(y, u) / tau, beta = dot(y, v) / tau, sigma = dot(u, w) / tau;
        double gamma = alpha + sigma, delta = beta + 1, omega = 1 - sigma * sigma;
        if (beta == 0) return fall_back(d, y, hy);
        if (omega <= 0 && last) return 0;
        if (omega <= 0) continue;

        double a = beta * beta * omega, b = beta * delta * omega, dd = pow(beta * sigma - alpha, 2);
        double phi = choose_phi(a, b, dd, beta * delta);
        int unusable = phi < 0 || phi > 1e4;
        if (b + dd <= 0 || (unusable && beta * delta <= 0)) {
            if (last) return fall_back(d, y, hy);
            continue;
        }
        if (unusable) phi = 0;
        double q = (delta - phi * (b + dd)) / beta;
        if (q <= 0) return 0;

        EACH(i) u[i] = beta * u[i] - alpha * v[i], z[i] = (delta * z[i] - gamma * w[i]) / q;
        EACH(i) EACH(j) h[i][j] += (v[i] * v[j] - phi * (u[i] * u[j])) / (tau * beta);
        return carried = 1;
    }
}

/* The minimizer of the cubic through two samples, or of a parabola, or 0. */
static double interpolate(Sample near, Sample far)
{
    double width = far.rho - near.rho;
    double a = (far.f - near.f) / (near.slope * width), b = far.slope / near.slope;
    double c = b - 2 * a + 1, d = b - 3 * a + 2, divisor = d + sqrt(d * d - 3 * c);
    if (!(divisor > 0)) divisor = 1 - b;
    if (!(divisor > 0)) divisor = 2 * (1 - a);
    return divisor > 0 ? near.rho + width / divisor : 0;
}

/* Step 21, with 0 as the lower bound on F. Return rho, or 0 on failure. */
static double search(const Point *old, Point *new)
{
    double p = dot(s, old->g), rho = fmin(1, -4 * old->f / p);
    Sample lo = {0, old->f, p}, hi = {0, 0, 0};
    for (int count = 0; count < 20; count++) {
        EACH(i) new->x[i] = old->x[i] + rho * s[i];
        new->f = evaluate(problem, new->x, new->g);
        Sample trial = {rho, new->f, dot(s, new->g)}, near = lo;
        double change = new->f - old->f;
        int cornered = fabs(trial.slope) <= -0.01 * p || (hi.rho > 0 && lo.rho >= 0.99 * hi.rho);
        if (!isfinite(trial.f + trial.slope) || change > 0.01 * rho * p) hi = trial;
        else if (change >= 0.99 * rho * p || cornered) return rho;
        else if (trial.slope > 0) hi = trial;
        else lo = trial;

        if (hi.rho == 0) {
            double t = interpolate(near, trial);
            rho = t > rho ? clip(t, 2 * rho, 1e4 * rho) : 4 * rho;
        } else {
            double width = hi.rho - lo.rho, t = hi.slope < 0 ? 0 : interpolate(lo, hi);
            if (!(t > 0)) t = lo.rho + 0.5 * width;
            if (!isfinite(hi.f + hi.slope)) t = lo.rho + 0.1 * width;
            rho = clip(t, lo.rho + 0.01 * width, lo.rho + 0.9 * width);
        }
    }
    *new = *old;
    return 0;
}

int main(int argc, char **argv)
{
    Point at, old;
    problem = argc == 3 ? atoi(argv[1]) : 0;
    m = argc == 3 ? atoi(argv[2]) : 0;
    if (problem < 1 || problem > 18 || m < 1 || m > 6) {
        fprintf(stderr, "usage: port PROBLEM M, with PROBLEM from 1 to 18 and M from 1 to 6\n");
        return 2;
    }
    n = start(problem, at.x);
    at.f = evaluate(problem, at.x, at.g);
    printf("k,f");
    EACH(i) printf(",x%d", i + 1);
    EACH(i) printf(",g%d", i + 1);

    double rho = 0;
    for (int k = 0, last_restart = 0, short_steps = 0;; k++) {
        printf("\n%d,%.17g", k, at.f);
        EACH(i) printf(",%.17g", at.x[i]);
        EACH(i) printf(",%.17g", at.g[i]);
        if (norm(at.g) <= 1e-8 || at.f <= 1e-16 || short_steps >= 2 || k >= 300) break;

        int keep = rho > 0 && k - last_restart < 12 * n && update(&old, &at, rho);
        if (keep) {
            EACH(i) s[i] = -dot(h[i], at.g);
            keep = -dot(s, at.g) >= 1e-3 * norm(s) * norm(at.g);
        }
        if (!keep) {
            EACH(i) EACH(j) h[i][j] = i == j;
            EACH(i) s[i] = -at.g[i];
            carried = 0, last_restart = k;
        }

        old = at;
        rho = search(&old, &at);
        if (rho == 0 && !keep) break;
        Vector d = {0};
        EACH(i) d[i] = at.x[i] - old.x[i];
        short_steps = norm(d) <= 1e-8 ? short_steps + 1 : 0;
    }
    printf("\n");
    return 0;
}
