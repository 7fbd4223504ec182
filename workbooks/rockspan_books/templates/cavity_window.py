"""For cavity-fs: the pressures and the depths that pass every check of the verdict."""

from rockspan.cavities.stability import GREATEST_DEPTH
from rockspan_books.templates.cavity_design import BOUNDED, CRACKS_AT, LIMITS, once_sound
from rockspan_books.templates.cavity_uplift import LINED, REQUIRED, UPLIFT, water_at_crown
from rockspan_books.templates.cavity_water import DRY_TO, NEAR, WET, wet_windows
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND
from rockspan_books.templates.kit.formulas import BLANK, Call, or_words, quoted, sentence, when
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.site_moves import LESS, MORE

_NO_LIMIT = "1E+9"
_GROUND = ("radius", "unit_weight", "cohesion", "friction", "surcharge")
# The design must meet the target as it is, and stand with any one input moved by the least margin.
_MOVES = (
    {},
    *({key: by} for key in ("radius", "depth", "unit_weight", "pressure") for by in (MORE, LESS)),
    *({"cohesion": LESS}, {"friction": LESS}, {"surcharge": MORE}),
)
_TRIALS = [(move, load, p) for move in _MOVES for load in ("N(surcharge)", "0") for p in LIMITS]
_UPLIFT_MOVES = (
    *({key: MORE} for key in ("radius", "pressure")),
    *({key: LESS} for key in ("cover", "unit_weight", "half_angle", "water_depth")),
)
_ENDS = ("p_min", "p_max", "depth_min", "depth_max")
_DECIMETRES = round(10 * GREATEST_DEPTH)
# CAVITY is unchecked under a thinner cover, in radii.
_THINNEST = 0.25


def safe_window(book: Book, cases: tuple[Table, Table]) -> tuple[list[tuple[Field, str]], str]:
    """The results to show, and why any is missing or cut short.

    `cases` are the design's, with the surcharge and without.
    """
    limits = _limits(book)
    low, high, shallow, deep = (
        f"{worst}({limits.all(end)})" for worst, end in zip(("MAX", "MIN") * 2, _ENDS, strict=True)
    )
    thin = f"ROUND(depth-{1 + _THINNEST}*radius,9)<0"
    pressures, depths = (f"COUNT({limits.all(end)})={limits.size}" for end in _ENDS[::2])
    state = book.workings.table("The safe window", [words("status", "Status", 1)], 1)
    state.fill(status=when(_refuted(cases), '"refuted"', when(thin, '"unchecked"', '"ok"')))
    status = state.cell("status")
    has_window = f'AND({status}="ok",{pressures},ROUNDUP({low},3)<=ROUNDDOWN({high},3))'
    # The checks in total stress hold under water too, so no depth outside these can pass.
    spare = f"ROUNDUP({shallow},1)<=ROUNDDOWN(ROUND({deep},9),1)"
    may_pass = f'AND({status}<>"refuted",{depths},{spare})'
    cut_short = f"AND({may_pass},{DRY_TO}<MIN({deep},{GREATEST_DEPTH:g}))"
    deep = f"MIN({deep},{DRY_TO})"
    usable = f'{status}<>"refuted",NOT({NEAR})'
    has_depths = f"AND({usable},{depths},ROUNDUP({shallow},1)<=ROUNDDOWN(ROUND({deep},9),1))"

    def set_by(end: str, value: str) -> str:
        return f"INDEX({limits.all('check')},MATCH({value},{limits.all(end)},0))"

    deepest = when(f"{deep}>{GREATEST_DEPTH:g}", '"no limit"', f"ROUNDDOWN(ROUND({deep},9),1)")
    results = (
        (Field("safe_p_min", "Least safe pressure", "MPa", "0.000"), f"ROUNDUP({low},3)"),
        (Field("safe_p_max", "Greatest safe pressure", "MPa", "0.000"), f"ROUNDDOWN({high},3)"),
        (Field("safe_p_max_by", "That pressure is set by", kind="text"), set_by("p_max", high)),
        (
            Field("safe_depth_min", "Least depth for these pressures", "m", "0.0"),
            f"ROUNDUP({shallow},1)",
        ),
        (
            Field("safe_depth_min_by", "That depth is set by", kind="text"),
            set_by("depth_min", shallow),
        ),
        (Field("safe_depth_max", "Greatest depth for them", "m", "0.0"), deepest),
    )
    shown = [
        (
            field,
            when(
                has_depths if "depth" in field.key else has_window,
                formula,
                _nothing(field, f"OR({NEAR},{cut_short})"),
            ),
        )
        for field, formula in results
    ]
    told = when(f'OR({status}<>"ok",ISNUMBER(safe_p_min))', status, '"–"')
    no_depths = when(
        NEAR, when(WET, '"under water"', '"near water"'), when(cut_short, '"none if dry"', '"–"')
    )
    statuses = {
        "window_status": told,
        "depth_status": when("ISNUMBER(safe_depth_min)", '"ok"', no_depths),
    }
    table = book.workings.table("Its statuses", [words(key, key, 1) for key in statuses], 1)
    for key, formula in statuses.items():
        table.fill(**{key: once_sound(formula)})
        book.name(key, table.cell(key))
    _warn(book)
    why = f"{_why_no_pressures()}&{_why_no_depths(may_pass, cut_short, shallow)}"
    return [(field, once_sound(formula)) for field, formula in shown], why


