"""The table [notch]."""

from collections.abc import Iterator
from typing import Literal

from verifier import Problem, Quantity, frozen, key


@frozen
class Notch:
    type: Literal["shoulder", "groove", "keyseat", "hole"] | None = key("A geometry to work Kt out for", default=None)
    major_diameter: Quantity | None = key("Shoulder or groove: the larger diameter", "mm", above=0, default=None)
    radius: Quantity | None = key("Radius at the notch root", "mm", above=0, default=None)
    hole_diameter: Quantity | None = key("Hole: its diameter", "mm", above=0, default=None)
    sensitivity: Quantity | None = key("Notch sensitivity q", at_least=0, at_most=1, default=None)
    kt_bending: Quantity | None = key("Kt in bending, in place of the geometry's", at_least=1, default=None)
    kt_axial: Quantity | None = key("Kt in tension", at_least=1, default=None)
    kt_torsion: Quantity | None = key("Kt in torsion", at_least=1, default=None)
    kf_bending: Quantity | None = key("Kf in bending, in place of Kt and q", at_least=1, default=None)
    kf_axial: Quantity | None = key("Kf in tension", at_least=1, default=None)
    kf_torsion: Quantity | None = key("Kf in torsion", at_least=1, default=None)

    def problems(self) -> Iterator[Problem]:
        if self.type == "hole" and not self.hole_diameter:
            yield Problem("hole_diameter", "a hole needs its diameter", 'Give it, like "10 mm".')
        if self.hole_diameter and self.type != "hole":
            yield Problem(
                "hole_diameter", "only a hole takes this", 'Add type = "hole", so that the net section is used.'
            )
