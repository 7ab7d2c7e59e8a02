"""Values of formulas and of integrals."""
