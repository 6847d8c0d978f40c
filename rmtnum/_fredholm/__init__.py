"""Fredholm determinants of a user's kernel, and their derivatives, with error control."""
