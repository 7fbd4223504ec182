"""For site-pressure: each cavern's roof over its working range, and the verdict on the cavern."""

from rockspan_books.templates import rocks
from rockspan_books.templates.cavern_faults import remedy
from rockspan_books.templates.cavern_windows import REACH
from rockspan_books.templates.kit.book import Book
from rockspan_books.templates.kit.caveats import raises_doubt
from rockspan_books.templates.kit.checks import refusal, shortfall, verdict_of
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
from rockspan_books.templates.kit.known_warnings import CAVERNS
from rockspan_books.templates.kit.page import InputTable
from rockspan_books.templates.kit.tables import NOT_OK, Field, Table, factor
from rockspan_books.templates.kit.warnings import grouped
from rockspan_books.templates.kit.workings import words
from rockspan_books.templates.roof_excess import after_excess, doubted, excess_table, with_doubt
from rockspan_books.templates.roof_modes import BY_SLIDING, by_mode
from rockspan_books.templates.site_moves import not_in_table

_STATES = ("lower", "balance", "upper")
_STOCKY = " The bed is stocky, so beam theory is unreliable: check it numerically."
_NO_REMEDY = " A wider span would raise that factor, but is no remedy."
_FIELDS = (
    Field("name", "Cavern", kind="name"),
    factor("lower", "Factor at lower limit"),
    Field("governing", "Governing mode", kind="text"),
    factor("crushing", "Crushing factor"),
    Field("deflection", "Deflection", "mm", "0.0"),
    Field("lower_status", "Status at lower limit", kind="status"),
    factor("balance", "Factor near balance"),
    factor("upper", "Factor at upper limit"),
    Field("upper_status", "Status at upper limit", kind="text"),
    Field("verdict", "Verdict", kind="verdict"),
)


def lay_out_roofs(
    book: Book,
    caverns: InputTable,
    limits: Table,
    calls: list[Call],
    beams: list[Call],
    salt: Table,
    windows: Table,
) -> tuple[Table, str, str]:
    """The roofs, the range of their messages, and their least factor after the known excess.

    `calls` are of CAVERN_PRESSURE. The margins of the `salt` are in already, one a cavern.
    """
    book.front.heading("The roofs, with no credit for lift, and the verdict on each cavern")
    size = limits.size
    roofs = book.front.table(_FIELDS, size)
    texts = ("refusal", "range", "short", *_STATES, "shortfall", "advice", "note")
    fields = [words(key, key.capitalize(), 1) for key in texts]
    statuses = [Field("limits", "Status of the limits"), Field("status", "Status near balance")]
    found = book.workings.table("Findings for each cavern", [*statuses, *fields], size)
    excess = excess_table(book.workings, size)
    faults: list[tuple[str, str]] = []
    for row, (call, beam) in enumerate(zip(calls, beams, strict=True)):
        at, shown, noted = (table.case(row) for table in (limits, roofs, found))
        nets = at["net_at_p_min"], at["net_at_p_max"]
        # No lift is relied on.
        lower, balance = (beam.but(net_pressure=f"MAX(0,{net})") for net in nets)
        upper = beam.but(net_pressure=nets[1])
        name, sound = at["name"], caverns.sound[row]
        ranged = f"AND({sound},ISNUMBER({nets[0]}))"
        own = (noted["shortfall"], salt.cell("fault", row), book.margins.thin(row, size + row))
        excess.fill(row, ranged, fs=after_excess(lower, balance))
        told = noted["note"], noted["advice"], salt.cell("note", row)
        warned = f'{raises_doubt("&".join(told), CAVERNS)},{salt.cell("held", row)}<>""'
        starred = f"OR({excess.cell('fs', row)}<target_fs,{doubted(noted['note'])},{warned})"
        verdict = verdict_of("&".join(own), starred)
        roofs.fill(row, caverns.used[row], name=name, verdict=verdict)
        roofs.fill(
            row,
            ranged,
            lower=or_words(lower("fs")),
            governing=or_words(lower("governing")),
            crushing=or_words(lower("fs_crushing")),
            deflection=or_words(
                when(f"{shown['crushing']}<1", '"–"', f"1000*{lower('deflection')}")
            ),
            lower_status=lower("status"),
            balance=or_words(balance("fs")),
            upper=_factor(upper, shown["upper_status"]),
            upper_status=upper("status"),
        )
        subject = f'{name}&": "'
        refusals = (
            refusal(noted["limits"], call("message"), subject),
            when(ranged, refusal(shown["lower_status"], lower("message"), subject)),
        )
        crossed = sentence("{}: the lower pressure limit is not under the upper.", name)
        low = windows.cell("low", row)
        fraction = sentence(
            " Its window starts at {} MPa, which is a fraction of {}.",
            low,
            f"ROUNDUP({low}/{at['stress_bottom']},3)",
        )
        found.fill(
            row,
            sound,
            limits=call("status"),
            refusal=first_text(refusals),
            range=when(
                f'AND({ranged},{noted["limits"]}="ok")',
                when(f"{at['p_min']}<{at['p_max']}", BLANK, crossed),
                f"{subject}&{call('message')}&{when(f'ISNUMBER({low})', fraction)}",
            ),
            shortfall=first_text(noted[key] for key in ("range", *_STATES)),
            advice=call("message"),
        )
        found.fill(
            row,
            ranged,
            status=balance("status"),
            note=with_doubt(lower("message"), balance("message"), "Near balance"),
            **_shortfalls(name, shown, noted, windows.case(row), at, beam),
        )
        faults += [(noted["range"], ""), *((noted[state], shown[state]) for state in _STATES)]
        # Nor may a margin rest on lift, for a roof that cannot carry itself.
        falls = f"IFERROR({beam('fs')}<1,FALSE)"
        unaided = f"OR({nets[0]}<0,{falls})"
        water = when(unaided, "0", at["formation_pressure"])
        book.margins.add(
            f"{name}&{when(falls, quoted(', unloaded roof'), quoted(', roof'))}",
            lower,
            parts={
                "net_pressure": {
                    "water_gradient": water,
                    "cavern pressure": when(unaided, "0", f"{nets[0]}-{water}"),
                }
            },
            labels={"span": "span", **rocks.LABELS},
            held=("post_peak",),
            used_if=f"ISNUMBER({shown['lower']})",
            reach=REACH,
        )
        # The search is at the lower limit, which is nearly always the worst.
        others = roofs.between(("balance", row), ("upper", row))
        rival = when(f"COUNT({others})>0", f"MIN({others})", "NA()")
        worse = when(f"ISNUMBER({shown['lower']})", f"{rival}<{shown['lower']}-1E-9", "FALSE")
        subject = sentence("The roof of {} at a higher pressure", name)
        book.margins.unsearched(not_in_table(subject, rival), rival, worse)
    book.checks.inputs.append(("Every cavern can be analysed", first_text(found.each("refusal"))))
    what = "Every cavern has a working range of pressure, in which its roof meets the target"
    book.checks.design.append((what, *book.workings.worst("Faults of the caverns", faults)))
    book.checks.always_told = _name_the_failures(roofs)
    for key in ("advice", "note"):
        book.checks.warnings += grouped(limits.each("name"), found.each(key))
    return roofs, found.all("note"), f"MIN({excess.all('fs')})"


