"""Every key of a rig file. All defaults are assumed."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ...core.stored import Stored

FORMAT, VERSION = "exolimb-rig", 1
Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]


class Robot(Stored):
    urdf: str | None = None
    """Beside the rig file. None is the built-in exoskeleton, set to the wearer's length."""
    worn: bool = True
    locked_deg: dict[str, float] = Field(default_factory=dict)
    """Where the URDF's joints without a drive are fixed; zero unless given."""


class Wearer(Stored):
    sex: Literal["male", "female"]
    stature_m: float = Field(ge=1, le=2.3)
    mass_kg: float = Field(ge=20, le=250)


class Joint(Stored):
    """The joint's angle is `sign * shaft / gear + offset_deg`. Limits can only tighten the URDF's."""

    motor: dict[str, Any]
    sign: Literal[1, -1] = 1
    gear: Positive = 1.0
    offset_deg: float = 0.0
    torque_nm: Positive | None = None
    torque_rate_nm_s: Positive | None = None
    speed_deg_s: Positive | None = None
    lower_deg: float | None = None
    upper_deg: float | None = None
    safe_damping_nm_s: Positive | None = None


class Driver(Stored):
    driver: str
    options: dict[str, Any] = Field(default_factory=dict)


class DriveSet(Driver):
    keeps_zero: bool = False
    """True only for encoders whose zero survives a power cycle. Otherwise arming needs homing first."""


class Channel(Stored):
    """The value is `(sample - offset) * scale`, in the stream's unit."""

    source: str
    scale: float = 1.0
    offset: float = 0.0


def _spelled_out(given: object) -> object:
    if isinstance(given, dict):
        return given | {"source": str(given["source"])} if "source" in given else given
    return {"source": str(given)}


class Sensor(Driver):
    channels: dict[str, Annotated[Channel, BeforeValidator(_spelled_out)]] = Field(min_length=1)
    jitter_s: Positive = 0.04
    """A larger gap between time stamps counts as dropped samples."""


class Motion(Sensor):
    unit: Literal["deg", "rad"] | None = None


class Electrodes(Sensor):
    rate: float = Field(ge=50, le=20_000)
    """What the controller gets, whatever the device sends."""
    unit: Literal["V", "mV", "uV", "nV"] | None = None
    range_mv: Positive
    """Where the amplifier saturates."""
    delay_s: float = Field(0.05, ge=0, le=0.5)
    """Samples are read this long after they were taken, which absorbs their bursts and the interpolation."""
    latency_s: float = Field(0.0, ge=0, le=0.5)
    """The device's own fixed delay, which no clock reveals. It is part of `delay_s`."""
    flat_uv: NotNegative = 0.05
    hum_uv: Positive = 500.0


class Safety(Stored):
    stale_s: Positive = 0.1
    stall_s: Positive = 0.1
    behind_s: Positive = 0.25
    cuff_force_n: Positive = 150.0
    overtravel_deg: NotNegative = 10.0
    ramp_s: Positive = 1.0
    release_s: Positive = 2.0
    guard: Literal["process", "thread"] = "process"


class Prompts(Stored):
    confirm: bool = True
    """Wait for Enter, if there is a terminal."""
    ready_s: NotNegative = 3.0
    host: str = "127.0.0.1"
    port: int | None = Field(default=None, ge=1, le=65535)


class RigFile(Stored):
    dt: float = Field(0.008, ge=0.002, le=0.02)
    mains_hz: Literal[50, 60]
    settle_s: Positive = 2.0
    """How long to measure the streams' clocks before the first step."""
    robot: Robot = Robot()
    wearer: Wearer
    drives: DriveSet
    joints: dict[str, Joint] = Field(min_length=1)
    emg: Electrodes | None = None
    eeg: Electrodes | None = None
    cuff: Sensor | None = None
    motion: Motion | None = None
    safety: Safety = Safety()
    prompts: Prompts = Prompts()

    @property
    def sensors(self) -> dict[str, Sensor]:
        return {name: section for name in ("emg", "eeg", "cuff", "motion") if (section := getattr(self, name))}
