"""The evaluation loop that serves either engine, and the result that it returns."""
