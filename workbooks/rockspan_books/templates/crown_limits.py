"""For crown-pillar: what no factor shows. The underside may crush, and a plug may be too thin."""

from rockspan.declarations.crown_pillars import GIVE_E, MAY_SPALL, NEAR_CRUSHING, NO_E, UNDERSIDE
from rockspan_books.templates.crown_models import ELASTIC, HOEK_BROWN, PLUG, STOCKY, VOUSSOIR
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.formulas import (
    BLANK,
    figure,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.tables import CAVEAT_MARK, Table
from rockspan_books.templates.kit.workings import number

_THINNEST = "100*(1-MIN(span,length)/(3*t))"
WIDEST_PLUG = sentence(
    "The plug model applies to a short side of under {} m (3 thicknesses); this pillar's is {} m.",
    "ROUND(3*t,2)",
    "ROUND(MIN(span,length),2)",
)


def plug_message() -> str:
    """The sheet has E, but the plug does not use it."""
    text = f'SUBSTITUTE({PLUG("message")},{quoted(NO_E)},"Only")'
    return f'TRIM(SUBSTITUTE({text},{quoted(GIVE_E)},""))'


def judge_limits(book: Book, percent: str) -> str:
    """`percent` is the underside's stress, of its strength. Gives the end of the reason for OK."""
    stress = sentence(
        "horizontal stress is {}% of the unconfined strength of the underside",
        f"ROUND({percent},0)",
    )
    outcome = when(
        f"{percent}>=100",
        quoted(". The rock crushes there, so that stress cannot be relied on to clamp the pillar."),
        sentence(", which is within the least margin of {}%.", "min_margin"),
    )
    fault = when(f"{percent}+0>=100-min_margin", f'"The "&{stress}&{outcome}')
    # Once it crushes, the factors that rest on its clamping are no reason.
    rank = when(f"N({percent})>=100", "-1", "9998")
    book.checks.design.append(("The horizontal stress does not crush the underside", fault, rank))
    message = PLUG("message")
    own = or_words(f"MID({message},FIND({quoted(UNDERSIDE)},{message}),999)", "")
    book.checks.warnings.append(when(VOUSSOIR.chosen, own))

    thinnest = sentence("thickness −{}%", f"ROUNDDOWN({_THINNEST},0)")
    book.margins.limit(_THINNEST, sentence("Too thin for a plug at {}", thinnest), PLUG.chosen)
    weaker = sentence("Underside crushes at strength −{}%", f"ROUNDDOWN(100-{percent},0)")
    book.margins.limit(f"(100-{percent})", weaker)

    weak_sides = f"{CAVEAT_MARK} if the rock is as weak as its sides, the underside {MAY_SPALL}."
    spalls = when(
        f"{percent}>={100 * NEAR_CRUSHING:g}",
        sentence(f"{CAVEAT_MARK} the {{}}, which {MAY_SPALL}.", stress),
        when(says(message, MAY_SPALL), quoted(weak_sides)),
    )
    thin = sentence(f"{CAVEAT_MARK} at {{}} it is too thin for a plug.", thinnest)
    stocky = quoted(" It is too thick for plate theory, and holds as a plug too.")
    shape = when(PLUG.chosen, when(f"{_THINNEST}<min_margin", thin), when(STOCKY, stocky))
    return f"{shape}&{spalls}"


def judge_plugs_arch(book: Book, results: Table) -> str:
    """A plug that cracks must still carry its load to its sides. Gives the caveat for an OK.

    If it does not, its column, the first of the `results`, shows that failure.
    The arch's sliding is left out: it is low for any stocky pillar, and shear is the plug's own.
    """
    fields = number("crushing", "Crushing"), number("bending", "Bending")
    table = book.workings.table("The plug as a plate", fields, 1)
    table.fill(
        0,
        PLUG.chosen,
        crushing=or_words(VOUSSOIR("fs_crushing")),
        bending=or_words(ELASTIC("fs_bending")),
    )
    crushing, bending = table.case().values()
    fails = sentence(
        "Plug: it fails in bending, and its arch then crushes: the factor {} is under 1.",
        figure(crushing),
    )
    both = f"AND(ISNUMBER({crushing}),N({crushing})<1,N({bending})<1)"
    what = "If designed as plug: it stands uncracked, or its arch does not crush"
    book.checks.design.append((what, when(both, fails), crushing))
    failure = {
        "bending": bending,
        "crushing": crushing,
        "governing": '"crushing"',
        "status": '"unstable"',
    }
    failure["fs"] = f"MIN({crushing},{results.cell('shear')})"
    for key, formula in failure.items():
        shown = str(results.sheet.cell(*results.position(key, 0)).value).removeprefix("=")
        results.fill(0, **{key: when(both, formula, shown)})
    cracked = f"AND({PLUG.chosen},N({bending})<1)"
    book.margins.unsearched(quoted("The arch of the cracked plug"), crushing, cracked)
    short = sentence(
        "But if it cracks, its arch has a factor of {} against crushing, under the target.",
        figure(crushing),
    )
    unknown = quoted("But the crushing of its arch could not be checked.")
    doubt = when(f"ISNUMBER({crushing})", when(f"{crushing}<target_fs", short), unknown)
    return when(PLUG.chosen, doubt)


def warn_of_hoek_brown(book: Book) -> None:
    joint = quoted(
        "The sides shear through the rock mass. A steep joint or contact along an abutment is "
        "weaker: check it by Mohr-Coulomb."
    )
    implied = "s*intact_ucs/mb"
    strong = sentence(
        "The tensile strength of {} MPa is over twice the {} MPa that Hoek-Brown implies, which "
        "gives a factor against bending of {}.",
        "tensile",
        f"ROUND({implied},3)",
        or_words(f"ROUNDDOWN({ELASTIC('fs_bending', tensile=BLANK)},2)"),
    )
    credited = when(f"AND({ELASTIC.chosen},N(tensile)>2*{implied})", strong)
    unconfined = "intact_ucs*s^a"
    arch = VOUSSOIR.given()[HOEK_BROWN]("fs_crushing", field_ucs=unconfined, post_peak="1")
    hard = sentence(
        "The arch's strength of {} MPa is over twice the {} MPa that Hoek-Brown implies, which "
        "gives a factor against crushing of {}.",
        "ROUND(ucs*post_peak,2)",
        f"ROUND({unconfined},2)",
        or_words(f"ROUNDDOWN({arch},2)"),
    )
    crushing = when(f"AND({VOUSSOIR.chosen},ucs*post_peak>2*{unconfined})", hard)
    book.checks.warnings += [when(HOEK_BROWN, text) for text in (credited, crushing, joint)]
