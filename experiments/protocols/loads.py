"""Chooses a weight to suit the person, as a lab would after a strength test."""

from ...core.mechanics.rigid_body import GRAVITY
from ...models import Subject
from ...models.body.strength import elbow_strength_nm
from ...models.people.subject import textbook_body


def load_for_effort(subject: Subject, share: float) -> float:
    """The kilograms that take this share of elbow strength with the forearm level."""
    body = textbook_body(subject)
    forearm, hand = body.forearm, body.hand
    own_kg_m = forearm.mass_kg * forearm.centre_m + hand.mass_kg * (forearm.length_m + hand.centre_m)
    return max(0.0, (share * elbow_strength_nm(subject) / GRAVITY - own_kg_m) / (forearm.length_m + body.grip_m))
