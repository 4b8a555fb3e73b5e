"""The strain-life method."""
