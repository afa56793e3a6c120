"""The one runner behind `run`, `regress` and `sweep`."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from joblib import cpu_count

from ...core.errors import ExolimbError, check_range
from .cluster import run_on_cluster
from .errand import Died, Errand
from .local import run_locally
from .own_files import own_files

# Called with what is being done, how many parts are finished, and how many there are.
Progress: TypeAlias = Callable[[str, int, int], None]
Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def no_progress(doing: str, finished: int, total: int) -> None:
    """For callers who want silence."""


def _errands(work: Callable[[Any], Any], jobs: Sequence[Any]) -> list[Errand]:
    files = own_files(getattr(job, "controller", None) for job in jobs)
    return [
        Errand(work, job, job.participant.seed if hasattr(job, "participant") else 0, own, Path.cwd())
        for job, own in zip(jobs, files, strict=True)
    ]


def run_each(
    work: Callable[[Job], Outcome],
    jobs: Sequence[Job],
    doing: str,
    progress: Progress,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Generator[tuple[int, Outcome | Died], None, None]:
    """Each job's index and outcome as it finishes. Close the generator to stop the rest.

    `workers` defaults to one for each core, or to all of a cluster's. One local worker is this process. A job's
    `controller`, if it has one, is a `Recipe` whose files go with it, and its `participant` gives the seed.
    """
    count = None if workers is None else round(check_range("--jobs", workers, 1))
    errands, finished = _errands(work, jobs), 0
    progress(doing, 0, len(jobs))
    if not errands:
        return
    if scheduler is not None:
        outcomes = run_on_cluster(errands, scheduler, count, lambda state: progress(state, finished, len(jobs)))
    elif (count := count or cpu_count()) > 1:
        outcomes = run_locally(errands, count)
    else:
        outcomes = ((index, errand.run()) for index, errand in enumerate(errands))
    with closing(outcomes):
        for outcome in outcomes:
            yield outcome
            finished += 1
            progress(doing, finished, len(jobs))


def run_all(
    work: Callable[[Job], Outcome],
    jobs: Sequence[Job],
    doing: str,
    progress: Progress,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Outcome]:
    """The outcomes in the order of the jobs. A single job is not worth a process of its own."""
    if len(jobs) == 1 and (workers is None or workers > 1):
        workers = 1
    outcomes: dict[int, Outcome] = {}
    with closing(run_each(work, jobs, doing, progress, workers, scheduler)) as finishing:
        for index, outcome in finishing:
            if isinstance(outcome, Died):
                raise ExolimbError("A worker process kept dying, from a crash or a lack of memory. Try --jobs 1.")
            outcomes[index] = outcome
    return [outcomes[index] for index in range(len(jobs))]