def _why_no_pressures() -> str:
    none = quoted("By the formula, no pressure passes every check at this depth.")
    leaks = quoted(
        "Over the greatest pressure, which is the water's at the crown, the air can leak."
    )
    return when(
        'window_status="refuted"',
        quoted("No window is given: the limit analysis shows that the formula is too high here."),
        when(
            'window_status="unchecked"',
            quoted("No pressures are given: the formula is unchecked under so thin a cover."),
            when('safe_p_min="none"', none, when('safe_p_max_by="leakage"', leaks)),
        ),
    )


def _why_no_depths(may_pass: str, cut_short: str, shallow: str) -> str:
    wet = " No depths are sought in or near groundwater: enter one to have it checked."
    deeper = sentence(
        " No depth passes clear of the water, down to {} m. Deeper ones are not sought and may "
        "pass: enter {} m or more to have it checked.",
        f"ROUNDDOWN(ROUND({DRY_TO},9),1)",
        f"ROUNDUP({shallow},1)",
    )
    ends = quoted(" The depths end near the water table: deeper ones are not sought, and may pass.")
    none = f" By the formula, no depth down to {GREATEST_DEPTH:g} m is found for these pressures."
    lacking = when(f'OR({may_pass},window_status="refuted")', BLANK, quoted(none))
    dry = when(cut_short, when("ISNUMBER(safe_depth_min)", ends, deeper), lacking)
    return when(NEAR, quoted(wet), dry)


def show_margins(book: Book, unchecked: str, in_water: str) -> None:
    """Cracking has no factor to search. `unchecked` holds if the formula is so at any case.

    `in_water` is a line on the margin in effective stress.
    """
    cracks_at = f"{CRACKS_AT}*unit_weight*(depth-radius)/1000"
    near = f"OR({unchecked},p_max*{MORE}>{cracks_at})"
    book.margins.unsearched(
        quoted("Cracking of the ground"), "NA()", f"AND({INPUTS_SOUND},NOT({BOUNDED}),{near})"
    )
    shallowest = f"radius+MAX({_THINNEST}*radius,1000*p_max/{CRACKS_AT}/unit_weight)"
    spare = f"100*(1-({shallowest})/depth)"
    beyond = sentence("The formula is unchecked past depth −{}%", f"ROUNDDOWN({spare},1)")
    book.margins.limit(spare, beyond, f"AND({INPUTS_SOUND},NOT(OR({BOUNDED},{WET},{near})))")
    book.margins.show(book.front)
    book.front.remark(in_water)
    covers = sentence(
        "The table is of the one check that it names. Cracking is not searched: the formula is "
        "unchecked over {} MPa, or at a depth under {} m.",
        f"ROUNDDOWN(ROUND({cracks_at},9),3)",
        f"ROUNDUP(ROUND({shallowest},9),1)",
    )
    book.front.remark(when(INPUTS_SOUND, covers))


def _nothing(field: Field, unsought: str) -> str:
    """Near water no depth is sought, which is not to say that none is safe."""
    if field.kind == "text":
        return '"–"'
    return when(unsought, '"not sought"', '"none"') if "depth" in field.key else '"none"'


def _refuted(cases: tuple[Table, Table]) -> str:
    """The formula meets the target at a working pressure, and the upper bound does not."""
    tests = (
        f'IFERROR(AND({c["status"]}="stable",{c["fs"]}+0>=target_fs,{c["upper"]}+0<target_fs),FALSE)'
        for table in cases
        for c in map(table.case, range(table.size))
    )
    return f"OR({','.join(tests)})"


