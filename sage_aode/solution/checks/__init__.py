"""The checks of the exit. Each confirms with a proof, refutes with a proof, or says that it cannot tell."""
