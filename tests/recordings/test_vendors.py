"""Each program's layout, holding the same two EMG channels and, where it can, a slower one."""

import contextlib
import json

import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import Recording, match_muscle, read
from exolimb.recordings.text import lines
from hypothesis import given, settings
from hypothesis import strategies as st

EMG = np.array([[0.125, -0.5], [-1.25, 0.75], [2.5, 0.25], [0.5, -2.0], [1.5, 1.0], [-0.75, 0.5]])  # mV at 1 kHz
SLOW = [0.5, 0.25, -0.75]  # at 500 Hz


def rows(form, scale=1.0):
    return "".join(
        form.format(
            i=i, t=i / 1000, a=a * scale, b=b * scale, ts=i / 500 if i < 3 else "", s=SLOW[i] if i < 3 else "",
            frame=1 + i // 2, sub=i % 2,
        ) + "\n"
        for i, (a, b) in enumerate(EMG)
    )  # fmt: skip


DISCOVER = (
    "Application:, Trigno Discover (1.6.4)\nDate/Time:, 5/1/2024 1:02:03 PM\nCollection Length (seconds):, 0.006\n"
)
SENSORS = "Biceps (76123), , Triceps (76124)\nsensor mode: 65, , sensor mode: 40\n"
LABVIEW = "LabVIEW Measurement,\nWriter_Version,2\nTime,10:00:00.5\n***End_of_Header***,\n\n"
SEGMENT = "Channels,2,,\nSamples,6,6,\nY_Unit_Label,Volts,Volts,\nDelta_X,0.001000,0.001000,\n***End_of_Header***,,,\n"
SEGMENT += "X_Value,biceps,triceps,Comment\n"
TIMED = rows("{t},{a},{b}", 1e-3).splitlines(keepends=True)
LAYOUTS = {
    "discover": DISCOVER + SENSORS + "EMG 1 (mV), ACC X (G), EMG 1 (mV)\n1000 Hz, 500 Hz, 1000 Hz\n"
    + rows("{a}, {s}, {b}"),
    "discover 1.4": DISCOVER + SENSORS + "EMG 1 (1000Hz), ACC X (500Hz), EMG 1 (1000Hz)\n" + rows("{a}, {s}, {b}"),
    "discover with times": DISCOVER + "Biceps (1), , , , Triceps (2)\nsensor mode: 65, , , , sensor mode: 40\n"
    + "EMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G), EMG 1 Time Series (s), EMG 1 (mV)\n"
    + ", 1000 Hz, , 500 Hz, , 1000 Hz\n, 0.001 s, , 0.002 s, , 0.001 s, , Type, Name\n"
    + rows("{t}, {a}, {ts}, {s}, {t}, {b}, , General, E{i}"),
    "emgworks": 'X[s],"Biceps: EMG 1",X[s],"Biceps: ACC.X 1",X[s],"Triceps: EMG 2"\n'
    + rows("{t},{a},{ts},{s},{t},{b}", 1e-3),
    "noraxon": '"type","begin_time","frequency","count"\n"record",0.0,1000,6\n\n'
    + '"time","Activity","Marker","BICEPS BR. RT (uV)","LAT. TRICEPS RT (µV)"\n' + rows('{t},"Curl","",{a},{b}', 1e3),
    "labview": LABVIEW + SEGMENT + "".join(TIMED),
    "labview without times": LABVIEW + SEGMENT + rows(",{a},{b}", 1e-3),
    "labview in segments": LABVIEW + SEGMENT + "".join(TIMED[:3]) + "\n" + SEGMENT + "".join(TIMED[3:]),
    "vicon": "Devices\n1000\n,,Delsys - Biceps,Delsys - Triceps\nFrame,Sub Frame,EMG1,EMG2\n,,V,V\n"
    + rows("{frame},{sub},{a},{b}", 1e-3),
    "clock text": "Time,biceps (mV),triceps (mV)\n" + rows("2024-05-01 13:02:03.00{i},{a},{b}"),
    "past midnight": "stamp,biceps (mV),triceps (mV)\n"
    + "".join(f"{'00:00:00' if i > 1 else '23:59:59'}.{(i - 2) % 1000:03},{a},{b}\n" for i, (a, b) in enumerate(EMG)),
}  # fmt: skip
SAVED = {
    "as written": lambda text: text,
    "utf-16 with tabs": lambda text: text.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "german": lambda text: text.replace(",", ";").replace(".", ",").replace("BR,", "BR.").encode("cp1252"),
    "trailing separator": lambda text: text.replace("\n", ",\n"),
    "capitals": lambda text: text.upper().replace("\N{GREEK CAPITAL LETTER MU}", "u"),
    "titled": lambda text: "Ann, left arm\n\n" + text,
}


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("vendors") / "trial.csv"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return load


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_emg(load, layout, saved):
    recording = load(SAVED[saved](LAYOUTS[layout]))
    assert (recording.rate, recording.units) == (1000, ("V", "V"))
    assert list(map(match_muscle, recording.channels)) == ["biceps_long", "triceps_lateral"]
    np.testing.assert_allclose(recording.data, EMG * 1e-3)


