"""Numbers, parameters and arithmetic in brackets, as LinuxCNC and Fanuc's macros write them."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from gearcad.programs.lines import ProgramError

DEEPEST = 50
"""Brackets, signs and parameters within each other."""

LAST_LOCAL = 30
"""Parameters up to this number belong to one call of a subroutine."""

NUMBER = re.compile(r"\d+\.?\d*|\.\d+", re.ASCII)


@dataclass
class Parameters:
    """By number, as "12", or by name, as "<_teeth>". Fanuc rounds negative numbers its own way."""

    fanuc: bool = False
    shared: dict[str, float] = field(default_factory=dict)
    local: dict[str, float] = field(default_factory=dict)

    def holder(self, name: str) -> dict[str, float]:
        own = int(name) <= LAST_LOCAL if name.isdigit() else re.match("<[^_]", name)
        return self.local if own else self.shared

    def value(self, name: str) -> float:
        if name not in self.holder(name):
            advice = "Set it at the top of the program."
            if self.holder(name) is self.local:
                advice = "Set it before this line. A subroutine does not see its caller's."
            raise ProgramError(
                f"#{name.lower()} is never set, so only the machine knows it. {advice}"
            )
        return self.holder(name)[name]

    def for_call(self, arguments: dict[str, float]) -> "Parameters":
        return Parameters(self.fanuc, self.shared, arguments)


Value = Callable[[Parameters], float]
Name = Callable[[Parameters], str]

_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "**": (4, math.pow),
    "*": (3, operator.mul),
    "/": (3, operator.truediv),
    "MOD": (3, lambda a, b: a % abs(b)),
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "EQ": (1, lambda a, b: abs(a - b) < 1e-6),
    "NE": (1, lambda a, b: abs(a - b) >= 1e-6),
    "GT": (1, operator.gt),
    "GE": (1, lambda a, b: a > b - 1e-6),
    "LT": (1, operator.lt),
    "LE": (1, lambda a, b: a < b + 1e-6),
    "AND": (0, lambda a, b: bool(a and b)),
    "OR": (0, lambda a, b: bool(a or b)),
    "XOR": (0, lambda a, b: bool(a) != bool(b)),
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "ABS": abs,
    "SQRT": math.sqrt,
    "EXP": math.exp,
    "LN": math.log,
    "SIN": lambda x: math.sin(math.radians(x)),
    "COS": lambda x: math.cos(math.radians(x)),
    "TAN": lambda x: math.tan(math.radians(x)),
    "ASIN": lambda x: math.degrees(math.asin(x)),
    "ACOS": lambda x: math.degrees(math.acos(x)),
    "ATAN": lambda x: math.degrees(math.atan(x)),
    "ROUND": lambda x: math.copysign(math.floor(abs(x) + 0.5), x),
    "FIX": math.floor,
    "FUP": math.ceil,
}
_OPERATOR = re.compile("|".join(map(re.escape, _OPERATORS)))
_FUNCTION = re.compile(rf"({'|'.join(_FUNCTIONS)})(?=\[)")


class Scanner:
    """Reads a bare line from left to right. Values come as functions of the parameters."""

    def __init__(self, text: str) -> None:
        self._text, self._at, self._depth = text, 0, 0

    @property
    def rest(self) -> str:
        return self._text[self._at :]

    def take(self, pattern: str | re.Pattern[str]) -> str:
        """What comes next if it matches, else nothing."""
        found = re.compile(pattern).match(self._text, self._at)
        self._at = found.end() if found else self._at
        return found[0] if found else ""

    def stuck(self) -> ProgramError:
        shown = f'"{self.rest[:20]}"' if self.rest else "its end"
        return ProgramError(f"it is no G-code that gearcad knows, at {shown}.")

    def expression(self, lowest: int = 0) -> Value:
        first, steps = self.value(), []
        while (sign := _OPERATOR.match(self._text, self._at)) and _OPERATORS[sign[0]][0] >= lowest:
            rank, operation = _OPERATORS[self.take(_OPERATOR)]
            steps.append((operation, self.expression(rank + 1)))

        def worked_out(parameters: Parameters) -> float:
            result = first(parameters)
            for operation, operand in steps:
                result = _defined(operation, result, operand(parameters))
            return result

        return worked_out if steps else first

    def value(self) -> Value:
        self._depth += 1
        if self._depth > DEEPEST:
            raise ProgramError(f"its brackets nest deeper than the limit of {DEEPEST}.")
        value = self._value()
        self._depth -= 1
        return value

    def name(self) -> Name:
        """Of a parameter, after its #."""
        if named := self.take("<[^<>]+>"):
            return lambda _: named
        number = self.value()
        return lambda parameters: str(round(number(parameters)))

    def _value(self) -> Value:
        if digits := self.take(NUMBER):
            number = _defined(float, digits)
            return lambda _: number
        if sign := self.take("[-+]"):
            signed = self.value()
            return signed if sign == "+" else lambda parameters: -signed(parameters)
        if self.take("#"):
            name = self.name()
            return lambda parameters: parameters.value(name(parameters))
        if self.take(r"EXISTS\[#"):
            name = self.name()
            return self._closed(lambda p: float(name(p) in p.holder(name(p))))
        if function := self.take(_FUNCTION):
            return self._function(function)
        if self.take(r"\["):
            return self._closed(self.expression())
        raise self.stuck()

    def _closed(self, value: Value) -> Value:
        if not self.take(r"\]"):
            raise self.stuck()
        return value

    def _function(self, name: str) -> Value:
        argument = self.value()
        if name == "ATAN" and self.take(r"/(?=\[)"):
            across = self.value()

            def bearing(parameters: Parameters) -> float:
                angle = math.degrees(math.atan2(argument(parameters), across(parameters)))
                return angle % 360 if parameters.fanuc else angle

            return bearing

        def applied(parameters: Parameters) -> float:
            x = argument(parameters)
            if parameters.fanuc and name in ("FIX", "FUP"):
                return math.copysign(_FUNCTIONS[name](abs(x)), x)
            return _defined(_FUNCTIONS[name], x)

        return applied


def _defined(operation: Callable[..., float], *operands: float | str) -> float:
    try:
        result = float(operation(*operands))
    except (ArithmeticError, ValueError):
        result = math.nan
    if not math.isfinite(result):
        raise ProgramError("its arithmetic has no result, as when it divides by zero.")
    return result
