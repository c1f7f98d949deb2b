/* POPT49 under the 1982 preset, ported to C from docs/method.md.
 *
 * It keeps H as a full matrix and sums from the last index, so its bits differ from
 * popt's. port_main.c does its input and output:
 *
 *     cc -O2 examples/port*.c -lm -o port
 *     popt conform -- ./port
 */

#include <math.h>

#include "port.h"

typedef struct { double rho, f, slope; } Sample;

int n, m;
static Vector h[LARGEST_N], s, u, z;
static int carried; /* The paper's l. */

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (int i = n - 1; i >= 0; i--) sum += a[i] * b[i];
    return sum;
}

static double norm(const double *a) { return sqrt(dot(a, a)); }

static double choose_phi(double a, double b, double d, double beta_delta)
{
    double best = (d - b) / ((a + d) * (b + d)); /* Step 13. */
    if (m == 1) return d / ((a + d) * (b + d));
    if (m == 2) return d / ((b + d) * (b + d));
    if (m == 3) return 2 * d / ((a + b + 2 * d) * (b + d));
    if (m == 4) return 1 / (b + d);
    if (m == 5) return fmax(0, best);
    return beta_delta > 0 ? 0 : best;
}

/* Return 0 for a restart. */
static int fall_back(const double *d, const double *y, const double *hy)
{
    double yd = dot(y, d), yhy = dot(y, hy); /* Step 18. */
    if (yd <= 0 || yhy <= 0) return 0;
    Vector t = {0}; /* Step 19. */
    EACH(i) t[i] = d[i] + hy[i];
    EACH(i) EACH(j) h[i][j] += 2 * d[i] * d[j] / yd - t[i] * t[j] / (yd + yhy);
    carried = 0;
    return 1;
}

/* Return 0 for a restart. */
static int update(const Point *old, const Point *new, double rho)
{
    Vector d = {0}, y = {0}, hy = {0}, v = {0}, w = {0}; /* Step 6. */
    EACH(i) d[i] = new->x[i] - old->x[i], y[i] = new->g[i] - old->g[i];
    EACH(i) hy[i] = dot(h[i], y);
    EACH(i) v[i] = d[i] - hy[i], w[i] = -rho * old->g[i] - y[i];
    double tau = dot(v, w);
    if (tau <= 0) return 0;

    /* Try the carried pair, if there is one, and then (Hg1, g1). */
    for (int last = !carried;; last = 1) { /* Steps 5, 8 and 12. */
        if (last) EACH(i) u[i] = -s[i], z[i] = old->g[i];
        double epsilon = dot(u, z); /* Steps 7 and 8. */
        if (epsilon <= 0 && last) return 0;
        if (epsilon <= 0) continue;
        EACH(i) u[i] *= sqrt(tau / epsilon), z[i] *= sqrt(tau / epsilon); /* Step 9. */
        if (dot(y, v) == 0) return fall_back(d, y, hy);

        double alpha = dot(y, u) / tau, beta = dot(y, v) / tau; /* Step 10. */
        double sigma = dot(u, w) / tau, gamma = alpha + sigma;
        double delta = beta + 1, omega = 1 - sigma * sigma;
        if (omega <= 0 && last) return 0; /* Steps 8 and 10. */
        if (omega <= 0) continue;

        double a = beta * beta * omega, b = beta * delta * omega; /* Step 11. */
        double dd = pow(beta * sigma - alpha, 2);
        int definite = b + dd > 0;
        double phi = choose_phi(a, b, dd, beta * delta); /* Step 13. */
        int unusable = phi < 0 || phi > 1e4;
        if (!definite || (unusable && beta * delta <= 0)) { /* Steps 12 and 14. */
            if (last) return fall_back(d, y, hy);
            continue;
        }
        if (unusable) phi = 0; /* Step 14. */
        double q = (delta - phi * (b + dd)) / beta; /* Step 15. */
        if (q <= 0) return 0;

        EACH(i) u[i] = beta * u[i] - alpha * v[i]; /* Step 16. */
        EACH(i) z[i] = (delta * z[i] - gamma * w[i]) / q;
        EACH(i) EACH(j) h[i][j] += (v[i] * v[j] - phi * (u[i] * u[j])) / (tau * beta);
        return carried = 1;
    }
}

/* The minimizer of the cubic through two samples, or of a parabola, or 0. */
static double interpolate(Sample near, Sample far)
{
    double width = far.rho - near.rho; /* Step 21. */
    double a = (far.f - near.f) / (near.slope * width), b = far.slope / near.slope;
    double c = b - 2 * a + 1, d = b - 3 * a + 2, divisor = d + sqrt(d * d - 3 * c);
    if (!(divisor > 0)) divisor = 1 - b;
    return divisor > 0 ? near.rho + width / divisor : 0;
}

/* The lower bound on F is 0. Return rho, or 0 on failure. */
static double search(const Point *old, Point *new)
{
    double p = dot(s, old->g), rho = fmin(1, -4 * old->f / p); /* Step 21. */
    Sample lo = {0, old->f, p}, hi = {0, 0, 0};
    for (int count = 0; count < 20; count++) {
        EACH(i) new->x[i] = old->x[i] + rho * s[i];
        evaluate(new);
        Sample trial = {rho, new->f, dot(s, new->g)}, near = lo;
        double change = new->f - old->f;
        int fell = isfinite(trial.f + trial.slope) && change <= 0.01 * rho * p;
        if (!fell || trial.slope > 0) hi = trial;
        else lo = trial;
        int cornered = fabs(trial.slope) <= -0.01 * p || (hi.rho > 0 && lo.rho >= 0.99 * hi.rho);
        if (fell && (change >= 0.99 * rho * p || cornered)) return rho;

        if (hi.rho == 0) {
            double t = interpolate(near, trial);
            rho = t > rho ? fmax(t, 2 * rho) : 3 * rho;
        } else {
            double width = hi.rho - lo.rho, t = interpolate(lo, hi);
            if (hi.slope < 0) t = lo.rho + 0.5 * width;
            if (!isfinite(hi.f + hi.slope)) t = lo.rho + 0.1 * width;
            rho = fmax(t, lo.rho + 0.01 * width);
        }
    }
    *new = *old;
    return 0;
}

Point minimize(Point at)
{
    Point old = at; /* Step 1. */
    double rho = 0;
    evaluate(&at);
    for (int k = 0, last_restart = 0, short_steps = 0;; k++) { /* Steps 2, 3 and 22. */
        report(k, &at);
        if (norm(at.g) <= 1e-8 || at.f <= 1e-16) return at; /* Step 2. */
        if (short_steps >= 2 || k >= 300) return at;

        int keep = rho > 0 && k - last_restart < 12 * n; /* Step 3. */
        if (keep) keep = update(&old, &at, rho); /* Steps 3 and 6. */
        if (keep) { /* Steps 5 and 17. */
            EACH(i) s[i] = -dot(h[i], at.g);
            keep = -dot(s, at.g) >= 1e-3 * norm(s) * norm(at.g); /* Step 20. */
        }
        if (!keep) { /* Steps 4 and 5. */
            EACH(i) EACH(j) h[i][j] = i == j;
            EACH(i) s[i] = -at.g[i];
            carried = 0;
            last_restart = k; /* Steps 3 and 4. */
        }

        old = at; /* Step 21. */
        rho = search(&old, &at);
        if (rho == 0 && !keep) return at;
        Vector d = {0}; /* Step 2. */
        EACH(i) d[i] = at.x[i] - old.x[i];
        short_steps = norm(d) <= 1e-8 ? short_steps + 1 : 0;
    }
}
