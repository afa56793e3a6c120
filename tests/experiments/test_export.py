import csv
import json

import gymnasium as gym
import mne
import numpy as np
import pandas as pd
import pytest
from exolimb.core import InputError
from exolimb.experiments.export.sources import datasets
from exolimb.recordings import Recording, read
from exolimb.recordings.writing.dataset import DataSet, Event
from exolimb.recordings.writing.folder import write_dataset

HOSTILE = ('=HYPERLINK("x")', "a;@SUM(1)", "extensor_carpi_radialis_a", "extensor_carpi_radialis_b", "Bíceps 筋")


def test_a_recorded_run_keeps_every_sample_in_its_place(tmp_path):
    env, seen, truths = gym.make("exolimb/PowerAssist-v0", duration_s=0.6), [], []
    env.unwrapped.record(tmp_path / "walk.exorun")
    for seed in (1, 2):
        _, info = env.reset(seed=seed)
        for step in range(75):
            truths.append(info["truth"]["intent"][3])
            obs, _, _, _, info = env.step(np.full(7, step / 100))
            seen.append(obs["emg"])
    env.close()
    (dataset,) = datasets(str(tmp_path / "walk.exorun"), {})
    write_dataset(dataset, tmp_path, ["csv", "parquet", "edf", "bdf"])
    for ending, step_v in (("csv", 1e-12), ("parquet", 0), ("edf", 1e-7), ("bdf", 1e-9)):
        emg = read(tmp_path / f"emg.{ending}")
        assert (emg.rate, emg.channels, set(emg.units)) == (2000, env.unwrapped.device.emg_channels, {"V"})
        np.testing.assert_allclose(emg.data, np.vstack(seen), rtol=0, atol=step_v)
    np.testing.assert_allclose(pd.read_csv(tmp_path / "truth.csv")["intent.elbow_flexion (rad)"], truths)
    assert pd.read_parquet(tmp_path / "motion.parquet")["action.elbow_flexion (N m)"][74:76].tolist() == [0.74, 0]
    assert pd.read_csv(tmp_path / "events.csv").query("label == 'episode'")["onset (s)"].tolist() == [0, 0.6]


def test_mne_finds_the_error_potential_at_the_front_of_the_head(tmp_path):
    (tmp_path / "clear.toml").write_text('format = "exolimb-subject"\nversion = 1\nerror_potential = 4\n')
    (dataset,) = datasets("error-potentials", {"trials": 12, "subject": [str(tmp_path / "clear.toml")]})
    write_dataset(DataSet("eeg", {"eeg": dataset.signals["eeg"]}, events=dataset.events), tmp_path, ["edf"])
    raw = mne.io.read_raw_edf(tmp_path / "eeg.edf", preload=True, verbose="error")
    np.testing.assert_allclose(raw.get_data(reject_by_annotation="omit").T, dataset.signals["eeg"].data, atol=1e-7)
    raw.set_montage(mne.channels.read_custom_montage(tmp_path / "electrodes.sfp"))
    at = {channel["ch_name"]: channel["loc"][:3] for channel in raw.info["chs"]}
    assert at["C3"][0] < -0.05 < 0.05 < at["C4"][0] and at["Oz"][1] < -0.08 < 0.08 < at["Fpz"][1] and at["Cz"][2] > 0.09
    raw.filter(1, 10, verbose="error")
    epochs = mne.Epochs(raw, event_id=["error", "correct"], tmin=-0.2, tmax=0.8, verbose="error")
    error, correct = epochs["error"].average(), epochs["correct"].average()
    assert (error.nave, correct.nave) == (6, 6)
    difference = mne.combine_evoked([error, correct], [1, -1]).pick(["FCz", "Oz"])
    after, before = (np.ptp(difference.get_data(tmin=a, tmax=b), axis=1) for a, b in ((0.15, 0.6), (-0.2, 0.05)))
    assert after[0] > max(2 * before[0], 2 * after[1], 10e-6)


def test_users_text_stays_text(tmp_path):
    data = np.random.default_rng(0).normal(size=(1500, 5))
    stream = Recording(data, 1259.259, HOSTILE, ["V", "", "V", "counts", "°/s"])
    write_dataset(DataSet("x", {"signals": stream}, events=[Event(0.5, 0, "\t=1+1")]), tmp_path, ["csv", "bdf"])
    for name in ("signals.csv", "events.csv"):
        with (tmp_path / name).open(encoding="utf-8", newline="") as file:
            texts = [
                cell for row in csv.reader(file, quoting=csv.QUOTE_NONNUMERIC) for cell in row if type(cell) is str
            ]
        assert texts and not any(text.lstrip().startswith(("=", "+", "-", "@")) for text in texts)
    again = read(tmp_path / "signals.bdf")
    assert again.channels[:4] == HOSTILE[:4] and again.rate == pytest.approx(1259.259, rel=1e-6)
    np.testing.assert_allclose(again.data, data, atol=1e-5)


def test_version_1_of_the_format(tmp_path, root):
    stream = Recording([[1e-6, -2.5e-5], [3e-6, 0]], 250, ["Cz", "C3"], ["V", "V"], ["a note"])
    truth = Recording([[0.5]], 125, ["fatigue.biceps_long"], [""])
    dataset = DataSet("x", {"eeg": stream}, {"truth": truth}, [Event(0.004, 1.5, "error")], {"seeds": [1]})
    written = {path.name: path.read_text() for path in write_dataset(dataset, tmp_path, ["csv"])}
    assert written == {path.name: path.read_text() for path in (root / "tests" / "samples" / "dataset-v1").iterdir()}


@pytest.mark.parametrize(
    ("source", "given", "cause"),
    [
        ("fatique", {}, "Did you mean 'fatigue'"),
        ("fatigue", {"trials": 4}, "--trials cannot be used with fatigue"),
        ("error-potentials", {"trials": 0}, "--trials"),
        ("absent.exorun", {}, "Cannot read"),
        ("absent.csv", {"load_kg": 1}, "--load-kg cannot be used"),
    ],
)
def test_refusals_name_their_cause(source, given, cause):
    with pytest.raises(InputError, match=cause):
        list(datasets(source, given))


def test_the_command(cli, tmp_path):
    done = cli("export", "fatigue", "--duration-s", 1, "--subjects", 2, "--format", "edf", "--out", "sets", "--json")
    first, second = (tmp_path / entry["folder"] for entry in json.loads(done.stdout)["datasets"])
    assert {path.name for path in first.iterdir()} == {
        *("emg.edf", "eeg.edf", "electrodes.sfp", "motion.csv", "truth.csv", "events.csv", "dataset.json")
    }
    assert json.loads((second / "dataset.json").read_text())["about"]["keywords"]["subject"] == "101"
