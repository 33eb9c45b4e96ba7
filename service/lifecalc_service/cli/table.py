"""Build the life table of each area and sex in some files, and compare them."""

import argparse
from dataclasses import dataclass
from typing import Any

import lifecalc
from lifecalc import Client, FileGroup, InvalidArgumentError, MortalityData
from lifecalc._files import json_value
from lifecalc._sheets import Columns, main_columns, row_count, stack_columns
from lifecalc_service.cli import arguments, connection, inputs, output

EXAMPLES = """
lifecalc table deaths.csv census.xlsx --spread-unknown
lifecalc table deaths.csv census.xlsx --compare
lifecalc table deaths.csv census.xlsx --area Colima --expand --closure kannisto -o colima.json
lifecalc table mexico_2010_male --graduate
"""

_SMOOTHERS = (
    *("whittaker_henderson", "moving_average", "nearest_neighbour", "kernel"),
    *("local_regression", "regression_spline", "smoothing_spline", "thin_plate"),
)


@dataclass(frozen=True)
class _Built:
    group: FileGroup
    compared: dict[str, Any]
    """The data with the options that make its life table."""
    reply: lifecalc.BuildLifeTableResponse


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="deaths and population, rates, or a demonstration set",
    )
    add("--compare", action="store_true", help="print a ranking by life expectancy instead")
    add("--expand", action="store_true", help="expand age groups to single ages, as prices need")
    add(
        "--graduate",
        nargs="?",
        const=_SMOOTHERS[0],
        **arguments.choice(_SMOOTHERS, "smooth the rates past infancy, by the first unless named"),
    )
    add("--closure", **arguments.choice(lifecalc.ClosureMethod, "carry the table to its end"))
    add("--infant-rule", **arguments.choice(lifecalc.InfantRule, "rule for a(0)"))
    add("--radix", type=float, metavar="N", help="survivors at the first age (default: 100000)")
    arguments.add_set(parser, "BuildLifeTable", "constant_force_from=75")
    inputs.add_file_arguments(parser)
    inputs.add_pick_arguments(parser, of_counts=True)
    output.add_arguments(parser)
    connection.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    with connection.connect(options) as client:
        built = _build_all(client, inputs.data_groups(client, options), options)
        sheets = {"life tables": stack_columns([_columns(each) for each in built])}
        document: dict[str, Any] = {
            "groups": [
                {"area": each.group.area, "sex": each.group.sex, **json_value(each.reply)}
                for each in built
            ]
        }
        if options.compare:
            comparison = _compare(client, built)
            sheets = {"comparison": _ranking(comparison, built), **sheets}
            document["comparison"] = json_value(comparison)
    output.emit(output.Report(sheets, document), options)


def _build_all(
    client: Client, groups: list[FileGroup], options: argparse.Namespace
) -> list[_Built]:
    """One area that gives no table does not stop the others."""
    built, failures = [], []
    notices: dict[str, list[str]] = {}
    for number, group in enumerate(groups, 1):
        try:
            with output.progress(f"table {number} of {len(groups)}"):
                result, warnings = _build(client, group, options)
        except InvalidArgumentError as error:
            failures.append((group, error))
            continue
        built.append(result)
        for notice in warnings:
            notices.setdefault(notice.message, []).append(inputs.label(group))
    if not built:
        group, failure = failures[0]
        raise InvalidArgumentError(f"{inputs.label(group)}: " * (len(groups) > 1) + str(failure))
    for message, (first, *others) in notices.items():
        about = f"{first} and {len(others)} more" if others else first
        output.warn([message], about * (len(groups) > 1))
    output.warn(f"{inputs.label(group)} is left out: {error}" for group, error in failures)
    return built


def _build(
    client: Client, group: FileGroup, options: argparse.Namespace
) -> tuple[_Built, list[lifecalc.Notice]]:
    assert group.data is not None
    data: MortalityData = group.data
    rules = arguments.given(options, "infant_rule", "radix")
    steps: list[Any] = []
    published = _published(group, options)
    if options.expand and len(data.age_width):
        steps.append(client.expand_life_table(data, **rules, **published))
        data, tables = steps[-1].data, steps[-1].life_tables
        published = {"ax": [a for table in tables for a in table.ax]} if published else {}
    if options.graduate:
        method: dict[str, Any] = {options.graduate: {}}
        steps.append(client.graduate_rates(data, first_age=max(data.age.min(), 1), **method))
        data, published = steps[-1].data, {}
    if len(data.qx) and group.table and len(group.table.open_mx) == 1:
        rules["open_mx"] = group.table.open_mx[0]
    request = {"data": data, **published, **rules}
    reply = arguments.call_with(client.build_life_table, request, options.set)
    if options.closure:
        if reply.table is None:
            raise InvalidArgumentError(
                "--closure needs single ages in years without gaps; add --expand"
            )
        steps += [reply, client.close_table(reply, closure=options.closure)]
        request = {**request, "data": steps[-1].data, "open_mx": None, "ax": None}
        reply = client.build_life_table(**request)
    request.pop("level", None)
    return _Built(group, request, reply), [n for step in [*steps, reply] for n in step.warnings]


def _published(group: FileGroup, options: argparse.Namespace) -> dict[str, Any]:
    """The file's own a(x), unless the command names a rule for it."""
    ruled = any(each.startswith(("infant_", "ax")) for each in options.set)
    if group.data is None or not len(group.ax) or options.infant_rule or ruled:
        return {}
    data, ax = group.data, group.ax
    one_period = len(set(data.age)) == len(ax)
    if one_period and not len(data.mx) and data.open_age is not None and ax[-1] > 0:
        return {"ax": ax, "open_mx": 1 / ax[-1]}
    return {"ax": ax}


def _columns(built: _Built) -> Columns:
    """In the tidy form, so that the other commands read it back."""
    columns = main_columns(built.reply)
    count, widths = row_count(columns), columns.pop("age_width")
    keys: Columns = {
        "area": [built.group.area or None] * count,
        "year": columns.pop("year", [None] * count),
        "sex": [built.group.sex] * count,
        "age": columns.pop("age"),
        "age_width": [width or None for width in widths],
        "age_kind": ["closed" if width else "open" for width in widths],
    }
    return keys | columns


def _compare(client: Client, built: list[_Built]) -> lifecalc.CompareTablesResponse:
    tables = [{**each.compared, "name": inputs.label(each.group)} for each in built]
    with output.progress("comparing"):
        comparison = client.compare_tables(tables, rank_by="life_expectancy")
    output.warn(comparison.warnings)
    return comparison


def _ranking(comparison: lifecalc.CompareTablesResponse, built: list[_Built]) -> Columns:
    """Each table against the others of its year and sex."""
    rows = sorted(
        comparison.comparisons,
        key=lambda row: (row.year or 0, row.sex or "", -(row.life_expectancy or 0)),
    )
    ranks: list[int | None] = []
    counts: dict[object, int] = {}
    for row in rows:
        ranked = row.life_expectancy is not None and not built[row.index].group.aggregate
        counts[row.year, row.sex] = counts.get((row.year, row.sex), 0) + ranked
        ranks.append(counts[row.year, row.sex] if ranked else None)
    return {
        "year": [row.year for row in rows],
        "sex": [row.sex for row in rows],
        "rank": ranks,
        "area": [built[row.index].group.area for row in rows],
        f"life_expectancy_at_{comparison.life_expectancy_age}": [
            row.life_expectancy for row in rows
        ],
    }
