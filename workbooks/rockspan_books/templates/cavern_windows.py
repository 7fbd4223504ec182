"""For site-pressure: the window of pressure that roof, dilatancy, closure and fracture leave."""

from dataclasses import replace

from rockspan.cells.declaration import Number
from rockspan.declarations.cavern_limits import SLOW_LAW
from rockspan_books.style.cells import FACTOR_FORMAT, colour_when
from rockspan_books.templates import rocks
from rockspan_books.templates.cavern_faults import FAULTS, SPARE, faults_of
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.entries import Entry, argument, target
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    figure,
    first_text,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.page import InputTable
from rockspan_books.templates.kit.tables import Field, Table, local
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.roof_excess import any_doubted
from rockspan_books.templates.site_moves import LESS, MORE, not_in_table, over

_CREEP, _DILATANCY = "CAVERN_CLOSURE", "CAVERN_DILATANCY"
SALT = (
    Entry("Target against dilatancy", replace(target(1).declared, name="dilatancy_fs"), 1),
    argument(_CREEP, "max_rate", "Closure allowed", 1, called="max_closure"),
    argument(_CREEP, "shape", "Shape of the caverns", "cylinder"),
    argument(_DILATANCY, "slope", "Dilatancy: slope", 0.27, called="dilatancy_slope"),
    argument(_DILATANCY, "intercept", "Dilatancy: intercept", 0, called="dilatancy_intercept"),
    Entry(
        "Ground temperature at the surface",
        Number("surface_temperature", "Mean temperature of the ground there", "°C", -10, 50),
        10,
    ),
    Entry(
        "Geothermal gradient",
        Number("thermal_gradient", "Rise of temperature with depth", "°C/km", 0, 100),
        30,
    ),
    argument(_CREEP, "rate", "Creep: factor at 1 MPa", 2.083e-6, called="creep_rate"),
    argument(_CREEP, "exponent", "Creep: exponent", 5, called="creep_exponent"),
    argument(_CREEP, "activation", "Creep: activation energy", 54),
)
NEEDS = ("roof", "dilatancy", "closure")
_ROOF_MOVES = dict.fromkeys(rocks.PROPERTIES, LESS) | {"span": MORE, "unit_weight": MORE}
# The roof fractures once the least stress falls by the spare share, so no margin is greater.
REACH = f"MAX(min_margin,{SPARE},1)"
_ONE_FAILS = 'COUNTIF(_margins,"<0")>0'
_ONE_HORIZONTAL = (
    "The horizontal stress is taken as {} times the vertical in every direction. If it is greater "
    "in one, the factor against dilatancy may be lower and closure faster."
)
_RATIO_MATTERS = (
    "The margins leave out the ratio of horizontal to vertical stress. If it is out by {}%, the "
    "factor against dilatancy can be {}: be sure of it."
)
_HELD_LOW = (
    "Held at its lower limit, {} would close by {}% a year, over the {}% allowed: the closure "
    "shown is the mean over a cycle{}."
)
# A judgement: closure that is this many times under its limit is safe whatever the law leaves out.
_UNDERSTATED = 100
_CLOSES_FASTER = (
    "Closure is by steady creep. Under these caverns' low shear stresses salt creeps far faster "
    "than the law says, and each cycle adds transient creep: expect more closure than shown."
)


