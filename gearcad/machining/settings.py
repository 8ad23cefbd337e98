"""Feeds, speeds and depths, with the defaults of each process. Lengths are mm."""

from collections.abc import Container
from dataclasses import dataclass

from gearcad.designs.cutting import Cutting, is_given, tool_offset
from gearcad.geometry.lengths import length_text

CHIP = 0.02
"""A mill's feed for each turn, as a share of its diameter: two flutes that each take 1 %."""

POWER_PERCENT, FULL_POWER = 80, 1000
"""A laser's, by default."""


@dataclass(frozen=True)
class Settings:
    """`step` is the depth of a pass, `ramp` in degrees, `power` an S word, `pierce` in seconds."""

    feed: float
    plunge_feed: float
    spindle: float
    step: float
    safe_height: float
    ramp: float
    power: float
    pierce: float
    passes: int

    @classmethod
    def of(cls, cutting: Cutting) -> "Settings":
        tool, spindle = 2 * tool_offset(cutting), cutting.spindle_rpm or 12000.0
        usual = {"wire": 3.0, "laser": 300.0, "mill": min(CHIP * tool * spindle, 1000.0)}
        feed = cutting.feed_mm_min if is_given(cutting, "feed_mm_min") else usual[cutting.process]
        power = (cutting.power_percent or POWER_PERCENT) / 100 * (cutting.full_power or FULL_POWER)
        return cls(
            feed=feed,
            plunge_feed=cutting.plunge_feed_mm_min or feed / 3,
            spindle=spindle,
            step=cutting.depth_per_pass or tool / 4,
            safe_height=cutting.safe_height or 5.0,
            ramp=cutting.ramp_angle or 5.0,
            # An S word has no decimal point on an ISO control.
            power=max(round(power), 1) if cutting.control == "iso" else round(power, 3),
            pierce=0.3 if cutting.pierce_seconds is None else cutting.pierce_seconds,
            passes=cutting.passes or 1,
        )


def assumptions(cutting: Cutting, units: str, but: Container[str]) -> str:
    """What depends on the material and the machine, and was not given."""
    settings = Settings.of(cutting)
    feed = f"{length_text(settings.feed, units)} a minute"
    mill = {
        "spindle_rpm": f"{settings.spindle:g}",
        "feed_mm_min": feed,
        "depth_per_pass": length_text(settings.step, units),
        "safe_height": length_text(settings.safe_height, units),
    }
    laser = {
        "power_percent": f"{POWER_PERCENT}",
        "full_power": f"{FULL_POWER}",
        "feed_mm_min": feed,
        "pierce_seconds": f"{settings.pierce:g}",
        "passes": f"{settings.passes}",
    }
    wire = {"spark_gap": "0", "feed_mm_min": feed}
    values: dict[str, str] = {"process": cutting.process, "control": cutting.control}
    values |= {"mill": mill, "laser": laser, "wire": wire}[cutting.process]
    keys = (key for key in values if not is_given(cutting, key) and key not in but)
    assumed = [f"{key} {values[key]}" for key in keys]
    if not assumed:
        return ""
    return (
        f"The programs assume, in [cutting]: {', '.join(assumed)}. "
        "Hold these against your material and machine."
    )
