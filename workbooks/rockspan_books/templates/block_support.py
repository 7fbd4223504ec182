"""A clamped roof block, and the wedges round a tunnel."""

from rockspan.cells.declaration import Choice
from rockspan.declarations.wedge_terms import CHECK_BOXES
from rockspan_books.style.cells import FACTOR_FORMAT
from rockspan_books.templates import sketches
from rockspan_books.templates.block_charts import block_charts, wedge_charts
from rockspan_books.templates.block_limits import BOXES_IN_WORDS, trusted, withhold_green
from rockspan_books.templates.block_needs import bolt_needed
from rockspan_books.templates.block_parts import (
    BLOCK,
    LOADED,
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
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.tables import Field, address, factor, field_of
from rockspan_books.templates.kit.wording import terms_of

_THRUST = "N(water_pressure)*base"
_LOAD = f"(weight*(1+N(seismic))+{_THRUST})"
# Water in the joints pushes the block out, and takes from the effective force that clamps it.
_HELD = (
    f"MAX(0,model_factor*pullout-{_THRUST}*"
    "MAX(0,TAN(RADIANS(friction))/TAN(RADIANS(half_angle))-1))"
)
_ACCOUNT = Account(
    verdict="OK when the block, the wedges or both, as chosen, have the status stable and meet the "
    "target, and no one input is nearer to failure than the least margin. The block counts on the "
    "clamping that is left once its joints have relaxed; its factor without any is shown too. "
    "Water's push on it counts as load. The wedges count on no clamping. Joints that close no "
    "wedge do not pass, since slabs may form instead.",
    example="The block is that of Bagheri (2011), section 4.6, with a tunnel radius and stresses "
    "that are inferred. The bolt, the section and the joint sets are invented to suit it.",
    functions=("BLOCK", "WEDGE"),
)


def lay_out(book: Book) -> None:
    _rules(book.front)
    lay_out_wedges(book)
    block = _block(book)
    wedge_charts(book, block, WEDGE)
    book.margins.show(book.front)
    of_block = "MIN(fs_block+0,fs_block_loaded)"
    of_wedges = trusted("fs_wedges")
    both = when(chosen("analysis", "wedges"), of_wedges, f"MIN({of_block},{of_wedges})")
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
        terms=terms_of(_ACCOUNT.functions) | {f": {CHECK_BOXES}": f": {BOXES_IN_WORDS}"},
    )


def _judge_loads(book: Book) -> None:
    fs = "fs_block_loaded"
    low = sentence(
        "The block, with the water and earthquake: the factor {} is under the target {}.",
        figure(fs),
        "target_fs",
    )
    check = when(LOADED, when(f"{fs}+0<target_fs", low))
    book.checks.design.append(("The block meets the target with water and earthquake", check, fs))
    book.margins.unsearched(quoted("The block with water or an earthquake"), fs, LOADED)
    estimate = sentence(
        "The block's clamping is found dry and at rest, as are its charts and margins: with the "
        "water and earthquake its factor is about {}.",
        figure(fs),
    )
    falls = sentence(
        "The block falls if blasting or a nearby opening relaxes it: once its clamping is lost, "
        "its factor is {}.",
        figure("fs_unclamped"),
    )
    book.checks.warnings += [
        when(LOADED, estimate),
        when(BLOCK, when(f"AND(fs_unclamped<1,MIN(fs_block,{fs})>=1)", falls)),
    ]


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
    used = "The single block, clamped in the roof", "Forces per metre of tunnel, and support"
    part_heading(page, BLOCK, used, ("The single block is not used", ""))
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
    # A picture cannot follow a cell, and would be printed while the block is not used.
    page.sketch(sketches.block(), top, printed=False)
    block = Call(
        "BLOCK",
        "base half_angle friction unit_weight sigma_h sigma_v radius E bolt "
        "stiffness_coefficient model_factor rock_stiffness",
    )
    page.row, force = top, block.output("weight").unit
    forces = {
        "height": "Height of the block",
        "weight": "Weight",
        "normal_force": "Normal force on a joint, at first",
        "relaxation": "Normal force lost by relaxation",
        "clamping": "Clamping force",
        "pullout": "Pull-out resistance, unfactored",
    }
    loaded = or_words(f"MIN(fs_block,(bolt+{_HELD})/{_LOAD})")
    part_results(
        page,
        BLOCK,
        *((field_of(block.output(key), label), block(key)) for key, label in forces.items()),
        (factor("fs_block", "Factor, dry and at rest"), block("fs")),
        (field_of(block.output("status"), key="block_status"), block("status")),
        (Field("fs_unbolted", "Factor without the bolt", "", FACTOR_FORMAT), block("fs", bolt="0")),
        (
            factor("fs_block_loaded", "Factor with water and earthquake"),
            when(LOADED, loaded, '"–"'),
        ),
        (
            Field("fs_unclamped", "Factor if clamping is lost", "", FACTOR_FORMAT),
            f"bolt/{_LOAD}",
        ),
        (
            Field("bolt_for_target", "Bolt needed, while clamped", force, "0.000"),
            bolt_needed(book, block, BLOCK, f"target_fs*{_LOAD}-{_HELD}"),
        ),
        (
            Field("bolt_unclamped", "Bolt needed, if clamping is lost", force, "0.000"),
            f"ROUNDUP(target_fs*{_LOAD},3)",
        ),
        left=RIGHT,
    )
    dry = address(page.sheet, top + len(forces), RIGHT + 3)
    withhold_green(page.sheet, dry, "fs_block_loaded<target_fs")
    judge_part(book, "The block", BLOCK, block, "block_status", "fs_block")
    _judge_loads(book)
    book.margins.add('"The block"', block, used_if=BLOCK)
    block_charts(book, block, WEDGE)
    return block
