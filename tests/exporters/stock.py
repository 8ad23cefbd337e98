"""A height map of the stock, cut by a mill's moves."""

import numpy as np
from scipy import ndimage

GRID = 0.06


class Stock:
    """The height of what is left.

    `bites` are the depths that the tool's core meets, in the stock as it was when the tool last
    went down.
    """

    def __init__(self, part, moves, radius=0.75, skin=0.52):
        self.axis = np.arange(-(reach := part.outer_radius + 6), reach, GRID)
        self.points = self.axis[:, None] + 1j * self.axis
        self.heights, self.bites = np.zeros(self.points.shape), []
        for move in (move for move in moves if move.kind == "feed" and min(move.heights) < 0):
            if move.heights[1] < move.heights[0]:
                before = self.heights.copy()
            shares = np.linspace(0, 1, int(move.length / 0.15) + 2)
            path = np.interp(shares, np.linspace(0, 1, 9), move.points)
            for at, z in zip(path, np.interp(shares, [0, 1], move.heights), strict=True):
                i, j = ((np.array([at.real, at.imag]) - radius - self.axis[0]) / GRID).astype(int)
                box = np.s_[i : i + int(2 * radius / GRID) + 3, j : j + int(2 * radius / GRID) + 3]
                apart, heights = np.abs(self.points[box] - at), self.heights[box]
                self.bites.append(before[box][apart < radius - skin].max() - z)
                heights[(apart < radius) & (heights > z)] = z

    def pieces(self, z):
        """How many separate pieces of over 1 mm² reach above a height."""
        labels, _ = ndimage.label(self.heights > z + 1e-3)
        return int((np.bincount(labels.ravel())[1:] * GRID**2 > 1).sum())
