"""For cavity-fs: the air and energy between two pressures."""

from dataclasses import replace

from rockspan.cells.declaration import Number
from rockspan_books.templates.cavity_design import LIMITS, once_sound
from rockspan_books.templates.kit.checks import refusal, remark
from rockspan_books.templates.kit.entries import Entry, argument, only_for
from rockspan_books.templates.kit.formulas import Call, chosen, quoted, when
from rockspan_books.templates.kit.page import RIGHT, Page
from rockspan_books.templates.kit.tables import Field, field_of

_ATMOSPHERE = 0.101325
# A trial chamber and a power station differ by a millionfold.
_FIGURES = "[<0.1]0.00000;[<100]0.000;#,##0"


def lay_out_storage(page: Page) -> None:
    book = page.book
    page.heading("Storage", "In the working range and the safe window")
    top = page.row
    length = Number("length", "Length of a cylinder along its axis", "m", 1, 100_000)
    page.inputs(
        Entry("Length, if a cylinder", length, 200, used_if=chosen("shape", "cylinder")),
        argument("CAES_STORAGE", "temperature", "Temperature of the air", 35),
        *only_for(
            chosen("compensated", "no"),
            argument("CAES_STORAGE", "polytropic", "Polytropic exponent", 1.4),
        ),
        argument("CAES_STORAGE", "specific_work", "Energy from a kilogram of air", 0.08),
        argument("CAES_STORAGE", "compensated", "Held at pressure by water", "no"),
    )
    volume = when(chosen("shape", "sphere"), "4/3*PI()*radius^3", "PI()*radius^2*length")
    page.results(
        (
            Field("volume", "Volume", "m³", "[<100]0.0;#,##0"),
            once_sound(volume),
        )
    )
    page.row = top
    store = Call("CAES_STORAGE", "volume temperature polytropic specific_work compensated")
    outputs = [
        replace(field_of(store.output(key)), number_format=_FIGURES)
        for key in ("air_mass", "exergy", "energy", "energy_density")
    ]
    pressures = [Field(key, f"{label}, absolute", "MPa", "0.000") for key, label in LIMITS.items()]
    # Half a page has no column to spare for the units.
    fields = [replace(f, label=f"{f.label} ({f.unit})", unit="") for f in (*pressures, *outputs)]
    table = page.comparison(("Working", "Safe"), fields, RIGHT)
    for case, prefix in enumerate(("", "safe_")):
        table.fill(case, **{key: once_sound(f"{prefix}{key}+{_ATMOSPHERE}") for key in LIMITS})
        call = store.but(**{key: table.cell(key, case) for key in LIMITS})
        empty = f"{call('air_mass')}=0"
        stored = {field.key: when(empty, '"–"', call(field.key)) for field in outputs}
        table.fill(case, **{key: once_sound(formula) for key, formula in stored.items()})
    page.note("The energy generated can exceed the exergy of the air, since a plant may burn fuel.")
    working = store.but(volume=volume, **{key: f"{key}+{_ATMOSPHERE}" for key in LIMITS})
    book.checks.inputs.append(
        ("CAES_STORAGE answers", refusal(working("status"), working("message")))
    )
    book.checks.warnings.append(remark(quoted("Storage"), working("message")))
