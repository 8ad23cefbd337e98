"""Least values of piecewise smooth functions, from samples refined only where it can matter."""

from collections.abc import Callable

import numpy as np

from gearcad.geometry.arrays import Floats, Indices, Mask, cells

ZOOMS = {count: np.linspace(-1, 1, count) for count in (17, 33, 65, 129)}
"""Samples across a bracket; each round narrows it at least eightfold."""

ROUND = 1500
"""A round costs about as much as this many samples, so few brackets get more samples each."""

AROUND = np.arange(-2, 3)[:, None]
"""A sample and two on each side."""

BEYOND = np.array([[-2, 2], [-3, 3]])[..., None]
"""From a valley's lowest sample to the far edges of its floor, and to the walls behind those."""


def dips(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """For each interval, how low the function may go in it, and where.

    Round a minimum a function is convex, so it stays above the secants of the neighboring
    intervals, produced. The dip that this allows is doubled for safety. NaN separates branches.
    `y` may have a row for each of several functions.
    """
    width, left, right = x[1:] - x[:-1], y[..., :-1], y[..., 1:]
    with np.errstate(invalid="ignore", divide="ignore"):
        slope, bend = (right - left) / width, np.full(y.shape, np.nan)
        bend[..., 1:-1] = slope[..., 1:] - slope[..., :-1]
        falling, rising = bend[..., :-1], bend[..., 1:]
        falls, rises = falling > 0, rising > 0
        share = np.where(falls, np.where(rises, rising / (falling + rising), 1), 0)
        below = np.where(falls, falling * share, np.where(rises, rising, 0)) * width
        lowest = np.minimum(left + slope * width * share - 2 * below, np.minimum(left, right))
    return lowest, x[:-1] + width * share.clip(0.02, 0.98)


def kink(x: list[float], y: list[float]) -> tuple[float, float] | None:
    """Where a smooth branch through three samples meets that through the next three in a V.

    With it comes the rise in slope there. None if the six samples show no V in their middle.
    """
    slope = [(y[k + 1] - y[k]) / (x[k + 1] - x[k]) for k in range(5)]
    left, right = ((slope[k + 1] - slope[k]) / (x[k + 2] - x[k]) for k in (0, 3))
    rise, at = slope[3] - slope[1], (x[2] + x[3]) / 2
    if not rise > 2 * (abs(left) + abs(right)) * (x[4] - x[1]):
        return None
    for _ in range(4):
        falling = y[2] + (at - x[2]) * (slope[1] + left * (at - x[1]))
        rising = y[3] + (at - x[3]) * (slope[3] + right * (at - x[4]))
        at += (falling - rising) / rise
    return (at, rise) if x[2] < at < x[3] else None


def subdivide(x: Floats, chosen: Mask, parts: int) -> Floats:
    """The points that cut the chosen intervals into equal parts."""
    low, high = x[:-1][chosen][:, None], x[1:][chosen][:, None]
    return (low + (high - low) * np.arange(1, parts) / parts).ravel()


def least_in_rows(
    measure: Callable[[Indices, Floats], Floats],
    grid: Floats,
    values: Floats,
    problem: Indices,
    count: int,
    slack: float,
    brinks: bool = False,
) -> Floats:
    """Solve `count` minimizations at once.

    Each row of `grid` samples a stretch of the `problem` that it belongs to, and `values` are the
    samples, infinite where the function does not exist. `measure(rows, x)` gives more of them.
    With `brinks`, the function may fall again just before it ceases to exist.
    """
    best = np.full(count, np.inf)
    rows: Indices = np.arange(len(grid))
    row, column = _valleys(values)
    if brinks:
        missing = values == np.inf
        more, left = cells(missing[:, 1:] != missing[:, :-1])
        row, column = np.append(row, more), np.append(column, left + missing[more, left + 1])
    for zoom in range(8):
        width, rows = values.shape[1], rows[row]
        around = row * width + np.minimum(np.maximum(column + AROUND, 0), width - 1)
        near, own = values.take(around), problem[rows]
        least, finite = near[2], np.isfinite(near)
        np.minimum.at(best, own, least)
        with np.errstate(invalid="ignore"):
            fall = np.where(finite, near, least).max(axis=0) - least
            if zoom < 2 and not finite.all():
                # Beside the end of its domain a function can fall farther than its samples show.
                known = finite.sum(axis=0)
                fall = np.where(known < 3, np.inf, np.where(known < 5, 4 * fall, fall))
            keep = (fall == np.inf) | (least - fall < best[own] - slack)
        if not keep.any():
            break
        rows, (low, middle, high) = rows[keep], grid.take(around[1:4, keep, None])
        # The best sample stays a sample, for it may be a corner: in the middle, or at a row's end.
        middle = np.where((middle == low) | (middle == high), (low + high) / 2, middle)
        across = ZOOMS[max((n for n in ZOOMS if n * len(rows) <= ROUND), default=min(ZOOMS))]
        grid = middle + np.where(across < 0, middle - low, high - middle) * across
        values = measure(rows, grid)
        row, column = np.arange(len(rows)), values.argmin(axis=1)
    return best


def _valleys(values: Floats) -> tuple[Indices, Indices]:
    """The samples that are lower than those beside them in their row; of equal ones the last.

    A wide, flat floor may hold two dips, as where two contacts merge, so its far edge counts too.
    """
    lower = values < np.inf
    lower[:, 1:] &= values[:, 1:] <= values[:, :-1]
    lower[:, :-1] &= values[:, :-1] < values[:, 1:]
    row, column = cells(lower)
    edges, walls = values[row, np.minimum(np.maximum(column + BEYOND, 0), values.shape[1] - 1)]
    with np.errstate(invalid="ignore"):
        level = 8 * np.abs(edges - values[row, column]) < walls - edges
    side, flat = cells(level & (walls < np.inf))
    return np.append(row, row[flat]), np.append(column, column[flat] + BEYOND[0, side, 0])
