"""Imports point one way."""

import ast
from graphlib import TopologicalSorter

from tests.designs_for_tests import ROOT

# Each level of results has its way of being shown just above it.
LAYERS = [
    *("errors", "text", "progress", "writing", "geometry"),
    *("display.palette", "display.thumbnails", "display.records", "display.labels"),
    *("model", "kinematics", "machining.offsets", "machining.relief"),
    *("designs", "families", "programs", "machining"),
    *("display", "loading", "checking", "display.assembly", "formats", "exporting", "cad"),
    *(
        "analysis",
        "simulation",
        "pages",
        "readers",
        "recognition",
        "studies",
        "calipers",
        "designer",
        "cli",
        "__main__",
    ),
]


def imports():
    """Of each module, all that it imports from the package, even inside functions."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "gearcad").rglob("*.py")
    }
    del modules["gearcad"]
    found = {}
    for name, path in modules.items():
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        nodes = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        assert not any(node.module.startswith("gearcad_exporters") for node in nodes)
        named = [(node.module, f"{node.module}.{a.name}") for node in nodes for a in node.names]
        found[name] = {inner if inner in modules else outer for outer, inner in named} & {*modules}
    return found


def layer(module):
    fitting = [name for name in LAYERS if f"{module}.".startswith(f"gearcad.{name}.")]
    return LAYERS.index(max(fitting, key=len))


def test_a_layer_imports_only_those_before_it():
    pairs = [(module, other) for module, others in imports().items() for other in others]
    assert not [(module, other) for module, other in pairs if layer(other) > layer(module)]


def test_no_modules_import_each_other():
    graph = imports()
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)
