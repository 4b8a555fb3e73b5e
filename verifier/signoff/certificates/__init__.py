"""Keys, and whom and what time they vouch for."""
