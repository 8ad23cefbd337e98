"""What a control remembers from block to block."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from gearcad.geometry.lengths import mm_per_unit
from gearcad.geometry.precision import MM_PER_INCH
from gearcad.programs import codes
from gearcad.programs.blocks import Block
from gearcad.programs.circles import MISMATCH
from gearcad.programs.lines import ProgramError


@dataclass(frozen=True)
class Options:
    """What the machine knows and the program does not say. Lengths are mm.

    `offsets` are those of the registers that G41 and G42 name by D or H. Without one, the offset is
    half the `tools`' width, whose key None stands for every tool. With `steps`, a number with no
    decimal point counts 0.001 mm or 0.0001 in. `unit` overrides G20 and G21. In `lenient` lines
    unknown words are passed over.
    """

    control: str = ""
    tools: Mapping[int | None, float] = field(default_factory=dict)
    offsets: Mapping[int, float] = field(default_factory=dict)
    steps: bool = False
    unit: float | None = None
    absolute_centers: bool = False
    mismatch: float = MISMATCH
    lenient: Collection[int] = ()


_SWITCHED: dict[float, tuple[str, object]] = {
    **{code: ("motion", code) for code in codes.MOTIONS},
    **{code: ("plane", code) for code in (17, 18, 19)},
    **dict.fromkeys((20, 70), ("units", "in")),
    **dict.fromkeys((21, 71), ("units", "mm")),
    **{code: ("polar", code == 16) for code in (15, 16)},
    **{code: ("relative", code == 91) for code in (90, 91)},
    **{code: ("absolute_centers", code == 90.1) for code in (90.1, 91.1)},
    **{code: ("back_to_start", code == 98) for code in (98, 99)},
}


class Modes:
    """`side` is 1 under G41 and -1 under G42, and `offset` is to the left.

    `widths` are the tools' that the program itself sets. `auxiliary`, `assumed_offsets` and
    `assumed_start` record what had to be taken on trust.
    """

    def __init__(self, options: Options) -> None:
        self.options = options
        self.motion: float | None = None
        self.units: str | None = None
        self.plane, self.polar, self.relative, self.back_to_start = 17, False, False, True
        self.absolute_centers = options.absolute_centers
        self.tool, self.side, self.offset = 0, 0, 0.0
        self.has_switch = self.is_linuxcnc = False
        self.widths: dict[int, float] = {}
        self.auxiliary: set[float] = set()
        self.assumed_offsets: dict[str, float] = {}
        self.assumed_start = self.last_line = 0
        self._switched, self._power, self._next_tool = False, 1.0, 0
        self._changes_tools = self._counts_from_zero = False
        self._registers: dict[int, float] = {}
        self._register: str | None = None

    @property
    def is_on(self) -> bool:
        return self._switched and self._power > 0

    def length(self, block: Block, letter: str) -> float | None:
        """A word's value in mm."""
        if letter not in block.words:
            return None
        inches = self.units == "in"
        if self.options.steps and letter in block.pointless:
            return block.words[letter] * (1e-4 * MM_PER_INCH if inches else 1e-3)
        return block.words[letter] * (self.options.unit or mm_per_unit(self.units or "mm"))

    def angle(self, block: Block, letter: str) -> float | None:
        """A word's value in degrees."""
        steps = self.options.steps and letter in block.pointless
        return block.words[letter] / (1000 if steps else 1) if letter in block.words else None

    def follow(self, block: Block) -> None:
        self.last_line = max(self.last_line, block.line)
        if block.is_plain:
            self.motion = block.g[0] if block.g else self.motion
            return
        self._refuse_strangers(block)
        switched = dict(_SWITCHED[code] for code in block.g if code in _SWITCHED and code != 80)
        if len(codes.MOTIONS.intersection(block.g) - {80}) > 1:
            raise ProgramError("it has two kinds of motion.")
        # G80 ends a drilling cycle; most controls then go on with rapids.
        if 80 in block.g and self.motion in codes.DRILLING:
            self.motion = 0
        vars(self).update(switched)
        self._power = block.words.get("S", self._power) if 4 not in block.g else self._power
        if block.m or "T" in block.words:
            self._machine_functions(block)
        self._set_registers(block)
        self._compensation(block)

    def _refuse_strangers(self, block: Block) -> None:
        for letter, value, reason in list(codes.strangers(block)):
            if block.line not in self.options.lenient:
                raise ProgramError(reason)
            if letter == "G":
                block.g.remove(value)

    def _machine_functions(self, block: Block) -> None:
        self._next_tool = round(block.words.get("T", self._next_tool))
        self._changes_tools = self._changes_tools or 6 in block.m
        # GRBL has no M6: there a tool is changed by hand, and started again.
        if 6 in block.m or (not self._changes_tools and {3, 4} & {*block.m}):
            self.tool = self._next_tool
        for code in block.m:
            if code in codes.SWITCHES:
                self._switched, self.has_switch = codes.SWITCHES[round(code)], True
            elif code in codes.AUXILIARY:
                self.auxiliary.add(code)

    def _set_registers(self, block: Block) -> None:
        for name in [name for name in block.words if len(name) > 1]:
            self._registers[int(name[1:])] = self.length(block, name) or 0.0
        if 10 not in block.g or block.words.get("L") in (2, 20):
            return
        kind, number = block.words.get("L"), round(block.words.get("P", self.tool))
        if kind not in (1, 10, 11, 12, 13):
            raise ProgramError("G10 is followed only with L1, L2, L10 to L13, or L20.")
        if (radius := self.length(block, "R")) is not None and kind in (1, 12, 13):
            self._registers[number] = radius + self._registers.get(number, 0) * (kind == 13)
            self.widths |= {number: 2 * abs(radius)} if kind == 1 else {}

    def _compensation(self, block: Block) -> None:
        code = next((code for code in block.g if code in codes.COMPENSATION), None)
        letter = "D" if "D" in block.words else "H" if not {43, 43.1, 49} & {*block.g} else ""
        named = letter in block.words and code not in (41.1, 42.1)
        # H names a length on a mill, and the offset only on a wire machine.
        named = named and not (letter == "H" and (self._register or "H")[0] == "D")
        # D0 is no offset, but on a Charmilles wire machine, which has G38, it is the first.
        self._counts_from_zero = self._counts_from_zero or 38 in block.g
        if named:
            self._register = f"{letter}{round(block.words[letter])}"
        if code is None and not (named and self.side):
            return
        if code is not None:
            self.side = 0 if code == 40 else 1 if code < 42 else -1
        if self.side and (self.options.control == "grbl" or self.plane != 17):
            raise ProgramError("G41 and G42 are run only in the XY plane, and not by GRBL.")
        if code in (41.1, 42.1):
            self.is_linuxcnc = True
            if "D" not in block.words:
                raise ProgramError(f"G{code:g} needs the tool's diameter as D.")
            self.offset = self.side * (self.length(block, "D") or 0) / 2
        elif code and "P" in block.words and not named:
            # Mach3 gives the radius so.
            self.offset = self.side * (self.length(block, "P") or 0)
        else:
            self.offset = self.side and self.side * self._register_value()

    def _register_value(self) -> float:
        name = self._register or f"D{self.tool}"
        number, options = int(name[1:]), self.options
        known = {**self._registers, **options.offsets}
        if number in known or (self._register and not number and not self._counts_from_zero):
            return known.get(number, 0.0)
        width = options.tools.get(self.tool, options.tools.get(None))
        if width is None:
            raise ProgramError(f"only the machine knows the offset {name}. Give it with the tool.")
        self.assumed_offsets[name] = width / 2
        return width / 2
