"""Fails unless HiGHS, CBC and GLPK all find the built-in solver's optimum in each written model."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import highspy

PROBLEMS = [
    "sample:four-lines --objective passengers",
    "sample:four-lines --objective journeys",
    "sample:four-lines --budget 10 --max-hold 120 --lose-no-journey",
    "sample:four-lines --budget 0",
]
# An MPS file minimises the negative of the number served.
SIGNS = {"lp": 1, "mps": -1}


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def number_after(pattern: str, text: str) -> float | None:
    found = re.search(pattern + r"\s*(\S+)", text)
    return float(found[1]) if found else None


def highs(model: Path) -> float | None:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(model))
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return float(solver.getInfo().objective_function_value)


def cbc(model: Path) -> float | None:
    solution = model.with_suffix(".cbc")
    output("cbc", model, "solve", "solution", solution)
    return number_after("Optimal - objective value", solution.read_text())


def glpk(model: Path, form: str) -> float | None:
    solution = model.with_suffix(".glpk")
    output("glpsol", f"--{form}", model, "--output", solution)
    return number_after(r"OPTIMAL\nObjective: .* =", solution.read_text())


def agree(program: str, problem: str, extension: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, f"model.{extension}")
        flags = [*problem.split(), f"--write-model={model}", "--json"]
        ours = json.loads(output(program, "optimize", *flags))
        optima = {"HiGHS": highs(model), "CBC": cbc(model)}
        for form in ["mps", "freemps"] if extension == "mps" else ["lp"]:
            optima[f"GLPK {form}"] = glpk(model, form)
    print(f"{problem} (.{extension}): ours {ours['after']}, {optima}")
    expected = SIGNS[extension] * ours["after"]
    return bool(ours["optimal"]) and all(
        optimum is not None and abs(optimum - expected) < 1e-3
        for optimum in optima.values()
    )


def main(program: str) -> int:
    results = [
        agree(program, problem, extension)
        for problem in PROBLEMS
        for extension in SIGNS
    ]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
