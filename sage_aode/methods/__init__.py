"""The table of methods, its search, and one file for each method."""
