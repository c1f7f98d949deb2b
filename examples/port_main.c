/* Input and output for port.c. Without arguments it speaks the protocol of `popt conform`.
 * As `port PROBLEM M` it prints the table that `popt verify` reads.
 */

#include <stdio.h>
#include <stdlib.h>

#include "port.h"

static int problem;

static void say(const char *word, const double *x)
{
    printf("%s", word);
    EACH(i) printf(" %.17g", x[i]);
    printf("\n");
    fflush(stdout);
}

static void hear(double *values, int count)
{
    for (int i = 0; i < count; i++)
        if (scanf("%lf", &values[i]) != 1) exit(2);
}

void evaluate(Point *point)
{
    if (problem) {
        point->f = objective(problem, point->x, point->g);
        return;
    }
    say("eval", point->x);
    hear(&point->f, 1);
    hear(point->g, n);
}

void report(int k, const Point *iterate)
{
    if (!problem) return;
    printf("\n%d,%.17g", k, iterate->f);
    EACH(i) printf(",%.17g", iterate->x[i]);
    EACH(i) printf(",%.17g", iterate->g[i]);
}

int main(int argc, char **argv)
{
    Point at = {{0}, {0}, 0};
    if (argc == 1) {
        while (scanf("%d %d", &n, &m) == 2 && n <= LARGEST_N) {
            hear(at.x, n);
            at = minimize(at);
            say("done", at.x);
        }
        return 0;
    }
    problem = argc == 3 ? atoi(argv[1]) : 0;
    m = argc == 3 ? atoi(argv[2]) : 0;
    if (problem < 1 || problem > 18 || m < 1 || m > 6) {
        fprintf(stderr, "usage: port [PROBLEM M], with PROBLEM from 1 to 18 and M from 1 to 6\n");
        return 2;
    }
    n = start(problem, at.x);
    printf("k,f");
    EACH(i) printf(",x%d", i + 1);
    EACH(i) printf(",g%d", i + 1);
    minimize(at);
    printf("\n");
    return 0;
}
