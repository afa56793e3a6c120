import contextlib
import dataclasses

import numpy as np
import pytest
from exolimb.core.errors import InputError
from exolimb.recordings import Recording, read
from hypothesis import given, settings
from hypothesis import strategies as st

HEADER = "time (s),biceps (mV),elbow_flexion_deg\n"
BODY = "0.000,0.125,10.5\n0.001,-1.25,11\n0.002,2.5,12\n0.003,0.5,13.25\n"
PLAIN = HEADER + BODY
EXPECTED = [[0.125e-3, 10.5], [-1.25e-3, 11], [2.5e-3, 12], [0.5e-3, 13.25]]
seeded = settings(max_examples=250, deadline=None, derandomize=True, database=None)


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "trial.csv"

    def load(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return load


MICROVOLTS = "time (s),biceps [µV],elbow_flexion (°)\n0,125,10.5\n.001,-1250,11\n.002,2500,12\n.003,500,13.25\n"
SAME_TABLE = {
    **{name: MICROVOLTS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "greek mu": MICROVOLTS.replace("µ", "\N{GREEK SMALL LETTER MU}"),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "no final line end": PLAIN.rstrip(),
    **{f"separator {mark!r}": PLAIN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", ", ", ",\t")},
    **{f"decimal comma {mark!r}": PLAIN.replace(",", mark).replace(".", ",") for mark in ";\t "},
    "quoted decimal comma": '"'
    + PLAIN.replace(",", '"|"').replace(".", ",").replace("|", ",").replace("\n", '"\n"')[:-1],
    "trailing separator": PLAIN.replace("\n", ",\n"),
    "trailing separator in rows": HEADER + BODY.replace("\n", ",\n"),
    "title": "Trial 3, left arm\nSubject,Ann\nLoad,2\n\n,,\n" + PLAIN,
    "commented header": "# " + PLAIN,
    "units row": "time,biceps,elbow_flexion\ns,mV,deg\n" + BODY,
    "spaced unit": PLAIN.replace("mV", "m V"),
    "minus sign": PLAIN.replace("-", "\N{MINUS SIGN}"),
    "milliseconds": PLAIN.replace("time (s)", "Time_ms").replace("0.00", ""),
    "cut last line": PLAIN + "0.004,0.",
    "zeros after a crash": PLAIN + "\0" * 50,
    "row index": "," + HEADER + "".join(f"{i},{row}\n" for i, row in enumerate(BODY.split())),
    "time of day": PLAIN.replace("time (s)", "time").replace("0.00", "31 Jan 2024 1:02:03.00").replace(",", ", "),
    "text column": HEADER.replace("\n", ",phase\n") + BODY.replace("\n", ",rest\n"),
}


@pytest.mark.parametrize("variant", SAME_TABLE)
def test_one_table_saved_in_many_ways(load, variant):
    recording = load(SAME_TABLE[variant])
    assert (recording.rate, recording.channels) == (1000, ("biceps", "elbow_flexion"))
    assert recording.units == ("V", "deg")
    np.testing.assert_allclose(recording.data, EXPECTED)


def test_a_clean_file_has_no_notes_and_cannot_be_changed(load):
    recording = load(PLAIN)
    assert recording.notes == ()
    assert not recording.data.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        recording.rate = 1


def test_without_a_header(load):
    timed = load(BODY, unit="mV")
    assert (timed.rate, timed.channels, timed.units) == (1000, ("channel_1", "channel_2"), ("V", "V"))
    assert load("2048\n2051\n2040\n", rate=500).data.tolist() == [[2048], [2051], [2040]]
    assert load("1,-2\n-5,7\n3,4\n", rate=500).data.tolist() == [[1, -2], [-5, 7], [3, 4]]


def test_a_header_settles_what_a_comma_means(load):
    assert load("biceps long (counts)\n1,5\n3,25\n", rate=1).data.tolist() == [[1.5], [3.25]]
    assert load("a,b\n1,5\n3,25\n", rate=1).data.tolist() == [[1, 5], [3, 25]]


def test_names_and_units(load):
    recording = load("biceps (left),grip [N],a_rad,a (counts)\n1,2,3,4\n5,1,2,0\n", rate=10, unit="µV")
    assert recording.channels == ("biceps (left)", "grip", "a", "a_4")
    assert recording.units == ("V", "N", "rad", "counts")
    assert recording.select(["a", "grip"]).data.tolist() == [[3, 2], [2, 1]]
    with pytest.raises(InputError, match="Did you mean 'grip'"):
        recording.select(["grp"])


@pytest.mark.parametrize("cell", ["", "NaN", "#DIV/0!", "inf", "-3.4e38"])
def test_a_missing_cell_is_filled_and_reported(load, cell):
    recording = load(PLAIN.replace("-1.25", cell))
    assert recording.data[1, 0] == pytest.approx((0.125e-3 + 2.5e-3) / 2)
    assert "line 3" in recording.notes[0]


def test_a_slower_channel_is_not_stretched_over_the_rows(load):
    recording = load("time (s),emg,acc\n0,1,5\n1,4,6\n2,2,\n3,7,\n")
    assert recording.channels == ("emg",)
    assert "'acc'" in recording.notes[0]


def test_a_number_cut_short_is_dropped(load):
    recording = load("emg\n" + "2048\n2051\n" * 60 + "20", rate=1000)
    assert recording.data.min() == 2048
    assert "cut short" in recording.notes[0]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "empty"),
        (HEADER, {}, "no rows of numbers"),
        (bytes(range(256)), {}, "not a text file"),
        ("biceps\n1\n5\n", {}, "--rate"),
        (PLAIN, {"rate": 2000}, "2000 Hz according to --rate"),
        (PLAIN, {"rate": 0}, "--rate"),
        (PLAIN, {"unit": "uV"}, "contradicts"),
        (PLAIN, {"unit": "furlong"}, "--unit"),
        (PLAIN.replace("2.5", "2.5 mV"), {}, "Line 4 has '2.5 mV'"),
        (PLAIN.replace("2.5", "2,5"), {}, "Line 4 has 4 cells"),
        ("time,emg\n10:00:00.001,1\n10:00:00.002,5\n10:00:00.003,2\nTotal,8\n", {}, "Line 5 has 'Total'"),
        (PLAIN + PLAIN, {}, "Line 6"),
        ("time (s),emg\n0,001,0,5\n0,002,0,7\n", {}, "names 2 columns"),
        ("a;b\n2,048;1\n2,051;5\n", {"rate": 1}, "decimals or thousands"),
        ("emg\n1 998\n2 048\n2 051\n", {"rate": 1}, "thousands"),
        ('time (s),emg\n0.1,"2,048"\n0.2,"2,051"\n', {}, "Line 2 has '2,048'.*thousands"),
        ("12,5\n11,7\n", {"rate": 1}, "two columns or one"),
        ("X[s],a,X[s],b\n0,1,0,5\n1,4,3,6\n2,2,,\n3,7,,\n", {"channels": ["a", "b"]}, "not sampled together"),
    ],
)
def test_refusals_name_their_cause(load, content, options, cause):
    with pytest.raises(InputError, match=cause):
        load(content, **options)


def test_an_absent_file(tmp_path):
    with pytest.raises(InputError, match="Cannot read"):
        read(tmp_path / "absent.csv")


PIECES = st.sampled_from([*',;\t "#-.e0\n\n', "", "1e999", "9" * 30, "nan", "True", "time", "(ms)", "٣", "1e-320"])


@st.composite
def damaged_tables(draw):
    text = draw(st.sampled_from([PLAIN, BODY, "t;a\n0;1,5\n0,01;2\n0,02;3\n", "emg\n1\n5\n2\n"]))
    for _ in range(draw(st.integers(1, 5))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.integers(0, 3)) :]
    return text


@pytest.mark.filterwarnings("error")
@seeded
@given(st.binary() | damaged_tables() | st.lists(PIECES).map("".join), st.sampled_from([None, 1000]))
def test_any_bytes_give_a_recording_or_an_input_error(load, content, rate):
    with contextlib.suppress(InputError):
        assert isinstance(load(content, rate=rate), Recording)
