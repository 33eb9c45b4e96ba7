"""The files that a command reads, and the flags that describe and pick from them."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import lifecalc
from lifecalc import Client, FileGroup, InvalidArgumentError, ReadFileResponse
from lifecalc._files import render
from lifecalc_service.cli import arguments
from lifecalc_service.cli.output import FLAGS, progress, warn

_FILE_ENDINGS = (".csv", ".json", ".txt", ".xls", ".xlsx", ".xml")
_OF_A_FILE: dict[str, dict[str, Any]] = {
    "measure": {
        "type": arguments.word,
        "metavar": "NAME",
        "help": "what the numbers are: deaths, population, exposure, qx, mx, lx, improvement, ...",
    },
    "area": {"metavar": "NAME", "help": "the area of a file about one area"},
    "year": {"metavar": "YEAR", "help": "the year of a file about one year"},
    "sex": {"metavar": "SEX", "help": "the sex of a file about one sex"},
    "scale": {
        "metavar": "X",
        "help": "factor on each number: 0.001 for per mille, 1000 for thousands",
    },
    "decimal_mark": {"type": arguments.word, "metavar": "MARK", "help": "point or comma"},
    "date_order": {"type": arguments.word, "metavar": "ORDER", "help": "day-first or month-first"},
    "encoding": {"metavar": "NAME", "help": "such as cp1251"},
    "sheet": {
        "metavar": "NAME",
        "help": "one sheet, file of a zip or SOA table, by name or number",
    },
}


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "what a file does not say",
        'Give a flag once for all files, or once for each in order; "" skips a file.',
    )
    for name, keywords in _OF_A_FILE.items():
        flag = "--" + FLAGS.get(name, name).replace("_", "-")
        group.add_argument(flag, dest=f"of_file_{name}", action="append", default=[], **keywords)
    group.add_argument(
        "--where", action="append", default=[], metavar="HEADING=TEXT", help="read only these rows"
    )


def add_pick_arguments(parser: argparse.ArgumentParser, *, of_counts: bool = False) -> None:
    add = parser.add_argument_group("what to take from the files").add_argument
    add("--area", action="append", metavar="NAME", help="an area; may be repeated")
    add("--sex", action="append", **arguments.choice(lifecalc.Sex, "may be repeated"))
    add("--years", type=arguments.years, metavar="LIST", help="as in 2010-2015,2019")
    add("--ages", type=arguments.span, default=(None, None), metavar="RANGE", help="as in 60-100")
    if of_counts:
        add("--open-age", type=int, metavar="AGE", help="pool the counts from this age up")
        add(
            "--spread-unknown",
            action="store_true",
            help="spread counts of unknown age, sex or year over the known",
        )
        add(
            "--january-population",
            action=argparse.BooleanOptionalAction,
            help="whether populations are of 1 January (default: as the file says)",
        )


def input_files(paths: Sequence[str], options: argparse.Namespace) -> list[dict[str, Any]]:
    files = [input_file(path) for path in paths]
    if bad := [text for text in options.where if "=" not in text]:
        raise InvalidArgumentError(f"--where {bad[0]}: must be HEADING=TEXT")
    for name in _OF_A_FILE:
        values = getattr(options, f"of_file_{name}")
        if len(values) not in (0, 1, len(files)):
            raise InvalidArgumentError(f"`{name}` must be given once, or once for each file")
        for file, value in zip(files, values * len(files), strict=False):
            file[name] = value or None
    for file in files:
        file["where"] = dict(text.split("=", 1) for text in options.where)
        file["january_population"] = getattr(options, "january_population", None)
    return files


def input_file(path: str) -> dict[str, Any]:
    content = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    if not content:
        raise InvalidArgumentError(f"{path}: the file is empty")
    # A name in the wrong locale holds bytes that are not text.
    name = Path(path).name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return {"content": content, "name": "" if path == "-" else name}


def read(
    client: Client, paths: Sequence[str], options: argparse.Namespace, output: lifecalc.ReadOutput
) -> ReadFileResponse:
    return _read_files(client, input_files(paths, options), options, output)


def _read_files(
    client: Client,
    files: list[dict[str, Any]],
    options: argparse.Namespace,
    output: lifecalc.ReadOutput,
) -> ReadFileResponse:
    with progress("reading"):
        reply = client.read_file(
            files,
            areas=options.area,
            sexes=options.sex,
            years=options.years,
            first_age=options.ages[0],
            last_age=options.ages[1],
            open_age=getattr(options, "open_age", None),
            spread_unknown=getattr(options, "spread_unknown", None),
            output=output,
        )
    warn(notice for notice in reply.warnings if notice.code != "no_data")
    return reply


def data_groups(client: Client, options: argparse.Namespace) -> list[FileGroup]:
    """The picked areas and sexes that have counts or rates, from files or demonstration data."""
    if all(map(is_file, options.files)):
        groups = read(client, options.files, options, "inputs").groups
    else:
        groups = _demonstration_groups(client, options)
    if not any(group.data for group in groups):
        raise InvalidArgumentError(
            groups[0].problem if groups else "the file holds no counts or rates"
        )
    for group in groups:
        if group.data is None:
            warn([f"{label(group)} is left out: {group.problem}"])
    return [group for group in groups if group.data]


def _demonstration_groups(client: Client, options: argparse.Namespace) -> list[FileGroup]:
    """They pass through the reader as JSON, so that they are picked from like any file."""
    names = {each.name for each in client.list_tables().demo_data}
    files = []
    for name in options.files:
        if name not in names:
            what = "cannot be joined with demonstration data" if is_file(name) else "no such file"
            raise InvalidArgumentError(f"{name}: {what}")
        files.append({"content": render(client.get_demo_data(name).data, "json"), "name": name})
    return _read_files(client, files, options, "inputs").groups


def is_file(text: str) -> bool:
    return text == "-" or Path(text).exists()


def label(group: FileGroup) -> str:
    return ", ".join(filter(None, [group.area, group.sex])) or "the table"


def with_tables(groups: Sequence[FileGroup], path: str) -> list[FileGroup]:
    if found := [group for group in groups if group.table]:
        return found
    problem = groups[0].problem if groups else "the file holds no table of mortality"
    advice = ", with lifecalc table" * ("build a life table" in problem)
    advice += ", with lifecalc table --expand" * ("expand them" in problem)
    raise InvalidArgumentError(f"{path}: {problem}{advice}")


def one_table(client: Client, text: str, options: argparse.Namespace) -> Any:
    """A table reference: the one picked table of a file, or else a name."""
    if not is_file(text):
        if Path(text).suffix.lower() in _FILE_ENDINGS:
            raise InvalidArgumentError(f"{text}: no such file")
        if options.area or options.sex or options.years or options.ages != (None, None):
            raise InvalidArgumentError(f"{text} is no file, so there is nothing to pick from")
        return text
    groups = with_tables(read(client, [text], options, "inputs").groups, text)
    if len(groups) > 1:
        names = "; ".join(map(label, groups[:6])) + "; ..." * (len(groups) > 6)
        raise InvalidArgumentError(
            f"{text} holds {len(groups)} tables ({names}); pick one with --area or --sex"
        )
    return groups[0].table
