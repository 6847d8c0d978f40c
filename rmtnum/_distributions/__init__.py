"""Distributions: laws on arrays, and their frozen SciPy form."""
