"""Decimal text for balls, made in exact arithmetic."""

from flint import arb, fmpq, fmpz

from symmaxent.balls.precision import precision
from symmaxent.balls.rationals import approx_log2, is_infinite, lower, upper


def _decimal(scaled: fmpz, places: int) -> str:
    """The text of scaled / 10^places."""
    digits = abs(scaled).str().rjust(places + 1, "0")
    return ("-" if scaled < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def decimal_text(number: fmpq, places: int) -> str:
    """The number rounded down to `places` places, without trailing zeros."""
    text = _decimal((number * fmpz(10) ** places).floor(), places)
    return text.rstrip("0").rstrip(".") if places else text


def outward(ball: arb, places: int) -> dict[str, str]:
    """The ball's ends as decimals with `places` places, rounded outward; "inf" for +inf."""
    if is_infinite(ball):
        return {"lower": "inf", "upper": "inf"}
    scale = fmpz(10) ** places
    return {
        "lower": _decimal((lower(ball) * scale).floor(), places),
        "upper": _decimal((upper(ball) * scale).ceil(), places),
    }


def proved_digits(ball: arb, places: int) -> str:
    """The longest decimal, of at most `places` places, to which every point of the ball rounds.

    >>> proved_digits(arb("0.123456 +/- 1e-6"), 10)
    '0.1235'
    """
    if is_infinite(ball):
        return "+inf"
    low, high, half = lower(ball), upper(ball), fmpq(1, 2)
    # A radius of 2^-b leaves no hope for more than b / 3 places.
    for kept in range(min(places, -approx_log2(ball.rad()) // 3 + 1), -1, -1):
        scale = fmpz(10) ** kept
        rounded = (low * scale + half).floor()
        if rounded == (high * scale + half).floor():
            return _decimal(rounded, kept)
    return "between {lower} and {upper}".format(**outward(ball, 2))


def bound_text(ball: arb) -> str:
    """An upper bound on a nonnegative ball, to two significant digits.

    >>> bound_text(arb("3.14e-20"))
    '3.2e-20'
    """
    bound = upper(ball)
    if bound <= 0:
        return "0"
    exponent = (bound.p.bit_length() - bound.q.bit_length()) * 30103 // 100000 - 3
    while (leading := (bound / fmpq(10) ** exponent).ceil()) >= 100:
        exponent += 1
    return f"{_decimal(leading, 1)}e{exponent + 1}"


def approx_text(number: fmpq | arb, digits: int = 3) -> str:
    """A number for a message, of any magnitude. It is not an enclosure."""
    if isinstance(number, fmpq) and abs(number.p.bit_length() - number.q.bit_length()) < 1000:
        return f"{int(number.p) / int(number.q):.{digits}g}"
    with precision(64):
        middle = arb(number).mid()
    if middle.is_zero() or abs(approx_log2(middle)) < 1000:
        return f"{float(middle):.{digits}g}"
    return middle.str(digits, radius=False, more=True)


def aligned(rows: list[tuple[str, str]]) -> str:
    """Labels and texts, in two columns."""
    width = max(len(label) for label, _ in rows)
    return "\n".join(f"{label:<{width}}  {text}" for label, text in rows)
