"""Headers as engineers type them, against the declarations of real analyses."""

import pytest

from rockspan.cells import FUNCTIONS
from rockspan.cells.declaration import Number
from rockspan_books.files import FileProblem
from rockspan_books.reports.cases import read_cases
from rockspan_books.tables import Choices, open_source
from rockspan_books.tables.fields import field_of
from rockspan_books.tables.headers import Headers
from rockspan_books.templates.kit.wording import caption
from tests.workbooks.tables.files import text_file

ANALYSES = [function for function in FUNCTIONS.values() if not function.analysis]


def read(folder, analysis, columns, without="", above="", choices=None, **settings):
    """The required arguments under their names, and then these columns."""
    function = FUNCTIONS[analysis]
    cells = {a.name: 1 for a in function.inputs if a.required and a.name != without} | columns
    lines = (",".join(f'"{cell}"' for cell in line) for line in (cells, cells.values()))
    source = open_source(text_file(folder, above + "\n".join(lines)), None, choices or Choices())
    return read_cases(source, [function], settings, None, None, None)[0].table


def each(text):
    return [header.strip() for header in text.split("|")]


# Each header is over a 2, and stands for so much in the argument's own unit.
READ = [
    ("VOUSSOIR", "span", 2, "Roof span, S (m) | Span L (m) | Span (S) | Span (S) [m] | B (m)"),
    ("VOUSSOIR", "span", 2, "Clear span | Design span | Span¹ (m) | Span (m)² | ClearSpan"),
    ("VOUSSOIR", "span", 0.6096, "Room width (ft) | Span, S (ft) | clear_span_ft | Span (S, ft)"),
    ("VOUSSOIR", "t", 0.002, "Thickness h (mm) | Thk (mm) | t_bed_mm | Thickness of one bed, mm"),
    ("VOUSSOIR", "E", 0.002, "Em (MPa) | Youngs Mod. (MPa) | E (rock mass) MPa | modulusMPa"),
    ("VOUSSOIR", "unit_weight", 2, "unit_weight_kN_m3 | gamma_kNm3 | Rock unit wt., γ (kN/m³)"),
    ("VOUSSOIR", "unit_weight", 19.62, "density_t_m3 | Rock density (g/cc) | rho_g_per_cm3"),
    ("VOUSSOIR", "ucs", 2, "Field strength (MPa) | UCS (field) | ucs_N_mm2 | UCS¹ | UCS² (MPa)"),
    ("VOUSSOIR", "ucs", 0.002, "qu (kPa) | Unconfined compressive strength (kPa) | UCS (kPa) [2]"),
    ("VOUSSOIR", "friction", 2, "φj (°) | Fric. angle | Friction angle of the joints | Ø (°)"),
    ("VOUSSOIR", "net_pressure", 0.002, "Net load, q (kPa) | Net press. (kPa) | p_net_kPa"),
    ("VOUSSOIR", "dip", 2, "Bedding dip | Bed inclination (deg) | Dip of the beds"),
    ("VOUSSOIR_PLATE", "length", 2, "L (m) | Length of the opening"),
    ("VOUSSOIR_PLATE", "overburden", 2, "Soil cover (m) | soil_thickness_m | Overburden thickness"),
    ("VOUSSOIR_PLATE", "overburden_unit_weight", 2, "Soil unit weight | gamma_soil_kN_m3"),
    ("VOUSSOIR_PLATE_HB", "field_ucs", 2, "Field strength (MPa) | In-situ UCS"),
    ("VOUSSOIR_PLATE_HB", "ucs", 2, "Intact UCS | Lab strength (MPa)"),
    ("VOUSSOIR_PLATE_HB", "span", 2, "S (m)"),
    ("HOEK_BROWN", "E", 2, "Ei (GPa) | Intact modulus | E_intact_GPa | Young's modulus, Ei (GPa)"),
    ("HOEK_BROWN", "disturbance", 2, "D | D (-) | Blast damage factor D"),
    ("CAVITY", "friction", 2, "Angle of internal friction | Effective friction angle, φ′ (deg)"),
    ("CAVITY", "pressure", 0.2, "Internal gas pressure (bar) | Pi (bar)"),
    (
        "WEDGE",
        "water_pressure",
        0.002,
        "u (kPa) | Pore pressure u (kPa) | joint_water_pressure_kPa",
    ),
    ("CROWN_PILLAR", "water_height", 2, "Water head (m) | Height of water, hw (m)"),
    ("CROWN_PILLAR", "t", 2, "Crown thickness (m) | Pillar thickness, t"),
    ("CAVERN_UPLIFT", "cover", 2, "Rock cover (m) | Depth of cover"),
]


