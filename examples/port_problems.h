/* The paper's 18 problems in C, as docs/reproduction.md defines them. */

#define LARGEST_N 30

/* Set x to the problem's start, and return the number of variables. */
int start(int problem, double *x);

/* Return F at x, and set g to the gradient. */
double evaluate(int problem, const double *x, double *g);
