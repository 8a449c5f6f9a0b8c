"""Cor 7.9, which the paper states without proof."""

from support.checker import Derivation
from support.patterns import partitions

from symmaxent.symbolic import closed_form, confluent_limit

steps = Derivation("The rank-k gradient (Cor 7.9)", "checked for every rank and pattern up to n = 5")
forms = {
    (pattern, k): closed_form(pattern, k) for n in range(1, 6) for k in range(1, n + 1) for pattern in partitions(n)
}

steps.all_equal(
    "Differentiating at distinct values, then merging them, gives -sum m_i / (y_p - y_i) - det M_p / det M",
    (
        (confluent_limit(pattern, k, derivative=p).result, form.gradient[p] * form.integral)
        for (pattern, k), form in forms.items()
        for p in range(len(pattern))
        if pattern.index(pattern[p]) == p  # a value of the same multiplicity differs only in name
    ),
)
steps.all_equal(
    "The gradient's entries sum to minus the rank",
    ((sum(m * entry for m, entry in zip(pattern, form.gradient)), -k) for (pattern, k), form in forms.items()),
)
