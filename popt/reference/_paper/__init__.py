"""The paper's two programs and their rival, under the 1982 rules. Start at popt49.py."""
