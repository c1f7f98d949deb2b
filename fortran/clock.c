/* Python's monotonic clock. It is there on every system that Python runs on, and needs no GIL. */

#include <Python.h>

#include "stepper.h"

double seconds(void)
{
#if PY_VERSION_HEX >= 0x030D0000
    PyTime_t nanoseconds;
    PyTime_MonotonicRaw(&nanoseconds);
#else /* The same function, under its name before Python 3.13. */
    const _PyTime_t nanoseconds = _PyTime_GetMonotonicClock();
#endif
    return 1e-9 * (double)nanoseconds;
}
