"""How far the first part can turn to meet each point of its mate, with no step in the angle.

Where the free turn is least, the mate's normal passes through the pitch point, as it does where
the gap is least. So each point of the mate need only be tried at its two such instants. This
finds a tip that cuts in for a moment, which sampled angles would miss.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcad.geometry.arrays import TAU, Floats, Indices, Mask, Points, dot, ragged_range
from gearcad.kinematics.chain import Chain
from gearcad.kinematics.flanks import Flanks
from gearcad.kinematics.instants import Instants, RelativeMotion
from gearcad.kinematics.search import least_in_rows
from gearcad.model.pairs import Pair

SAMPLES_A_TOOTH = 48
"""By length; as many again go to each full turn of the tangent, so that corners get theirs."""

ROW = 17
MOST_ROWS = 6_000
"""Outlines that do not repeat are tried in batches of about this many rows of samples."""

TIP = 0.2
"""The share of a tooth's height that counts as its tip: any usual rounding or chamfer."""


@dataclass(frozen=True)
class Survey:
    """Least free turns over the cycle in radians, counterclockwise and clockwise.

    `least` is that of all places, and `angles` are where. `below_tips` leaves out the tips of both
    parts, and `off_fillets` the fillets of a ring that runs on lobes. `level` counts only
    stretches along which the free turn stays the same, as it does on conjugate flanks.
    `estimate` has a row of free turns for each side, at the angles that were asked for.
    """

    least: Floats
    below_tips: Floats
    off_fillets: Floats
    level: Floats
    angles: Floats
    estimate: Floats


@dataclass(frozen=True)
class _Tried:
    """Rows of points: the free turn to each, the pair's angle then, and where on a tooth it is."""

    turns: Floats
    angles: Floats
    on_tip: Mask
    on_fillet: Mask

    @property
    def off_fillets(self) -> Floats:
        return np.where(self.on_fillet, np.inf, self.turns)


@dataclass(frozen=True)
class _Rows:
    """Stretches of the mate's outline, each at one of its two instants and on one side."""

    marks: Floats
    branch: Indices
    side: Indices
    way: Indices