@pytest.mark.parametrize(("analysis", "name", "value", "headers"), READ)
def test_a_usual_header_is_read_in_its_unit(tmp_path, analysis, name, value, headers):
    for header in each(headers):
        table = read(tmp_path, analysis, {header: 2}, without=name)
        assert table.values.get(name) == [pytest.approx(value)], header


@pytest.mark.parametrize(
    ("name", "headers"),
    [
        ("span", "Half span (m) | Span/2 | Pillar width (m) | Span (10³ mm) | Span (max)"),
        ("t", "H (m) | Cover thickness (m) | Shotcrete thickness (mm) | T (°C)"),
        ("E", "Ei (GPa) | Intact modulus | Shear modulus (GPa) | Erm/Ei | E (m) | E (10³ MPa)"),
        ("ucs", "Intact UCS | Lab strength (MPa) | Tensile strength | UCS SD (MPa)"),
        ("friction", "Friction coefficient | tan φ | Residual friction"),
        ("unit_weight", "SG | Water density | Buoyant unit weight"),
    ],
)
def test_another_quantity_is_not_read_for_it(tmp_path, name, headers):
    for header in each(headers):
        with pytest.raises(FileProblem):
            read(tmp_path, "VOUSSOIR", {header: 2}, without=name)


DOUBTED = [
    ("VOUSSOIR", "q (kPa) | w_kN_m2 | pw | Auflast (kPa) | Backfill (kPa) | UDL | Surcharge¹"),
    ("VOUSSOIR", "surchage | SurchargeLoad | Water head (m) | Loose rock (m) | Live load (psf)"),
    ("VOUSSOIR", "Applied stress (kPa) | Field strength (MPa) | Rock mass strength | Em (GPa)"),
    ("VOUSSOIR_PLATE", "Cover (m) | Overburden depth (m) | Shear strength (kPa) | γs (kN/m3)"),
    ("HOEK_BROWN", "Et50 (GPa) | Modul (GPa) | MR | Tangent modulus"),
    ("CAVITY", "Traffic (kPa) | φp (°) | Peak friction"),
    ("CAVITY_BOUNDS", "BTS (MPa) | Brazilian strength"),
    ("WEDGE", "σv (MPa) | Water level (m) | Head (m)"),
    (
        "CROWN_PILLAR",
        "Load (kPa) | Lake depth, water (m) | Tailings (m) | BTS (kPa)",
    ),
]


@pytest.mark.parametrize(("analysis", "headers"), DOUBTED)
def test_what_may_be_a_load_or_a_strength_stops_the_run_until_it_is_settled(
    tmp_path, analysis, headers
):
    for header in each(headers):
        with pytest.raises(FileProblem, match=r"would not be used.* --column .* --ignore "):
            read(tmp_path, analysis, {header: 2})
        table = read(tmp_path, analysis, {header: 2}, choices=Choices({}, (header,)))
        assert table.unused == [header]


UNRELATED = each(
    "Chainage (m) | RMR | RQD (%) | Easting | E (m) | N (m) | Level (m) | Elevation (m) | H (m) | "
    "Strike | Is50 (MPa) | Point load (MPa) | Water inflow (l/min) | Water content (%) | "
    "Support class | Cost ($) | Vp (m/s) | Borehole | Sample no | Tonnage (t) | Area (m2) | "
    "Core recovery (%) | Groundwater rating | Strength rating | Schmidt hammer | Load case | "
    "Convergence (mm) | Clay content (%) | UCS SD (MPa) | Advance (m) | Weathering grade"
)


