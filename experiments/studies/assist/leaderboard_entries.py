"""Who is on the leaderboard."""

from dataclasses import dataclass

from ....core import Controller
from ...cohort import Recipe

REFERENCE, YOURS = "transparent", "yours"
BUILT_IN = (REFERENCE, "power-assist", "fuzzy", "tracker", "virtual-sensor", "w-exos", "sueful-6")
ASSIST = 0.3


@dataclass(frozen=True)
class Entry:
    name: str
    recipe: Recipe
    assist: float

    def key(self, condition: str) -> str:
        """What this row's metrics start with."""
        return f"{self.name.replace('-', '_')}_{condition}"

    @property
    def label(self) -> str:
        return f"{YOURS}: {self.recipe.label.rpartition(':')[2]}" if self.name == YOURS else self.name

    def make(self) -> Controller:
        return self.recipe.make(**({"assist": self.assist} if self.recipe.accepts("assist") else {}))


def entries(given: Recipe | None) -> list[Entry]:
    """An `assist` option holds for all. The given controller comes last, so that it cannot spoil shared trials."""
    assert given
    assist = given.options.get("assist", ASSIST)
    listed = [Entry(name, Recipe(name), assist) for name in BUILT_IN]
    already_there = given.source in BUILT_IN and set(given.options) <= {"assist"}
    return listed if already_there else [*listed, Entry(YOURS, given, assist)]
