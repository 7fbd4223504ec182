"""The caverns of a site: their working pressures, the window that these must keep to, and roofs."""

from dataclasses import replace

from rockspan.cells.declaration import Number
from rockspan.cells.quantities import UNIT_WEIGHT
from rockspan_books.templates import rocks, sketches
from rockspan_books.templates.cavern_chart import pressure_chart, short_names, window_chart
from rockspan_books.templates.cavern_roofs import lay_out_roofs
from rockspan_books.templates.cavern_strata import pressure_calls
from rockspan_books.templates.cavern_windows import SALT, lay_out_windows
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.entries import Entry, Words, argument, target
from rockspan_books.templates.kit.formulas import Call, quoted, when
from rockspan_books.templates.kit.known_warnings import CAVERNS
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT, InputTable, Page
from rockspan_books.templates.kit.tables import Field
from rockspan_books.templates.kit.workings import number
from rockspan_books.templates.roof_excess import EXCESS, any_doubted, short_of_target

_CAVERNS, _STRATA = 8, 14
_SITE = Entry("Site", Words("site", "Ties a cavern to its strata; blank if one site"), None, True)
_PRESSURES = {
    "stress_top": "Stress at top",
    "stress_bottom": "Stress at bottom",
    "p_min": "Lower limit",
    "p_max": "Upper limit",
    "formation_pressure": "Formation pressure",
    "net_at_p_min": "Net on roof at lower",
    "net_at_p_max": "Net on roof at upper",
}
_MAY_FAIL = (
    "But as the formula can overestimate, the roof of a cavern marked OK* could have a factor "
    "under 1 and may fail. See the warnings."
)
_AT_THE_START = (
    "A window starts where its targets and margins are just met. That can be under a "
    "quarter of the stress at the bottom, and allows nothing for the roof formula's overestimate, "
    "for faster creep, a long stay there or a misjudged stress. Enter a limit to see its warnings."
)
_ACCOUNT = Account(
    verdict="The two fractions set each cavern's working limits, which are shown rounded inward. "
    "OK when the salt meets its target for dilatancy at both limits, and that for closure as a "
    "mean over a cycle between them; the roof is stable and meets the target at the lower limit, "
    "near balance with the formation, and at the upper limit; the upper limit is under the least "
    "stress at the top by the least margin; and no one input is within that margin of failure. A "
    "pressure that lifts a roof gets no credit: the roof must carry its own weight, and fracture "
    "limits the pressure. The dilatancy limit and the stress ratio are not varied, and unequal "
    "stresses get no credit. A site's last stratum runs on downward. The window keeps the margins "
    f"too, and closure's need is for a cycle up to its top. {EXCESS}",
    example="The caverns of Fazaeli (2017), Table 3.15, with strata inferred from that table's "
    "stresses. The roofs are for illustration: they are of the dolostone of Table 3.12, with "
    "rougher joints, since the thesis's own unit B and A2 roof rocks crush at these pressures. The "
    "creep law is BGRa, and not that of Ontario's salt.",
    functions=("CAVERN_PRESSURE", "CAVERN_DILATANCY", "CAVERN_CLOSURE", "VOUSSOIR"),
)


def lay_out(book: Book) -> None:
    page = book.front
    _rules(page)
    caverns, strata = _caverns(page), _strata(page)
    page.heading("Stress and working limits")
    fields = [Field(key, label, "MPa", "0.00") for key, label in _PRESSURES.items()]
    depths = [Field(key, key.capitalize(), "m", "0.0") for key in ("top", "bottom")]
    limits = page.table([Field("name", "Cavern", kind="name"), *depths, *fields], _CAVERNS)
    calls = pressure_calls(book, caverns, strata)
    caverns = _once_sound(book, caverns, strata)
    for row, call in enumerate(calls):
        given = caverns.cells.case(row)
        limits.fill(row, caverns.used[row], name=f'TRIM({given["site"]}&" "&{given["cavern"]})')
        limits.fill(row, caverns.sound[row], top=given["top"], bottom=given["bottom"])
        limits.fill(row, caverns.sound[row], **{key: _pressure(call, key) for key in _PRESSURES})
    beams = [
        Call("VOUSSOIR", "method post_peak", **{k: given[k] for k in ("span", *rocks.PROPERTIES)})
        for given in map(caverns.cells.case, range(_CAVERNS))
    ]
    windows, salt = lay_out_windows(book, caverns, limits, calls, beams)
    page.note(_AT_THE_START)
    roofs, notes, least_true = lay_out_roofs(book, caverns, limits, calls, beams, salt, windows)
    names = short_names(book, limits)
    page.charts(window_chart(book, limits, windows, names), rows=16)
    page.charts(pressure_chart(book, limits, calls, _STRATA), rows=14)
    legends.key(page, names, quoted("Working ranges:"))
    book.margins.show(page)
    lower, others = roofs.all("lower"), roofs.between(("balance", 0), ("upper", _CAVERNS - 1))
    excess = f"MID({short_of_target(least_true, 'A numerical model can confirm it.')},3,999)"
    excess = f"""SUBSTITUTE({excess},"the formula","the roof's formula")"""
    excess += "&" + when(any_doubted(notes), quoted(_MAY_FAIL))
    book.conclude(
        least=when(f"COUNT({lower})={caverns.count}", f"MIN({lower},{others})", "NA()"),
        passed=quoted("Every cavern passes for roof, dilatancy, closure and fracture."),
        account=_ACCOUNT,
        measure=("fs", "Roof factor"),
        caveat=caveat_of(book, CAVERNS, excess, limits.each("name")),
    )


