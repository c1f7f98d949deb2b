"""The paper's two programs, under the 1982 rules. Start at popt49.py."""
