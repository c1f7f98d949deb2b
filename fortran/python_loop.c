/* The loop of popt/_loop/solve.py for a Python objective, where no trace is kept.
   For small n that loop is most of the solver's time. */

#define FORTRANOBJECT_C /* The module's own file imports NumPy. */
#include "fortranobject.h"

#include <math.h>

#include "stepper.h"

/* Call a function on a copy of x, which it may keep or overwrite. */
static PyObject *call_at(PyObject *function, PyArrayObject *x)
{
    PyObject *copy = PyArray_SimpleNew(1, PyArray_DIMS(x), NPY_DOUBLE);
    if (!copy) return NULL;
    memcpy(PyArray_DATA((PyArrayObject *)copy), PyArray_DATA(x), PyArray_NBYTES(x));
    PyObject *answer = PyObject_CallOneArg(function, copy);
    Py_DECREF(copy);
    return answer;
}

static int is_plain_vector(PyObject *object, int n)
{
    PyArrayObject *array = (PyArrayObject *)object;
    return PyArray_CheckExact(object) && PyArray_TYPE(array) == NPY_DOUBLE &&
           PyArray_ISCARRAY_RO(array) && PyArray_NDIM(array) == 1 && PyArray_DIM(array, 0) == n;
}

/* Set f, and g if there is a jac. The module `inputs` converts or refuses unusual answers.
   Return -1 with an exception set, 1 if a gradient was skipped, and else 0. */
static int evaluate(PyObject *fun, PyObject *jac, PyObject *inputs, PyArrayObject *x, double *f,
                    double *g)
{
    const int n = (int)PyArray_SIZE(x), paired = jac == Py_True;
    PyObject *value = call_at(fun, x), *gradient = NULL;
    int outcome = -1;

    if (value && paired) {
        if (!PyTuple_CheckExact(value) || PyTuple_GET_SIZE(value) != 2)
            Py_SETREF(value, PyObject_CallMethod(inputs, "as_pair", "(O)", value));
        if (value) {
            gradient = Py_NewRef(PyTuple_GET_ITEM(value, 1));
            Py_SETREF(value, Py_NewRef(PyTuple_GET_ITEM(value, 0)));
        }
    }
    if (value && !PyFloat_Check(value))
        Py_SETREF(value, PyObject_CallMethod(inputs, "as_value", "(O)", value));
    if (!value) goto done;
    *f = PyFloat_AS_DOUBLE(value);
    if (!g) {
        outcome = 0;
    } else if (!isfinite(*f)) {
        for (int i = 0; i < n; i++) g[i] = NAN;
        outcome = !paired;
    } else {
        if (!paired) gradient = call_at(jac, x);
        if (gradient && !is_plain_vector(gradient, n))
            Py_SETREF(gradient, PyObject_CallMethod(inputs, "as_gradient", "Oi", gradient, n));
        if (!gradient) goto done;
        memcpy(g, PyArray_DATA((PyArrayObject *)gradient), n * sizeof *g);
        outcome = 0;
    }
done:
    Py_XDECREF(value);
    Py_XDECREF(gradient);
    return outcome;
}

/* Take the stepper's arrays, the task, fun, jac and the module of checks. Answer requests for
   a turn. Return the next task, and how many gradients were skipped. */
PyObject *run_python(PyObject *module, PyObject *arguments)
{
    PyArrayObject *x, *g, *iopt, *ropt, *iw, *w;
    PyObject *fun, *jac, *inputs;
    int method, task, info, skipped = 0;
    if (!PyArg_ParseTuple(arguments, "iOOOOOOiOOO", &method, &x, &g, &iopt, &ropt, &iw, &w, &task,
                          &fun, &jac, &inputs))
        return NULL;
    int n = (int)PyArray_SIZE(x), lw = (int)PyArray_SIZE(w);

    const double deadline = seconds() + TURN;
    while ((task == NEED_F_AND_G || task == NEED_F) && seconds() < deadline) {
        double f;
        int outcome = evaluate(fun, jac, inputs, x, &f, task == NEED_F ? NULL : PyArray_DATA(g));
        if (outcome < 0 || PyErr_CheckSignals() < 0) return NULL;
        skipped += outcome;
        /* A small step takes less time than handing over the GIL. */
        PyThreadState *state = n > 50 ? PyEval_SaveThread() : NULL;
        qnstep_(&method, &n, PyArray_DATA(x), &f, PyArray_DATA(g), PyArray_DATA(iopt),
                PyArray_DATA(ropt), PyArray_DATA(iw), PyArray_DATA(w), &lw, &task, &info);
        if (state) PyEval_RestoreThread(state);
    }
    return Py_BuildValue("ii", task, skipped);
}
