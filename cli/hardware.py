"""`emulate` and `drive`, and `replay` of a recorded run."""

import signal
import sys
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

from ..core.errors import InputError
from . import options as opt
from .output import print_json, print_table

Wearer = Annotated[str, Option("--subject", metavar="WHO", help="The simulated wearer: a number, preset or file.")]
NoiseSeed = Annotated[int, Option("--seed", metavar="S", min=0, help="Seeds the simulated noise.")]


def _schedule(faults: list[str]) -> dict[str, float]:
    try:
        return {name: float(seconds) for name, _, seconds in (fault.partition("@") for fault in faults)}
    except ValueError:
        raise InputError(f"--fault takes NAME@SECONDS, as in emg-stale@5; got {' '.join(faults)}.") from None


def emulate(
    subject: Wearer = "reference",
    task: Annotated[str, Option(metavar="NAME", help="The wearer rests where this task starts.")] = "elbow-curl",
    joint: Annotated[list[str] | None, Option(metavar="NAME", help="Lock all but these joints. Repeatable.")] = None,
    lsl: Annotated[
        list[str] | None, Option(metavar="STREAM", help="Send emg, eeg or cuff over LSL. Repeatable.")
    ] = None,
    fault: Annotated[
        list[str] | None, Option(metavar="NAME@SECONDS", help="Inject this far into the first episode. Repeatable.")
    ] = None,
    seed: NoiseSeed = 0,
    out: Annotated[Path, Option("--out", metavar="DIR", help="Folder for rig.toml.")] = opt.DEFAULT_OUT,
) -> None:
    """Serve a simulated wearer and robot over device protocols, until Ctrl-C."""
    from ..emulator import Emulator

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    settings: dict[str, Any] = {"joints": joint, "lsl": lsl or (), "faults": _schedule(fault or []), "seed": seed}
    with suppress(KeyboardInterrupt), Emulator(out, subject=subject, task=task, **settings) as emulator:
        if lsl:
            print("Note: liblsl listens on every network interface. docs/hardware.md shows how to confine it.")
        print(f"Serving. In another terminal:\n  exolimb drive --backend {emulator.rig_file} --arm", flush=True)
        emulator.wait()


def _print_timing(report: dict[str, Any]) -> None:
    print(f"{report['overruns']} of {report['steps']} steps overran.\n")
    spans = {name.removesuffix("_ms"): span for name, span in report.items() if name.endswith("_ms")}
    print_table(
        ("ms", "Median", "99%", "Max"), [(name, *map("{:.2f}".format, s.values())) for name, s in spans.items()]
    )
    print()
    print_table(
        ("Stream", "Received", "Dropped", "Nominal Hz", "Measured Hz"),
        [(name, *map("{:.7g}".format, counts.values())) for name, counts in report["streams"].items()],
    )


def drive(
    backend: opt.Backend = "sim",
    controller: opt.Controller = "power-assist",
    option: opt.Options = None,
    task: Annotated[str, Option(metavar="NAME", help="A task or a trajectory file.")] = "elbow-curl",
    load_kg: Annotated[float, Option(metavar="KG", help="The weight in the hand.")] = 2.0,
    duration_s: Annotated[float, Option(metavar="S", help="How long to run.")] = 20.0,
    home: opt.Home = False,
    arm: opt.Arm = False,
    calibrate: Annotated[Path | None, Option(metavar="FILE", help="Calibrate first, and save it here.")] = None,
    record: Annotated[Path | None, Option(metavar="FILE", help="Record the run to this .exorun file.")] = None,
    subject: Wearer = "reference",
    seed: NoiseSeed = 0,
    as_json: opt.Json = False,
) -> None:
    """Run a controller for one bout, in the simulator or on a rig. Exits with 1 if it ended early."""
    from ..experiments.cohort import recipe_for
    from ..experiments.live import drive as live

    with redirect_stdout(sys.stderr):
        keywords = {"subject": subject, "task": task, "load_kg": load_kg, "duration_s": duration_s}
        recipe = recipe_for(controller, opt.parse_options(option))
        found = live.drive(live.Plan(recipe, backend, keywords, seed, home, arm, calibrate, record))
    if as_json:
        print_json(found | {"recording": record and str(record)})
    else:
        print(f"Ran for {found['duration_s']:.1f} s." + (f" Stopped: {found['ended']}" if found["ended"] else ""))
        if found["hardware"]:
            print("The motors stayed off; --arm turns them on. " * (not arm), end="")
            _print_timing(found["hardware"])
        if record:
            print(f"Recording: {record}")
    raise Exit(int(bool(found["ended"])))


def replay_run(file: Path, controller: str | None, option: list[str] | None, as_json: bool) -> bool:
    """Gives whether every command matched."""
    from ..experiments.live.rerun import rerun

    with redirect_stdout(sys.stderr):
        found = rerun(file, controller, opt.parse_options(option))
    if as_json:
        print_json(found)
    else:
        for note in ["The recording was cut short."] * (not found["complete"]) + found["ended"]:
            print(f"Note: {note}")
        print(
            f"All {found['steps']} commands of {found['controller']} match the recording, bit for bit."
            if found["identical"]
            else f"{found['differing_steps']} of {found['steps']} commands of {found['controller']} differ from the "
            f"recording, by up to {found['largest_difference_nm']:.3g} N m."
        )
    return bool(found["identical"])
