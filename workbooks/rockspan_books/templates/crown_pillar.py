"""A crown pillar as a plug, an elastic plate and a voussoir plate, under the same loads."""

from collections.abc import Mapping
from dataclasses import replace

from rockspan.declarations.roof_terms import CRUSHING_EXCESS
from rockspan_books.style import cells
from rockspan_books.templates import crown_inputs
from rockspan_books.templates.crown_limits import (
    WIDEST_PLUG,
    judge_limits,
    judge_plugs_arch,
    plug_message,
    warn_of_hoek_brown,
)
from rockspan_books.templates.crown_models import (
    ABSENT,
    ELASTIC,
    HELD_PART,
    MODELS,
    PLUG,
    STOCKY,
    VOUSSOIR,
    Model,
    arch_loads,
    present,
    underside,
)
from rockspan_books.templates.crown_notes import note_thickness, star_thickness, why_no_plate
from rockspan_books.templates.crown_risk import SCATTER, lay_out_risk, level_with
from rockspan_books.templates.crown_thickness import least_thicknesses, thickness_chart
from rockspan_books.templates.kit import legends
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import caveat_of
from rockspan_books.templates.kit.checks import as_compared, refusal, reliance, remark, shortfall
from rockspan_books.templates.kit.formulas import (
    NO_FACTOR,
    Call,
    factor_or_none,
    or_words,
    quoted,
    says,
    sentence,
    when,
)
from rockspan_books.templates.kit.method import Account
from rockspan_books.templates.kit.page import RIGHT
from rockspan_books.templates.kit.tables import Field, Table, factor, local
from rockspan_books.templates.kit.wording import MAY_CRACK
from rockspan_books.templates.kit.workings import words
from rockspan_books.templates.roof_excess import (
    EXCESS_OF_METHOD,
    after_excess,
    caveat,
    doubted,
    excess_table,
    short_of_target,
    with_doubt,
)
from rockspan_books.templates.roof_modes import BY_SLIDING, by_mode, remedy, sliding_footnote
from rockspan_books.templates.roof_warnings import CROWN_PILLAR

_FACTORS = {
    "sliding": "Factor against sliding of the arch",
    "buckling": "Factor against buckling",
    "bending": "Factor against bending",
    "crushing": "Factor against crushing of the arch",
}
_FIELD_UCS = "UCS at field scale"
_LABELS = {"k0_along": "stress ratio along the length", "field_ucs": _FIELD_UCS}
_LOADS = {"overburden": "the overburden", "water_height": "the water"}
_AS_A_PLUG = ", as a plug"
_HELD = ("post_peak", "poisson", "a")
_NOTE = (
    "A plate can also drop whole, by shear on its sides, so it must hold as a plug too. Alone, "
    "a plug is “too thin” unless it is over a third of the short side thick. The last rows "
    "leave out the probability of failure, which the thickness overleaf counts. "
    "Ravelling, caving and weathering are not checked. No empirical (scaled span) check is made."
)
_ACCOUNT = Account(
    verdict="OK when the pillar, as the model chosen, is stable and meets the target, also without "
    "its overburden or its water; no one input is within the least margin of failure; and the "
    "upper limit of its probability of failure, from 100,000 lognormal samples with the loads "
    "fixed, is within that allowed. The horizontal stress must "
    "be under the strength of the underside by that margin. Every model must hold as a plug too, "
    "and only a pillar under 3 thicknesses across may be designed as a plug alone, if it does "
    "not both fail in bending and crush as an arch. The "
    "voussoir plate carries free water as overburden, and counts no horizontal stress. The least "
    "thickness moves the back: the top of the rock and the water's surface stay. It is "
    "“none” if none up to 4 times the short "
    f"side will do. {EXCESS_OF_METHOD.format(CRUSHING_EXCESS)}",
    example="An invented pillar under a flooded pit, for illustration.",
    functions=("CROWN_PILLAR", "CROWN_PILLAR_HB", "VOUSSOIR_PLATE", "VOUSSOIR_PLATE_HB"),
)


