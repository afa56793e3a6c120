"""Tells one state of exolimb's code from another, even where the version number is the same."""

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[2]


@cache
def code_digest() -> str:
    folders = [init.parent for init in _ROOT.glob("*/__init__.py")]
    files = [file for folder in folders for pattern in ("*.py", "*.urdf") for file in folder.rglob(pattern)]
    digest = hashlib.sha256()
    for name in sorted(file.relative_to(_ROOT).as_posix() for file in files if not file.name.startswith(".")):
        digest.update(name.encode() + (_ROOT / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]
