"""From the names that people give to muscles to exolimb's EMG channels."""

import re

from ..core.names import EMG_CHANNELS

_OTHER_NAMES = {
    "deltoid_anterior": "ad, da, adelt, deltoid clavicular",
    "deltoid_posterior": "pd, dp, deltp, pdelt, deltoid spinal",
    "pectoralis_clavicular": "pm, pmc, pectoralis, pectoralis major, pectoralis major clavicular",
    "teres_major": "tmaj",
    "biceps_short": "bbs, bbsh, bsh, bics, bicshort",
    "biceps_long": "bb, bbl, bblh, blh, bicl, biclong, biceps",
    "triceps_long": "tlong, tblong, trilong",
    "triceps_lateral": "tb, tlat, tblat, trilat, triceps",
    "pronator_teres": "pt, pronator",
    "supinator": "sup",
    "extensor_carpi_radialis": "ecr, ecrl, ecrb",
    "extensor_carpi_ulnaris": "ecu",
    "flexor_carpi_radialis": "fcr",
    "flexor_carpi_ulnaris": "fcu",
    "infraspinatus": "isp, inf, infra",
    "teres_minor": "tmin",
}
_FULL_WORDS = {
    "anterior": "ant front",
    "biceps": "bic bicep",
    "carpi": "carp",
    "clavicular": "clav",
    "deltoid": "delt deltoids deltoideus",
    "extensor": "ext",
    "flexor": "flex",
    "lateral": "lat laterale lateralis",
    "long": "longus longum",
    "major": "maj",
    "minor": "min",
    "pectoralis": "pec pect pectoral",
    "posterior": "post rear",
    "radialis": "rad",
    "short": "brevis breve",
    "triceps": "tri tricep",
    "ulnaris": "uln",
}
_FILLER = re.compile(
    r"l|r|lt|rt|left|right|s?emg|ch|channel|sensor|m|muscle|brachii|brach|br|head|caput|of|the|raw"
    r"|im|delsys|trigno|avanti|mini|noraxon|ultium"
)
_EXPANSIONS = {short: word for word, shorts in _FULL_WORDS.items() for short in shorts.split()}


def _words(name: str) -> frozenset[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name)
    found = re.findall(r"[^\W\d_]+", spaced.casefold())
    words = {_EXPANSIONS.get(word, word) for word in found if not _FILLER.fullmatch(word)}
    if {"extensor", "radialis"} <= words:
        words -= {"long", "short"}  # one electrode sees both
    return frozenset(words)


_CHANNELS = {
    _words(name): channel for channel in EMG_CHANNELS for name in (channel, *_OTHER_NAMES[channel].split(", "))
}


def match_muscle(name: str) -> str | None:
    """The channel for a name such as "R Biceps Brachii" or "FCR", or None. The side is ignored.

    Every other word has to fit, so "biceps femoris" gives None.
    """
    return _CHANNELS.get(_words(name))
