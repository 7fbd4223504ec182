"""The options of every command that reads a table."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import click

Command: TypeAlias = Callable[..., Any]


def pairs(_: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    """The values of a repeated option of the form A=B."""
    found: dict[str, str] = {}
    for text in texts:
        # A header may hold an equals sign, and so may a value; a name cannot.
        parts = text.rpartition("=") if option.name == "columns" else text.partition("=")
        left, equals, right = map(str.strip, parts)
        if not (left and equals):
            raise click.BadParameter(f'"{text}" is not of the form {option.metavar}.')
        if left in found:
            raise click.BadParameter(f"{left} is set twice.")
        found[left] = right
    return found


def output_option(table: str) -> Callable[[Command], Command]:
    """`table` is what a .csv file gets."""
    return click.option(
        "-o",
        "--output",
        required=True,
        type=click.Path(path_type=Path, readable=False),
        help=f"A workbook (.xlsx), or {table} alone (.csv).",
    )


def set_option(meaning: str) -> Callable[[Command], Command]:
    """Gives the command the parameter `settings`."""
    return click.option(
        "--set",
        "settings",
        multiple=True,
        metavar="NAME=VALUE",
        callback=pairs,
        help=f"{meaning}. May be repeated.",
    )


def table_options(command: Command) -> Command:
    """Gives the command the parameters `sheet`, `decimal`, `encoding`, `columns` and `ignore`."""
    options = (
        click.option("--sheet", metavar="NAME", help="The sheet that holds the table."),
        click.option(
            "--decimal",
            type=click.Choice(["point", "comma"], case_sensitive=False),
            help="The decimal mark, where the file does not show it.",
        ),
        click.option(
            "--encoding",
            metavar="NAME",
            help="The encoding of a text file, such as cp1250, if it was guessed wrongly.",
        ),
        click.option(
            "--column",
            "columns",
            multiple=True,
            metavar="HEADER=NAME",
            callback=pairs,
            help='What a column stands for, as in "Cover=overburden". May be repeated.',
        ),
        click.option(
            "--ignore",
            multiple=True,
            metavar="COLUMN",
            help="The header of a column that is not to be used. May be repeated.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command
