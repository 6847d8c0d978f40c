"""Distributions of random matrix theory, from Fredholm determinants, with error bounds."""

from rmtnum._estimate import AccuracyWarning, Estimate

__all__ = ["AccuracyWarning", "Estimate"]
