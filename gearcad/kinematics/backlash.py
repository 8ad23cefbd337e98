"""The first part's free turn with its mate held."""

import math
from dataclasses import dataclass

import numpy as np

from gearcad.geometry import precision
from gearcad.geometry.arrays import TAU, Floats, Indices, Points, cells, distinct
from gearcad.kinematics.chain import Chain
from gearcad.kinematics.flanks import Flanks
from gearcad.kinematics.meetings import Meetings, Survey
from gearcad.kinematics.poses import Stretches, View
from gearcad.kinematics.search import dips, kink, least_in_rows, subdivide
from gearcad.model.pairs import Pair, Rotor

ANGLES_A_PITCH = 24
MOST_PITCHES = 6
"""Teeth that differ make a longer cycle, which is sampled only round its likeliest extremes."""

CANDIDATES = 24
"""Angles of a long cycle that are tried in a round for each extreme."""

EDGE = 3
"""For about this many steps past the end of a flank, its edge can still be first to touch."""

MOST_REFINED = 12
"""Intervals refined in a round for each extreme, the most promising first."""

BESIDE = np.arange(-3.5, 4)
"""Samples round a kink, enough that two lie on each side though its estimate is a little off."""


@dataclass(frozen=True)
class Lags:
    """Free turns in radians, counterclockwise and clockwise, at angles that hold their extremes."""

    angles: Floats
    turns: Floats
    survey: Survey