@pytest.mark.parametrize("layout", ["discover", "discover 1.4", "discover with times", "emgworks"])
def test_a_slower_channel_can_be_chosen(load, layout):
    slow = load(LAYOUTS[layout], channels=["Biceps: ACC.X 1" if layout == "emgworks" else "Biceps: ACC X"])
    assert (slow.rate, slow.data[:, 0].tolist()) == (500, SLOW)


def test_rate_settles_a_contradiction_but_cannot_make_one(load):
    torn = LAYOUTS["noraxon"].replace("0.0,1000", "0.0,1500")
    with pytest.raises(InputError, match=r"1500 Hz.*1000 Hz.*--rate"):
        load(torn)
    assert [load(torn, rate=rate).rate for rate in (1000, 1500)] == [1000, 1500]
    for text in (torn, LAYOUTS["discover"]):
        with pytest.raises(InputError, match="2000 Hz according to --rate"):
            load(text, rate=2000)


def test_labviews_default_step_is_not_a_rate(load):
    with pytest.raises(InputError, match="--rate"):
        load(LAYOUTS["labview without times"].replace("0.001000", "1.000000"))


def opensignals(counter):
    device = {"sampling rate": 1000, "column": ["nSeq", "DI", "A1"], "label": ["biceps"], "sensor": ["EMG"]}
    body = "".join(f"{count % 16}\t0\t{500 + count}\t\n" for count in counter)
    return f"# OpenSignals Text File Format\n# {json.dumps({'mac': device})}\n# EndOfHeader\n{body}"


def test_a_wrapping_counter_shows_lost_samples(load):
    recording = load(opensignals(np.delete(np.arange(60), [5, 31, 32, 33])))
    assert recording.data[:, 0].tolist() == list(range(500, 560))
    assert "4 samples missing" in recording.notes[-1]


OLD_OPENBCI = "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 1000.0 Hz\n%First Column = SampleIndex\n"
OLD_OPENBCI += rows("{i}, {a}, {b}, 0.0, 0.0, 0.0, 12:00:00.00{i}", 1e3)


def test_openbci_without_column_names(load):
    np.testing.assert_allclose(load(OLD_OPENBCI).data, EMG * 1e-3)


def test_chunks_change_nothing(load, monkeypatch):
    text = "time (s),emg,note\n" + "".join(f"{i / 500},{'' if i == 900 else i % 17},x\n" for i in range(3000))
    whole = load(text)
    monkeypatch.setattr(lines, "CHUNK_CHARACTERS", 2000)
    parts = load(text)
    assert parts.notes == whole.notes and "line 902" in parts.notes[0]
    np.testing.assert_array_equal(parts.data, whole.data)


OPENSIM = "Coordinates\nnRows=6\ninDegrees=yes\nendheader\ntime\tr_elbow_flex\n" + rows("{t}\t{a}")
PIECES = st.sampled_from([*',;\t "#%-.:e0{\n\n', "", "1e999", "9" * 30, "nan", "Hz", "0 Hz", "Devices\n", "1e-320"])


@st.composite
def damaged_layouts(draw):
    text = draw(st.sampled_from([*LAYOUTS.values(), opensignals(range(5)), OLD_OPENBCI, OPENSIM]))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.sampled_from([0, 1, 3, 30, 1000])) :]
    return text


@pytest.mark.filterwarnings("error")
@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(damaged_layouts(), st.sampled_from([None, 1000]))
def test_a_damaged_layout_gives_a_recording_or_an_input_error(load, text, rate):
    with contextlib.suppress(InputError):
        assert isinstance(load(text, rate=rate), Recording)
