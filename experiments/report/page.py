"""Builds a report as one HTML file that needs no network. All text is escaped."""

import base64
import html
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from ...core.errors import InputError
from ...core.files import FilePath, write_atomically
from .figures import BLUE, INK, PALE, to_png

_IMAGE_SIGNATURES = {"png": rb"\x89PNG", "gif": rb"GIF8", "jpeg": rb"\xff\xd8\xff", "webp": rb"RIFF.{4}WEBP"}
_STYLE = f"""
:root {{ --ink: {INK}; --accent: {BLUE}; --rule: 1px solid {PALE}; --soft: #52606d; --panel: #f5f7fa; }}
body {{ margin: 0; color: var(--ink); background: white; font: 16px/1.55 system-ui, sans-serif; }}
main {{ max-width: 58rem; margin: 0 auto; padding: 2rem 1.25rem 4rem; overflow-wrap: break-word; }}
h1 {{ margin: 0 0 .5rem; font-size: clamp(1.5rem, 5vw, 2.1rem); line-height: 1.2; }}
h2 {{ margin: 2.5rem 0 .75rem; padding-bottom: .3rem; font-size: 1.3rem; border-bottom: var(--rule); }}
.lead {{ margin: 0 0 1.5rem; color: var(--soft); font-size: 1.15rem; }}
dl {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .75rem; }}
dl div {{ display: flex; flex-direction: column; padding: .8rem 1rem; background: var(--panel); }}
dl div, pre {{ border-radius: .5rem; }}
dd {{ order: -1; margin: 0; color: var(--accent); font-size: 1.45rem; font-weight: 650; line-height: 1.3; }}
dt, figcaption {{ color: var(--soft); font-size: .9rem; }}
.scroll, pre {{ margin: 1rem 0; overflow-x: auto; }}
table {{ width: 100%; border-collapse: collapse; font-size: .95rem; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .45rem .7rem; text-align: left; vertical-align: top; border-bottom: var(--rule); }}
th {{ background: var(--panel); }}
.pass, .fail {{ font-weight: 600; white-space: nowrap; }}
.pass {{ color: #00664a; background: #e3f6ef; }}
.fail {{ color: #9c3d00; background: #fdeadd; }}
figure {{ margin: 1.5rem 0; }}
img {{ display: block; max-width: 100%; height: auto; margin: 0 auto .4rem; }}
pre {{ padding: .8rem 1rem; background: var(--panel); font-size: .9rem; }}
"""


@dataclass(frozen=True)
class Check:
    """A table cell that passed or failed. It shows "pass" or "fail" unless it has a text."""

    passed: bool
    text: str = ""


def _escape(text: object) -> str:
    # A file name that is not valid Unicode holds surrogates, which could not be saved.
    return html.escape(str(text).encode(errors="replace").decode())


def _element(tag: str, text: object) -> str:
    return f"<{tag}>{_escape(text)}</{tag}>"


def _cell(value: object) -> str:
    if isinstance(value, Check):
        kind, mark = ("pass", "&#10003;") if value.passed else ("fail", "&#10007;")
        return f'<td class="{kind}">{mark} {_escape(value.text or kind)}</td>'
    return _element("td", "\N{EN DASH}" if value is None else value)


class Page:
    """Parts appear in the order in which they are added."""

    def __init__(self, title: str, lead: str = "") -> None:
        self._title = title
        self._parts = [_element("h1", title)]
        if lead:
            self._parts.append(f'<p class="lead">{_escape(lead)}</p>')

    def heading(self, text: str) -> None:
        self._parts.append(_element("h2", text))

    def paragraph(self, text: str) -> None:
        self._parts.append(_element("p", text))

    def bullets(self, items: Iterable[str]) -> None:
        if entries := "".join(_element("li", item) for item in items):
            self._parts.append(f"<ul>{entries}</ul>")

    def commands(self, *lines: str) -> None:
        self._parts.append(_element("pre", "\n".join(lines)))

    def headlines(self, values: Mapping[str, str]) -> None:
        """A row of large figures, given as {label: value}."""
        tiles = (f"<div>{_element('dt', label)}{_element('dd', value)}</div>" for label, value in values.items())
        self._parts.append(f"<dl>{''.join(tiles)}</dl>")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """A cell is a `Check`, None (shown as a dash) or anything else, shown as its text."""
        head = "".join(_element("th", name) for name in header)
        body = "".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in rows)
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        self._parts.append(f'<div class="scroll">{table}</div>')

    def figure(self, figure: Figure, alt: str, caption: str = "") -> None:
        self.image(to_png(figure), alt, caption)

    def image(self, content: bytes, alt: str, caption: str = "") -> None:
        kinds = [kind for kind, start in _IMAGE_SIGNATURES.items() if re.match(start, content, re.DOTALL)]
        if not kinds:
            raise InputError(f"The image {alt!r} must be one of: {', '.join(_IMAGE_SIGNATURES)}.")
        source = f"data:image/{kinds[0]};base64,{base64.b64encode(content).decode()}"
        below = _element("figcaption", caption) if caption else ""
        self._parts.append(f'<figure><img alt="{_escape(alt)}" src="{source}">{below}</figure>')

    def html(self) -> str:
        head = (
            '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
            f"{_element('title', self._title)}<style>{_STYLE}</style>"
        )
        body = "\n".join(self._parts)
        return f'<!doctype html>\n<html lang="en"><head>{head}</head>\n<body><main>\n{body}\n</main></body></html>\n'

    def write(self, path: FilePath) -> Path:
        return write_atomically(path, self.html())
