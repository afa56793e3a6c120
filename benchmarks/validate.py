"""Reruns every experiment, and prints one table: ours beside the published or real figure. Exits with 1 on a miss."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

from exolimb.cli.output import print_table
from exolimb.experiments.cohort import enrol, recipe_for
from exolimb.experiments.studies import STUDIES
from exolimb.experiments.studies.runner import find_study
from exolimb.experiments.studies.study import Case, Row

# Beyond each experiment's default run: a folder for the result, and the arguments.
VARIANTS = {
    "fatigue-signature": {
        "field": ["--condition", "field"],
        "published": ["--subject", "A", "--subject", "B", "--subject", "C"],
    }
}
COLUMNS = ("Experiment", "Metric", "Ours", "Range", "Target", "Published or real", "Calibrated to it", "Check")


def result_of(name: str, arguments: list[str], folder: Path, resume: bool) -> dict | None:
    file = folder / f"{name}.json"
    if not (resume and file.exists()):
        print(f"exolimb run {name}", *arguments, file=sys.stderr, flush=True)
        command = [sys.executable, "-m", "exolimb", "run", name, *arguments, "--out", folder]
        if subprocess.run(command, stdout=subprocess.DEVNULL, check=False).returncode:
            return None
    return json.loads(file.read_text())


def table_rows(result: dict, label: str) -> list[tuple[str, ...]]:
    study = find_study(result["experiment"])
    recipe = recipe_for(study.controller) if study.controller else None
    cases = [Case(who, recipe, result["condition"]) for who in enrol(1, named=list(result["subjects"]))]
    rows = [
        Row(name, result["spread"][name], target)
        for name, target in study.targets(cases).items()
        if name in result["spread"] and (str(target) or target.reference or target.calibrated)
    ]
    verdicts = {True: "pass", False: "FAIL", None: ""}
    return [
        (label, *row.cells()[:4], row.target.reference, "yes" if row.target.calibrated else "no", verdicts[row.passed])
        for row in rows
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiments", nargs="*", metavar="EXPERIMENT", help="all, unless some are named")
    parser.add_argument("--out", type=Path, default=Path("exolimb-out/validation"))
    parser.add_argument("--resume", action="store_true", help="use the results that are already in --out")
    parser.add_argument("--seed", help="the first subject, to run another cohort")
    given = parser.parse_args()
    if unknown := set(given.experiments) - set(STUDIES):
        parser.error(f"unknown experiment {', '.join(sorted(unknown))}; see `exolimb list`")
    rows = []
    for name in given.experiments or STUDIES:
        for variant, arguments in ({"": []} | VARIANTS.get(name, {})).items():
            cohort = ["--seed", given.seed] if given.seed and "--subject" not in arguments else []
            result = result_of(name, [*arguments, *cohort], given.out / variant, given.resume)
            label = f"{name} {variant}".strip()
            rows += table_rows(result, label) if result else [(label, "It did not finish", *[""] * 5, "FAIL")]
    print_table(COLUMNS, rows, width=190)
    missed = sum(row[-1] == "FAIL" for row in rows)
    print(f"\n{missed} of {sum(bool(row[-1]) for row in rows)} checks failed. Reports: {given.out}")
    raise SystemExit(int(missed > 0))


if __name__ == "__main__":
    main()
