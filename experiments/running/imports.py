"""Where a user's modules are, and importing them afresh."""

import importlib.util
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

# How controllers/registry.py names the module of a controller's file.
_FILE_MODULE = "_exolimb_controller_"
_INSTALLED = [
    Path(folder).resolve()
    for folder in (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
]


def is_installed(path: Path) -> bool:
    resolved = path.resolve()
    return any(resolved.is_relative_to(folder) for folder in _INSTALLED)


def locate(name: str, beside: Path) -> Path | None:
    """The file or folder of a top-level module. Installed ones come first, then those in the folder `beside`."""
    if name == "exolimb" or name in sys.stdlib_module_names or not name.isidentifier():
        return None
    installed = [entry for entry in sys.path if is_installed(Path(entry))]
    spec = PathFinder.find_spec(name, [*installed, str(beside), *sys.path])
    if spec is None or spec.origin is None:
        # An editable install may have a finder of its own.
        with suppress(ImportError, ValueError):
            hooked = importlib.util.find_spec(name)
            spec = hooked if hooked and hooked.has_location else spec
    if spec is None:
        return None
    place = next(iter(spec.submodule_search_locations or ()), spec.origin)
    return Path(place).absolute() if place else None


@dataclass(frozen=True)
class _Finder:
    modules: Mapping[str, Path]

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if (place := self.modules.get(name)) is None:
            return None
        file = place / "__init__.py" if place.is_dir() else place
        if file.exists():
            return importlib.util.spec_from_file_location(name, file)
        namespace = ModuleSpec(name, None, is_package=True)
        namespace.submodule_search_locations = [str(place)]
        return namespace


@contextmanager
def fresh_imports(modules: Mapping[str, Path]) -> Iterator[None]:
    """Inside, controllers' files and these modules are run anew, from these places. Afterward all is as it was.

    So no state passes from one case to the next, and two controllers can each have their own `helpers.py`.
    """

    def forget() -> dict[str, ModuleType]:
        own = [name for name in list(sys.modules) if name.startswith(_FILE_MODULE) or name.split(".")[0] in modules]
        return {name: sys.modules.pop(name) for name in own}

    finder = _Finder({name: place.absolute() for name, place in modules.items()})
    usual_path, usual_modules = list(sys.path), forget()
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        sys.meta_path.remove(finder)
        sys.path[:] = usual_path
        forget()
        sys.modules.update(usual_modules)
