"""The drivers. Each takes a problem as it was typed, hands equations to the methods, and answers to the exit."""