def _name_the_failures(roofs: Table) -> str:
    """Each check tells only of its worst cavern."""
    rows = map(roofs.case, range(roofs.size))
    names = "&".join(when(f'{row["verdict"]}="{NOT_OK}"', f'", "&{row["name"]}') for row in rows)
    several = f'COUNTIF({roofs.all("verdict")},"{NOT_OK}")>1'
    return when(several, sentence("The caverns that fail: {}.", f"MID({names},3,999)"))


def _lifted(status: str) -> str:
    return f'{status}="uplift"'


def _factor(beam: Call, status: str) -> str:
    return or_words(when(_lifted(status), quoted("lifted"), beam("fs")))


def _shortfalls(
    name: str,
    shown: dict[str, str],
    noted: dict[str, str],
    window: dict[str, str],
    at: dict[str, str],
    beam: Call,
) -> dict[str, str]:
    """The pressures on a lifted roof are not searched, so it is held to the one that it needs."""
    needs = window["roof"]
    roof, lifted = f'"The roof of "&{name}', f"{at['net_at_p_min']}<0"
    too_near = sentence(
        "{}: the roof fails if a pressure moves by the least margin. {}",
        name,
        remedy(window, "roof"),
    )
    state = when(lifted, '" under its own weight"', '" at the lower limit"')
    low = f"{roof}&{state}&{by_mode(shown['governing'], shown['lower'])}"
    short = noted["short"]
    near = f"AND({lifted},{short}={BLANK},{at['p_min']}<N({needs}))"
    own = sentence("its factor against {} is {}", beam("governing"), figure(beam("fs")))
    why = or_words(when(f"{beam('fs')}<target_fs", own, '"it lacks the least margin"'), "it fails")
    cureless = sentence(" No pressure gives it a window: under its own weight {}.", why)
    hopeless = f'AND(NOT({lifted}),{short}<>{BLANK},{needs}="fails")'
    stocky = when(f"{beam.given['span']}<3*{beam.given['t']}", quoted(_STOCKY))
    slides = when(says(short, BY_SLIDING), f"{stocky}&{quoted(_NO_REMEDY)}")
    return {
        "short": shortfall(low, shown["lower_status"], shown["lower"]),
        "lower": when(near, too_near, f"{short}&{when(hopeless, cureless)}&{slides}"),
        "balance": when(
            lifted, BLANK, shortfall(f'{roof}&" near balance"', noted["status"], shown["balance"])
        ),
        "upper": when(
            _lifted(shown["upper_status"]),
            BLANK,
            shortfall(f'{roof}&" at the upper limit"', shown["upper_status"], shown["upper"]),
        ),
    }
