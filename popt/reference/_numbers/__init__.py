"""Arithmetics other than IEEE double, as number types that the reference can run on."""
