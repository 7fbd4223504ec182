"""`rockspan report`: a report from a table of cases."""

from pathlib import Path

import click

from rockspan_addin.progress_bar import progress_bar
from rockspan_addin.table_options import output_option, set_option, table_options
from rockspan_books.tables import Decimal


@click.command("report")
@click.argument("cases", type=click.Path(path_type=Path, readable=False))
@click.option(
    "-a",
    "--analysis",
    "analyses",
    multiple=True,
    required=True,
    metavar="NAME",
    help="A function, such as voussoir. Repeat it for several in one workbook.",
)
@output_option("the results table")
@set_option("An argument for every case, as in method=brady")
@click.option("--target", type=float, help="The factor of safety that passes.  [default: 1]")
@click.option("--live", is_flag=True, help="Write formulas, with their values stored.")
@click.option("--title", metavar="TEXT", help="The report's heading.")
@click.option("--jobs", type=int, metavar="N", help="Solve the cases in so many processes.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve them on this Dask cluster.")
@table_options
@click.pass_context
def command(
    context: click.Context,
    cases: Path,
    analyses: tuple[str, ...],
    output: Path,
    settings: dict[str, str],
    target: float | None,
    live: bool,
    title: str | None,
    jobs: int | None,
    scheduler: str | None,
    sheet: str | None,
    decimal: Decimal | None,
    encoding: str | None,
    columns: dict[str, str],
    ignore: tuple[str, ...],
) -> None:
    """Write a report from a table of cases.

    CASES is a CSV, TSV, XLSX, XLSM, XLS or ODS file with a column for each argument. A bad
    row stays in the report with its reason, and the exit status is then 1.
    """
    from rockspan_books.reports import write_report

    with progress_bar():
        outcome = write_report(
            cases,
            analyses,
            output,
            settings=settings,
            target=target,
            live=live,
            title=title,
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
            columns=columns,
            ignore=ignore,
            jobs=jobs,
            scheduler=scheduler,
        )
    for line in (*outcome.notes, *outcome.problems):
        click.echo(line, err=True)
    click.echo("\n".join((*outcome.summaries, f"Wrote {output}")))
    context.exit(1 if outcome.problems else 0)
