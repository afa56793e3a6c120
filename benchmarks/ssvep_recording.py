"""The accuracy of the three SSVEP detectors on a real recording that has a marker channel.

The defaults fit the SSVEP recordings of NeuroTechX's eeg-notebooks, made with a Muse headband.
"""

import argparse
from collections.abc import Sequence

import numpy as np
from exolimb import recordings
from exolimb.controllers.brain import flicker_scores
from exolimb.controllers.brain.flicker import flicker_sos
from exolimb.controllers.brain.flicker_scores import METHODS
from exolimb.core import ExolimbError, InputError
from exolimb.signals import Filter


def report(given: argparse.Namespace) -> None:
    recording = recordings.read(given.file, rate=given.rate)
    markers, rate = recording.select(given.marker).data[:, 0], recording.rate
    first, last = (round(seconds * rate) for seconds in given.window_s)
    onsets = np.flatnonzero(np.isin(markers, np.arange(len(given.hz)) + 1) & (np.diff(markers, prepend=0) != 0))
    onsets = onsets[(onsets + first >= 0) & (onsets + last <= len(markers))]
    if not len(onsets):
        raise InputError(f"{given.marker} marks no whole trial with a code from 1 to {len(given.hz)}.")
    shown = markers[onsets].astype(int) - 1
    counts = ", ".join(f"{np.sum(shown == k)} at {hz:g} Hz" for k, hz in enumerate(given.hz))
    print(f"{len(onsets)} trials: {counts}")
    for site in given.sites:
        eeg = recording.select(site.split("+")).data
        clean = Filter(flicker_sos(rate, given.mains_hz), eeg.shape[1]).push(eeg)
        found = []
        for method in METHODS:
            said = [flicker_scores(clean[at + first : at + last], rate, given.hz, method).argmax() for at in onsets]
            found.append(f"{method.upper()} {100 * np.mean(said == shown):.1f}%")
        print(f"{site}: {', '.join(found)}")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("file", help="anything that exolimb.recordings reads")
    parser.add_argument("--marker", default="Marker0", help="the channel that is 1, 2, ... as a light starts")
    parser.add_argument("--hz", type=float, nargs="+", default=[30, 20], help="the frequency of each code")
    parser.add_argument("--sites", nargs="+", default=["Right AUX", "TP9", "TP10", "TP9+TP10"], help="joined by +")
    parser.add_argument("--window-s", type=float, nargs=2, default=[0.5, 3.0], help="after the marker")
    parser.add_argument("--mains-hz", type=float, default=60.0, help="for the notch")
    parser.add_argument("--rate", type=float, help="in Hz, if the file does not say")
    try:
        report(parser.parse_args(arguments))
    except ExolimbError as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
