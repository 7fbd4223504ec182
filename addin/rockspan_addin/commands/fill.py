from collections import Counter
from pathlib import Path

import click

from rockspan_addin.progress_bar import progress_bar
from rockspan_addin.table_options import table_options
from rockspan_books.fill import fill
from rockspan_books.fill.run import INDEX
from rockspan_books.tables import Decimal

_MOST_VERDICTS = 6


@click.command("fill")
@click.argument("template")
@click.argument("data", type=click.Path(path_type=Path, readable=False))
@click.option(
    "-o",
    "--output",
    required=True,
    metavar="DIR",
    type=click.Path(path_type=Path, readable=False),
    help="The folder for the workbooks and their index.",
)
@table_options
def command(
    template: str,
    data: Path,
    output: Path,
    sheet: str | None,
    decimal: Decimal | None,
    encoding: str | None,
    columns: dict[str, str],
    ignore: tuple[str, ...],
) -> None:
    """Write one calculated workbook for each row of DATA, and an index of their verdicts.

    TEMPLATE is a name that "rockspan template" lists, or a workbook of your own with named input
    cells. Each column of DATA goes into the cell of that name, and each further sheet of DATA
    into the table of that name.
    """
    with progress_bar():
        filled = fill(
            template,
            data,
            output,
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            columns=columns,
            ignore=ignore,
        )
    for note in filled.notes:
        click.echo(f"Note: {note}", err=True)
    for entry in filled.entries:
        for line in (*entry.problems, *(f"Note: {note}" for note in entry.notes)):
            click.echo(f"{entry.file}: {line}", err=True)
    in_error = sum(bool(entry.problems) for entry in filled.entries)
    click.echo(f"Wrote {output / INDEX}. Workbooks: {len(filled.entries)}. In error: {in_error}.")
    verdicts = Counter(filter(None, (entry.shown for entry in filled.entries)))
    if len(verdicts) <= _MOST_VERDICTS:
        for verdict, count in verdicts.most_common():
            click.echo(f"{verdict}: {count}")
    if any(entry.starred for entry in filled.entries):
        click.echo("A star marks a caveat, which the index gives in the reason.")
    if in_error:
        raise SystemExit(1)