def lay_out_windows(
    book: Book, caverns: InputTable, limits: Table, calls: list[Call], beams: list[Call]
) -> tuple[Table, Table]:
    """The windows; and for each cavern the `fault` of its salt. Adds a margin for each cavern."""
    book.front.heading(
        "The window of pressure; dilatancy at the lower limit, and closure over a cycle"
    )
    windows = book.front.table(
        (
            Field("name", "Cavern", kind="name"),
            *(Field(key, f"{key.capitalize()} needs", "MPa", "0.00") for key in NEEDS),
            Field("low", "Window from", "MPa", "0.00"),
            Field("low_by", "Set by", kind="text"),
            Field("high", "Window to", "MPa", "0.00"),
            Field("high_by", "Set by", kind="text"),
            Field("fs", "Dilatancy factor", "", FACTOR_FORMAT),
            Field("rate", "Mean closure", "%/year", "0.0000"),
        ),
        limits.size,
    )
    exact = [number(key, key, "MPa") for key in ("p_min", "p_max", *NEEDS, "least", "most")]
    exact += [number(key, key, "MPa") for key in ("fracture", "wall_takes")]
    exact += [number("above", "Dilatancy at upper")]
    exact.append(number("held", "Closure at the lower limit", "%/year"))
    exact.append(number("squeezed", "Dilatancy, stress ratio moved"))
    needs = book.workings.table("Pressures of each cavern, not rounded", exact, limits.size)
    texts = [
        words(key, key.capitalize(), 1) for key in ("refusal", *FAULTS, "fault", "note", "held")
    ]
    salt = book.workings.table("Findings for the salt", texts, limits.size)
    too_fast = f'COUNTIF({needs.all("held")},">"&max_closure)'
    also = when(f"{too_fast}>1", sentence(" ({} caverns are over it when so held)", too_fast))
    faults: dict[str, list[tuple[str, str]]] = {key: [] for key in FAULTS}
    for row, (call, beam) in enumerate(zip(calls, beams, strict=True)):
        at, need, shown, found = (t.case(row) for t in (limits, needs, windows, salt))
        name, stress = at["name"], at["stress_bottom"]
        known = f"ISNUMBER({stress})"
        wall = Call(
            _DILATANCY,
            "shape",
            pressure=need["p_min"],
            stress=stress,
            slope="dilatancy_slope",
            intercept="dilatancy_intercept",
            k0="k_0",
        )
        # Where the stresses are far from equal, a high pressure shears the wall too.
        crown = wall.but(pressure=need["p_max"], stress=at["stress_top"])
        squeezed = ",".join(wall("fs", k0=f"k_0*{by}") for by in (MORE, LESS))
        creep = Call(
            _CREEP,
            "shape activation",
            p_min=f"MIN({need['p_min']},{need['p_max']})",
            p_max=need["p_max"],
            stress=f"{stress}*MAX(1,k_0)",
            temperature=f"surface_temperature+thermal_gradient*{at['bottom']}/1000",
            rate="creep_rate",
            exponent="creep_exponent",
            max_rate="max_closure",
        )
        lower = needs.between((NEEDS[0], row), (NEEDS[-1], row))
        roof, standing = _roof_needs(book, beam, at["formation_pressure"], known)
        needs.fill(
            row,
            known,
            p_min=call("against_closure"),
            p_max=call("against_fracture"),
            roof=roof,
            dilatancy=or_words(_wall_needs(wall), "fails"),
            closure=or_words(creep("least_pressure", p_min=shown["high"], p_max=shown["high"])),
            fracture=f"{need['p_max']}*MIN(1,{LESS}/max_fraction)",
            wall_takes=or_words(crown("p_max", target_fs="dilatancy_fs")),
            most=f"MIN({need['fracture']},{need['wall_takes']})",
            above=or_words(crown("fs")),
            squeezed=or_words(f"MIN({squeezed})"),
            least=when(f"COUNT({lower})={len(NEEDS)}", f"MAX({lower})", '"none"'),
        )
        windows.fill(row, caverns.used[row], name=name)
        windows.fill(row, known, **_window(need))
        ranged = f"ISNUMBER({at['p_min']})"
        windows.fill(row, ranged, fs=or_words(wall("fs")), rate=or_words(creep("closure_rate")))
        subject = f'{name}&": "'
        refused = (refusal(each("status"), each("message"), subject) for each in (wall, creep))
        salt.fill(row, known, refusal="&".join(refused), note=creep("message"))
        salt.fill(row, ranged, **faults_of(name, need, shown))
        needs.fill(row, ranged, held=or_words(creep("closure_rate", p_max=creep.given["p_min"])))
        held = sentence(_HELD_LOW, name, over(need["held"], "max_closure", 2), "max_closure", also)
        salt.fill(row, ranged, held=when(f"N({need['held']})>max_closure", held))
        salt.fill(row, fault="&".join(found[key] for key in FAULTS))
        ranks = ("0", shown["fs"], need["above"], f"max_closure/{shown['rate']}", "1/max_fraction")
        for key, rank in zip(FAULTS, ranks, strict=True):
            faults[key].append((found[key], rank))
        book.margins.add(
            f'{name}&", dilatancy"',
            wall,
            labels={"pressure": "cavern pressure", "stress": "stress at bottom"},
            held=("slope", "intercept", "k0"),
            used_if=ranged,
            reach=REACH,
        )
        pressed = creep("closure_rate", stress=f"{creep.given['stress']}*(1+{REACH}/100)")
        near = when(ranged, f"{pressed}>max_closure", "FALSE")
        _tell_of_lift(book, at, standing)
        # A case that is searched, and fails, heads the table of margins: the table is its own.
        spare = when(_ONE_FAILS, "NA()", f"max_closure/{shown['rate']}")
        book.margins.unsearched(
            not_in_table(sentence("The closure of {}", name), spare), spare, near
        )
    book.margins.unsearched(quoted("Fracture"), "1/max_fraction", f"{SPARE}<min_margin")
    book.checks.inputs.append(("The salt can be analysed", first_text(salt.each("refusal"))))
    for key, what in FAULTS.items():
        book.checks.design.append((what, *book.workings.worst(what, faults[key])))
    _warn(book, limits, salt, windows)
    rates = needs.all("held")
    fastest = f"INDEX({salt.all('held')},MATCH(MAX({rates}),{rates},0))"
    book.checks.warnings.append(when(f"{too_fast}>0", fastest))
    _colour(windows)
    least = f"MIN({needs.all('squeezed')})"
    near = f"AND(COUNT({needs.all('squeezed')})>0,{least}<1,MIN({windows.all('fs')})>=1)"
    book.checks.warnings.append(when(near, sentence(_RATIO_MATTERS, "min_margin", figure(least))))
    return windows, salt


