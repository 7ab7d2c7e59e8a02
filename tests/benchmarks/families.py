"""The equations that the benchmark generates. All have a rational general solution."""

from random import Random

from planted import autonomous_polynomial, c, equation_of_family, polynomial, x
from sage.all import QQ

from sage_aode import AODE, IntegralBirationalTransformations


def textbook_kinds(random, n):
    """Return one equation of each kind that the peers have a method for; they grow with n."""

    def p(degree, variable=x):
        return polynomial(random, [variable], [degree])

    def k():
        return random.randint(2, 9)

    slope, height = (str(p(degree, c)).replace("c", "y'") for degree in (n + 1, n))
    planted = {
        "quadrature": c + p(n + 1),
        "rational-quadrature": c + p(n) / p(n + 1),
        "homogeneous-linear": c * p(n) / p(1) ** n,
        "linear": c * p(n) + p(n + 1),
        "rational-linear": (c + p(n + 1)) / p(n),
        "separable": 1 / (c + p(n + 1)),
        "bernoulli": p(n) / (c + p(n + 1)),
        "riccati": p(1) + p(n) / (c + p(n)),
    }
    return {name: str(equation_of_family(function)) for name, function in planted.items()} | {
        "linear-with-parameters": f"(x + a)*y' = {n + 2}*y + b*({p(n)})",
        "bernoulli-with-parameters": f"(x - b)*y' + {n + 1}*y = a*({p(n - 1)})*y^2",
        "clairaut": f"y = x*y' + {slope}",
        "rational-clairaut": f"y = x*y' + ({slope})/({height})",
        "clairaut-with-parameters": f"y = x*y' + a*({slope}) + b/y'",
        "clairaut-conic": f"(y - x*y')^2 + {k()}*y'*(y - x*y') = {p(2, c)}".replace("c", "y'"),
        "clairaut-conic-with-parameters": f"(y - x*y')^2 = a*y'^2 + {k()}*y' + {['b', 'a*b', 'a + b'][n % 3]}",
        "autonomous": f"y'^{n + 1} = {k()}*(y - {k()})^{n}",
    }


def compared():
    """Return the named equations to compare with the peers on."""
    random = Random(1)
    dense = [
        (f"dense-{m}-{n}", polynomial(random, [c, x], [m, n]) / polynomial(random, [c, x], [1, 0]))
        for m in (1, 2, 3)
        for n in (1, 2)
    ]
    textbook = [(f"{name}-{n}", text) for n in (1, 2, 3) for name, text in textbook_kinds(random, n).items()]
    return [(name, str(equation_of_family(function))) for name, function in dense] + textbook


def growing():
    """Return the named equations to watch growth on."""
    disguise = IntegralBirationalTransformations(QQ)("((x + 2)*y + 3*x - 1)/((2*x - 3)*y + x + 4)")
    autonomous = [(f"autonomous-degree-{n}", AODE(autonomous_polynomial(Random(n), n))) for n in (4, 10, 20, 40)]
    disguised = [(f"disguised-{n}y", disguise * AODE(f"(x + 3)*y' = {n}*y")) for n in (5, 50, 500)]
    return [(name, str(equation)) for name, equation in autonomous + disguised]
