"""What each warning of the roofs' sheets, and of reliability, does to a pass.

A warning is known by a phrase. One that is not listed here stars the verdict too.
"""

from rockspan.declarations.roof_terms import BOLTS_YIELD, DOWN_DIP, MAY_FAIL, UNRELIABLE
from rockspan_books.templates.kit.known_warnings import Warned
from rockspan_books.templates.kit.wording import MAY_CRACK
from rockspan_books.templates.roof_numerical import ON

_OFF = f"NOT({ON})"
_SLIPS = tuple(
    Warned(f" {unit}, which is very high", f"the {what} is very high: check its unit")
    for unit, what in (("GPa", "modulus"), ("MPa", "cohesion"), ("GPa/m", "joints' stiffness"))
)

ARCHES = (
    *_SLIPS,
    # The sheets have their own caveats for these.
    *map(Warned, (MAY_FAIL, DOWN_DIP, UNRELIABLE)),
    # This states the method.
    Warned("Fazaeli's own sliding factor"),
)
ROOF_CHECK = (
    *ARCHES,
    Warned("method is a fit to", "the method is not fitted to this number of beds", only_if=_OFF),
    Warned("exceeds the bolted thickness", "the formula's stress is too low", only_if=_OFF),
    Warned("that gives the stress snaps", "the formula's stress is extrapolated", only_if=_OFF),
    Warned("is likely to break the bolt", "a joint moves so far that its bolt may break"),
    Warned("The bolts cross no joint", "the bolts cross no joint"),
    Warned("of a block, where the model", "the joints are too soft for the model"),
    # The sheet has its own caveats for these.
    *map(Warned, (BOLTS_YIELD, "fitted to flat roofs, and the dip is ignored")),
    # The factor counts these, or is the more cautious for them.
    Warned("° of the friction angle", length=2),
    *map(Warned, ("get no credit for their cohesion", "Its joints get none of the cohesion")),
    *map(
        Warned, ("The load is still rising", "the model was seen to stand", "More of these bolts")
    ),
    # These state the method. A steep bed has a caveat of its own.
    *map(
        Warned, ("no sliding check of its own", "taken as flat and long", "not that down their dip")
    ),
)
CROWN_PILLAR = (
    Warned("a factor against bending of ", "Hoek-Brown's tensile strength gives {}", ". "),
    Warned("a factor against crushing of ", "Hoek-Brown's compressive strength gives {}", ". "),
    Warned("The sides shear through", "a joint along an abutment would be weaker", length=2),
    Warned("No input has any scatter", "the probability of failure is not checked"),
    *_SLIPS,
    # The sheet has its own caveats for these.
    *map(Warned, (MAY_FAIL, MAY_CRACK, "which thins the pillar", "Unless the sides are joints")),
    # So thick a pillar holds as a plug too.
    *map(Warned, (UNRELIABLE, "so the pillar is no plate")),
)
RELIABILITY = (
    Warned("No post-peak factor is", "the rock is taken to keep its full strength", length=2),
    Warned("A uniform variable runs between", "a variable's min or max does nothing", length=2),
    Warned("finds too little to bear it out", "sampling does not bear out the index"),
    Warned("Importance sampling is rough", "the check by importance sampling is rough"),
    Warned("Impossible combinations of", "impossible combinations of the inputs are not counted"),
    Warned("analyse that case too", "the case without a load is in doubt"),
    *_SLIPS,
    # The verdict counts these.
    *map(
        Warned,
        ("samples failed, so there is no", "so pf is rough", "pf_high counts them as failed"),
    ),
    *map(Warned, ("beta and pf take the result to be", "gave no estimate, so this is Monte Carlo")),
    Warned("So beta is by importance sampling", length=2),
    Warned("is rough here: it gives a beta of", length=2),
    Warned("which may be absent, the index is"),
    # Of the failure at the design point, which the index counts.
    Warned("It may still stand by arching"),
    # These state the method.
    *map(Warned, ("of the samples are in uplift", "is cut off at its physical range")),
    # Of figures that the verdict does not use.
    *map(Warned, ("mean and std leave out", "variables are listed; all are analysed")),
    Warned("Rosenblueth's points are rough", length=2),
)
