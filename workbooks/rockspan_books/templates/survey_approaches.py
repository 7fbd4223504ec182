"""joint-survey's unstable rock by each approach, and its check of the support."""

from openpyxl.chart import ScatterChart

from rockspan.declarations.networks import CUT_OFF, SEE_WEDGE, TOO_FLAT
from rockspan.declarations.ranges.opening import STRESS_COLUMNS
from rockspan.joints.network_sketch import LIVE_TRACES, LOSS_LINES
from rockspan_books.style.cells import colour_when
from rockspan_books.templates.block_limits import (
    UNCHECKED,
    judge_limits,
    withhold_green,
    worst_wedge,
)
from rockspan_books.templates.block_list import list_wedges
from rockspan_books.templates.block_needs import pressure_needed
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import INPUTS_SOUND, refusal, remark, shortfall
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
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.picture import picture
from rockspan_books.templates.kit.tables import Field, Table, address, factor, local
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.site_moves import not_in_table
from rockspan_books.templates.survey_chart import histogram
from rockspan_books.templates.survey_readings import SIZE
from rockspan_books.templates.survey_sets import PICTURE_ROWS, JointTables
from rockspan_books.templates.survey_strays import try_clusters

DEM = chosen("dfn_dem", "on")
_OPENING = "section trend plunge unit_weight min_volume"
_HAS_WEDGES, _HAS_STRESS = "IFERROR(set_count>2,FALSE)", "COUNT(stress)>0"
_SAMPLED = "C2  Mean of sampled wedges"
_VARIED = {"friction": "friction angle", "cohesion": "cohesion", "longest_trace": "longest trace"}
_POINTS = (3 * LIVE_TRACES, 150, 150, 80)
_MISSED = (
    "The networks are cross-sections, so they miss blocks that slide on {} partly along the "
    "tunnel. Only the check of the wedges covers those."
)
_MORE_WITH_STRESS = (
    "But the networks lose more rock under the field stress (D4) than without it (D1), and the "
    "check of their support takes no stress."
)
_RUNS_ON = (
    "Networks: in spite of the support, rock can fall right up to the edge of some. Such falls are "
    "not counted, so the probability may be higher than shown. Add support."
)
_UNSUPPORTED = "For comparison only, networks with no support (the verdict judges them supported)"
_FIELDS = (
    Field("approach", "Approach, with no support", kind="name", span=4),
    Field("wedge", "Unstable wedge", "m³", "#,##0.00"),
    Field("volume", "Key blocks", "m³/m", "#,##0.00"),
    Field("high", "Upper 95% limit", "m³/m", "#,##0.00"),
    Field("volume_95", "Exceeded in 5%", "m³/m", "#,##0.00"),
    Field("fallen", "With those that follow", "m³/m", "#,##0.00"),
    Field("probability", "Probability", "", "0%"),
)


def lay_out(book: Book, joints: JointTables, survey: str, stereonet: ScatterChart) -> str:
    """Gives the caveat for an OK."""
    # Sets that are corrected for a scanline are not meant to match its readings.
    mapped = book.workings.beside("Readings to calibrate by", ["Dip", "Direction"], SIZE)
    mapped.spread(("0", 0), ("1", SIZE - 1), when("ISNUMBER(scanline_trend)", BLANK, survey))
    common = Call(
        "NETWORK_BLOCKS",
        f"{_OPENING} seed",
        joint_sets=joints.scattered,
        survey=mapped.between(("0", 0), ("1", SIZE - 1)),
    )
    network, drawn = _two_methods(book, common)
    longest = Call("WEDGE", _OPENING, joints=joints.longest)
    title = "The worst realisation, with no support"
    worst = picture(
        book.workings, title, drawn("picture"), LOSS_LINES, _POINTS, abreast=2, rows=PICTURE_ROWS
    )
    book.front.charts(stereonet, worst, rows=PICTURE_ROWS)
    caveat = _compare(book, joints, longest, network, drawn)
    book.front.charts(histogram(book, drawn), rows=11)
    kept, made = drawn("kept"), when(DEM, "dem_realisations", "realisations")
    dropped = sentence(" Of the {} made, only {} match the readings and are used.", made, kept)
    shown = when(DEM, '"D4"', '"D1"'), when(f"{kept}<{made}", dropped)
    book.front.remark(sentence("This and the worst realisation are of {}.{}", *shown))
    wedge = longest.but(support_pressure="support_pressure", target_fs="target_fs", stress="stress")
    name = worst_wedge(book, wedge, _HAS_WEDGES)
    _check_support(book, joints.longest_cells, wedge, network, name)
    judge_limits(book, wedge, _HAS_WEDGES)
    try_clusters(book, joints.longest_cells, joints.message, wedge)
    _margins(book, joints.longest_cells, longest)
    return caveat


