import pytest
from exolimb.core.names import EMG_CHANNELS
from exolimb.recordings import match_muscle


def test_every_channel_matches_itself():
    assert tuple(map(match_muscle, EMG_CHANNELS)) == EMG_CHANNELS


@pytest.mark.parametrize(
    ("name", "channel"),
    [
        ("biceps", "biceps_long"),
        ("BB", "biceps_long"),
        ("R Biceps Brachii", "biceps_long"),
        ("BICEPS BR. RT", "biceps_long"),
        ("EMG 3: biceps (short head)", "biceps_short"),
        ("triceps", "triceps_lateral"),
        ("LongHeadTriceps", "triceps_long"),
        ("L_Ant.Deltoid", "deltoid_anterior"),
        ("Pec major", "pectoralis_clavicular"),
        ("FCR", "flexor_carpi_radialis"),
        ("Extensor carpi radialis brevis", "extensor_carpi_radialis"),
    ],
)
def test_ordinary_names(name, channel):
    assert match_muscle(name) == channel


@pytest.mark.parametrize(
    "name",
    [
        "",
        "EMG 1",
        "biceps femoris",
        "triceps surae",
        "deltoid",
        "teres",
        "pronator quadratus",
        "biceps ACC X",
    ],
)
def test_other_muscles_and_doubtful_names_match_nothing(name):
    assert match_muscle(name) is None
