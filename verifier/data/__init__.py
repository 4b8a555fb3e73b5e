"""Tables of numbers, as loggers, solvers, laboratories and spreadsheets write them."""
