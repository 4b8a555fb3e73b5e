"""S-N curves and damage sums, for parts and welds alike."""
