#include <math.h>

#include "port.h"

#define FOR(i, n) for (int i = 0; i < (n); i++)

static const int sizes[] = {0, 2, 2, 2, 4, 4, 4, 6, 6, 6, 10, 10, 10, 20, 20, 20, 30, 30, 30};
static double a17[30][30], b17[30][30], solution17[30];

static double square(double t) { return t * t; }

/* In these three, the variables of one copy lie k apart. */
static double rosenbrock(const double *x, double *g, int k)
{
    double bend = x[0] * x[0] - x[k];
    g[0] = 400 * x[0] * bend + 2 * (x[0] - 1);
    g[k] = -200 * bend;
    return 100 * square(bend) + square(x[0] - 1);
}

static double wood(const double *x, double *g, int k)
{
    double f = rosenbrock(x, g, k), bend = square(x[2 * k]) - x[3 * k];
    double b = x[k] - 1, c = x[2 * k] - 1, d = x[3 * k] - 1;
    g[k] += 20.2 * b + 19.8 * d;
    g[2 * k] = 360 * x[2 * k] * bend + 2 * c;
    g[3 * k] = -180 * bend + 20.2 * d + 19.8 * b;
    return f + 90 * square(bend) + c * c + 10.1 * (b * b + d * d) + 19.8 * b * d;
}

static double powell(const double *x, double *g, int k)
{
    double a = x[0] + 10 * x[k], b = x[2 * k] - x[3 * k];
    double c = x[k] - 2 * x[2 * k], d = x[0] - x[3 * k];
    g[0] = 2 * a + 40 * pow(d, 3);
    g[k] = 20 * a + 4 * pow(c, 3);
    g[2 * k] = 10 * b - 8 * pow(c, 3);
    g[3 * k] = -10 * b - 40 * pow(d, 3);
    return a * a + 5 * b * b + pow(c, 4) + 10 * pow(d, 4);
}

static double miele_cantrell(const double *x, double *g)
{
    double a = exp(x[0]) - x[1], b = x[1] - x[2], t = tan(x[2] - x[3]);
    double turn = 4 * pow(t, 3) * (1 + t * t);
    g[0] = 4 * pow(a, 3) * exp(x[0]) + 8 * pow(x[0], 7);
    g[1] = 600 * pow(b, 5) - 4 * pow(a, 3);
    g[2] = turn - 600 * pow(b, 5);
    g[3] = 2 * (x[3] - 1) - turn;
    return pow(a, 4) + 100 * pow(b, 6) + pow(t, 4) + pow(x[0], 8) + square(x[3] - 1);
}

/* Return residual i of problem 7, 16 or 17, and set its gradient. */
static double residual(int problem, int i, const double *x, double *slope)
{
    double r = 0;
    if (problem == 7) {
        double t = (i + 1) / 10.0;
        FOR(j, 3) {
            slope[j + 3] = (j == 1 ? -1 : 1) * exp(-t * x[j]);
            slope[j] = -t * x[j + 3] * slope[j + 3];
            r += x[j + 3] * slope[j + 3];
        }
        return r - (exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t));
    }
    FOR(j, 30) {
        if (problem == 17) {
            r += a17[i][j] * (sin(x[j]) - sin(solution17[j]));
            r += b17[i][j] * (cos(x[j]) - cos(solution17[j]));
            slope[j] = a17[i][j] * cos(x[j]) - b17[i][j] * sin(x[j]);
        } else if (j == i) {
            r += 420 * x[i] + pow(i - 14, 3);
            slope[j] = 420;
        } else {
            double v = sqrt(square(x[j]) + (i + 1.0) / (j + 1)), s = sin(log(v)), c = cos(log(v));
            double wave = pow(s, 5) + pow(c, 5);
            r += v * wave;
            slope[j] = x[j] / v * (wave + 5 * s * c * (pow(s, 3) - pow(c, 3)));
        }
    }
    return r;
}

/* Turn h and its gradient into a power of h and its gradient. */
static double raised(double h, double exponent, int n, double *g)
{
    FOR(i, n) g[i] *= h > 0 ? exponent * pow(h, exponent - 1) : 0;
    return pow(h, exponent);
}

