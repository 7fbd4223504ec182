"""joint-survey's sets, their stereonet, and the tables of joints that are made of them."""

from dataclasses import dataclass, replace

from openpyxl.chart import ScatterChart

from rockspan.declarations.ranges.joint_table import NAMED_COLUMNS
from rockspan.joints.net_sketch import SURVEY_LINES
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.entries import Entry
from rockspan_books.templates.kit.formulas import BLANK, Call, or_words, quoted, sentence, when
from rockspan_books.templates.kit.picture import picture
from rockspan_books.templates.kit.tables import Field, Table
from rockspan_books.templates.kit.workings import number, words
from rockspan_books.templates.survey_readings import ReadingCells

MOST_SETS = 8
_FOUND = ("dip", "dip_direction", "count", "kappa", "cone_95")
# Of each line of the stereonet: six of sets, strays, density, mean planes, the net and the axis.
_POINTS = (250, 170, 120, 90, 70, 70, 80, 450, 26 * MOST_SETS, 100, 17)
PICTURE_ROWS = 23
_DECLARED = {column.name.replace(" ", "_"): column for column in NAMED_COLUMNS}
_LENGTH = replace(_DECLARED["trace_length"], default=None)
_PROPERTIES = (
    ("friction", "Friction angle", _DECLARED["friction"], 35),
    ("cohesion", "Cohesion", _DECLARED["cohesion"], 0),
    ("spacing", "Spacing", _DECLARED["spacing"], 3),
    ("trace_length", "Mean trace length", replace(_LENGTH, help="Mean length of the traces"), 3),
    ("longest_trace", "Longest trace", replace(_LENGTH, help="Greatest length of a trace"), 8),
)
PROPERTIES = [
    Entry(label, replace(declared, name=name), example)
    for name, label, declared, example in _PROPERTIES
]


@dataclass(frozen=True)
class JointTables:
    """Ranges: of endless joints, of the longest, and of the sets with their scatter and spacing.

    `message` is the cell with that of JOINT_SETS.
    """

    endless: str
    longest: str
    scattered: str
    longest_cells: Table
    message: str


def lay_out(book: Book, readings: ReadingCells) -> tuple[JointTables, ScatterChart]:
    """The stereonet is returned, to be placed."""
    page = book.front
    sets = Call(
        "JOINT_SETS",
        "sets scanline_trend scanline_plunge trend plunge",
        dips=readings.dips,
        dip_directions=readings.dip_directions,
    )
    readings.show_sets(book, sets)
    state = book.workings.table(
        "The sets", [words("status", "Status"), words("message", "Message")], 1
    )
    state.fill(status=sets("status"), message=sets("message"))
    raw = book.workings.table("As found", [number(key, key) for key in _FOUND], MOST_SETS)
    raw.spread(
        (_FOUND[0], 0), (_FOUND[-1], MOST_SETS - 1), f"IFERROR({sets.several(*_FOUND)},NA())"
    )

    page.heading("Sets", "Where a set differs from the rest")
    top = page.row
    fields = [
        Field("name", "Set", kind="name"),
        Field("dip", "Dip", "°", "0.0"),
        Field("dip_direction", "Direction", "°", "000.0"),
        Field("count", "Readings", "", "0"),
        Field("kappa", "Fisher's constant", "", "0"),
    ]
    found = page.table(fields, MOST_SETS)
    for row in range(MOST_SETS):
        values = {field.key: or_words(raw.cell(field.key, row), "") for field in fields[1:]}
        found.fill(row, f"IFERROR(set_count>{row},FALSE)", name=quoted(f"J{row + 1}"), **values)
    page.row = top
    own = page.input_table(
        "set_properties",
        [replace(entry, optional=True) for entry in PROPERTIES],
        [],
        MOST_SETS,
        least=0,
        left=len(fields) + 1,
    )
    page.note(
        "A blank takes the value for all sets. The sets are numbered by size, so check these rows "
        "when the readings change."
    )
    counted = book.workings.table("Counts", [Field("sets", "Sets"), Field("strays", "Strays")], 1)
    counted.fill(sets=sets("sets"), strays=sets("strays"))
    book.name("set_count", counted.cell("sets"))

    unused = [f"AND({used},set_count<={row})" for row, used in enumerate(own.used)]
    many = f"The readings fall in over {MOST_SETS} sets: enter a smaller number of sets."
    spare = "Where a set differs: a row is filled in for a set that the readings do not have."
    book.checks.inputs += [
        ("JOINT_SETS answers", refusal(state.cell("status"), sets("message"))),
        ("Room for the sets", when(f"IFERROR(set_count>{MOST_SETS},FALSE)", quoted(many))),
        ("Each row has its set", when(f"IFERROR(OR({','.join(unused)}),FALSE)", quoted(spare))),
    ]
    book.checks.warnings.append(remark('"Sets"', sets("message")))
    net = picture(
        book.workings,
        "Poles: equal-area, lower hemisphere",
        sets("picture"),
        SURVEY_LINES,
        _POINTS,
        abreast=2,
        rows=PICTURE_ROWS,
        unit="",
    )
    tally = (
        f"COUNT({readings.dips})",
        counted.cell("strays"),
        f"ROUNDUP(MAX({_cones(book, raw)}),0)",
    )
    page.remark(
        sentence("{} readings, of which {} are strays. Each mean is within {}° at 95%.", *tally)
    )
    return _joint_tables(book, found, own.cells, readings.fault, state.cell("message")), net


