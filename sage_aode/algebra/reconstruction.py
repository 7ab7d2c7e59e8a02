"""
Constants from their values modulo primes: rational functions of the parameters by interpolation, and their
coefficients by Chinese remaindering. The results are guesses, which the caller verifies.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from math import prod
from typing import Optional

from sage.all import ZZ, crt

from ..runtime.budget import spend
from .modular import Reduction, modular_kernel, reductions
from .monomials import box
from .tower import Tower, TowerElement, number
from .types import Scalar

# The constants under a reduction, or None at an unlucky one.
Sampler = Callable[[Reduction], Optional[Sequence[int]]]
Terms = dict[tuple[int, int, tuple[int, ...]], int]

_MAX_PRIMES = 40
_MAX_DEGREE = 12
_SPARE_SAMPLES = 2
# A fraction is believed if it leaves this many bits of the modulus unused.
_MARGIN = 12


def reconstructions(tower: Tower, sampler: Sampler) -> Iterator[list[TowerElement]]:
    """Yield guesses for a vector over a tower without algebraic generators."""
    known: Terms = {}
    modulus = ZZ.one()
    for reduction in islice(reductions(tower), _MAX_PRIMES):
        if (terms := _interpolated(tower.variables, reduction, sampler)) is None:
            continue
        if terms.keys() != known.keys():
            known, modulus = dict.fromkeys(terms, 0), ZZ.one()
        known = {key: crt(ZZ(known[key]), ZZ(a), modulus, ZZ(reduction.prime)) for key, a in terms.items()}
        modulus *= reduction.prime
        with suppress(ArithmeticError, ValueError):
            values = {key: ZZ(a).rational_reconstruction(modulus) for key, a in known.items()}
            if all(abs(a.numerator() * a.denominator()) << _MARGIN < modulus for a in values.values()):
                parts: dict[tuple[int, int], dict[tuple[int, ...], Scalar]] = {}
                for (index, side, exponents), a in values.items():
                    parts.setdefault((index, side), {})[exponents] = a
                polynomials = {
                    key: tower.from_terms(part, *tower.variables) if tower.variables else number(part[()])
                    for key, part in parts.items()
                }
                yield [-polynomials.get((i, 0), tower.zero()) / polynomials[i, 1] for i in range(max(parts)[0] + 1)]


def _interpolated(names: tuple[str, ...], reduction: Reduction, sampler: Sampler) -> Terms | None:
    """Return the terms of A and B with A + B v = 0, for each entry v of the vector."""
    prime = reduction.prime
    samples: list[tuple[list[int], Sequence[int]]] = []

    def extend(size: int) -> bool:
        for _ in range(size - len(samples)):
            point = [reduction.draw() for _ in names]
            values = sampler(Reduction(reduction.ring, dict(zip(names, point)), reduction.random))
            if values is None or (samples and len(values) != len(samples[0][1])):
                return False
            samples.append((point, values))
        return True

    if not extend(1):
        return None
    found: Terms = {}
    for index, value in enumerate(samples[0][1]):
        if not names or not value:
            found[index, 1, (0,) * len(names)] = 1
            if value:
                found[index, 0, ()] = -value % prime
            continue
        for degree in range(_MAX_DEGREE + 1):
            monomials = box([degree] * len(names), degree)
            if not extend(2 * len(monomials) + _SPARE_SAMPLES):
                return None
            spend(len(samples) * len(monomials) * len(names))
            powers = [
                [prod(pow(a, k, prime) for a, k in zip(point, e)) % prime for e in monomials] for point, _ in samples
            ]
            rows = [row + [a * values[index] % prime for a in row] for row, (_, values) in zip(powers, samples)]
            if kernel_ := modular_kernel(rows, 2 * len(monomials), prime):
                keys = [(index, side, e) for side in (0, 1) for e in monomials]
                found.update((key, a) for key, a in zip(keys, kernel_[0]) if a)
                break
        else:
            return None
    return found
