"""Values and formulas in a case."""
