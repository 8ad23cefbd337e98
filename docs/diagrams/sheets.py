"""A part's sheet and an assembly's, as poppler's pdftoppm shows them."""

import subprocess
import tempfile
from pathlib import Path

import gearcad
from docs.diagrams.page import PICTURES
from tests.designs_for_tests import sample


def sheets():
    tolerances = {"profile": 0.01, "runout": 0.015, "bore": 0.012, "general": 0.1}
    gear = sample("hub-gear", materials={"parts": "brass"}, tolerances=tolerances)
    for name, design in (("part-sheet", gear), ("assembly-sheet", sample("printed-cycloidal"))):
        with tempfile.TemporaryDirectory() as folder:
            gearcad.export(design, folder, "dxf,pdf")
            first_page = "pdftoppm", "-png", "-gray", "-scale-to", "1500", "-singlefile"
            subprocess.run([*first_page, Path(folder, "drawings.pdf"), PICTURES / name], check=True)
