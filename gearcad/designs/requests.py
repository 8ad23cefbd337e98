"""What users ask of `size`. Its options and the designer's forms are made from these keys."""

import re
from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from gearcad.designs import quantities
from gearcad.designs.bearings import BEARINGS, BearingSize, plain_name
from gearcad.designs.design import UnitsKey
from gearcad.designs.duty import CUBIC_CM, Duty
from gearcad.designs.fits import PRESETS, Preset
from gearcad.designs.keys import Key, keys_of
from gearcad.designs.messages import as_typed
from gearcad.designs.motors import MOTORS, Motor, MotorName
from gearcad.designs.table import Allowance, Length, Table, rescaled
from gearcad.errors import DesignError
from gearcad.geometry.lengths import mm_per_unit

Positive = Annotated[float, Field(gt=0, le=1e6)]
Name = Annotated[str, Field(max_length=40, coerce_numbers_to_str=True)]

LITERS_A_MINUTE = quantities.Unit("L/min", {"lmin": 1, "lpm": 1, "lh": 1 / 60, "gpm": 3.785411784})


class Request(Table):
    """From which designs are made."""

    units: UnitsKey = "mm"

    @property
    def unit(self) -> float:
        """The user's unit of length, in mm."""
        return mm_per_unit(self.units)

    def in_mm(self) -> Self:
        """With its lengths in mm. `units` stays the user's."""
        return rescaled(self, self.unit)

    def typed(self, mm: float | None) -> float | None:
        """A length as it stands in a design."""
        return mm and float(f"{mm / self.unit:.12g}")


def option(name: str) -> str:
    """The command line's name for a key of a request."""
    return f"--{name.replace('_', '-')}"


def of_both_rotors(name: str, choose: Callable[[list[int]], int]) -> BeforeValidator:
    """A gerotor is known by both its counts, as in 9/10. The key `name` is one of them."""

    def count(value: Any) -> Any:
        both = re.fullmatch(r"([0-9]{1,4}) *[/:x×-] *([0-9]{1,4})", str(value))
        if not both:
            return value
        counts = sorted(map(int, both.groups()))
        if counts[1] - counts[0] != 1:
            raise DesignError(
                f"{name} = {as_typed(value)} is no gerotor. Its outer rotor has one tooth more "
                f"than the inner one, as in {counts[0]}/{counts[0] + 1}."
            )
        return choose(counts)

    return BeforeValidator(count)


class PumpRequest(Request):
    max_diameter: Annotated[Length, Key("The most that the outer rotor may measure.", main=True)]
    displacement: Annotated[
        Positive | None, CUBIC_CM, Key("The volume moved in one turn.", main=True)
    ] = None
    flow: Annotated[
        Positive | None,
        LITERS_A_MINUTE,
        Key("The flow with no leakage, at the speed.", instead_of="displacement"),
    ] = None
    delivered: Annotated[
        Positive | None,
        LITERS_A_MINUTE,
        Key("The flow after leakage, at the speed and the pressure.", instead_of="displacement"),
    ] = None
    speed: Annotated[
        Positive | None, quantities.RPM, Key("The inner rotor's speed.", main=True)
    ] = None
    pressure: Annotated[
        float | None,
        Field(gt=0, le=1e4),
        quantities.BAR,
        Key("The pressure across the pump.", main=True),
    ] = None
    teeth: Annotated[
        int | None,
        Field(ge=3, le=40),
        of_both_rotors("teeth", max),
        Key(
            "The outer rotor's teeth, or both counts: 10 or 9/10.", "the best of 4 to 13", main=True
        ),
    ] = None
    fluid: Annotated[
        Name | None,
        Key('Such as "5W-30" or "ISO VG 46".', main=True, known=keys_of(Duty)["fluid"].key.known),
    ] = None
    temperature: Annotated[
        float | None,
        Field(ge=-273, le=1000),
        quantities.CELSIUS,
        Key("The fluid's temperature.", main=True),
    ] = None
    face_gap: Annotated[
        Allowance | None, Key("The gap on each face of the rotors.", "by their size")
    ] = None
    width: Annotated[Length | None, Key("The rotors' width.", "0.4 of the diameter or more")] = None
    shaft: Annotated[Length | None, Key("The shaft's diameter.")] = None
    tool: Annotated[Length | None, Key("The smallest tool's diameter.")] = None
    clearance: Annotated[Allowance | None, Key("The gap between the teeth.", "by their size")] = (
        None
    )

    @property
    def speed_rpm(self) -> float:
        return self.speed or 1500.0

    @property
    def pressure_bar(self) -> float:
        return self.pressure or 5.0

    @property
    def volume(self) -> float:
        """Displaced in a turn, in mm³, if nothing leaks."""
        flow = self.flow or self.delivered or 0
        return 1000 * (self.displacement or 1000 * flow / (self.speed or 1))