def _two_methods(book: Book, call: Call) -> list[Call]:
    """The kinematic call, and DFN-DEM's. While that is off the two are alike, and solved once."""
    stresses = {str(i): f"INDEX(stress,1,{i + 1})" for i in range(len(STRESS_COLUMNS))}
    when_on = {"method": '"dem"', "realisations": "dem_realisations", "E": "E", "kn": "kn"}
    when_on |= {key: when(f'{cell}=""', BLANK, cell) for key, cell in stresses.items()}
    when_off = dict.fromkeys(when_on, BLANK) | {
        "method": '"kinematic"',
        "realisations": "realisations",
    }
    fields = [number(key, "stress" if key in stresses else key) for key in when_on]
    table = book.workings.table("The two methods of the networks", fields, 2)
    table.fill(0, **when_off)
    table.fill(1, **{key: when(DEM, when_on[key], when_off[key]) for key in when_on})
    return [
        call.but(
            stress=table.between(("0", row), (max(stresses), row)),
            **{key: cell for key, cell in table.case(row).items() if key not in stresses},
        )
        for row in range(2)
    ]


def _compare(book: Book, joints: JointTables, longest: Call, network: Call, dem: Call) -> str:
    page = book.front
    page.heading("Unstable rock by the approaches of Bagheri (2011)")
    stressed = longest.but(stress="stress")
    sampled = Call("WEDGE_SIMULATE", f"{_OPENING} stress samples seed", joint_sets=joints.scattered)
    clamped = book.workings.table("Largest wedge in spite of the stress", [number("v", "m³")], 1)
    failing = f"IFERROR(({stressed('fs_with_stress')}<1)*{stressed('volume')},0)"
    clamped.spread(("v", 0), ("v", 0), f"MAX({failing})")
    is_solved = f"AND({_HAS_STRESS},ISNUMBER({stressed('count')}))"
    wedges = {
        "A1  Largest wedge, endless joints": longest("unstable_volume", joints=joints.endless),
        "B1  Largest wedge, longest traces": longest("unstable_volume"),
        "B2  The same, clamped by the field stress": when(is_solved, clamped.cell("v"), "NA()"),
        _SAMPLED: sampled("mean_volume_with_stress"),
    }
    networks = {
        "D1  Mean of networks, no stress": (network, "TRUE"),
        "D4  DFN-DEM: mean of networks, with stress": (dem, DEM),
    }
    table = page.table(_FIELDS, len(wedges) + len(networks))
    for row, (name, formula) in enumerate(wedges.items()):
        table.enter(row, approach=name)
        table.fill(
            row, wedge=or_words(formula), volume=or_words(f"{table.cell('wedge', row)}^(2/3)")
        )
    label = quoted(_SAMPLED) + "&" + when(_HAS_STRESS, '", with stress"', '", no stress"')
    table.fill(len(wedges) - 1, approach=label, probability=or_words(sampled("pf_with_stress")))
    outputs = ("mean_volume", "mean_high", "volume_95", "mean_fallen", "probability")
    for row, (name, (call, used)) in enumerate(networks.items(), len(wedges)):
        table.enter(row, approach=name)
        for field, output in zip(_FIELDS[2:], outputs, strict=True):
            table.fill(row, **{field.key: when(used, or_words(call(output)), '"off"')})
    for name, row in (("network_volume", len(wedges)), ("dem_volume", len(wedges) + 1)):
        book.name(name, table.cell("volume", row))
    page.note(
        "The codes are Bagheri's names for the approaches; the verdict uses B1 and D1. DFN-DEM is "
        "a random network of joints, solved as discrete blocks. A block is taken to be as long as "
        "it is wide, so a wedge of V m³ counts V to the power ⅔ per metre. In Bagheri's case "
        "sampled wedges gave a seventh of the DFN-DEM volume: do not design on C2 alone."
    )

    book.checks.inputs += [
        ("NETWORK_BLOCKS answers", refusal(network("status"), network("message"))),
        ("DFN-DEM answers, if on", when(DEM, refusal(dem("status"), dem("message")))),
    ]
    book.checks.warnings.append(
        when(DEM, remark('"Networks with stress and no support (D4)"', _parted(book, dem)[1]))
    )
    more = f"{table.cell('fallen', len(wedges) + 1)}>{table.cell('fallen', len(wedges))}"
    return when(DEM, when(more, quoted(_MORE_WITH_STRESS)))


