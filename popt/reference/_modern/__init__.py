"""The modern driver: the modern preset, and any mix of options beyond the paper."""