class Meetings:
    """The mate's points in the first part's frame, each at an instant when it could be touched."""

    def __init__(self, pair: Pair, flanks: Flanks, slack: float) -> None:
        self._pair, self._flanks, self._slack = pair, flanks, slack
        self._motion = RelativeMotion(*pair.rotors[::-1])
        self._chain = chain = Chain.of(pair.second.outline)
        tooth = pair.second.outline.perimeter / pair.rotors[1].spans
        weight = SAMPLES_A_TOOTH * (chain.length / tooth + np.abs(chain.turn) / TAU)
        self._marks = np.append(0, np.cumsum(weight))
        self._fillets = _fillets(pair, chain, self._marks)

    def survey(self, start: float, count: int) -> Survey:
        """With estimates at `count` even steps through the cycle, from the angle `start`."""
        least, below_tips, off_fillets, level = np.full((4, 2), np.inf)
        estimate = np.full((2, count), np.inf)
        found = Survey(least, below_tips, off_fillets, level, np.zeros(2), estimate)
        noise = self._pair.accuracy / self._pair.first.outline.max_radius
        for rows in self._batches():
            tried = self._search(rows, found)
            runs = np.stack([tried.turns[:, k : k + ROW - 3] for k in range(4)])
            low, high = runs.min(axis=0), runs.max(axis=0)
            np.minimum.at(level, rows.side, np.where(high <= low + noise, low, np.inf).min(axis=1))
            if count:
                steps = (tried.angles - start) * count / self._pair.cycle
                _lay_over(estimate, rows.side, steps, tried.turns)
        return found

    def _search(self, rows: _Rows, found: Survey) -> _Tried:
        """Lower the survey's figures to those of these rows, and give their first samples."""

        def measure(chosen: Indices, marks: Floats) -> _Tried:
            tried, sides = self._try(rows, chosen, marks), rows.side[chosen]
            least, below = tried.turns.min(axis=1), np.where(tried.on_tip, np.inf, tried.turns)
            np.minimum.at(found.least, sides, least)
            np.minimum.at(found.below_tips, sides, below.min(axis=1))
            np.minimum.at(found.off_fillets, sides, tried.off_fillets.min(axis=1))
            won = least == found.least[sides]
            found.angles[sides[won]] = tried.angles[won, tried.turns[won].argmin(axis=1)]
            return tried

        first = measure(np.arange(len(rows.side)), rows.marks)
        problem = rows.side, 2, self._slack, self._flanks.edged
        least_in_rows(lambda *at: measure(*at).turns, rows.marks, first.turns, *problem)
        if (found.off_fillets > found.least + 10 * self._slack).any():
            values = first.off_fillets
            least_in_rows(lambda *at: measure(*at).off_fillets, rows.marks, values, *problem)
        return first

    def _batches(self) -> Iterator[_Rows]:
        """The rows that come within the first part's reach, in every way that the teeth meet."""
        count = int(self._marks[-1]) // (ROW - 1) + 1
        marks = (np.arange(count)[:, None] + np.linspace(0, 1, ROW)) * self._marks[-1] / count
        branches = self._motion.branches
        marks, branch = np.tile(marks, (len(branches), 1)), np.repeat(branches, count)
        *_, then = self._trace(marks, branch, np.zeros_like(branch))
        # How each point would push the first part: counterclockwise if positive.
        world, sense = then.point, 1 if self._pair.second.internal else -1
        push = dot(world, then.tangent) * sense
        near = np.abs(world) < self._pair.first.outline.max_radius + np.abs(np.diff(world)).max()
        side, row = np.nonzero([(near & (push < 0)).any(axis=1), (near & (push > 0)).any(axis=1)])
        ways = self._motion.pairings if len(row) else 0
        size = MOST_ROWS // max(len(row), 1) + 1
        for first in range(0, ways, size):
            way, own = np.divmod(np.arange(len(row) * min(size, ways - first)), len(row))
            yield _Rows(marks[row[own]], branch[row[own]], side[own], first + way)

    def _try(self, rows: _Rows, chosen: Indices, marks: Floats) -> _Tried:
        first, second = self._motion.mate, self._motion.mover
        piece, point, then = self._trace(marks, rows.branch[chosen], rows.way[chosen])
        on_first = first.from_world(then.point, then.angle)
        turns = self._flanks.free_turn(on_first, rows.side[chosen])
        on_tip = np.maximum(first.height_share(on_first), second.height_share(point)) > 1 - TIP
        return _Tried(turns.clip(0), then.angle, on_tip, self._fillets[piece])

    def _trace(
        self, marks: Floats, branch: Indices, way: Indices
    ) -> tuple[Indices, Points, Instants]:
        """For rows of marks: the mate's pieces, its points in its own frame, and their instants."""
        place = np.interp(marks, self._marks, np.arange(len(self._marks)))
        piece = np.minimum(place.astype(int), len(self._chain) - 1)
        point, heading = self._chain.at(piece, place - piece)
        return piece, point, self._motion.instants(point, heading, branch[:, None], way[:, None])


def _fillets(pair: Pair, chain: Chain, marks: Floats) -> Mask:
    """The concave pieces of a ring with one tooth more than its rotor. Elsewhere only a tip can
    reach a fillet, and a concave piece may be a flank."""
    if pair.all_flank or not pair.second.internal or pair.second.teeth != pair.first.teeth + 1:
        return np.zeros(len(chain), bool)
    turned = np.append(0, np.cumsum(chain.turn))
    # A facet is as concave as the corners at its ends make it.
    reach = chain.turn == 0
    concave: Mask = np.interp(marks[1:] + reach, marks, turned) > np.interp(
        marks[:-1] - reach, marks, turned
    )
    return concave


def _lay_over(estimate: Floats, side: Indices, steps: Floats, turns: Floats) -> None:
    """Lower the estimates to the straight lines between neighboring samples."""
    row, column = np.nonzero(np.isfinite(turns[:, :-1] + turns[:, 1:]))
    (a, b), (low, high) = ((x[row, column], x[row, column + 1]) for x in (steps, turns))
    first = np.ceil(np.minimum(a, b))
    line, rank = ragged_range((np.ceil(np.maximum(a, b)) - first).astype(int))
    step = first[line] + rank
    values = low[line] + (high - low)[line] * (step - a[line]) / (b - a)[line]
    count = estimate.shape[1]
    np.minimum.at(estimate.reshape(-1), side[row[line]] * count + step.astype(int) % count, values)
