"""One cross-section under load: its tables, its properties and its stresses."""
