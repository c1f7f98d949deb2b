/* What the C port and its input and output know of each other. */

#define LARGEST_N 30
#define EACH(i) for (int i = 0; i < n; i++)

typedef double Vector[LARGEST_N];
typedef struct { Vector x, g; double f; } Point;

/* port.c */
extern int n, m;
Point minimize(Point start);

/* port_main.c */
void evaluate(Point *point);
void report(int k, const Point *iterate);

/* port_problems.c: the paper's 18 problems, as docs/problems.md defines them. */
int start(int problem, double *x); /* Returns the number of variables. */
double objective(int problem, const double *x, double *g);