double objective(int problem, const double *x, double *g)
{
    int n = sizes[problem];
    double f = 0, slope[LARGEST_N];
    FOR(i, n) g[i] = 0;
    switch (problem) {
    case 1: case 2:
        g[1] = 20 * (x[1] - x[0]);
        g[0] = 2 * (x[0] - 1) - g[1];
        return raised(10 * square(x[0] - x[1]) + square(x[0] - 1), problem == 1 ? 4 : 0.25, n, g);
    case 3: case 13:
        FOR(i, n / 2) f += rosenbrock(x + i, g + i, n / 2);
        return f;
    case 4: case 14:
        FOR(i, n / 4) f += wood(x + i, g + i, n / 4);
        return f;
    case 5: case 15:
        FOR(i, n / 4) f += powell(x + i, g + i, n / 4);
        return f;
    case 6:
        return miele_cantrell(x, g);
    case 7: case 16: case 17:
        FOR(i, problem == 7 ? 13 : 30) {
            double r = residual(problem, i, x, slope);
            f += r * r;
            FOR(j, n) g[j] += 2 * r * slope[j];
        }
        return f;
    case 8: case 9:
        FOR(i, n) f += (15 - i) * square(x[i] - 1);
        FOR(i, n) g[i] = 20 * (15 - i) * (x[i] - 1) * (problem == 9 ? 1 + 2 * f : 1);
        return 10 * f * (problem == 9 ? 1 + f : 1);
    case 10:
        g[0] = 2 * (x[0] - 1), g[9] = 2 * (x[9] - 1);
        FOR(i, 9) {
            double bend = x[i] * x[i] - x[i + 1];
            f += 10 * (9 - i) * square(bend);
            g[i] += 40 * (9 - i) * bend * x[i];
            g[i + 1] -= 20 * (9 - i) * bend;
        }
        return f + square(x[0] - 1) + square(x[9] - 1);
    case 11: case 12:
        FOR(i, n) g[i] = 2 * pow(i + 1, 3) * (x[i] - 1), f += g[i] * (x[i] - 1) / 2;
        return raised(f, problem == 11 ? 3 : 1.0 / 3, n, g);
    default:
        FOR(i, n) f += square(x[i]) / 60;
        FOR(i, n) g[i] = x[i] * exp(-f) / 30;
        return 1 - exp(-f);
    }
}

/* Park and Miller's generator, scaled to (-1, 1). */
static double draw(long long *state)
{
    *state = 16807 * *state % 2147483647;
    return 2.0 * (double)*state / 2147483647 - 1;
}

int start(int problem, double *x)
{
    static const double wood0[] = {-3, -1, -3, -1}, powell0[] = {3, -1, 0, 1};
    const double origin[LARGEST_N] = {0}, pi = acos(-1);
    double slope[LARGEST_N];
    long long state = 1982;
    int n = sizes[problem];

    FOR(i, 30) FOR(j, 30) a17[i][j] = 100 * draw(&state);
    FOR(i, 30) FOR(j, 30) b17[i][j] = 100 * draw(&state);
    FOR(i, 30) solution17[i] = pi * draw(&state);
    FOR(i, n) switch (problem) {
        case 1: case 2: case 3: case 13: x[i] = i < n / 2 ? -1.2 : 1; break;
        case 4: case 14: x[i] = wood0[4 * i / n]; break;
        case 5: case 15: x[i] = powell0[4 * i / n]; break;
        case 6: x[i] = i == 0 ? 1 : 2; break;
        case 7: x[i] = i == 1 ? 2 : 1; break;
        case 10: x[i] = i == 0 ? -1.2 : 0; break;
        case 16: x[i] = -2.8742711 * residual(16, i, origin, slope); break;
        case 17: x[i] = solution17[i] + 0.1 * pi * draw(&state); break;
        case 18: x[i] = (i % 2 ? 1 : -1) * (1 + (i + 1) / 30.0); break;
        default: x[i] = 0;
    }
    return n;
}