def _limits(book: Book) -> Table:
    """What each check allows, a row for each. Words stand for a check that nothing passes."""
    trials = _trials(book)
    fields = (words("check", "Check", 1), *(number(end, end) for end in _ENDS))
    limits = book.workings.table("What each check allows", fields, trials.size + 5)
    for row, (move, *_) in enumerate(_TRIALS):
        found = trials.case(row)
        scales = {end: move.get("depth" if "depth" in end else "pressure", "1") for end in _ENDS}
        ends = {end: f"{found[end]}/{scale}" for end, scale in scales.items()}
        limits.enter(row, check="margin" if move else "target")
        limits.fill(row, **{end: or_words(ends[end], "none") for end in _ENDS[::2]})
        limits.fill(row, **{end: f"IFERROR({ends[end]},{_NO_LIMIT})" for end in _ENDS[1::2]})

    weight = f"{CRACKS_AT}*unit_weight/1000"
    greatest = f"MIN({','.join(_shares_of_uplift(UPLIFT.but(pressure='1')))})"
    # Where every stable pressure leaks, the window is one of stability, and says so.
    tight, least = water_at_crown("depth"), f"MAX({limits.all('p_min')})"
    seals = f"AND(NOT({LINED}),ROUNDDOWN({tight},3)>ROUNDUP({least},3))"
    others = {
        "cracking": (f"{weight}*(depth-radius)", f"radius+p_max/({weight})"),
        "leakage": (when(seals, tight, _NO_LIMIT), "0"),
        "thin cover": (_NO_LIMIT, f"{1 + _THINNEST}*radius"),
        "uplift": (when(REQUIRED, greatest, _NO_LIMIT), when(REQUIRED, _held_down(book), "0")),
    }
    for row, (check, (pressure, depth)) in enumerate(others.items(), trials.size):
        limits.enter(row, check=check)
        limits.fill(
            row,
            p_min="0",
            p_max=f"IFERROR(ROUND({pressure},9),-1)",
            depth_min=or_words(f"ROUND({depth},9)", "none"),
            depth_max=_NO_LIMIT,
        )
    (low, high), row = wet_windows(book), limits.size - 1
    limits.enter(row, check="water")
    limits.fill(
        row,
        p_min=when(NEAR, or_words(low, "none"), "0"),
        p_max=when(NEAR, f"IFERROR({high},-1)", _NO_LIMIT),
        depth_min="0",
        depth_max=_NO_LIMIT,
    )
    return limits


def _trials(book: Book) -> Table:
    """The formula's windows for each move, with the surcharge and without, at each pressure."""
    keys = (*_GROUND, "depth", "pressure", "target_fs")
    fields = [number(key, key) for key in (*keys, *_ENDS)]
    table = book.workings.table(
        "The formula's windows, with each input moved", fields, len(_TRIALS)
    )
    for row, (move, load, pressure) in enumerate(_TRIALS):
        given = {key: key for key in keys} | {"surcharge": load, "pressure": pressure}
        given |= {key: f"{given[key]}*{by}" for key, by in move.items()}
        given |= {"target_fs": "1"} if move else {}
        table.fill(row, **{key: or_words(formula) for key, formula in given.items()})
    ground = {key: table.all(key) for key in (*_GROUND, "target_fs")}
    pressures = Call("CAVITY_PRESSURE", "shape", depth=table.all("depth"), **ground)
    depths = Call("CAVITY_DEPTH", "shape", pressure=table.all("pressure"), **ground)
    for call, (first, last) in ((pressures, _ENDS[:2]), (depths, _ENDS[2:])):
        found = f"IFERROR({call.several(first, last)},NA())"
        table.spread((first, 0), (last, table.size - 1), found)
    return table


def _shares_of_uplift(uplift: Call) -> list[str]:
    """Each factor over what is asked of it. All are inversely as the pressure."""
    moved = (
        uplift("fs", **{key: f"({uplift.given[key]})*{by}" for key, by in move.items()})
        for move in _UPLIFT_MOVES
    )
    return [f"{uplift('fs')}/target_fs", *moved]


def _held_down(book: Book) -> str:
    """The least depth that passes uplift, by halving a range of whole decimetres."""
    steps = _DECIMETRES.bit_length() + 1
    keys = {"fails": "Fails at", "passes": "Passes at", "tried": "Tried"}
    fields = [*(number(*pair, "dm") for pair in keys.items()), number("share", "Least share")]
    table = book.workings.table("The least depth against uplift", fields, steps)
    # Past the deepest is taken to pass, and is then told from a depth that does.
    ends = {"fails": "0", "passes": str(_DECIMETRES + 1)}
    for row in range(steps):
        here = table.case(row)
        shares = _shares_of_uplift(UPLIFT.but(cover=f"{here['tried']}/10-radius"))
        table.fill(
            row,
            REQUIRED,
            **ends,
            tried=f"INT(({here['fails']}+{here['passes']})/2)",
            share=f"IFERROR(MIN({','.join(shares)}),0)",
        )
        passed = f"{here['share']}>=1"
        ends = {
            "fails": when(passed, here["fails"], here["tried"]),
            "passes": when(passed, here["tried"], here["passes"]),
        }
    found = table.cell("passes", steps - 1)
    return when(f"{found}>{_DECIMETRES}", "NA()", f"{found}/10")


def _warn(book: Book) -> None:
    cracking = sentence(
        "The safe window ends where the ground may crack, as the formula is unchecked beyond{}.",
        when(BOUNDED, '""', quoted(": check a higher pressure by the limit analysis")),
    )
    book.checks.warnings.append(when('safe_p_max_by="cracking"', cracking))