def _cones(book: Book, raw: Table) -> str:
    cones = book.workings.table("Cones of the means", [number("cone", "95%", "°")], MOST_SETS)
    for row, cell in enumerate(raw.each("cone_95")):
        cones.fill(row, cone=f"IFERROR({cell},0)")
    return cones.all("cone")


def _joint_tables(book: Book, found: Table, own: Table, fault: str, message: str) -> JointTables:
    """They are blank while an input is at fault, so that nothing slow is solved in vain."""
    scalars = (entry for name, entry in book.glossary if ":" not in name)
    ready = book.workings.table("Ready to solve", [Field("ready", "Inputs valid")], 1)
    tests = [f'IFERROR({fault}="",FALSE)', *(entry.is_valid(entry.name) for entry in scalars)]
    ready.fill(ready=when(f"AND({','.join(tests)})", "1", "0"))
    shared = ("dip", "dip_direction", "friction", "cohesion")
    layouts = {
        "The longest joints": (*shared, "longest_trace"),
        "Joints as they scatter": (*shared, "trace_length", "kappa", "spacing"),
    }
    tables = []
    for title, keys in layouts.items():
        table = book.workings.table(title, [number(key, key) for key in keys], MOST_SETS + 1)
        table.enter(0, **{key: key.replace("longest_trace", "trace_length") for key in keys})
        for row in range(MOST_SETS):
            values = found.case(row) | {
                name: when(f'TRIM({cell})=""', name, cell) for name, cell in own.case(row).items()
            }
            is_set = f"AND(ISNUMBER({found.cell('dip', row)}),{ready.cell('ready')}=1)"
            table.fill(row + 1, is_set, **{key: values[key] for key in keys})
        tables.append(table)

    longest, scattered = tables
    pairs = zip(longest.each("longest_trace")[1:], scattered.each("trace_length")[1:], strict=True)
    shorter = ",".join(f"N({most})<N({mean})" for most, mean in pairs)
    words_for = quoted("A set's longest trace is shorter than its mean trace length.")
    book.checks.inputs.append(("The longest traces", when(f"OR({shorter})", words_for, BLANK)))
    return JointTables(
        longest.between(("dip", 0), ("cohesion", MOST_SETS)),
        longest.between(("dip", 0), ("longest_trace", MOST_SETS)),
        scattered.between(("dip", 0), ("spacing", MOST_SETS)),
        longest,
        message,
    )
