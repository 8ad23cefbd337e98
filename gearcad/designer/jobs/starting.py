"""Ways to a first design: the gallery, a search for a size, and readings of calipers."""

from collections.abc import Mapping
from dataclasses import asdict
from pkgutil import resolve_name
from typing import Any

import gearcad
from gearcad.designer.documents import design_of, tidy
from gearcad.designer.jobs import Ask
from gearcad.designer.jobs.checking import listed
from gearcad.designs.design import Design
from gearcad.designs.keys import Model
from gearcad.designs.requests import REQUESTS
from gearcad.designs.spelling import tidied
from gearcad.display.summary import headline, length_rows
from gearcad.errors import GearcadError
from gearcad.families import REGISTERED
from gearcad.pages.cards import Card, figure_card
from gearcad.pages.scene import unchecked_scene


def gallery(ask: Ask) -> None:
    for index, keys in enumerate(ask.body["designs"]):
        ask.tell({"index": index, "scene": _scene(design_of(tidy(keys), ask.files))})


def size(ask: Ask) -> None:
    if (kind := ask.body.get("kind")) not in REQUESTS:
        raise GearcadError(f"Only {', '.join(REQUESTS)} can be sized.")
    search = resolve_name(f"gearcad.studies.{REGISTERED[kind].sizing}")
    sizing = search(progress=ask.progress, **_request(REQUESTS[kind], ask))
    found = [
        offer(design, gearcad.check(design))
        | {"cards": [asdict(figure_card("", figures | {"best_at": None}, design.units))]}
        for design, figures in zip(sizing.designs, sizing.figures, strict=True)
    ]
    ask.tell({"designs": found, "notes": sizing.notes})


def remake(ask: Ask) -> None:
    from gearcad.calipers.request import RemakeRequest

    made = gearcad.remake_gerotor(**_request(RemakeRequest, ask))
    tables = {"What the readings allow": made.parameters, "Readings": made.readings}
    cards = [asdict(_lengths(title, table, made.design.units)) for title, table in tables.items()]
    found = offer(made.design, made.result) | {"cards": cards, "findings": []}
    ask.tell({"designs": [found], "findings": listed(made.findings), "notes": made.notes})


def jaws(ask: Ask) -> None:
    """Where the jaws go for each reading, on a usual pump with so many `lobes`."""
    from gearcad.calipers.readings import READINGS, Rotors
    from gearcad.calipers.request import RemakeRequest
    from gearcad.families.gerotor import Gerotor, trochoid_of

    lobes = RemakeRequest(lobes=ask.body.get("lobes", 4)).lobes
    keys = {"outer_teeth": lobes + 1, "eccentricity": 1, "trochoid_coefficient": 1.7}
    design = Gerotor.model_validate(keys | {"tooth_radius": min(lobes, 3) * 0.8, "bore": lobes})
    parts = design.assemble().parts
    inner, outer = parts["inner"], parts["outer"]
    rotors = Rotors(trochoid_of(design), 0, outer.outline.max_radius, lobes / 2, outer.outer_radius)
    across = {"bore": ("inner", lobes / 2), "outer_diameter": ("outer", outer.outer_radius)}
    places = {name: (rotor, (-r + 0j, r + 0j), "across it") for name, (rotor, r) in across.items()}
    places |= {name: (x.rotor, x.jaws(rotors), x.told(rotors)) for name, x in READINGS.items()}
    ask.tell(
        {
            "radius": outer.outer_radius,
            "rotors": {
                part.name: "".join(x.outline.arcs(0.005).svg() for x in part.contours)
                for part in (inner, outer)
            },
            "readings": {
                name: {"rotor": rotor, "jaws": [(x.real, x.imag) for x in ends], "how": how}
                for name, (rotor, ends, how) in places.items()
            },
        }
    )


def offer(design: Design, result: gearcad.CheckResult) -> dict[str, Any]:
    """A design to go on from."""
    return {
        "keys": design.to_dict(),
        "headline": asdict(headline(result.verdict, result.findings)),
        "findings": listed(result.findings),
        "scene": unchecked_scene(result.gear_set, design.units),
    }


def _scene(design: Design) -> dict[str, Any]:
    return unchecked_scene(design.assemble(), design.units)


def _request(table: Model, ask: Ask) -> dict[str, Any]:
    """Its table refuses what is missing, and any argument that is no key."""
    given = ask.body.get("request", {})
    table(**given)
    return tidied(table, given)


def _lengths(title: str, table: Mapping[str, Mapping[str, float]], units: str) -> Card:
    return Card(title, length_rows(table, units), (units, *next(iter(table.values()))))
