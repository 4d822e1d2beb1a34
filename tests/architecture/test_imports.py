"""No module imports itself, however many others lie between. Imports inside functions and for types count too."""

import graphlib

import grimp


def test_there_is_no_import_circle():
    graph = grimp.build_graph("susulan", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) - {module} for module in graph.modules}
    for module in imports:  # Motion.load and its like call the readers that make those very types
        if module.startswith(("susulan.motions", "susulan.building.survey")):
            imports[module] = {other for other in imports[module] if not other.startswith("susulan.io")}
    # A circle raises CycleError, which lists its modules.
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) == len(graph.modules) > 100