@pytest.mark.parametrize("function", ANALYSES, ids=lambda function: function.name)
def test_unrelated_columns_stop_no_analysis(tmp_path, function):
    table = read(tmp_path, function.name, dict.fromkeys(UNRELATED, 2), without="rqd")
    assert set(UNRELATED) - set(table.unused) <= {"RQD (%)"}


@pytest.mark.parametrize("function", ANALYSES, ids=lambda function: function.name)
def test_our_own_labels_are_read(function):
    headers = Headers([field_of(argument) for argument in function.inputs])
    for argument in (a for a in function.inputs if isinstance(a, Number)):
        label = f"{caption(argument)} ({argument.unit or '-'})"
        assert getattr(headers.match(label), "field", None) == field_of(argument), label


def test_one_measure_of_the_support_is_carried_through(tmp_path):
    headers = ["Bolt length (m)", "Shotcrete thickness (mm)"]
    assert read(tmp_path, "WEDGE", dict.fromkeys(headers, 2)).unused == headers


def test_a_declared_header_beats_a_usual_one_and_a_chosen_one_beats_both(tmp_path):
    columns = {"Room width (m)": 2, "Field strength (kPa)": 3000}
    table = read(tmp_path, "VOUSSOIR", columns, choices=Choices({"Field strength": "ucs"}))
    assert (table.values["span"], table.values["ucs"]) == ([1], [3])


def test_a_lone_symbol_is_read_only_if_no_other_could_be_meant(tmp_path):
    assert '"S (m)" was read as span' in read(tmp_path, "VOUSSOIR", {"S (m)": 2}, "span").notes[0]
    for other in ("B (m)", "a (m)"):
        with pytest.raises(FileProblem):
            read(tmp_path, "VOUSSOIR", {"S (m)": 2, other: 3}, without="span")


def test_a_chosen_column_keeps_its_unit(tmp_path):
    def chosen(header, name="net_pressure"):
        return read(tmp_path, "VOUSSOIR", {header: 2}, choices=Choices({header: name}))

    assert chosen("water_kPa").values["net_pressure"] == [0.002]
    for header, name in (("Load (tsf)", "net_pressure"), ("Load (kPa)", "net_pressure (MPa)")):
        with pytest.raises(FileProblem, match="as the unit"):
            chosen(header, name)


@pytest.mark.parametrize(
    "line", ["Surcharge: 50 kPa", "All roofs carry 50 kPa of water", "Water (kPa),50"]
)
def test_a_load_in_a_title_stops_the_run(tmp_path, line):
    with pytest.raises(FileProblem, match=r'outside the table.* --ignore "row 1"'):
        read(tmp_path, "VOUSSOIR", {}, above=f"{line}\n")
    assert (
        len(read(tmp_path, "VOUSSOIR", {}, above=f"{line}\n", choices=Choices({}, ("row 1",)))) == 1
    )


def test_the_other_line_of_a_header_counts(tmp_path):
    def table(top, bottom):
        names = "case,span,t,E,unit_weight,ucs,friction"
        text = f",Geometry,,,,,,{top}\n{names},{bottom}\nA,1,1,1,1,1,1,2"
        source = open_source(text_file(tmp_path, text))
        return read_cases(source, [FUNCTIONS["VOUSSOIR"]], {}, None, None, None)[0].table

    assert table("Net pressure (kPa)", "").values["net_pressure"] == [0.002]
    with pytest.raises(FileProblem, match="looks like a load"):
        table("Surcharge", "max")


def test_a_row_of_units_tells_what_a_symbol_is(tmp_path):
    source = open_source(
        text_file(tmp_path, "ucs,gsi,mi,D,Stiffness\nMPa,-,-,m,MPa\n30,45,7,6,4000")
    )
    (cases,) = read_cases(source, [FUNCTIONS["HOEK_BROWN"]], {}, None, None, None)
    assert (cases.table.values["E"], cases.table.unused) == ([4], ["D (m)"])


def test_choosing_the_intact_modulus_for_the_rock_mass_s_is_noted(tmp_path):
    table = read(tmp_path, "VOUSSOIR", {"Ei": 2}, without="E", choices=Choices({"Ei": "E"}))
    assert 'check "Ei": --column makes it E ("Rock mass' in table.notes[0]
