"""The support that meets the target, and stands with any one input moved by the least margin."""

from collections.abc import Mapping, Sequence

from rockspan.blocks.wedges.bolt_design import SPACINGS
from rockspan.cells.declaration import MAX_FACTOR
from rockspan.declarations.wedge_terms import NO_BOLTS_NEEDED
from rockspan_books.templates.block_limits import SHAFT, WIDEST_PINS, unanalysed
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    chosen,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.ledger import Ledger
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.site_moves import LESS, MORE

_OF_A_SET = {"friction": LESS, "cohesion": LESS, "trace_length": MORE}
# In m³: the size for which a wider spacing is shown, where the user gives none.
_MESH = 0.5
SPRAYED = "COUNT(_shotcrete)>0"
_NEED = number("need", "Needed")
_LOADS = ("unit_weight", "water_pressure", "seismic")


def written(cell: str) -> str:
    """A space and the number, with a decimal point in any locale; or nothing for a blank."""
    return when(f"ISNUMBER({cell})", f'" "&SUBSTITUTE({cell}&"",",",".")')


def bolt_needed(book: Ledger, block: Call, used_if: str, loaded: str) -> str:
    """`loaded` is the bolt that the target takes with water and an earthquake.

    A move that BLOCK refuses, such as to a base wider than the tunnel, asks for nothing.
    """
    keys = [key for key in block.given if key != "bolt"]
    moves = [(key, by) for key in keys for by in (MORE, LESS)]
    table = book.workings.table("Bolt to stand, with each input moved", [_NEED], len(moves))

    def lack(call: Call, target: str) -> str:
        return f"{target}*{call('weight')}-{call.given['model_factor']}*{call('pullout')}"

    for row, (key, by) in enumerate(moves):
        moved = lack(block.but(**{key: f"{key}*{by}"}), "1")
        table.fill(row, f"AND({used_if},N({key})>0)", need=f"IFERROR({moved},0)")
    own = f"{lack(block, 'target_fs')},({lack(block, '1')})/{LESS}"
    return f"ROUNDUP(MAX(0,{own},{loaded},{table.all('need')}),3)"


def pressure_needed(
    book: Ledger, wedge: Call, sets: Sequence[Mapping[str, str]], used_if: str
) -> str:
    """`sets` are the cells of `wedge`'s joints. Each move is tried only if all at once matter."""
    table = book.workings.table(
        "The joints as text, with each input moved",
        [number(key, key) for key in ("given", *_OF_A_SET, "all")],
        len(sets),
    )
    for row, cells in enumerate(sets):
        moved = {key: _set(cells, {key: by}) for key, by in _OF_A_SET.items()}
        used = f"ISNUMBER({cells['dip']})"
        table.fill(row, used, given=_set(cells, {}), all=_set(cells, _OF_A_SET), **moved)
    standing = wedge.but(target_fs="1", support_pressure="0")
    loads = {
        key: when(f"N({key})>0", f"{key}*{MORE}", BLANK) for key in _LOADS if key in wedge.given
    }
    # Against water, weight can be a help.
    wet = "N(water_pressure)>0" if "water_pressure" in loads else "FALSE"
    trials = [(f"N({key})>0", {key: more}) for key, more in loads.items()]
    trials.append((wet, {"unit_weight": f"unit_weight*{LESS}"}))
    for row, cells in enumerate(sets):
        for key in _OF_A_SET:
            texts = (table.cell(key if at == row else "given", at) for at in range(len(sets)))
            trials.append((f"N({cells[key]})>0", {"joints": "&".join(texts)}))

    needs = book.workings.table("Pressure to stand, with each moved", [_NEED], len(trials) + 1)
    first = book.workings.table("Pressure for the target, and with all moved", [_NEED], 2)
    target, at_once = first.each("need")
    first.fill(0, used_if, need=wedge("max_support"))
    worst = standing("max_support", joints="&".join(table.each("all")), **loads)
    used_if = f"AND({used_if},{INPUTS_SOUND})"
    first.fill(1, used_if, need=f"IFERROR({worst}/{LESS},1E+9)")
    matters = f"IFERROR(AND({used_if},OR({wet},{at_once}>{target})),FALSE)"
    needs.fill(0, matters, need=f"{standing('max_support')}/{LESS}")
    for row, (given, move) in enumerate(trials, 1):
        need = f"IFERROR({standing('max_support', **move)},0)"
        needs.fill(row, f"AND({matters},{given})", need=need)
    enough = f"ROUNDUP(MAX({target}+0,{needs.all('need')}),3)"
    return when(unanalysed(wedge), '"none will do"', enough)


