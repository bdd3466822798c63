"""Checks the written 0-1 programs with HiGHS, and times it beside the built-in solver.

Run `pip install highspy`, `cargo build --release`, then `python3 benches/highs.py`.
The Beijing case is read from ../shared.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import highspy

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
PROGRAM = ROOT / "target" / "release" / "lasttrain"
BEIJING_20 = [
    str(SHARED / "feeds" / "beijing.zip"),
    "--date=2026-09-16",
    "--link-radius=0",
    f"--demand={SHARED / 'cases' / 'beijing-20' / 'demand.csv'}",
    f"--rules={SHARED / 'cases' / 'beijing-20' / 'rules.csv'}",
]
NETWORKS = {"four-lines": ["sample:four-lines"], "beijing-20": BEIJING_20}
VARIANTS = [
    ("--objective=passengers", "lp"),
    ("--objective=journeys", "mps"),
    ("--budget=10 --max-hold=300 --lose-no-journey", "lp"),
]


def solve_with_highs(model: Path) -> tuple[float | None, float]:
    """Returns the proven optimum, if there is one, and the seconds of solving."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(model))
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None, seconds
    # An MPS file minimises the negative of the number served.
    sign = -1 if model.suffix == ".mps" else 1
    return round(sign * highs.getInfo().objective_function_value, 3), seconds


def main() -> int:
    agreed = True
    print(f"HiGHS {highspy.Highs().version()}")
    for name, network in NETWORKS.items():
        for flags, extension in VARIANTS:
            with tempfile.TemporaryDirectory() as folder:
                model = Path(folder) / f"model.{extension}"
                command = [str(PROGRAM), "optimize", *network, *flags.split()]
                command += [f"--write-model={model}", "--json"]
                output = subprocess.run(command, check=True, capture_output=True)
                ours = json.loads(output.stdout)
                optimum, seconds = solve_with_highs(model)
            agreed &= ours["optimal"] and ours["after"] == optimum
            print(
                f"{name} {flags} (.{extension}): ours {ours['after']} in "
                f"{ours['seconds']:.3f} s, HiGHS {optimum} in {seconds:.3f} s"
            )
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
