"""Checks the imports of src/: they point down the layers, and no files import each other in a circle.

A path is followed through re-exports to the file that defines its item, so a `mod.rs` hides nothing.
Tests are left out, as they may use anything.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

Module = tuple[str, ...]

# Within each folder, a part may import only from the parts on later lines, and from those not listed.
LAYERS: dict[Module, list[list[str]]] = {
    (): [
        ["studio", "cli"],
        ["planner"],
        ["files"],
        ["project"],
        ["drawing"],
        ["solve"],
        ["journey"],
        ["access"],
        ["model"],
    ],
    ("studio",): [
        ["app"],
        ["views"],
        ["inspector", "timeline", "io"],
        ["jobs"],
        ["ui"],
        ["command"],
        ["document"],
    ],
    ("files",): [["export", "import"], ["gtfs", "ron", "demand"], ["table"], ["io"]],
    ("files", "import"): [["network"], ["grid", "records"], ["sheet"]],
    ("solve",): [["risk", "sync"], ["search"], ["lagrangian"], ["problem"]],
    ("model",): [["demand", "delay"], ["plan"], ["network"], ["timetable"]],
}
# These reach the solvers only through the requests and answers that `planner` gives them.
FRONT_ENDS = [("studio",), ("cli",)]

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]*|'(?:\\.|[^\\'])'|"(?:\\.|[^\\"])*\"""", re.DOTALL
)
USE = re.compile(r"\b(pub(?:\([^)]*\))?\s+)?use\s+([\w:{][^;]*);")
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


@dataclass
class File:
    path: Path
    imports: list[Module] = field(default_factory=list)
    re_exports: dict[str, Module] = field(default_factory=dict)


def expand(tree: str) -> Iterator[tuple[list[str], str]]:
    """Each path of a `use` tree, with the name that it goes by."""
    stack: list[list[str]] = [[]]
    path: list[str] = []
    for token in re.findall(r"\bas\s+\w+|\w+|[{},*]", tree) + [","]:
        if token == "{":
            stack.append(stack[-1] + path)
            path = []
        elif token in ",}":
            if path:
                alias = path.pop().split()[1] if " " in path[-1] else None
                whole = stack[-1] + [
                    name for name in path if name != "self" or not stack[-1]
                ]
                yield whole, alias or whole[-1]
            path = []
            if token == "}":
                stack.pop()
        else:
            path.append(token)


def absolute(module: Module, path: list[str]) -> Module:
    if path[0] == "crate":
        return tuple(path[1:])
    while path and path[0] in ("self", "super"):
        module, path = module[:-1] if path[0] == "super" else module, path[1:]
    return module + tuple(path)


def read(root: Path) -> dict[Module, File]:
    files = {}
    for path in sorted(root.rglob("*.rs")):
        module = tuple(
            p
            for p in path.relative_to(root).with_suffix("").parts
            if p not in ("mod", "lib")
        )
        if any(part.endswith("tests") or part == "testing" for part in module):
            continue
        text, file = (
            COMMENT_OR_LITERAL.sub("", path.read_text(encoding="utf-8")),
            File(path),
        )
        for visibility, tree in USE.findall(text):
            for names, name in expand(tree):
                if visibility:
                    file.re_exports[name] = absolute(module, names)
                else:
                    file.imports.append(absolute(module, names))
        file.imports += [
            absolute(module, p.split("::"))
            for p in INLINE_PATH.findall(USE.sub("", text))
        ]
        files[module] = file
    return files


def defining_module(files: dict[Module, File], path: Module) -> Module:
    depth = max(depth for depth in range(len(path) + 1) if path[:depth] in files)
    module, rest = path[:depth], path[depth:]
    original = files[module].re_exports.get(rest[0]) if rest else None
    if original is None or original == path[: depth + 1]:
        return module
    return defining_module(files, original + rest[1:])


def points_up(source: Module, target: Module) -> bool:
    for folder, layers in LAYERS.items():
        depth = len(folder)
        if (
            source[:depth] == target[:depth] == folder
            and min(len(source), len(target)) > depth
        ):
            rank = {part: at for at, parts in enumerate(layers) for part in parts}
            ours, theirs = source[depth], target[depth]
            if (
                ours != theirs
                and ours in rank
                and theirs in rank
                and rank[ours] >= rank[theirs]
            ):
                return True
    return False


def faults(files: dict[Module, File]) -> Iterator[str]:
    known = {part for parts in LAYERS[()] for part in parts}
    for folder in sorted({module[0] for module in files if len(module) > 1} - known):
        yield f"src/{folder}/ has no place among the layers"
    graph: dict[Module, set[Module]] = {module: set() for module in files}
    for module, file in files.items():
        for path in file.imports + list(file.re_exports.values()):
            target, name = defining_module(files, path), "::".join(path)
            if points_up(module, target):
                yield f"{file.path} imports {name}, which is not in a layer below it"
            if module[:1] in FRONT_ENDS and path[:1] == ("solve",):
                yield f"{file.path} imports {name}; ask the planner"
            elif (
                module[:1] in FRONT_ENDS
                and target[:1] == ("solve",)
                and path[-1].islower()
            ):
                yield f"{file.path} calls the solver {name}; ask the planner"
            if target != module and path in file.imports:
                graph[module].add(target)
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            yield "a circle of imports: " + " -> ".join(
                str(files[module].path) for module in circle
            )
            graph[circle[0]].remove(circle[1])


if __name__ == "__main__":
    found = list(faults(read(Path(sys.argv[1] if len(sys.argv) > 1 else "src"))))
    print("\n".join(found) or "Imports point one way, with no circles.")
    sys.exit(1 if found else 0)
