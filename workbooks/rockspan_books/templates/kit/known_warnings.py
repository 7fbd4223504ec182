"""What each warning of a template, and of `rockspan survey`, does to a pass.

A warning is known by a phrase. One that is not listed here stars the verdict too.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rockspan.cells import FUNCTIONS
from rockspan.declarations.networks import ACROSS, CUT_OFF, TOO_FLAT
from rockspan.declarations.roof_terms import MAY_FAIL
from rockspan.declarations.wedge_terms import SHORT_BOLTS

UNKNOWN = "there is another warning, which may bear on it"
LEFT_OUT, GATHER = "leaves it out: mesh must hold it", "Readings also gather at "
BOXES = "Box-shaped blocks can drop out"
SLABS, PRISM = "Slabs can fall from it", "needs more support than these tapering wedges"


@dataclass(frozen=True)
class Warned:
    """A `doubt` stars the verdict, while the sheet's formula `only_if` holds.

    Its {} is the warning's text from the `phrase` up to `until`. `length` is the number of
    sentences in a warning that no function declares.
    """

    phrase: str
    doubt: str = ""
    until: str = ""
    only_if: str = "TRUE"
    length: int = 1

    @property
    def sentences(self) -> int:
        notes = (note.text for one in FUNCTIONS.values() for note in one.notes)
        counts = (text.count(". ") + 1 for text in notes if self.phrase in text)
        return min(counts, default=self.length)


def _no_star(*phrases: str) -> list[Warned]:
    return [Warned(phrase) for phrase in phrases]


def _slip(unit: str, what: str) -> Warned:
    return Warned(f" {unit}, which is very high", f"{what} is very high: check its unit")


_LOW_TARGET = Warned("a design that only meets it fails", "the target is under 1")
_CHECK_COHESION = "a cohesion is very high: check its unit"
_STRAYS = "many readings are in no set, and are not analysed"
_MESH = "mesh, which is not checked, must hold the small wedges"
_CLAMPED = "fs_unclamped<target_fs"

WEDGES = (
    Warned(SHORT_BOLTS[0], "bolts end inside a wedge {} m high that can move", " m high"),
    Warned("acts on the floor too, where", "the support must hold down the floor too"),
    Warned("acts on the face too, where", "the support must hold the face too"),
    Warned(LEFT_OUT, _MESH),
    Warned("some chip can fall between any bolts", _MESH),
    Warned("No wedge is larger than", "every wedge is left out for its size"),
    Warned(
        "Columns or slabs can form there", "columns or slabs in a wall or face are not analysed"
    ),
    Warned(
        BOXES,
        "box-shaped blocks can drop out, and may need far more support: check them by "
        "joint-survey's networks",
    ),
    Warned("The bolts are spread along the prisms", "a slice can fall between two rings of bolts"),
    Warned("in direct shear alone", "the shotcrete's adhesion and bending are not checked"),
    Warned("is within 5% of the target", "the factor is within the search's 5% of the target"),
    Warned("The earthquake acts in one direction", "the earthquake is tried in one direction only"),
    Warned("is very high for a joint. If you mean kPa, enter", _CHECK_COHESION),
    _slip("MPa", "the support pressure"),
    _slip("MN", "a bolt's capacity"),
    _slip("MN/m", "the bolts' bond"),
    _LOW_TARGET,
    # These come only with a design that fails.
    *_no_star("These joints close no wedge there", "is that of a chip of", SLABS, PRISM),
    *_no_star("Clamping by the field stress would hold", "No bolt holds the"),
    # The factor counts these.
    *_no_star("so their blocks are prisms", "check that the joints are so long", "can topple, and"),
    *_no_star("shears or opens the joints of a wedge", "The worst is the "),
    Warned("trace lengths limit only its face"),
)
# Of what block-support asks for twice: for the block, and for the wedges.
CLASHES = tuple(
    Warned(f"The block's {what} ", f"the block's {what} {{}}", ": make")
    for what in ("stresses are", "tunnel has a radius of", "friction is")
)
BLOCK = (
    Warned("The block's clamping is found dry", "water or an earthquake on the block is estimated"),
    Warned(
        "its clamping is lost, its factor is ",
        "if clamping is lost the block falls (factor {})",
        ". ",
    ),
    Warned("and lose its clamping.", "the rock may spall, and lose its clamping", only_if=_CLAMPED),
    Warned("is taken as 0.76 E", "the rock stiffness is an unverified default", only_if=_CLAMPED),
    Warned("range of Bagheri's numerical", "the half angle is untested", only_if=_CLAMPED),
    Warned("range of the joint tests", "the joints' stiffness is untested", only_if=_CLAMPED),
    Warned("joints this flat cut no block", "these joints cut no block from the crown"),
    # This fails the design, and the factor counts the next two.
    *_no_star("The method is for a deep tunnel", "the joints slip and only", "No clamping force"),
    # Of the pattern that is suggested, and not of the one that is judged.
    Warned("No pattern is given", length=2),
    Warned("No pattern of bolts meets the target"),
)
SETS = (
    Warned(GATHER, "the readings at {} may be one more set", ": under"),
    Warned("they give a least factor of ", "as a set they give a factor of {}", ". "),
    Warned("are in no set. Such joints", _STRAYS),
    Warned("the poles are drawn out", "a set may be two"),
    Warned(", and may be one set. Sets so close", "two sets are so close that they may be one"),
    Warned("The readings show ", "the readings show more sets than were asked for"),
    Warned("where the correction falls short", "the scanline misses much of a set"),
    Warned("readings, so counted as strays", "a named set has too few readings, and is left out"),
    Warned("The readings with no set gather", "readings with no set may be one more", length=2),
    Warned("column of sets is not used", length=2),
)
NETWORKS = (
    Warned("realisations did not settle", "some networks did not settle"),
    Warned(CUT_OFF, "falls past the networks' edge are not counted", only_if="max_pf>=100"),
    Warned("blocks that slide along it are missed", "the networks miss sliding along the axis"),
    Warned("realisations match the survey", "under half of the networks match the readings"),
    Warned("of the survey is in no set", _STRAYS),
    Warned("is very high for a joint. If you mean kPa, add", _CHECK_COHESION),
    Warned("Terminations take", "the networks are sparser than the mapping"),
    # The check of the wedges covers these.
    *_no_star(TOO_FLAT, ACROSS),
    Warned("The networks are cross-sections", length=2),
    # The check of the networks counts these, or is the more cautious for them.
    *_no_star("let down much more rock", "the realisations are too few", "no credit for jrc"),
    Warned("stress is not used"),
)
CAVITY = (
    Warned("not stand if it were vented: its factor is ", "it falls if vented (factor {})", ". "),
    Warned(
        "if vented: its factor is about ",
        "with no drainage it may fall if vented (factor {})",
        ". ",
    ),
    Warned("vented, its factor would be ", "if vented its factor is only {}", ", under"),
    Warned("proves a factor of only ", "the limit analysis proves only {}", ", so"),
    Warned("The lined cavity may float", "the lined cavity may float"),
    Warned("the air can leak", "with no lining the air can leak", length=2),
    Warned("the store needs a gas-tight lining", "gas can open cracks, so it needs a lining"),
    Warned("the lining must stay gas-tight", "the lining must stay gas-tight"),
    Warned(
        "alone the cover has a factor of ",
        "the cover's weight alone gives a factor of {}",
        " again",
    ),
    Warned(
        "The water table is above", "the water table is above the floor, and seepage is ignored"
    ),
    Warned("the upper pressure is past what", "in effective stress the ground may crack"),
    Warned("the cohesion is taken as undrained", "it is undrained, so for the short term only"),
    Warned("The depth is over 16 radii", "the formula is not checked so deep"),
    Warned("friction is over 55°", "the formula is not checked for such friction"),
    _slip("MPa", "the cohesion"),
    Warned("more than rock caverns are built for", "the pressure is very high: check its unit"),
    Warned("an ideal gas overstates the air", "the pressure is very high: check its unit"),
    # These fail the design, or have the limit analysis judge it.
    *_no_star("There the ground may crack", "Under a cover thinner than", "formula is too high"),
    *_no_star("The paper's factor passes this cavity", "lets the stress field hold the cavity"),
    # The sheet's own warning of a low bound goes with these.
    *_no_star("No stress field on this mesh", "A flat facet of", "a lower bound and just under 1"),
    # Of figures that the verdict does not use. The sheet's ground is level.
    *_no_star("The safe window ends where", "over twice the exergy", "fs_terzaghi is over"),
    *_no_star("slope is over 60°", "fs_cone is for level ground"),
)
CAVERNS = (
    Warned("so no arch forms", "a roof is lifted"),
    Warned(
        "dilatancy can be ",
        "if the horizontal stress is misjudged, the factor against dilatancy can be {}",
        ": be",
        length=2,
    ),
    Warned("Held at its lower limit", "a cavern held at its lower limit would close too fast"),
    Warned("So closure may pass its limit", "the law understates closure, which may be too fast"),
    Warned("over the rule of thumb", "the upper limit is over the rule of thumb"),
    Warned("under the rule of thumb", "the lower limit is under the rule of thumb"),
    Warned("The strata end at", "the strata stop short of a cavern"),
    Warned("The span is under 3 thicknesses", "a roof is too thick for beam theory"),
    Warned("its weight down the dip is ignored", "a roof's dip is not fully counted"),
    Warned("creeps far faster than any salt", "the creep law is faster than any salt"),
    Warned("that of a depth of over 2,500 m", "the stress is very high"),
    Warned("It counts here as equal to the stress", "the salt will fracture"),
    _slip("GPa", "a roof's modulus"),
    # The sheet has its own caveat for this one.
    Warned(MAY_FAIL),
    # These come only with a design that fails.
    *_no_star("No pressure suits both", "limit is that low as", "No cycle up to p_max"),
    *_no_star("The arch snaps through", "past the design limit of"),
    # These state the method.
    *_no_star("Fazaeli's own sliding factor", "The deviator at the wall is"),
    Warned("The horizontal stress is taken as", length=2),
    Warned("Closure is by steady creep", length=2),
)


def doubts_in(warnings: Iterable[str], known: Sequence[Warned]) -> list[str]:
    """The doubts that `warnings` raise.

    >>> doubts_in(["The worst is the roof wedge.", "The moon is full."], WEDGES)
    ['there is another warning, which may bear on it']
    """
    text = "".join(f"{warning} " for warning in warnings if warning)
    doubts = [
        one.doubt.format(text.partition(one.phrase)[2].partition(one.until or ". ")[0])
        for one in known
        if one.doubt and one.phrase in text
    ]
    classed = sum(text.count(one.phrase) * one.sentences for one in known if one.phrase in text)
    return list(dict.fromkeys(doubts + [UNKNOWN] * (text.count(". ") > classed)))
