"""The record of a solution, the one exit that makes it, and the choice of its form."""
