"""What the sweep of a pair has to tell, in words."""

import cmath
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearcad.geometry.lengths import area_text, length_number, length_text
from gearcad.kinematics.results import PairResult
from gearcad.kinematics.running import TipContact
from gearcad.model.gearset import Finding, GearSet
from gearcad.model.pairs import Pair


def pair_findings(result: PairResult, gear_set: GearSet) -> Iterator[Finding]:
    """A closed form knows less of the teeth than the sweep, so its causes only explain a fault."""
    pair, units = result.pair, gear_set.units
    names, causes = f"{pair.first.name} and {pair.second.name}", gear_set.causes.get(pair.name, ())
    if result.overlap:
        message = (
            f"{names} overlap by {length_text(result.overlap.depth, units, 5)} "
            f"{_place(result, pair, gear_set)}, over {area_text(result.overlap.area, units)}."
        )
        message += "" if causes else " Thin the teeth or correct the center distance."
        yield Finding("error", "interference", message, result.min_gap, 0.0)
        yield from causes
        return
    if result.backlash.max is None and result.timing_error is None:
        never = result.backlash.min is None
        message = (
            f"{names} are out of mesh: at {'all' if never else 'some'} angles their teeth "
            "pass each other. "
            "Correct the center distance, or make the teeth taller or the clearance smaller."
        )
        yield Finding("error" if never else "warning", "out_of_mesh", message)
    if result.tip_contact:
        yield _tip_finding(pair, result.tip_contact, gear_set)
        yield from (replace(cause, severity="warning") for cause in causes)


def _tip_finding(pair: Pair, contact: TipContact, gear_set: GearSet) -> Finding:
    point, angle = np.array(complex(*contact.at_point)), np.radians(contact.at_angle)
    shares = {r.part.name: r.height_share(r.from_world(point, angle)) for r in pair.rotors}
    lower, higher = sorted(shares, key=lambda name: float(shares[name]))
    who, mend = f"the tips of {higher} strike the tips of {lower}", "Shorten or round the tips."
    if shares[lower] < 0.6:
        who = f"the tips of {higher} strike {lower} near its roots"
        mend = f"Shorten the teeth of {higher}, or give {lower} a deeper root or a smaller fillet."
    if contact.in_fillet:
        who = f"the lobes of {pair.first.name} strike the fillets of {pair.second.name}"
        mend = "Make the fillets smaller."
    message = (
        f"With the play taken up, {who}, and carry instead of the flanks. For the flanks to touch, "
        f"they would have to cut {length_text(contact.depth, gear_set.units, 4)} deep, "
        f"{_place(contact, pair, gear_set)}. {mend}"
    )
    return Finding("warning", "tip_contact", message, contact.depth, 0.0)


def _place(found: PairResult | TipContact, pair: Pair, gear_set: GearSet) -> str:
    origin, turn = gear_set.drawn.get(pair.name, (0j, 0.0))
    spot = origin + complex(*found.at_point) * cmath.rect(1, turn)
    x, y = (length_number(value, gear_set.units, 3) for value in (spot.real, spot.imag))
    return f"at angle {found.at_angle:.3f}°, near ({x}, {y})"
