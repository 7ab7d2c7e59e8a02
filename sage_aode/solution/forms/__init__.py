"""The choice of a form: of all the ways to write a family, the one that reads best."""
