/* The chained Rosenbrock function of speed.py, as a compiled objective. */
double chained(int n, const double *x, double *g, void *user_data)
{
    double f = 0;
    if (g) g[0] = 0;
    for (int i = 0; i + 1 < n; i++) {
        double bend = x[i + 1] - x[i] * x[i], gap = 1 - x[i];
        f += 100 * bend * bend + gap * gap;
        if (g) g[i] -= 400 * x[i] * bend + 2 * gap, g[i + 1] = 200 * bend;
    }
    return f;
}
