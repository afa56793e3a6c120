import ast
import subprocess
import sys
import tomllib

import pytest

LAYERS = [
    {"core", "urdf"},
    {"signals", "recordings"},
    {"models"},
    {"sim", "hardware", "controllers"},
    {"envs", "emulator"},
    {"experiments"},
    {"cli"},
]
LEVEL = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}
BLIND_TO_THE_WEARER = {"controllers", "hardware"}


def folders(root):
    return [init.parent for init in root.glob("*/__init__.py")]


def imported_folders(source, package):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            targets = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = list(package[: len(package) - node.level + 1]) if node.level else []
            targets = [[*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names]
        else:
            continue
        yield from (parts[1] for parts in targets if parts[0] == "exolimb" and parts[1:] and parts[1] in LEVEL)


def forbidden(source, package):
    own = package[1]
    return {
        other
        for other in imported_folders(source, package)
        if other != own and (LEVEL[other] >= LEVEL[own] or (other == "models" and own in BLIND_TO_THE_WEARER))
    }


def test_each_folder_imports_only_from_lower_layers(root):
    for folder in folders(root):
        for file in folder.rglob("*.py"):
            assert not forbidden(file.read_text(), ("exolimb", *file.parent.relative_to(root).parts)), file


@pytest.mark.parametrize("line", ["from ..sim import rig", "from .. import envs", "import exolimb.models.emg"])
def test_the_layering_check_sees_a_breach(line):
    assert forbidden(line, ("exolimb", "controllers"))


def test_every_package_is_in_the_wheel(root):
    listed = tomllib.loads((root / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = {
        ".".join(("exolimb", *file.parent.relative_to(root).parts)) for f in folders(root) for file in f.rglob("*.py")
    }
    assert set(listed) == found | {"exolimb"}


@pytest.mark.parametrize(
    ("module", "absent"),
    [
        ("exolimb.cli.main", {"numba", "scipy", "pandas", "matplotlib", "sklearn", "pybullet", "pydantic"}),
        ("exolimb.controllers", {"pybullet", "exolimb.models", "scipy.signal"}),
        ("exolimb.envs.wrist_trial", {"pybullet", "pandas", "matplotlib", "sklearn", "scipy.signal"}),
    ],
)
def test_imports_stay_light(module, absent, tmp_path):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert module in loaded.stdout.split()
    assert not absent & set(loaded.stdout.split())