class Play:
    """The play of a pair that does not overlap. Angles are radians; inf means the teeth slip."""

    def __init__(self, pair: Pair) -> None:
        first, second = pair.rotors
        self._pair = pair
        self._view, self._last_angle = View(second, first), second.last_angle
        self._flanks = Flanks(pair.first, pair.accuracy)
        self._symmetric = _symmetric(first) and _symmetric(second)
        self._slack = precision.SEARCH / pair.first.outline.max_radius
        self._worthwhile = max(10 * self._slack, pair.accuracy / 10 / pair.first.outline.max_radius)

    def lags(self, angles: Floats) -> Floats:
        """At each angle, the free turn counterclockwise and clockwise: two rows."""
        return np.hstack([self._lags(batch) for batch in self._view.batches(angles)])

    def over_cycle(self, tightest: float) -> Lags:
        """`tightest` is the least gap's angle."""
        cycle, ends = self._pair.cycle, self._last_angle < math.inf
        start = 0.0 if ends or self._symmetric else tightest
        pitches = max(round(cycle / TAU * self._pair.first.teeth), 1)
        count, long = ANGLES_A_PITCH * pitches + 1, pitches > MOST_PITCHES
        survey = Meetings(self._pair, self._flanks, self._slack).survey(start, count * long)
        step, least_at = cycle / count, survey.angles if ends else (survey.angles - start) % cycle
        if long:
            likely = np.append(least_at, [tightest, cycle] if ends else tightest - start) / step
            angles, turns = self._sample_long(survey.estimate, start, step, likely)
        else:
            angles = start + step * np.arange(-1, count + 2)
            if self._symmetric and np.abs(angles - tightest).min() > step / 1000:
                angles = distinct(np.append(angles, [tightest, cycle - tightest]))
            turns = self._held(angles)
        missed = survey.least < turns.min(axis=1) - self._worthwhile
        if missed.any():
            brief = start + least_at[missed]
            exact = self.lags(brief)
            # At the very moment when two tips pass, rounding decides whether they still meet.
            exact[missed, np.arange(len(brief))] = survey.least[missed]
            angles, turns = _merged(angles, turns, brief, exact)
        for attempt in range(13):
            curves = _to_minimize(turns, turns)
            more = self._promising(angles, curves, 1.5 * step, kinks=attempt < 3)
            if not len(more):
                break
            angles, turns = _merged(angles, turns, more, self._held(more))
        if ends:
            within = (angles >= 0) & (angles < cycle + step * 1e-6)
            angles, turns = angles[within], turns[:, within]
        return Lags(angles, turns, survey)

    def contacts(self, angles: Floats) -> tuple[Floats, Points]:
        """The `lags`, and for each side and angle the lowest and highest points that then touch.

        The points are indexed by side, end and angle. They are on the mate, in the pair's frame,
        and NaN where nothing touches.
        """
        lags, near = self.lags(angles), self._view.stretches(angles, 0.0)
        side, stretch = self._facing(near)
        pose, points = near.pose[stretch], np.full(len(side), np.nan, complex)
        touch = lags[side, pose] + self._pair.accuracy / self._pair.first.outline.max_radius

        def measure(rows: Indices, stations: Floats) -> Floats:
            tried = self._view.carry(near, stretch[rows], stations)
            turns = self._flanks.free_turn(tried, side[rows])
            won = turns.min(axis=1) < touch[rows]
            points[rows[won]] = tried[won, turns[won].argmin(axis=1)]
            # With this floor no stretch hides another, and each is left as soon as it touches.
            floored: Floats = np.maximum(turns, touch[rows, None])
            return floored

        grid, problem = near.grid[stretch], side * len(angles) + pose
        values = measure(np.arange(len(side)), grid)
        least_in_rows(measure, grid, values, problem, lags.size, 0.0, self._flanks.edged)
        world = self._pair.rotors[0].to_world(points, angles[pose])
        ends = np.full((2, 2, len(angles)), np.nan, complex)
        for row in np.argsort(np.abs(points))[: np.isfinite(points).sum()]:
            own = ends[side[row], :, pose[row]]
            own[int(np.isfinite(own[0])) :] = world[row]
        return lags, ends

    def _held(self, angles: Floats) -> Floats:
        """The `lags`, of a rack that stops at the ends of its stroke, and of mirror images once."""
        if self._last_angle < math.inf:
            return self.lags(angles.clip(0, self._last_angle))
        if not self._symmetric:
            return self.lags(angles)
        share = (angles / self._pair.cycle + 0.5) % 1 - 0.5
        own, which = np.unique(np.abs(share).round(11), return_inverse=True)
        turns = self.lags(own * self._pair.cycle)[:, which]
        return np.where(share < 0, turns[::-1], turns)

    def _sample_long(
        self, estimate: Floats, start: float, step: float, least_at: Floats
    ) -> tuple[Floats, Floats]:
        """Try the steps in the order of their estimates, until none could beat what was found."""
        # The estimates know only the flanks, so they may be too high, and only near a flank's end.
        lowest = np.min([np.roll(estimate, k, axis=1) for k in range(-EDGE, EDGE + 1)], axis=0)
        hopes = _to_minimize(lowest, estimate)
        steps: Floats = np.empty(0)
        turns: Floats = np.empty((2, 0))
        more = _around(np.append(0, least_at.round()), ANGLES_A_PITCH // 4 + 1)
        for _ in range(8):
            steps, turns = _merged(steps, turns, more, self._held(start + step * more))
            hopes[:, more.astype(int) % hopes.shape[1]] = np.inf
            found = _to_minimize(turns, turns)
            best = np.argpartition(hopes, CANDIDATES, axis=1)[:, :CANDIDATES]
            goals = found.min(axis=1, keepdims=True) - self._worthwhile
            beside = _around(steps[np.argsort(found, axis=1)[:, :2]], 2)
            more = np.append(best[np.take_along_axis(hopes, best, axis=1) < goals], beside)
            if not len(more := np.setdiff1d(more, steps)):
                break
        return start + step * steps, turns

    def _promising(self, angles: Floats, curves: Floats, widest: float, kinks: bool) -> Floats:
        """More angles, where any of the curves may dip below its least sample."""
        curves = curves[np.isfinite(curves.min(axis=1))]
        lowest, likeliest = dips(angles, np.where(np.isfinite(curves), curves, np.nan))
        # The intervals at the ends of a sampled stretch only lend their slopes.
        wide = np.concatenate([[True], np.diff(angles) > widest, [True]])
        lowest[:, wide[:-2] | wide[1:-1] | wide[2:]] = np.inf
        chosen = lowest < curves.min(axis=1, keepdims=True) - self._worthwhile
        chosen[np.arange(len(curves))[:, None], lowest.argsort()[:, MOST_REFINED:]] = False
        # A kink, where the load changes teeth, is settled at once by samples close on both sides.
        close = {}
        for curve, at in zip(*cells(chosen[:, 2:-2] & kinks), strict=True):
            six = slice(at, at + 6)
            if found := kink(angles[six].tolist(), curves[curve, six].tolist()):
                (where, rise), width = found, angles[at + 3] - angles[at + 2]
                # `dips` allows twice the rise over a spacing.
                close[at] = where + min(0.45 * self._worthwhile / rise, width / 8) * BESIDE
                chosen[curve, at + 1 : at + 4] = False
        first = chosen & (chosen.cumsum(axis=0) == 1)
        thirds = subdivide(angles, chosen.any(axis=0), 3)
        return np.concatenate([thirds, likeliest[first], *close.values()])

    def _facing(self, near: Stretches) -> tuple[Indices, Indices]:
        """Only a stretch that faces the way from which the flank comes can be the first touched."""
        radii = np.abs(near.points.T, order="C") * (-1 if self._pair.second.internal else 1)
        rise = radii[1:] - radii[:-1]
        return cells(np.array([rise.max(axis=0) > 0, rise.min(axis=0) < 0]))

    def _lags(self, angles: Floats) -> Floats:
        near = self._view.stretches(angles, 0.0)
        side, stretch = self._facing(near)

        def measure(rows: Indices, stations: Floats) -> Floats:
            points = self._view.carry(near, stretch[rows], stations)
            return self._flanks.free_turn(points, side[rows])

        values = self._flanks.free_turn(near.points.take(stretch, axis=0), side)
        problem = side * len(angles) + near.pose[stretch]
        how = 2 * len(angles), self._slack, self._flanks.edged
        lags = least_in_rows(measure, near.grid[stretch], values, problem, *how)
        return lags.clip(0).reshape(2, -1)


def _symmetric(rotor: Rotor) -> bool:
    """Whether a part stands at each angle as its mirror image does at minus that angle."""
    chain = Chain.of(rotor.part.outline)
    centered = not rotor.speed and abs(math.sin(rotor.phase * chain.repeats)) < 1e-12
    return centered and chain.symmetric


def _merged(angles: Floats, turns: Floats, more: Floats, theirs: Floats) -> tuple[Floats, Floats]:
    angles, order = np.unique(np.append(angles, more), return_index=True)
    return angles, np.hstack([turns, theirs])[:, order]


def _to_minimize(low: Floats, high: Floats) -> Floats:
    """Rows whose least values give the least and greatest backlash, and each side's greatest."""
    return np.vstack([low.sum(axis=0), -high.sum(axis=0), -high])


def _around(steps: Floats, reach: int) -> Floats:
    return distinct(steps.reshape(-1, 1) + np.arange(-reach, reach + 1))