def _once_sound(book: Book, caverns: InputTable, strata: InputTable) -> InputTable:
    """No cavern has results while a rule or a stratum is at fault: a blank would count as 0."""
    rules = (entry.is_valid(name) for name, entry in book.glossary if name == entry.name)
    rows = (
        f"IF({used},{sound},TRUE)" for used, sound in zip(strata.used, strata.sound, strict=True)
    )
    shared = book.workings.table("The rules and the strata are sound", [number("sound", "")], 1)
    shared.fill(sound=when(f"AND({','.join((*rules, *rows))})", "1", "0"))
    return replace(caverns, sound=[f"AND({own},{shared.cell('sound')}=1)" for own in caverns.sound])


def _pressure(call: Call, key: str) -> str:
    """A limit is rounded inward. A cavern that no pressure suits has none."""
    rounding = {"p_min": "ROUNDUP", "p_max": "ROUNDDOWN"}.get(key)
    shown = f"{rounding}(ROUND({call(key)},9),2)" if rounding else call(key)
    return when(f"ISNA({call(key)})", '"none"', shown)


def _rules(page: Page) -> None:
    page.heading("Design rules", "The salt")
    top = page.row
    page.inputs(
        target(1.5),
        MIN_MARGIN,
        argument("CAVERN_PRESSURE", "max_fraction", "Upper limit / least stress at the top", 0.75),
        argument("CAVERN_PRESSURE", "min_fraction", "Lower limit / stress at the bottom", 0.25),
        argument("CAVERN_PRESSURE", "k0", "Horizontal / vertical stress", 1, called="k_0"),
        argument("CAVERN_PRESSURE", "water_gradient", "Gradient of formation pressure", 0.01),
        argument("VOUSSOIR", "method", "Method for the roof", "diederichs"),
        rocks.POST_PEAK,
        SALT[0],
    )
    below, page.row = page.row, top
    page.inputs(*SALT[1:], left=RIGHT)
    creep = top + [entry.name for entry in SALT[1:]].index("creep_rate")
    page.sheet.cell(creep, RIGHT + 3).number_format = "0.000E+00"
    page.row = max(below, page.row)


def _caverns(page: Page) -> InputTable:
    rows = rocks.published("fazaeli-table-3-15")
    bed = [15, 4, *rocks.published_beds()["dolostone"][1:-1], 42]
    page.heading("Caverns and their roof beds")
    caverns = page.input_table(
        "caverns",
        [
            _SITE,
            Entry("Cavern", Words("cavern", "A name for the cavern")),
            argument("CAVERN_PRESSURE", "top", "Top"),
            argument("CAVERN_PRESSURE", "bottom", "Bottom"),
            argument("VOUSSOIR", "span", "Span"),
            *rocks.bed_entries(),
        ],
        [[r["site"], r["unit"], float(r["top"]), float(r["bottom"]), *bed] for r in rows],
        _CAVERNS,
    )
    page.note(f"{rocks.FIELD_SCALE} {rocks.BRITTLE}")
    return caverns


def _strata(page: Page) -> InputTable:
    page.heading("Strata, from the surface down", "Geometry")
    names = ("Cover", "B salt", "Carbonate", "A2 salt")
    example: list[list[float | str | None]] = [
        [site, name, float(thickness), float(weight)]
        for site, row in {row["site"]: row for row in rocks.published("fazaeli-table-3-15")}.items()
        for name, thickness, weight in zip(
            names, row["thicknesses"].split(), row["unit_weights"].split(), strict=True
        )
    ]
    thickness = Number("thickness", "Thickness of the stratum", "m", 0.01, 10_000)
    top = page.row
    strata = page.input_table(
        "strata",
        [
            _SITE,
            Entry("Stratum", Words("stratum", "A name for the stratum"), optional=True),
            Entry("Thickness", thickness),
            Entry("Unit weight", UNIT_WEIGHT),
        ],
        example,
        _STRATA,
    )
    page.sketch(sketches.cavern(), top)
    page.note("A cavern lies under the strata of its site. With one site, leave the names blank.")
    return strata
