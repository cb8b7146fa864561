"""A kernel that compiles in a second, for the tests of the cache."""

from core.solve.problem.compiled import helper, kernel


@helper
def _square(number):
    return number * number


@kernel
def sum_of_squares(count):
    total = 0
    for number in range(count):
        total += _square(number)
    return total


def exercise(_problem=None):
    """Returns whether the kernel came from the cache."""
    assert sum_of_squares(4) == 14
    return bool(sum_of_squares.stats.cache_hits)
