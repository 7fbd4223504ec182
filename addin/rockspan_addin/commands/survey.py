"""`rockspan survey`: joint sets, a stereonet and wedges from a file of compass readings."""

from pathlib import Path

import click

from rockspan.joints.compass import CONVENTIONS
from rockspan_addin.table_options import output_option, set_option, table_options
from rockspan_books.tables import Choices


@click.command("survey")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@output_option("the table of sets")
@click.option(
    "--convention",
    type=click.Choice(CONVENTIONS, case_sensitive=False),
    help="What the two angles are, where the file does not show it. Strike is by the right-hand "
    "rule; trend and plunge are of poles.",
)
@click.option("--sets", type=click.IntRange(1, 12), help="The number of sets.  [default: found]")
@set_option("Such as declination, scanline_trend, friction, or an argument of WEDGE")
@table_options
@click.pass_context
def command(
    context: click.Context,
    file: Path,
    output: Path,
    convention: str | None,
    sets: int | None,
    settings: dict[str, str],
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
    columns: dict[str, str],
    ignore: tuple[str, ...],
) -> None:
    """Find the joint sets in a file of compass readings.

    FILE is a CSV, TSV, text, XLSX, XLS or ODS file. With --set for section, trend, unit_weight
    and friction, the wedges are found too. A bad reading is left out with its reason, and the
    exit status is then 1. An angle may have either decimal mark, whatever --decimal says.
    """
    from rockspan_books.survey import write_survey

    outcome = write_survey(
        file,
        output,
        convention=convention,
        sets=sets,
        settings=settings,
        sheet=sheet,
        encoding=encoding,
        choices=Choices(columns, ignore),
    )
    for line in (*outcome.notes, *outcome.problems):
        click.echo(line, err=True)
    click.echo("\n".join((*outcome.summaries, f"Wrote {output}")))
    context.exit(1 if outcome.problems else 0)