def pattern_needed(book: Ledger, wedge: Call, used_if: str) -> dict[str, str]:
    """The `spacing` and the `length` for the target, and the `governing` wedge.

    `with_mesh` is a line on the wider spacing that mesh would allow, if none is given.
    WEDGE_BOLTS knows nothing of field stress or of the face, so `wedge` tries what it finds.
    """
    design = Call(
        "WEDGE_BOLTS",
        "joints section trend plunge unit_weight target_fs seismic water_pressure min_volume",
        capacity="pattern_capacity",
        bond="bolt_bond",
        plate="bolt_plate",
        shotcrete="_shotcrete",
    )
    asked = f"AND({used_if},ISNUMBER(pattern_capacity))"
    keys = ("length", "spacing", "rings", "capacity", "bond", "plate")
    found = book.workings.table("The pattern that is found", [number(k, k) for k in keys], 1)
    strengths = {key: when(f'{design.given[key]}=""', BLANK, design.given[key]) for key in keys[3:]}
    # A bolt that ends inside a wedge holds nothing, though those at its rim may meet the target.
    bare = wedge.but(support_pressure="0", bolts=BLANK, stress=BLANK, ends=BLANK)
    bolted = f'(({bare("location")}<>"floor")+(ABS(plunge)>{SHAFT})>0)'
    highest = f"SUMPRODUCT(MAX({bare('height')}*({bare('fs')}<{MAX_FACTOR:g})*{bolted}))"
    length = or_words(f"MAX({design('length')}+0,ROUNDUP({highest},1))", "none")
    spacing = f"MIN({design('spacing')}+0,{WIDEST_PINS})"
    found.fill(0, asked, length=length, spacing=or_words(spacing, "none"), **strengths)
    found.fill(rings=found.cell("spacing"))
    needless = says(design("message"), NO_BOLTS_NEEDED)
    tried = when(
        needless,
        wedge("least_fs", bolts=BLANK),
        wedge("least_fs", bolts=found.between((keys[0], 0), (keys[-1], 0))),
    )
    more = f"OR(COUNT(stress)>0,{chosen('ends', 'yes')})"
    short = f"IFERROR({when(more, f'{tried}<target_fs', 'FALSE')},FALSE)"
    state = book.workings.table("In the pattern's place", [words("text", "Words")], 1)
    unbolted = when(SPRAYED, '"see below"', '"none needed"')
    instead = when(short, '"none"', when(needless, unbolted))
    state.fill(text=when(asked, when(unanalysed(wedge), '"none will do"', instead), '"–"'))
    text = state.cell("text")
    face = '"the wedges in the face"'
    stress = when(chosen("ends", "yes"), f'"the field stress or "&{face}', '"the field stress"')
    unmet = sentence(
        "No pattern is given: the one for the wedges round the section misses the target with {}. "
        "Enter a pattern to have it checked, or add support pressure.",
        when("COUNT(stress)>0", stress, face),
    )
    why_not = sentence(
        f"No pattern of bolts meets the target, down to {SPACINGS[0] / 100:g} m apart: "
        "the {} governs.",
        design("governing"),
    )
    book.checks.warnings += [
        when(f'{text}="none"', unmet),
        when(f'AND({text}="",{found.cell("spacing")}="none")', why_not),
    ]
    shown = {key: when(f'{text}=""', found.cell(key), text) for key in keys[:2]}
    wider = design("spacing", min_volume=str(_MESH))
    pinned = quoted("the spacing is set by what the mesh needs to hang from")
    advice = sentence(
        "No size is given for mesh, so small wedges must not fit between the bolts. If mesh holds "
        "{} m³, {}.",
        str(_MESH),
        when(f"{wider}>{WIDEST_PINS}", pinned, sentence("the spacing can be {} m", wider)),
    )
    # That spacing is not tried with the field stress or in the face, which may need a closer one.
    unmeshed = f"AND(ISNUMBER(widest_spacing),N(min_volume)=0,NOT({more}))"
    with_mesh = when(unmeshed, when(f"{wider}>widest_spacing", advice))
    return shown | {"governing": design("governing"), "with_mesh": with_mesh}


def _set(cells: Mapping[str, str], moves: Mapping[str, str]) -> str:
    parts = [written(cells["dip"]), written(cells["dip_direction"])]
    for key, otherwise in zip(_OF_A_SET, ('" 0"', '" 0"', BLANK), strict=True):
        value = written(f"ROUND({cells[key]}*{moves.get(key, 1)},6)")
        parts.append(when(f"N({cells[key]})>0", value, otherwise))
    return "&".join((*parts, '";"'))
