"""Exact gerotor, cycloidal and involute gear sets: design, check and export.

The names here, and those of `gearcad.cad`, are the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearcad.analysis import analyze
    from gearcad.analysis.results import Analysis
    from gearcad.calipers.remaking import Remake, remake_gerotor
    from gearcad.checking import CheckResult, check
    from gearcad.designer.running import Designer, open_designer
    from gearcad.designs.bearings import Bearing
    from gearcad.designs.bore import Bore
    from gearcad.designs.codes import Codes
    from gearcad.designs.cutting import Cutting
    from gearcad.designs.design import Assembly, Design
    from gearcad.designs.duty import Duty
    from gearcad.designs.fastening import Holes, Hub
    from gearcad.designs.fits import Fits
    from gearcad.designs.materials import Material, Materials
    from gearcad.designs.motors import Motor
    from gearcad.designs.tolerances import Tolerances
    from gearcad.errors import DesignError, GearcadError
    from gearcad.exporting import CheckFailedError, export
    from gearcad.families.carrier import Output
    from gearcad.families.conjugate.design import Conjugate
    from gearcad.families.cycloidal import CycloidalDrive
    from gearcad.families.eccentric import Eccentric
    from gearcad.families.gerotor import Gerotor
    from gearcad.families.housing.keys import DriveHousing, Flange
    from gearcad.families.involute.design import ExternalPair, InternalPair
    from gearcad.families.involute.gear_keys import ExternalGear, RingGear
    from gearcad.families.involute.single import SingleGear
    from gearcad.families.lobe_pump import LobePump
    from gearcad.families.planetary.carrier import PlanetCarrier
    from gearcad.families.planetary.design import Planetary, PlanetaryRing
    from gearcad.families.ports import Ports
    from gearcad.families.rack.design import RackAndPinion
    from gearcad.families.reducer import Reducer
    from gearcad.formats import ExportJob
    from gearcad.geometry.outline import Outline
    from gearcad.loading import load, save, schema
    from gearcad.model.gearset import Finding, GearSet
    from gearcad.model.pairs import Pair
    from gearcad.model.parts import Part
    from gearcad.recognition.comparing import Comparison, compare
    from gearcad.recognition.inspecting import Inspection, inspect
    from gearcad.recognition.verifying import verify
    from gearcad.simulation import simulate
    from gearcad.simulation.results import Simulation
    from gearcad.studies.batching import Batch, batch
    from gearcad.studies.cycloidal_sizing import size_cycloidal
    from gearcad.studies.planetary_sizing import size_planetary
    from gearcad.studies.shortlists import Sizing
    from gearcad.studies.sizing import size_gerotor
    from gearcad.studies.tolerance_study import ToleranceStudy, tolerance
else:
    # Each is imported on use, so that a short run waits only for what it needs.
    _LATER = {
        "analysis": ("analyze",),
        "analysis.results": ("Analysis",),
        "calipers.remaking": ("Remake", "remake_gerotor"),
        "checking": ("CheckResult", "check"),
        "designer.running": ("Designer", "open_designer"),
        "designs.bearings": ("Bearing",),
        "designs.bore": ("Bore",),
        "designs.codes": ("Codes",),
        "designs.cutting": ("Cutting",),
        "designs.design": ("Assembly", "Design"),
        "designs.duty": ("Duty",),
        "designs.fastening": ("Holes", "Hub"),
        "designs.fits": ("Fits",),
        "designs.materials": ("Material", "Materials"),
        "designs.motors": ("Motor",),
        "designs.tolerances": ("Tolerances",),
        "errors": ("DesignError", "GearcadError"),
        "exporting": ("CheckFailedError", "export"),
        "formats": ("ExportJob",),
        "families.carrier": ("Output",),
        "families.conjugate.design": ("Conjugate",),
        "families.cycloidal": ("CycloidalDrive",),
        "families.eccentric": ("Eccentric",),
        "families.gerotor": ("Gerotor",),
        "families.housing.keys": ("DriveHousing", "Flange"),
        "families.involute.design": ("ExternalPair", "InternalPair"),
        "families.involute.gear_keys": ("ExternalGear", "RingGear"),
        "families.involute.single": ("SingleGear",),
        "families.lobe_pump": ("LobePump",),
        "families.planetary.carrier": ("PlanetCarrier",),
        "families.planetary.design": ("Planetary", "PlanetaryRing"),
        "families.ports": ("Ports",),
        "families.rack.design": ("RackAndPinion",),
        "families.reducer": ("Reducer",),
        "geometry.outline": ("Outline",),
        "loading": ("load", "save", "schema"),
        "model.gearset": ("Finding", "GearSet"),
        "model.pairs": ("Pair",),
        "model.parts": ("Part",),
        "recognition.comparing": ("Comparison", "compare"),
        "recognition.inspecting": ("Inspection", "inspect"),
        "recognition.verifying": ("verify",),
        "simulation": ("simulate",),
        "simulation.results": ("Simulation",),
        "studies.batching": ("Batch", "batch"),
        "studies.cycloidal_sizing": ("size_cycloidal",),
        "studies.planetary_sizing": ("size_planetary",),
        "studies.shortlists": ("Sizing",),
        "studies.sizing": ("size_gerotor",),
        "studies.tolerance_study": ("ToleranceStudy", "tolerance"),
    }

    def __getattr__(name):
        for module, names in _LATER.items():
            if name in names:
                return getattr(import_module(f"gearcad.{module}"), name)
        raise AttributeError(f"module 'gearcad' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]


__version__ = "0.1.0"

__all__ = [
    "Analysis",
    "Assembly",
    "Batch",
    "Bearing",
    "Bore",
    "CheckFailedError",
    "CheckResult",
    "Codes",
    "Comparison",
    "Conjugate",
    "Cutting",
    "CycloidalDrive",
    "Design",
    "DesignError",
    "Designer",
    "DriveHousing",
    "Duty",
    "Eccentric",
    "ExportJob",
    "ExternalGear",
    "ExternalPair",
    "Finding",
    "Fits",
    "Flange",
    "GearSet",
    "GearcadError",
    "Gerotor",
    "Holes",
    "Hub",
    "Inspection",
    "InternalPair",
    "LobePump",
    "Material",
    "Materials",
    "Motor",
    "Outline",
    "Output",
    "Pair",
    "Part",
    "PlanetCarrier",
    "Planetary",
    "PlanetaryRing",
    "Ports",
    "RackAndPinion",
    "Reducer",
    "Remake",
    "RingGear",
    "Simulation",
    "SingleGear",
    "Sizing",
    "ToleranceStudy",
    "Tolerances",
    "analyze",
    "batch",
    "check",
    "compare",
    "export",
    "inspect",
    "load",
    "open_designer",
    "remake_gerotor",
    "save",
    "schema",
    "simulate",
    "size_cycloidal",
    "size_gerotor",
    "size_planetary",
    "tolerance",
    "verify",
]
