"""What kinds share. It imports no kind."""
