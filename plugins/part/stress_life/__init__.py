"""The stress-life method: mean-stress models and damage."""