def _check_support(book: Book, joints: Table, wedge: Call, network: Call, worst: str) -> None:
    page = book.front
    page.heading("Support against the wedges of B1", "Support against the networks of D1")
    held = network.but(support_pressure="support_pressure/target_fs")
    sets = [
        cells | {"trace_length": cells["longest_trace"]}
        for cells in map(joints.case, range(1, joints.size))
    ]
    top = page.row
    page.results(
        (factor("least_fs", "Least factor"), or_words(wedge("least_fs"))),
        (Field("wedge_status", "Status", kind="status"), when(_HAS_WEDGES, wedge("status"), '"–"')),
        (
            Field("wedge_support", "Support for these wedges alone", "MPa", "0.000"),
            or_words(pressure_needed(book, wedge, sets, _HAS_WEDGES)),
        ),
    )
    withhold_green(page.sheet, address(page.sheet, top, 4), UNCHECKED)
    limit = book.workings.table("The upper limit of a fall", [number("high", "Exact", "%")], 1)
    limit.fill(high=or_words(f"100*{held('probability_high')}"))
    book.name("fall_probability_high", limit.cell("high"))
    rounded_up = "ROUNDUP(ROUND(fall_probability_high,9),1)"
    page.row = top
    page.results(
        (
            Field("fall_probability", "Probability of a fall", "%", "0.0"),
            or_words(f"100*{held('probability')}"),
        ),
        (Field("fall_limit_shown", "Its upper 95% limit", "%", "0.0"), or_words(rounded_up)),
        (Field("fall_volume", "Mean fall", "m³/m", "0.000"), or_words(held("mean_fallen"))),
        left=RIGHT,
    )
    shown = local(page.sheet, address(page.sheet, top + 1, RIGHT + 3)).replace("$", "")
    colour_when(page.sheet, shown, f"AND(ISNUMBER({shown}),fall_probability_high>max_pf)", "fail")
    page.note(
        "The wedges' support is for the target and the margins, and acts on the floor too. It "
        "leaves out the networks' blocks, which many joints bound, and which can need several "
        "times as much."
    )
    count = book.workings.table("The wedges of B1", [number("count", "Number")], 1)
    count.fill(count=or_words(wedge("count")))
    list_wedges(page, "The wedges of B1 with the support, worst first", wedge, count.cell("count"))

    none = quoted("The sets close no wedge, so there is no factor. Slabs may form instead.")
    judged = shortfall(worst, "wedge_status", "least_fs")
    either = sentence(
        "Only {}% of them fall: more realisations may show that it passes, or else add support.",
        "ROUND(fall_probability,1)",
    )
    advice = when("fall_probability<max_pf", either, '"Add support."')
    advice = when("fall_probability=0", '"More realisations would narrow it."', advice)
    likely = sentence(
        "Networks: the probability of a fall may be {}%, over the {}% allowed. {}",
        rounded_up,
        "max_pf",
        advice,
    )
    governs = quoted("The networks govern: the factor shown is of tetrahedral wedges alone.")
    book.checks.always_told = when(
        "AND(N(least_fs)>=target_fs,fall_probability_high>max_pf)", governs
    )
    runs_on = f"AND(max_pf<100,{says(held('message'), CUT_OFF)})"
    share = when(runs_on, "0", "max_pf/fall_probability_high")
    book.margins.unsearched(not_in_table(quoted("The check of the networks"), share), share)
    book.checks.inputs.append(("WEDGE answers", refusal("wedge_status", wedge("message"))))
    book.checks.design += [
        (
            "Wedges of the longest joints: stable, meeting the target",
            when("ISNUMBER(least_fs)", judged, none),
            "least_fs",
        ),
        # This is told before the next, since more realisations cannot mend it.
        (
            "Networks: no fall runs on past their edge, uncounted",
            when(runs_on, quoted(_RUNS_ON)),
        ),
        (
            "Networks: a fall is rare enough",
            when("fall_probability_high+0>max_pf", likely),
        ),
    ]
    (flat, bare), (_, supported) = _parted(book, network), _parted(book, held)
    book.checks.warnings += [
        when(_HAS_WEDGES, remark('"Wedges"', wedge("message"))),
        when(f"{flat}={BLANK}", BLANK, sentence(_MISSED, flat)),
        remark('"Networks, supported"', supported),
        # The rest of what is said of them is in the table, or is said of the supported ones too.
        when(f"AND({bare}<>{supported},{says(bare, CUT_OFF)})", remark(quoted(_UNSUPPORTED), bare)),
    ]


