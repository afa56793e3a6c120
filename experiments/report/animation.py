"""Films an environment for a report."""

import io
from typing import Any

from PIL import Image

from ..protocols.bout import Env

FRAME_S = 0.12


class Camera:
    """Pass `watch` as a bout's `until`: it takes frames from `start_s`, and ends the bout at `end_s`."""

    def __init__(self, env: Env, start_s: float, end_s: float) -> None:
        self._env, self._next_s, self._end_s = env, start_s, end_s
        self._frames: list[Image.Image] = []

    def watch(self, info: dict[str, Any]) -> bool:
        if info["time_s"] >= self._next_s or "ended" in info:
            self._next_s += FRAME_S
            pixels: Any = self._env.render()
            frame = Image.fromarray(pixels)
            # Shrinking smooths the software renderer's hard edges.
            self._frames.append(frame.resize((frame.width * 3 // 4, frame.height * 3 // 4), Image.Resampling.LANCZOS))
        return bool(info["time_s"] >= self._end_s)

    def film(self) -> bytes:
        buffer = io.BytesIO()
        first, *rest = self._frames
        first.save(
            buffer,
            "webp",
            save_all=True,
            append_images=rest,
            duration=round(1000 * FRAME_S),
            loop=0,
            quality=82,
        )
        return buffer.getvalue()