def _roof_needs(book: Book, beam: Call, water: str, known: str) -> tuple[str, str]:
    """The least pressure for the target, and to stand with any one input moved by the margin.

    Also the net pressure that it stands. One that cannot carry itself has neither: no lift is
    relied on, since gas can seep into the bed, and a cavern is let down for workovers.
    """
    keys = ("span", *rocks.PROPERTIES, "target_fs")
    fields = [number(key, key) for key in (*keys, "carried")]
    moves = [{}, {}, *({key: by} for key, by in _ROOF_MOVES.items())]
    table = book.workings.table("What a roof carries, with each input moved", fields, len(moves))
    for row, move in enumerate(moves):
        given = {key: f"{beam.given[key]}*{move.get(key, 1)}" for key in keys[:-1]}
        table.fill(row, known, **given, target_fs="1" if row else "target_fs")
    loads = Call("VOUSSOIR_MAX_PRESSURE", "method post_peak", **{k: table.all(k) for k in keys})
    found = when(known, loads("net_pressure"), "NA()")
    table.spread(("carried", 0), ("carried", table.size - 1), f"IFERROR({found},NA())")
    standing, least = table.cell("carried", 1), f"MIN({table.all('carried')})"
    needs = f"MAX(0,{water}-{least},{water}*{MORE}-{standing},({water}-{standing})/{LESS})"
    return or_words(when(f"{least}>=0", needs, "NA()"), "fails"), standing


def _tell_of_lift(book: Book, at: dict[str, str], standing: str) -> None:
    """A lifted roof is searched under its own weight, which leaves out its two pressures."""
    water, net = at["formation_pressure"], at["net_at_p_min"]
    near = f"AND({net}<0,{standing}>=0,{net}+({water}-{net})*{REACH}/100>{standing})"
    book.margins.unsearched(sentence("The pressure on the roof of {}", at["name"]), "NA()", near)


def _wall_needs(wall: Call) -> str:
    stressed = wall("p_min", stress=f"{wall.given['stress']}*{MORE}")
    return f"MAX({wall('p_min', target_fs='dilatancy_fs')},{wall('p_min')}/{LESS},{stressed})"


def _window(need: dict[str, str]) -> dict[str, str]:
    """The ends are rounded inward. There is none if they cross."""
    least = need["least"]
    low_by = '"roof"'
    for key in reversed(NEEDS):
        low_by = when(f"{need[key]}={least}", quoted(key), low_by)
    return {
        **{key: or_words(f"ROUNDUP(ROUND({need[key]},6),2)", "fails") for key in NEEDS},
        "low": when(_is_open(need), f"ROUNDUP(ROUND({least},6),2)", '"none"'),
        "low_by": when(f"{least}=0", '"–"', low_by),
        "high": f"ROUNDDOWN(ROUND({need['most']},9),2)",
        "high_by": when(f"{need['most']}<{need['fracture']}", '"dilatancy"', '"fracture"'),
    }


def _is_open(need: dict[str, str]) -> str:
    return f"AND(ISNUMBER({need['least']}),N({need['least']})<={need['most']})"


def _colour(windows: Table) -> None:
    for key, fails in (("fs", "<dilatancy_fs"), ("rate", ">max_closure")):
        area = local(windows.sheet, windows.all(key)).replace("$", "")
        first = area.split(":")[0]
        colour_when(windows.sheet, area, f"AND(ISNUMBER({first}),{first}{fails})", "fail")


def _warn(book: Book, limits: Table, salt: Table, windows: Table) -> None:
    """The warning of a low deviator is given once, since most caverns have it."""
    slow = any_doubted(salt.all("note"), SLOW_LAW)
    book.checks.warnings.append(when("k_0<>1", sentence(_ONE_HORIZONTAL, "k_0")))
    near = ",".join(
        f"AND({says(note, SLOW_LAW)},N({rate})*{_UNDERSTATED}>max_closure)"
        for note, rate in zip(salt.each("note"), windows.each("rate"), strict=True)
    )
    matters = when(f"OR({near})", quoted(" So closure may pass its limit."))
    book.checks.warnings.append(when(slow, f"{quoted(_CLOSES_FASTER)}&{matters}"))
    for name, note in zip(limits.each("name"), salt.each("note"), strict=True):
        end = f"FIND({quoted(SLOW_LAW)},{note})+{len(SLOW_LAW)}"
        after = f"TRIM(MID({note},IFERROR({end},1),999))"
        book.checks.warnings.append(when(f'{note}=""', BLANK, remark(name, after)))