def _parted(book: Book, network: Call) -> tuple[str, str]:
    """The sets that look too flat in the section, which every run tells of; and the rest."""
    fields = words("whole", "Message"), words("sets", "Too flat", 1), words("rest", "The rest")
    table = book.workings.table("A message of the networks", fields, 1)
    whole, sets, rest = table.case().values()
    before = f"LEFT({whole},FIND({quoted(TOO_FLAT)},{whole})-1)"
    # The last sentence is what lies after the last of these gaps.
    gap = " " * 99
    others = f'SUBSTITUTE({whole},{sets}&{quoted(TOO_FLAT)},"")'
    table.fill(
        whole=network("message"),
        sets=or_words(f'TRIM(RIGHT(SUBSTITUTE({before},". ","{gap}"),99))', ""),
        rest=f'TRIM(SUBSTITUTE({others},{quoted(SEE_WEDGE)},"see the wedges of B1"))',
    )
    return sets, rest


def _margins(book: Book, joints: Table, wedge: Call) -> None:
    """Of the worst wedge. The orientations are held: their scatter is the networks' matter."""
    numbers: dict[str, str] = {}
    labels: dict[str, str] = {}
    held, text = ["trend", "plunge", "min_volume"], []
    for row in range(1, joints.size):
        cells = {f"J{row}_{key}": cell for key, cell in joints.case(row).items()}
        numbers |= cells
        labels |= {f"J{row}_{key}": f"{label} of J{row}" for key, label in _VARIED.items()}
        held += list(cells)[:2]
        places = " ".join(f"{{{name}}}" for name in cells)
        text.append(when(f"ISNUMBER({joints.cell('dip', row)})", quoted(f"{places};")))
    stresses = {f"stress_{i}": f"INDEX(stress,1,{i})" for i in range(1, len(STRESS_COLUMNS) + 1)}
    stress = "&".join(
        when(f'{c}=""', BLANK, quoted(f"{{{name}}} ")) for name, c in stresses.items()
    )
    book.margins.add(
        '"The worst wedge"',
        wedge.but(joints="&".join(text), stress=stress, support_pressure="support_pressure"),
        labels=labels,
        numbers=numbers | stresses,
        held=[*held, *stresses],
        used_if="ISNUMBER(least_fs)",
        reach="MAX(min_margin,50)",
    )
    book.margins.show(book.front)
    none = f"AND({INPUTS_SOUND},NOT(ISNUMBER(least_fs)))"
    book.front.remark(when(none, quoted("With no wedge there is no factor, and so no margins.")))
