"""One bedded roof as a beam, as a plate and when bolted."""

from dataclasses import replace

from rockspan.cells.declaration import Choice
from rockspan.declarations.roof_terms import ADVICE, NEARLY_FLAT
from rockspan_books.templates import rocks, roof_joints, roof_numerical, sketches
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.checks import as_compared, refusal, reliance, remark, shortfall
from rockspan_books.templates.kit.entries import Entry, argument, only_for, target
from rockspan_books.templates.kit.formulas import (
    BLANK,
    Call,
    chosen,
    factor_or_none,
    or_words,
    quoted,
    sentence,
    when,
)
from rockspan_books.templates.kit.margins import MIN_MARGIN
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.tables import Field, Table, factor, field_of
from rockspan_books.templates.kit.workings import words
from rockspan_books.templates.roof_charts import MODELS, MODES, lay_out_charts
from rockspan_books.templates.roof_doubts import (
    BOLTED,
    SWITCH_ON,
    judge_dip,
    on_cohesion,
    roof_caveat,
)
from rockspan_books.templates.roof_excess import (
    any_doubted,
    beyond_theory,
    short_of_target,
    with_doubt,
)
from rockspan_books.templates.roof_modes import BY_SLIDING, by_mode, remedy, sliding_footnote
from rockspan_books.templates.roof_warnings import ROOF_CHECK

_ACCOUNT = Account(
    verdict="OK when the roof, as the model chosen, is stable and meets the target, with its "
    "overburden and without, and no one input is within the least margin of failure by the "
    "formula. The beam and the plate are the lowest bed alone. All three carry the overburden less "
    f"the support pressure. A bolted roof may dip {NEARLY_FLAT}° at most. Inclined joints must "
    "meet the target against sliding too. With the numerical check on, the lower factor decides.",
    example="An invented roof of four beds, for illustration.",
    functions=("VOUSSOIR", "VOUSSOIR_PLATE", "VOUSSOIR_BOLTED", "JOINTED_ROOF"),
)
_COVER = "overburden*overburden_unit_weight/1000"
# The loads that make up the net pressure of a model that takes one.
_LOADS = {
    "beam": {"overburden": f"{_COVER}*COS(RADIANS(dip))", "support_pressure": "-support_pressure"},
    "bolted": {"overburden": _COVER, "support_pressure": "-support_pressure"},
}


def lay_out(book: Book) -> None:
    _inputs(book)
    rock = "span E unit_weight ucs friction post_peak"
    net = {model: "".join(loads.values()) for model, loads in _LOADS.items()}
    calls = (
        Call("VOUSSOIR", f"{rock} t method dip", net_pressure=net["beam"]),
        Call(
            "VOUSSOIR_PLATE",
            f"{rock} length t poisson cohesion overburden overburden_unit_weight "
            "support_pressure dip",
        ),
        Call("VOUSSOIR_BOLTED", rock, t="bolted_thickness", layer="t", net_pressure=net["bolted"]),
    )
    results = _results(book, calls)
    for model, call in zip(MODELS, calls, strict=True):
        book.margins.add(
            quoted(model.capitalize()),
            call,
            parts={"net_pressure": _LOADS[model]} if model in _LOADS else None,
            held=("post_peak",),
            used_if=chosen("roof", model),
        )
    for model, call in zip(MODELS, calls, strict=True):
        book.margins.add(
            quoted(f"{model.capitalize()}, without the overburden"),
            _unloaded(model, call),
            parts={"net_pressure": {"support_pressure": "-support_pressure"}}
            if model in _LOADS
            else None,
            held=("post_peak",),
            used_if=f"AND({chosen('roof', model)},overburden>0)",
        )
    formula = {key: _of_the_design(results, key) for key in results.case()}
    models = {m: (call, _unloaded(m, call)) for m, call in zip(MODELS, calls, strict=True)}
    numerical, doubt = roof_numerical.lay_out(book, net["bolted"], formula)
    inclined, worst = roof_joints.lay_out(book, models)
    lay_out_charts(book, calls, results, formula["fs"], f"MIN({inclined},{numerical})")
    footnote = sliding_footnote(f'{formula["governing"]}="sliding"', BOLTED)
    blocks_govern = f"IFERROR({numerical}<{formula['fs']},FALSE)"
    footnote = replace(footnote, text=when(blocks_govern, '""', footnote.text))
    book.margins.show(book.front, least_of="on the formula's least factor", footnote=footnote)
    book.checks.always_told = _advice(book, formula["fs"], numerical)
    messages = _messages(book, calls)
    on = roof_numerical.ON
    unsettled = f"OR({any_doubted(messages)},{worst}<1)"
    also = when(on, quoted(" and by the numerical check"))
    passed = sentence("The roof meets the target, by the {} model{}.", "LOWER(roof)", also)
    passed += "&" + roof_joints.told(inclined)
    judge_dip(book)
    # The excess was found with sound bolts, so it sets no floor under a bolted roof.
    floor = when(f"OR({on},{BOLTED})", BLANK, short_of_target(worst, SWITCH_ON))
    cohesive = on_cohesion(models["plate"])
    book.conclude(
        least=f"MIN({formula['fs']}+0,{factor_or_none(formula['bare'])},{inclined},{numerical})",
        passed=f"{passed}&{floor}&{cohesive}&{beyond_theory(messages, f'NOT({on})')}",
        account=_ACCOUNT,
        caveat=caveat_of(book, ROOF_CHECK, roof_caveat(doubt, unsettled)),
    )


