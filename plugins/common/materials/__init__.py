"""Metals: a case's [material], and the library."""
