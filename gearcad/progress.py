"""How long work tells of its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], object]
"""Is told the steps done and the steps in all."""


def silent(done: int, total: int) -> None:
    """For a caller that does not ask."""