def _advice(book: Book, formula: str, blocks: str) -> str:
    """For NOT OK: the blocks' factor if it would pass, and what to do about sliding."""
    differ = f"IFERROR(AND({roof_numerical.ON},{formula}+0<target_fs,{blocks}>=target_fs),FALSE)"
    lower = sentence(
        "The blocks give a factor of {}, but the formula's is lower, and decides. ",
        f"ROUND({blocks},2)",
    )
    return f"TRIM({when(differ, lower)}&{remedy(book.checks.any_says(BY_SLIDING), BOLTED)})"


def _of_the_design(results: Table, key: str) -> str:
    beam, plate, bolted = results.each(key)
    return when(chosen("roof", "beam"), beam, when(chosen("roof", "plate"), plate, bolted))


def _inputs(book: Book) -> None:
    page, plate, bolted = book.front, "VOUSSOIR_PLATE", "VOUSSOIR_BOLTED"
    page.heading("Inputs", "Geometry")
    top = page.row
    page.inputs(
        Entry("Design as", Choice("roof", "The model that the verdict rests on", MODELS), "bolted"),
        target(1.5),
        MIN_MARGIN,
        argument("VOUSSOIR", "span", "Span", 10),
        argument("VOUSSOIR", "t", "Thickness of one bed", 0.5),
        argument("VOUSSOIR", "dip", "Dip of the beds", 0),
        argument("VOUSSOIR", "E", "Rock mass modulus along the bed", 3.3),
        argument("VOUSSOIR", "unit_weight", "Unit weight", 24.5),
        argument("VOUSSOIR", "ucs", "UCS at field scale", 20),
        rocks.POST_PEAK,
        argument("VOUSSOIR", "friction", "Friction angle of the joints", 35),
        argument(plate, "overburden", "Loose overburden on the roof", 1),
        *only_for(
            "overburden>0",
            argument(plate, "overburden_unit_weight", "Unit weight of the overburden", 22),
        ),
        argument(plate, "support_pressure", "Support pressure", 0),
        *only_for(
            f"OR({chosen('roof', 'plate')},{roof_numerical.ON})",
            argument(plate, "poisson", "Poisson's ratio", 0.25),
        ),
        *only_for(
            chosen("roof", "beam"), argument("VOUSSOIR", "method", "Beam: method", "diederichs")
        ),
        *only_for(
            chosen("roof", "plate"),
            argument(plate, "length", "Plate: length of the opening", 25),
            argument(plate, "cohesion", "Plate: cohesion of the joints", 0),
        ),
        *only_for(
            chosen("roof", "bolted"),
            argument(
                bolted, "t", "Bolted: thickness bolted together", 2, called="bolted_thickness"
            ),
        ),
    )
    page.sketch(sketches.roofs(), top)
    page.aside(f"{rocks.FIELD_SCALE} {rocks.BRITTLE} {rocks.METHODS}", top + 13, 6, rows=6)


