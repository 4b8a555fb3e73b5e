"""How many cycles a load brings."""
