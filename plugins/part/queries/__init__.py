"""What a checker would ask of a part."""