def _results(book: Book, calls: tuple[Call, ...]) -> Table:
    page, beam = book.front, calls[0]
    page.heading("Results")
    outputs = {
        "governing": "Governing mode",
        "max_stress": "Peak stress",
        "thrust": "Thrust",
        "buckling_limit": "Buckling limit (design limit 35%)",
    }
    fields = [
        *(factor(f"fs_{mode}", f"Factor against {mode}") for mode in MODES),
        factor("fs", "Least factor as loaded"),
        *(field_of(beam.output(key), label) for key, label in outputs.items()),
    ]
    extra = [Field("deflection", "Deflection", "mm", "0.0"), field_of(beam.output("status"))]
    extra.append(factor("bare", "Least factor without the overburden"))
    scope = Field("scope", "Used for the verdict", kind="scope")
    titles = [model.capitalize() for model in MODELS]
    results = page.comparison(titles, [scope, *fields, *extra], wide=2)
    for case, (model, call) in enumerate(zip(MODELS, calls, strict=True)):
        results.fill(
            case,
            bare=or_words(_unloaded(model, call)("fs")),
            **{field.key: or_words(call(field.key)) for field in fields},
            deflection=or_words(f"1000*{call('deflection')}"),
            status=as_compared(call("status"), chosen("roof", model)),
            scope=or_words(when(chosen("roof", model), '"yes"', '"no, for comparison"')),
        )
        found, name = results.case(case), quoted(model.capitalize())
        design = chosen("roof", model)
        subject = f"{name}&{by_mode(found['governing'], found['fs'])}"
        book.checks.inputs.append(
            (
                f"{call.function.name} takes the inputs, if chosen",
                when(design, refusal(found["status"], call("message"))),
            )
        )
        book.checks.design.append(
            (
                f"If designed as {model}: stable, and meets the target",
                when(design, shortfall(subject, found["status"], found["fs"])),
                found["fs"],
            )
        )
        bare = quoted(f"{model.capitalize()}, without the overburden")
        bare += "&" + by_mode(_unloaded(model, call)("governing"), found["bare"])
        book.checks.design.append(
            (
                f"If designed as {model}: it does not rely on the overburden",
                when(design, reliance(bare, found["bare"], found["fs"])),
                found["bare"],
            )
        )
    return results


def _unloaded(model: str, call: Call) -> Call:
    return (
        call.but(net_pressure="-support_pressure") if model in _LOADS else call.but(overburden="0")
    )


def _messages(book: Book, calls: tuple[Call, ...]) -> str:
    """Warns of the chosen model alone, and gives the range that holds its message."""
    table = book.workings.table(
        "The models' messages", [words("text", "If chosen", 11)], len(calls)
    )
    advice = when(roof_numerical.ON, quoted("The numerical check decides."), quoted(SWITCH_ON))
    for row, (model, call) in enumerate(zip(MODELS, calls, strict=True)):
        bare = _unloaded(model, call)("message")
        text = with_doubt(call("message"), bare, "Without the overburden", call("fs"))
        table.fill(row, chosen("roof", model), text=f"SUBSTITUTE({text},{quoted(ADVICE)},{advice})")
        book.checks.warnings.append(remark(quoted(model.capitalize()), table.cell("text", row)))
    sloping = quoted("Bolted: the method is fitted to flat roofs, and the dip is ignored.")
    book.checks.warnings.append(when(f"AND(dip<>0,{BOLTED})", sloping))
    return table.all("text")
