"""Seeded random designs of all kinds: python -m benchmarks.robustness [DESIGNS [SOLIDS [FIRST]]]

All go through the check and DXF. The first SOLIDS that can be made also go through every other
format and command.
"""

import faulthandler
import re
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from itertools import chain
from pathlib import Path

from joblib import Parallel, delayed

import gearcad
from tests.designs_for_tests import random_keys
from tests.soundness import try_design

HANG = 600


def attempt(seed: int, thorough: bool) -> list[str]:
    """The outcome, then how each refusal of a format or a command begins."""
    faulthandler.dump_traceback_later(HANG, exit=True)
    warnings.filterwarnings("error", category=RuntimeWarning, module="gearcad")
    try:
        with tempfile.TemporaryDirectory() as folder:
            refused: list[tuple[str, str]] = []
            more = {"solids": True, "extras": True, "refused": refused} if thorough else {}
            outcome = try_design(seed, Path(folder), **more)
            return [outcome, *(f"no {name}: {_kind(message)}" for name, message in refused)]
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        print(f"seed {seed}: {place.name}, line {place.lineno}: {error!r:.300}", flush=True)
        return ["FAULT"]
    finally:
        faulthandler.cancel_dump_traceback_later()


def _kind(message: str) -> str:
    return re.sub(r"\d[\d.]*", "N", message)[:70]


def can_be_made(seed: int) -> bool:
    try:
        return bool(gearcad.load(random_keys(seed)).assemble())
    except gearcad.DesignError:
        return False


def main(designs: int = 5000, solids: int = 300, first: int = 0) -> int:
    seeds, thorough = range(first, first + designs), set()
    for seed in seeds:
        if len(thorough) < solids and can_be_made(seed):
            thorough.add(seed)
    longest_first = sorted(seeds, key=lambda seed: (seed in thorough, seed), reverse=True)
    attempts = (delayed(attempt)(seed, seed in thorough) for seed in longest_first)
    outcomes = Counter(chain(*Parallel(-1)(attempts)))
    print(f"{designs} designs, {len(thorough)} of them with all else")
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:5} {outcome}")
    return bool(outcomes["FAULT"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
