"""The docs' Python runs, their commands parse, and their links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from exolimb.cli.main import app
from exolimb.controllers.registry import BUILT_IN
from exolimb.experiments.studies import STUDIES
from typer.main import get_command

ROOT = Path(__file__).resolve().parents[2]
PAGES = {str(path.relative_to(ROOT)): path.read_text() for path in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


def run(page, shorter=lambda block: block):
    for block in blocks(page, "python"):
        exec(shorter(block), {})


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


NEED_MORE = {"docs/hardware.md", "docs/export.md", "docs/recordings.md"}


@pytest.mark.parametrize("page", sorted(page for page in PAGES.keys() - NEED_MORE if blocks(page, "python")))
def test_the_python_in_a_page_runs(page):
    shutil.copy(ROOT / "examples" / "my_controller.py", "mine.py")
    run(page)


def test_the_python_on_hardware_runs(patient_emulator, capsys):
    patient_emulator("exolimb-out")
    run("docs/hardware.md", lambda block: block.replace("duration_s=10", "duration_s=0.2"))
    assert "'steps': 25" in capsys.readouterr().out


def test_the_python_on_recordings_runs():
    Path("trial.csv").write_text("time (s),biceps (mV)\n" + "".join(f"{k / 1000},{k % 7}\n" for k in range(99)))
    angles = "".join(f"{k / 10}\t{3 * k}\n" for k in range(20))
    Path("lift_ik.mot").write_text(f"lift\ninDegrees=yes\nendheader\ntime\tr_elbow_flex\n{angles}")
    run("docs/recordings.md")


@pytest.mark.filterwarnings("ignore")
def test_the_python_on_exports_runs(cli, monkeypatch):
    pytest.importorskip("mne")
    monkeypatch.setenv("MPLBACKEND", "agg")
    done = cli("export", "error-potentials", "--trials", 4, "--format", "edf")
    assert done.returncode == 0, done.stderr
    run("docs/export.md")


@pytest.mark.parametrize("page", sorted(PAGES))
def test_commands_name_what_exists(page):
    shell = "".join(blocks(page, "sh")).replace("\\\n", " ")
    commands = get_command(app).commands
    for line in re.findall(r"^exolimb (.*)", shell, re.MULTILINE) + re.findall(r"`exolimb ([a-z][^`]*)`", PAGES[page]):
        name, *words = shlex.split(line, comments=True)
        flags = {flag for parameter in commands[name].params for flag in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= flags, line
        if name in ("run", "sweep") and words and words[0].islower() and not words[0].startswith("--"):
            assert words[0] in STUDIES, line
    for script in re.findall(r"python ((?:benchmarks|examples)/\S+\.py)", PAGES[page]):
        assert (ROOT / script).exists()


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = ((ROOT / page).parent / file).resolve() if file else ROOT / page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_every_experiment_and_controller_is_documented():
    text = "".join(PAGES.values())
    assert not [name for name in STUDIES if f"exolimb run {name}" not in text]
    assert not [name for name in BUILT_IN if f"`{name}`" not in PAGES["docs/controllers.md"]]
