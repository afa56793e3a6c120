"""Calls into the libraries for lab formats, which are optional."""

import importlib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..core.errors import InputError


def library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise InputError(
            f"This format needs {name.partition('.')[0]}. Install it with: pip install 'exolimb[formats]'"
        ) from None


@contextmanager
def blaming_file(kind: str, notes: list[str]) -> Iterator[None]:
    """A library fails on a damaged file in any way it likes, and warns of what it repaired."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise InputError(f"This looks like {kind}, but it is damaged or cut short ({cause}).") from None
    notes.extend(dict.fromkeys(" ".join(str(warning.message).split()) for warning in caught))
