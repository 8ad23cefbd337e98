"""What is written round the kernel's STEP text of a solid: its name, its color, and an assembly.

The kernel would wrap and garble users' text, write colors in the order of their addresses in
memory, and translate every solid a second time for the assembly.
"""

import cmath
import re
from collections.abc import Mapping

from gearcad.display.palette import Color
from gearcad.model.gearset import GearSet, Placement

_STYLE = """\
#{0} = COLOUR_RGB('',{color});
#{1} = FILL_AREA_STYLE_COLOUR('',#{0});
#{2} = FILL_AREA_STYLE('',(#{1}));
#{3} = SURFACE_STYLE_FILL_AREA(#{2});
#{4} = SURFACE_SIDE_STYLE('',(#{3}));
#{5} = SURFACE_STYLE_USAGE(.BOTH.,#{4});
#{6} = PRESENTATION_STYLE_ASSIGNMENT((#{5}));
#{7} = STYLED_ITEM('color',(#{6}),#{solid});
#{8} = MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#{7}),#{context});
"""

_ASSEMBLY = """\
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#3 = SHAPE_DEFINITION_REPRESENTATION(#4,#10);
#4 = PRODUCT_DEFINITION_SHAPE('','',#5);
#5 = PRODUCT_DEFINITION('design','',#6,#9);
#6 = PRODUCT_DEFINITION_FORMATION('','',#7);
#7 = PRODUCT({name},{name},'',(#8));
#8 = PRODUCT_CONTEXT('',#2,'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition',#2,'design');
#10 = SHAPE_REPRESENTATION('',({frames}),#11);
#11 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#15))
  GLOBAL_UNIT_ASSIGNED_CONTEXT((#12,#13,#14))
  REPRESENTATION_CONTEXT('Context #1','3D Context with UNIT and UNCERTAINTY') );
#12 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#13 = ( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) );
#14 = ( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() );
#15 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.E-06),#12,
  'distance_accuracy_value','confusion accuracy');
#16 = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#7));
"""

_OCCURRENCE = """\
#{0} = AXIS2_PLACEMENT_3D('',#{1},#{2},#{3});
#{1} = CARTESIAN_POINT('',({axis.real:.12f},{axis.imag:.12f},{z:.12f}));
#{2} = DIRECTION('',(0.,0.,1.));
#{3} = DIRECTION('',({turn.real:.15f},{turn.imag:.15f},0.));
#{4} = CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{5},#{7});
#{5} = ( REPRESENTATION_RELATIONSHIP('','',#{shape},#10)
  REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{6}) SHAPE_REPRESENTATION_RELATIONSHIP() );
#{6} = ITEM_DEFINED_TRANSFORMATION('','',#{frame},#{0});
#{7} = PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',#{8});
#{8} = NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{name},'',#5,#{product},$);
"""

_PRODUCT = re.compile(r"\n#(?P<product>\d+) = PRODUCT_DEFINITION\(")
_BODY = re.compile(
    r"\n#(?P<shape>\d+) = \w*BREP_SHAPE_REPRESENTATION"
    r"\('',\(#(?P<frame>\d+),\s*#(?P<solid>\d+)\),\s*#(?P<context>\d+)"
)


def part_file(text: str, name: str, color: Color) -> bytes:
    """From the kernel's text of one solid."""
    head, data, tail = _sections(text)
    first, levels = _last_number(data) + 1, ",".join(f"{level:.6f}" for level in color)
    style = _STYLE.format(*range(first, first + 9), color=levels, **_numbers(data))
    return (head + _named(data, name) + style + tail).encode()


def assembly_file(gear_set: GearSet, parts: Mapping[str, bytes]) -> bytes:
    """From the files of its parts."""
    first = _last_number(_ASSEMBLY) + 1
    starts = range(first, first + 9 * len(gear_set.placements), 9)
    bodies, last = {}, starts.stop - 1
    for name, file in parts.items():
        head, data, tail = _sections(file.decode())
        # A name may hold what looks like the number of an entity.
        bodies[name] = _named(_renumbered(data, last), name)
        last = _last_number(bodies[name])
    frames = ",\n  ".join(f"#{start}" for start in starts)
    whole = _ASSEMBLY.format(name=_quoted(gear_set.name), frames=frames)
    occurrences = (
        _occurrence(placed, number, start, bodies[placed.part.name])
        for number, (placed, start) in enumerate(zip(gear_set.placements, starts, strict=True), 1)
    )
    return "".join([head, whole, *occurrences, *bodies.values(), tail]).encode()


def _occurrence(placed: Placement, number: int, first: int, body: str) -> str:
    place = {"axis": placed.axis(0.0), "z": placed.z, "turn": cmath.rect(1, placed.turn(0.0))}
    keys = place | _numbers(body) | {"number": number, "name": _quoted(placed.name)}
    return _OCCURRENCE.format(*range(first, first + 9), **keys)


def _sections(text: str) -> tuple[str, str, str]:
    """What comes before the entities, the entities, and what follows them."""
    start, end = text.index("\n#") + 1, text.rindex("ENDSEC;")
    return text[:start], text[start:end], text[end:]


def _numbers(data: str) -> dict[str, str]:
    """Of the entities of a part that others refer to."""
    found = (next(pattern.finditer(data)) for pattern in (_PRODUCT, _BODY))
    return {role: number for match in found for role, number in match.groupdict().items()}


def _last_number(data: str) -> int:
    return int(data[data.rindex("\n#") + 2 :].partition(" ")[0])


def _renumbered(data: str, offset: int) -> str:
    """A stretch at a time, whose pieces stay in the processor's cache."""

    def stretch(found: re.Match[str]) -> str:
        pieces = re.split(r"#(\d+)", found[0])
        pieces[1::2] = [f"#{int(number) + offset}" for number in pieces[1::2]]
        return "".join(pieces)

    return re.sub(r"(?s).{1,50000}[^\n]*", stretch, data)


def _named(data: str, name: str) -> str:
    """A product's first two strings are its name."""
    named = f"= PRODUCT({_quoted(name)},{_quoted(name)},''"
    return re.sub(r"= PRODUCT\((\s*('[^']*')+,){2}\s*''", lambda _: named, data, count=1)


def _quoted(name: str) -> str:
    """A string as ISO 10303-21 spells it."""

    def escaped(found: re.Match[str]) -> str:
        code = ord(found[0])
        return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"

    return "'" + re.sub(r"[^ -~]", escaped, name.replace("\\", "\\\\").replace("'", "''")) + "'"
