"""The five point processes: argument handling, and the choice of an operator."""