def lay_out(book: Book) -> None:
    page = book.front
    crown_inputs.lay_out(page)
    results = _results(book)
    limits = judge_limits(book, results.cell("underside"))
    arch_of_plug = judge_plugs_arch(book, results)
    warn_of_hoek_brown(book)
    thicknesses = least_thicknesses(book)
    chart, curves = thickness_chart(book)
    for case, thickness in enumerate(thicknesses):
        lacking = f'{results.cell("status", case)}="not analysed"'
        results.fill(case, least_t=when(lacking, '"–"', thickness))
        results.fill(case, level=level_with(results.cell("least_t", case)))
    page.heading("Probability of failure", "Of the model chosen")
    whose = when(PLUG.chosen, '"Of the plug in shear"', '"Of the model chosen"')
    page.reword_heading(
        or_words(f'{whose}&", under the worst loads"', "Of the model chosen"), RIGHT
    )
    top = page.row
    page.inputs(*SCATTER)
    below, page.row = page.row, top
    lay_out_risk(book, _of_the_design(results, "least_t"))
    page.row = max(below, page.row)
    note_thickness(book, results)
    page.charts(chart, rows=18)
    legends.key_of_drawn(page, curves)
    page.caption(
        "Each curve is the least with the loads and without. The water's surface stays where it is."
    )
    slides = f'AND({VOUSSOIR.chosen},{results.each("governing")[-1]}="sliding")'
    footnote = sliding_footnote(slides)
    footnote = replace(footnote, text=when(PLUG.chosen, WIDEST_PLUG, footnote.text))
    book.margins.show(page, least_of="on the least factor", kept="span", footnote=footnote)
    book.checks.always_told = remedy(book.checks.any_says(BY_SLIDING))
    fs, bare = (_of_the_design(results, key) for key in ("fs", "bare"))
    worst = excess_table(book.workings, len(VOUSSOIR.calls))
    unloaded = VOUSSOIR.given(overburden="0", water_height="0")
    for row, (criterion, call) in enumerate(VOUSSOIR.given().items()):
        used = f"AND({VOUSSOIR.chosen},{criterion})"
        worst.fill(row, fs=when(used, after_excess(call, unloaded[criterion]), NO_FACTOR))
    passed = sentence("The pillar meets the target, by the {} model.", "LOWER(model)")
    arch = caveat(f"AND({VOUSSOIR.chosen},{doubted(_message(VOUSSOIR))})", "its arch passes")
    cracks = quoted("But the water in its pores may crack its edges. Check it as a voussoir plate.")
    own = when(f"AND({ELASTIC.chosen},{says(ELASTIC('message'), MAY_CRACK)})", cracks, arch)
    own += f"&{arch_of_plug}"
    book.conclude(
        least=f"MIN({fs}+0,{factor_or_none(bare)})",
        passed=f"{passed}&{why_no_plate(results)}&{limits}&"
        + short_of_target(f"MIN({worst.all('fs')})"),
        account=_ACCOUNT,
        caveat=caveat_of(book, CROWN_PILLAR, own),
    )


def _of_the_design(results: Table, key: str) -> str:
    *others, formula = results.each(key)
    for model, cell in zip(MODELS, others, strict=False):
        formula = when(model.chosen, cell, formula)
    return formula


def _results(book: Book) -> Table:
    book.front.heading("Results")
    fields = (
        Field("scope", "Used for the verdict", kind="scope"),
        Field("load", "Net load", "MPa", "0.000"),
        factor("shear", "Factor against shear, as a plug"),
        *(factor(*pair) for pair in _FACTORS.items()),
        factor("fs", "Least factor as loaded"),
        Field("governing", "Governing mode", kind="text"),
        factor("bare", "Least if overburden or water is absent"),
        Field("underside", "Underside: stress over strength", "%", "0.0"),
        Field("deflection", "Deflection", "mm", "0.0"),
        Field("status", "Status", kind="status"),
        Field("least_t", "Thickness for the target factor alone", "m", "0.00"),
        Field("level", "Water level with that thickness", "m", "0.00"),
    )
    results = book.front.comparison([model.title for model in MODELS], fields, wide=2)
    book.front.tighten(len(fields))
    columns = factor("bare", "Least without a load"), Field("status", "Status", kind="status")
    plain = book.workings.table("Each model", columns, len(MODELS))
    for case, model in enumerate(MODELS):
        found = results.case(case)
        plug_governs = f"{found['fs']}+0={found['shear']}"
        bare, status = plain.case(case).values()
        plain.fill(case, bare=or_words(model.bare_factor()), status=_status(model))
        slender = f'AND({status}="stable",NOT({STOCKY}))'
        otherwise = "its shear factor only" if model is PLUG else "no, for comparison"
        results.fill(
            case,
            scope=or_words(when(model.chosen, '"yes"', quoted(otherwise))),
            load=or_words(PLUG("load")),
            shear=or_words(PLUG("fs")),
            **{mode: or_words(model(f"fs_{mode}")) for mode in _FACTORS if mode in model.modes},
            **{mode: '"–"' for mode in _FACTORS if mode not in model.modes},
            fs=or_words(model.factor()),
            governing=or_words(when(plug_governs, '"shear"', model("governing"))),
            bare=or_words(when(f'OR({status}="invalid",{bare}={NO_FACTOR})', '"–"', bare)),
            underside=or_words(results.cell("underside") if case else f"100*{underside()}"),
            deflection=or_words(f"1000*{model('deflection')}"),
            status=when(slender, '"too thin"', status)
            if model is PLUG
            else as_compared(status, model.chosen),
        )
        # The underside has a check of its own, and so have the plug's thinness and its arch.
        judged = when(f'{status}="unchecked"', '"stable"', status)
        if model is PLUG:
            found |= {"fs": found["shear"], "governing": '"shear"'}
        _judge(book, model, found | {"status": judged})
    for absent in ({}, *ABSENT):
        for model in MODELS:
            _add_margins(book, model, absent)
    at = local(book.front.sheet, results.all("underside")).replace("$", "")
    first = at.split(":")[0]
    cells.colour_when(book.front.sheet, at, f"N({first})>=100-min_margin", "fail")
    star_thickness(book, results.each("least_t")[-1], "_true_at_plate_t")
    star = quoted(
        " *By a formula that can overestimate: the true factor could be under the target."
    )
    book.front.live_note(f"{quoted(_NOTE)}&{when('_true_at_plate_t<target_fs', star)}", lines=3)
    return results


