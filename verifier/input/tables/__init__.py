"""Loads and cases from the rows of a table."""
