"""The JSON Schema of design files: pydantic's, with what the keys say of themselves."""

from collections.abc import Iterable, Iterator
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema
from pydantic_core import core_schema

from gearcad.designs.keys import Described, Model, Spelling, keys_of, lone_key
from gearcad.designs.quantities import LENGTH, NUMBER, VULGAR_FRACTIONS, Unit
from gearcad.designs.spelling import TO_ONE, plain_key

Schema = dict[str, Any]

_LIMITS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")
_SWITCHES = ("true", "false", "yes", "no", "on", "off", "0", "1")


def schema_of(families: Iterable[Model]) -> Schema:
    """In draft 7, with one branch a kind."""
    branches, schema = models_json_schema(
        [(family, "validation") for family in families],
        ref_template="#/definitions/{model}",
        schema_generator=_Generator,
    )
    for family, _ in branches:
        own = schema["$defs"][family.__name__]
        own["required"] = ["kind", *own.get("required", ())]
        own["properties"]["$schema"] = {"type": "string", "description": "Where this schema is."}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "gearcad design",
        "oneOf": list(branches.values()),
        "definitions": schema["$defs"],
    }


class _Generator(GenerateJsonSchema):
    def nullable_schema(self, schema: core_schema.NullableSchema) -> Schema:
        """A key without a value is left out."""
        return self.generate_inner(schema["schema"])

    def model_schema(self, schema: core_schema.ModelSchema) -> Schema:
        model: Model = schema["cls"]
        table, keys = super().model_schema(schema), keys_of(model).values()
        strict = table["properties"]
        table["properties"] = {
            spelling.name: _property(key, spelling, strict[key.name])
            for key in keys
            for spelling in key.spellings
        }
        if isinstance(table.get("additionalProperties"), dict):
            first = next(iter(keys))
            table["additionalProperties"] = {
                "anyOf": _forms(first, first.spellings[0], strict[first.name])
            }
        needed = [[x.name for x in key.spellings] for key in keys if key.required]
        table.pop("required", None)
        if needed:
            table["allOf"] = [{"anyOf": [{"required": [x]} for x in names]} for names in needed]
        return table


def _property(key: Described, spelling: Spelling, strict: Schema) -> Schema:
    forms = _forms(key, spelling, strict)
    own = forms[0] if len(forms) == 1 and "$ref" not in forms[0] else {"anyOf": forms}
    if spelling.name != key.name:
        return own | {
            "description": f"Stands for {spelling.rule(key.name)}.",
            "x-stands-for": key.name,
        }
    unit = "the design's units" if key.unit is LENGTH else key.unit.symbol
    facts = (("Instead of", key.key.instead_of), ("Unit:", unit), ("Default:", key.key.default))
    sentences = [key.key.help, *(f"{words} {fact}." for words, fact in facts if fact)]
    extras = {
        "default": strict.get("default"),
        "x-unit": key.unit.symbol or None,
        "x-default": key.key.default or None,
        "x-instead-of": key.key.instead_of or None,
        "x-required": key.required or None,
        "x-main": key.key.main or None,
    }
    given = {name: value for name, value in extras.items() if value is not None}
    return own | {"description": " ".join(sentences)} | given


def _forms(key: Described, spelling: Spelling, strict: Schema) -> list[Schema]:
    """The plain form of a value first, and then the other ways to type it."""
    plain = {name: value for name, value in strict.items() if name not in ("title", "default")}
    forms: list[Schema] = [
        {name: spelling.typed(x) if name in _LIMITS else x for name, x in form.items()}
        for form in plain.get("anyOf", [plain])
    ]
    if tuple in key.types:
        items = [forms[0]["items"], _quantity(key.unit)]
        return [forms[0] | {"items": {"anyOf": items}}, *items]
    if lone := lone_key(key.table):
        number = {
            "type": "integer" if int in lone.types else "number",
            "minimum": lone.bounds.get("ge"),
        }
        if lone.choices:
            forms += [{"enum": [*lone.choices, *lone.key.values]}]
        else:
            forms += [{"type": "string"}] if str in lone.types else [number]
        forms += _loose_forms(lone)
    forms += [{"enum": list(key.key.values)}] if key.key.values else []
    return [*forms, *_loose_forms(key)]


def _loose_forms(key: Described) -> Iterator[Schema]:
    """What is understood, but is not for an editor to offer."""
    if str in key.types:
        yield {"type": "number"}  # as in bearing = 6802
        return
    if float in key.types:
        yield _quantity(key.unit)
    elif int in key.types:
        yield _text(r"[-+]?[0-9]+(?:\.0*)?" + f"(?: *{TO_ONE})?" * (key.name == "ratio"))
    if bool in key.types:
        yield {"type": "integer", "minimum": 0, "maximum": 1}
    words = [*map(str, key.choices), *key.key.values, *_SWITCHES * (bool in key.types)]
    if words:
        spelled = (map(_either_case, word) for word in dict.fromkeys(map(plain_key, words)))
        yield _text("|".join(map("".join, spelled)))


def _text(pattern: str) -> Schema:
    return {"type": "string", "pattern": f"^ *(?:{pattern}) *$"}


def _quantity(unit: Unit) -> Schema:
    """A number in quotes or a fraction, with any of the units that it may bring."""
    number = f"(?:{NUMBER}|[-+]?[0-9]* *[{VULGAR_FRACTIONS}])"
    between = r"[ _·*/^.()°-]*"
    symbols = (between.join(map(_either_case, symbol)) for symbol in unit.sizes)
    ending = f"(?:{between}(?:{'|'.join(symbols)})[.)]?)?" if unit.sizes else ""
    return _text(number + ending)


def _either_case(letter: str) -> str:
    alike = {"u": "µμ", "2": "²", "3": "³", '"': "″”", "_": " -"}.get(letter, "")
    letters = "".join(dict.fromkeys(letter + letter.upper() + alike))
    return f"[{letters}]" if len(letters) > 1 else letter.replace(".", "[.]")
