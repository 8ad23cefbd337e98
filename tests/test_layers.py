"""Imports point one way."""

import ast
from functools import cache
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


@cache
def imports():
    """Of each module, all that it imports from the package, even inside functions."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "gearcad").rglob("*.py")
    }
    del modules["gearcad"]
    found = {}
    for name, path in modules.items():
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        whole = {a.name for node in nodes if isinstance(node, ast.Import) for a in node.names}
        nodes = [node for node in nodes if isinstance(node, ast.ImportFrom)]
        named = [(node.module, f"{node.module}.{a.name}") for node in nodes for a in node.names]
        whole |= {inner if inner in modules else outer for outer, inner in named}
        assert not any(other.startswith("gearcad_exporters") for other in whole), name
        found[name] = whole & {*modules}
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


def test_the_exporters_import_each_other_relatively():
    """In a clean clone mypy does not know the folder by its installed name."""
    texts = {path: path.read_text(encoding="utf-8") for path in ROOT.glob("exporters/**/*.py")}
    assert texts
    assert not [path for path, text in texts.items() if "from gearcad_exporters" in text]