class DriveRequest(Request):
    ratio: Annotated[float, Field(ge=2.5, le=12), Key("The reduction.", main=True)]
    max_diameter: Annotated[
        Length, Key("The most that the housing may measure, or with none the ring.", main=True)
    ]
    motor: Annotated[
        MotorName | None,
        Key(
            "Adds a housing for this stepper motor.",
            main=True,
            values=keys_of(Motor)["name"].key.values,
        ),
    ] = None
    torque: Annotated[
        Positive | None,
        quantities.NEWTON_METERS,
        Key("The output's torque. The bearings must carry it.", main=True),
    ] = None
    fits: Annotated[Preset, Key("How the parts are made.", "printed", main=True)] = "printed"
    bearing: Annotated[
        Name | None,
        Key(
            "The bearing in each disc or planet, such as 6802.",
            "to suit a disc; none in a planet",
            main=True,
            known=tuple(BEARINGS),
        ),
    ] = None
    output_bearing: Annotated[
        Name | None, Key("The bearing that carries the output.", "to suit", known=tuple(BEARINGS))
    ] = None
    width: Annotated[Length | None, Key("The gears' width.", "to suit their size")] = None
    clearance: Annotated[
        Length | None, Key("A disc's clearance, or the teeth's backlash.", "to suit the fits")
    ] = None

    optional: ClassVar[tuple[str, ...]] = "motor", "torque", "bearing", "output_bearing", "width"
    """The limits that can be left out."""

    @model_validator(mode="after")
    def _known_bearings(self) -> Self:
        for name in ("bearing", "output_bearing"):
            if (given := getattr(self, name)) and _bearing(given) is None:
                raise DesignError(
                    f"{name} = {as_typed(given)} is not known. Known are: {', '.join(BEARINGS)}. "
                    "Other sizes can be given in the design afterwards."
                )
        if self.output_bearing and not self.motor:
            raise DesignError("output_bearing sits in the housing, which needs a motor.")
        return self

    @property
    def named_bearing(self) -> BearingSize:
        size = _bearing(self.bearing or "")
        assert size
        return size

    @property
    def shaft(self) -> float:
        """The input's diameter in mm."""
        return MOTORS[self.motor or "nema17"].shaft_diameter

    @property
    def wall(self) -> float:
        """The least material beside a hole in a gear, in mm."""
        return 1.2 if self.fits == "printed" else 0.8

    @property
    def running(self) -> float:
        return PRESETS[self.fits].running

    @property
    def common_keys(self) -> dict[str, Any]:
        """What every design for it holds."""
        return {
            "units": "in" if self.units == "in" else None,
            "fits": {"preset": self.fits},
            "housing": self.motor and {"motor": self.motor, "bearing": self.output_bearing},
            "duty": self.torque and {"torque_n_m": self.torque},
        }


def _bearing(name: str) -> BearingSize | None:
    return BEARINGS.get(plain_name(name))


class CycloidalRequest(DriveRequest):
    ratio: Annotated[int, Field(ge=4, le=200)]
    pin_diameter: Annotated[
        Length | None,
        Key("The diameter of loose pins for the ring.", "teeth in one piece with it", main=True),
    ] = None
    discs: Annotated[int, Field(ge=1, le=3), Key("How many discs.", "2")] = 2

    optional = *DriveRequest.optional, "pin_diameter"


class PlanetaryRequest(DriveRequest):
    module: Annotated[
        Length | None, Key("The size of the teeth.", "the best of the standard ones")
    ] = None
    planets: Annotated[
        int | None, Field(ge=1, le=8), Key("How many planets.", "the best of 3 to 5")
    ] = None

    optional = *DriveRequest.optional, "module", "planets"


REQUESTS: dict[str, type[Request]] = {
    "gerotor": PumpRequest,
    "cycloidal": CycloidalRequest,
    "planetary": PlanetaryRequest,
}
"""By the kind that is sized."""
