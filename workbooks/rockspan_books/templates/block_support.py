"""A clamped roof block, and the wedges round a tunnel."""

from rockspan.cells.declaration import Choice
from rockspan_books.style.cells import FACTOR_FORMAT
from rockspan_books.templates import sketches
from rockspan_books.templates.block_charts import block_charts, wedge_charts
from rockspan_books.templates.block_needs import bolt_needed
from rockspan_books.templates.block_parts import (
    BLOCK,
    WEDGES,
    judge_part,
    part_heading,
    part_results,
)
from rockspan_books.templates.block_wedges import WEDGE, lay_out_wedges
from rockspan_books.templates.kit import known_warnings as known
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.entries import Entry, argument, only_for, target
from rockspan_books.templates.kit.formulas import (
    Call,
    chosen,
    figure,
    or_words,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.tables import Field, factor, field_of
from rockspan_books.templates.kit.workings import number

_ACCOUNT = Account(
    verdict="OK when the block, the wedges or both, as chosen, have the status stable and meet the "
    "target, and no one input is nearer to failure than the least margin. The block counts on the "
    "clamping that is left once its joints have relaxed; its factor without any is shown too. The "
    "wedges count on none. Joints that close no wedge do not pass, since slabs may form instead.",
    example="The block is that of Bagheri (2011), section 4.6, with a tunnel radius and stresses "
    "that are inferred. The bolt and the joint sets are invented, for illustration, so "
    "the two parts differ in friction, and the verdict says so.",
    functions=("BLOCK", "WEDGE"),
)


def lay_out(book: Book) -> None:
    _rules(book.front)
    lay_out_wedges(book)
    block = _block(book)
    wedge_charts(book, block, WEDGE)
    book.margins.show(book.front)
    of_block = "MIN(fs_block+0,fs_block_loaded)"
    both = when(chosen("analysis", "wedges"), "fs_wedges", f"MIN({of_block},fs_wedges)")
    subject = when(
        BLOCK,
        when(WEDGES, '"The block and every wedge meet"', '"The block meets"'),
        '"Every wedge meets"',
    )
    book.conclude(
        least=when(chosen("analysis", "block"), of_block, both),
        passed=sentence("{} the target with the support given.", subject),
        account=_ACCOUNT,
        caveat=caveat_of(book, (*known.CLASHES, *known.WEDGES, *known.BLOCK)),
    )


def _warn_of_block(book: Book) -> None:
    falls = sentence(
        "The block falls if blasting or a nearby opening relaxes it: once its clamping is lost, "
        "its factor is {}.",
        figure("fs_unclamped"),
    )
    book.checks.warnings += [
        _judge_loads(book),
        when(BLOCK, when("AND(fs_unclamped<1,fs_block>=1)", falls)),
    ]


def _judge_loads(book: Book) -> str:
    """The wedges' water and earthquake act on the block too. Returns the warning of that."""
    loaded = f"AND({BLOCK},N(water_pressure)+N(seismic)>0)"
    thrust = "N(water_pressure)*base"
    # Water takes friction from joints that stay clamped; once they open, it pushes the block out.
    clamped = f"model_factor*pullout-{thrust}*TAN(RADIANS(friction))/TAN(RADIANS(half_angle))"
    held = f"MAX(0,bolt+MAX({clamped},-{thrust}))"
    table = book.workings.table("The block with water and earthquake", [number("fs", "Factor")], 1)
    table.fill(0, loaded, fs=or_words(f"MIN(fs_block,{held}/weight/(1+N(seismic)))"))
    fs = table.cell("fs")
    book.name("fs_block_loaded", fs)
    low = sentence(
        "The block, with the water and earthquake: the factor {} is under the target {}.",
        figure(fs),
        "target_fs",
    )
    check = when(loaded, when(f"{fs}<target_fs", low))
    book.checks.design.append(("The block meets the target with water and earthquake", check, fs))
    estimate = sentence(
        "The block's clamping is found dry and at rest: with the water and earthquake its factor "
        "is about {}, and its margins and bolt are not found.",
        figure(fs),
    )
    return when(loaded, estimate)


def _rules(page: Page) -> None:
    page.heading("Design rules")
    top = page.row
    scope = Choice("analysis", "What the verdict covers", ("both", "block", "wedges"))
    page.inputs(
        Entry("Verdict covers", scope, "both"),
        argument("BLOCK", "unit_weight", "Unit weight of the rock", 27),
    )
    page.row = top
    page.inputs(target(1.5), MIN_MARGIN, left=RIGHT)


def _block(book: Book) -> Call:
    page = book.front
    unused = "The single block is not used"
    part_heading(page, BLOCK, "The single block, clamped in the roof", unused, "Geometry")
    top = page.row
    page.inputs(
        *only_for(
            BLOCK,
            argument("BLOCK", "base", "Width of the block's base", 3),
            argument("BLOCK", "half_angle", "Half angle at the apex", 15),
            argument("BLOCK", "friction", "Friction angle of its joints", 50),
            argument("BLOCK", "sigma_h", "Horizontal stress in situ", 1.66),
            argument("BLOCK", "sigma_v", "Vertical stress in situ", 0.81),
            argument("BLOCK", "radius", "Radius of the tunnel", 2.5),
            argument("BLOCK", "E", "Modulus of the intact rock", 60),
            argument("BLOCK", "rock_stiffness", "Rock stiffness (optional)", optional=True),
            argument("BLOCK", "stiffness_coefficient", "Joint stiffness coefficient", 10.15),
            argument("BLOCK", "model_factor", "Model factor", 0.81),
            argument("BLOCK", "bolt", "Bolt capacity (per metre of tunnel)", 0.1),
            masked=True,
        ),
    )
    page.sketch(sketches.block(), top)
    block = Call(
        "BLOCK",
        "base half_angle friction unit_weight sigma_h sigma_v radius E bolt "
        "stiffness_coefficient model_factor rock_stiffness",
    )
    page.heading("Forces on the block, per metre of tunnel", "Support of the block")
    top = page.row
    forces = ("height", "weight", "normal_force", "relaxation", "clamping", "pullout")
    part_results(page, BLOCK, *((field_of(block.output(key)), block(key)) for key in forces))
    page.row, force = top, block.output("weight").unit
    part_results(
        page,
        BLOCK,
        (factor("fs_block", "Factor of safety"), block("fs")),
        (field_of(block.output("status"), key="block_status"), block("status")),
        (Field("fs_unbolted", "Factor without the bolt", "", FACTOR_FORMAT), block("fs", bolt="0")),
        (Field("fs_unclamped", "Factor if clamping is lost", "", FACTOR_FORMAT), "bolt/weight"),
        (
            Field("bolt_for_target", "Bolt for target and margins", force, "0.000"),
            bolt_needed(book, block, BLOCK),
        ),
        (
            Field("bolt_unclamped", "For the target, clamping lost", force, "0.000"),
            "ROUNDUP(target_fs*weight,3)",
        ),
        left=RIGHT,
    )
    judge_part(book, "The block", BLOCK, block, "block_status", "fs_block")
    _warn_of_block(book)
    book.margins.add('"The block"', block, used_if=BLOCK)
    block_charts(book, block, WEDGE)
    return block