def _status(model: Model) -> str:
    """A plate must hold as a plug too."""
    plug, own = PLUG("status"), model("status")
    decides = f'OR({plug}="stable",AND({plug}="unchecked",{own}<>"stable"))'
    return plug if model is PLUG else when(decides, own, plug)


def _judge(book: Book, model: Model, found: dict[str, str]) -> None:
    name, checks = quoted(model.title), book.checks
    answers = when(model.chosen, refusal(model("status"), model("message")))
    checks.inputs.append((f"If designed as {model.name}: it can be analysed", answers))
    subject = name
    if model is not PLUG:
        subject += "&" + when(f'{found["governing"]}="shear"', quoted(_AS_A_PLUG))
    subject += "&" + by_mode(found["governing"], found["fs"])
    loads, mode = _worst_absence(book, model)
    unloaded = sentence("{}, without {}{}", name, loads, by_mode(mode, found["bare"]))
    lifted = sentence("{}: the support carries the whole load, so there is no factor.", name)
    short = when(
        f'{found["status"]}="uplift"', lifted, shortfall(subject, found["status"], found["fs"])
    )
    checks.design += [
        (
            f"If designed as {model.name}: stable, and meets the target",
            when(model.chosen, short),
            found["fs"],
        ),
        (
            f"If designed as {model.name}: it relies on no load",
            when(model.chosen, reliance(unloaded, found["bare"], found["fs"])),
            found["bare"],
        ),
    ]
    if model is PLUG:
        slender = "The pillar is 3 thicknesses across or more: design it as elastic or voussoir."
        what = "If designed as plug: it is too thick to bend"
        checks.design.append((what, when(f"AND({model.chosen},NOT({STOCKY}))", quoted(slender))))
    checks.warnings.append(when(model.chosen, remark(name, _message(model))))


def _message(model: Model) -> str:
    if model is not VOUSSOIR:
        return plug_message() if model is PLUG else model("message")
    bare = model("message", overburden="0", water_height="0")
    return with_doubt(model("message"), bare, "With no overburden and no water", model("fs"))


def _worst_absence(book: Book, model: Model) -> tuple[str, str]:
    """The formulas of the words for the loads without which the factor is least, and its mode."""
    fields = factor("fs", "Factor"), words("mode", "Mode")
    table = book.workings.table(f"{model.title}, without a load", fields, len(ABSENT))
    for row, absent in enumerate(ABSENT):
        shears = f"{table.cell('fs', row)}={PLUG('fs', **absent)}"
        table.fill(
            row,
            f"AND({model.chosen},{present(absent)})",
            fs=or_words(model.factor(**absent)),
            mode=or_words(when(shears, '"shear"', model("governing", **absent))),
        )
    names = ",".join(quoted(_loads(absent)) for absent in ABSENT)
    at = f"MATCH(MIN({table.all('fs')}),{table.all('fs')},0)"
    return f"CHOOSE({at},{names})", f"INDEX({table.all('mode')},{at})"


def _loads(absent: Mapping[str, str]) -> str:
    return " or ".join(_LOADS[name] for name in absent)


def _subject(model: Model) -> str:
    """Of a model's margins. The plug's may be there for the voussoir plate's sake."""
    if model is not PLUG:
        return quoted(model.title)
    return when(VOUSSOIR.chosen, quoted(VOUSSOIR.title + _AS_A_PLUG), quoted(PLUG.title))


def _labels(call: Call) -> dict[str, str]:
    return _LABELS | ({"ucs": _FIELD_UCS} if "ucs*" in call.given.get("ucs", "") else {})


def _add_margins(book: Book, model: Model, absent: Mapping[str, str]) -> None:
    """The elastic plate's factor has the plug's in it, but the voussoir plate's has not."""
    used = f"OR({model.chosen},{VOUSSOIR.chosen})" if model is PLUG else model.chosen
    subject = _subject(model)
    if absent:
        used += f",{present(absent)}"
        subject += "&" + quoted(f", without {_loads(absent)}")
    is_arch = model is VOUSSOIR
    loads = arch_loads(*(absent.get(load, load) for load in _LOADS)) if is_arch else None
    for criterion, call in model.given(**absent).items():
        book.margins.add(
            subject,
            call,
            parts=loads,
            labels=_labels(call),
            held=(*_HELD, HELD_PART, "overburden_unit_weight") if is_arch else _HELD,
            used_if=f"AND({used},{criterion})",
        )
