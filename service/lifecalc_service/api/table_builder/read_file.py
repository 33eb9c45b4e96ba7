"""ReadFile."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import Field

from lifecalc_service.actuarial.errors import InputError, Notice
from lifecalc_service.actuarial.pricing.contract import Product
from lifecalc_service.actuarial.tables.data import Sex
from lifecalc_service.api import files
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema, WholeAge, Year, YearColumn
from lifecalc_service.readers import Content, Reading
from lifecalc_service.readers.by_age import AgeRows
from lifecalc_service.readers.counts import census_fields
from lifecalc_service.readers.description import describe
from lifecalc_service.readers.groups import Group, by_area
from lifecalc_service.readers.join import Pick, join
from lifecalc_service.readers.policies import PolicyList
from lifecalc_service.readers.rate_tables import as_sex, tidy_rates
from lifecalc_service.readers.saved import Saved
from lifecalc_service.readers.source import DateOrder, DecimalMark, Source

FileMeasure = Literal[
    "deaths", "population", "exposure", "mx", "qx", "ax", "lx", "dx", "person_years",
    "person_years_above", "ex", "improvement",
]  # fmt: skip
_OF_POLICIES = ("product", "unisex")
_OF_ROWS = ("area", "january_population")
# The options that each kind of content has no use for.
_IDLE_OPTIONS = {
    AgeRows: (*_OF_POLICIES, "date_order"),
    PolicyList: (*_OF_ROWS, "measure", "year"),
    list: (*_OF_POLICIES, *_OF_ROWS, "date_order", "where"),
    Saved: (*_OF_POLICIES, *_OF_ROWS, "date_order", "where", "year", "sex", "scale", "sheet"),
}
_MOST_WARNINGS = 40


class InputFileSchema(Schema):
    content: bytes
    name: str = ""
    measure: FileMeasure | None = None
    area: str = ""
    year: Annotated[Year, Field(ge=1)] | None = None
    sex: Sex | None = None
    scale: Annotated[float, Field(ge=1e-12, le=1e12)] | None = None
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    encoding: str = ""
    sheet: str = ""
    where: dict[str, str] = Field(default_factory=dict)
    january_population: bool | None = None
    product: Product | None = None
    unisex: bool = False

    def to_domain(self) -> Source:
        return Source(**{name: value for name, value in self if name not in _OF_POLICIES})


class Request(Schema):
    files: Annotated[list[InputFileSchema], Field(max_length=64)]
    areas: list[str] = Field(default_factory=list)
    sexes: list[Sex] = Field(default_factory=list)
    years: YearColumn | None = None
    first_age: WholeAge | None = None
    last_age: WholeAge | None = None
    open_age: WholeAge | None = None
    spread_unknown: bool = False
    output: Literal["all", "rows", "inputs", "summary"] = "all"

    @property
    def pick(self) -> Pick:
        years = () if self.years is None else tuple(self.years.tolist())
        sexes = tuple(dict.fromkeys(self.sexes))
        return Pick(tuple(self.areas), sexes, years, self.first_age, self.last_age)

    def wants(self, part: str) -> bool:
        return self.output in ("all", part)

    def refuse(self, *names: str) -> None:
        """Picks that this kind of file has no use for."""
        for name in self.model_fields_set & set(names):
            raise InputError(name, "does not apply to this kind of file")


def is_heavy(request: Any) -> bool:
    return True


def handle(request: Request, context: Context) -> Reply:
    readings: list[Reading] = []
    warnings: list[Notice] = []
    for index, file in enumerate(request.files):
        with files.about_file(index, file.name):
            readings.append(files.read(file.to_domain(), context.limits))
        context.limits.check(
            "rows", sum(reading.number_count for reading in readings), "files", "numbers"
        )
        named = f"{file.name[:200] or f'file {index + 1}'}: " * (len(request.files) > 1)
        warnings += [replace(n, message=named + n.message) for n in readings[-1].findings.warnings]
        for name in _IDLE_OPTIONS[type(readings[-1].content)]:
            if name in file.model_fields_set:
                message = f"{named}`{name}` does not apply to this kind of file"
                warnings.append(Notice("option_not_used", message))
    tables = [reading.content for reading in readings if isinstance(reading.content, AgeRows)]
    if len(tables) == len(readings):
        reply = _of_rows(join(tables, warnings), request, context, warnings)
    elif len(readings) > 1:
        index = next(i for i, each in enumerate(readings) if not isinstance(each.content, AgeRows))
        raise InputError(f"files[{index}].content", "only counts and rates by age can be joined")
    else:
        with files.about_file(0, request.files[0].name):
            reply = _of_other(readings[0].content, request, warnings)
    described = [describe(r, file.name) for r, file in zip(readings, request.files, strict=True)]
    return reply | {"files": described, "warnings": warnings}


def _of_rows(rows: AgeRows, request: Request, context: Context, warnings: list[Notice]) -> Reply:
    keys, pick = list(rows), request.pick
    reply: Reply = {
        "areas": list({key.area: None for key in keys if key.area}),
        "sexes": list(filter(None, {as_sex(key.sex): None for key in keys})),
        "years": sorted({key.year for key in keys if key.year}),
    }
    rows = pick.of_areas(rows)
    pick.check(rows)
    picked = pick.of_rows(rows)
    if not any(measure.values for measure in picked.measures.values()):
        raise InputError("files", "no row is of the picked areas, sexes, years and ages together")
    if request.wants("rows"):
        reply["rows"] = files.sheet_fields(picked.tidy())
    if request.wants("inputs"):
        _check_extent(rows, context)
        groups = files.groups_of(rows, pick, request.spread_unknown, request.open_age)
        reply["groups"] = _reported(groups, warnings)
        counts = by_area(replace(pick, sexes=()).of_rows(rows))
        reply["censuses"] = list(filter(None, (census_fields(m, a) for a, m in counts.items())))
    return reply


def _check_extent(rows: AgeRows, context: Context) -> None:
    """Few scattered rows can span large grids."""
    keys = list(rows)
    cells = len({key.area for key in keys}) * len({key.year for key in keys}) * 2
    ages = [key.age.start for key in keys]
    context.limits.check("values", cells * (max(ages) + 1), "files", "areas x years x sexes x ages")


def _of_other(content: Content, request: Request, warnings: list[Notice]) -> Reply:
    request.refuse("years", "open_age", "spread_unknown")
    reply: Reply = {}
    if isinstance(content, PolicyList):
        request.refuse("areas", "sexes", "first_age", "last_age")
        if request.wants("inputs"):
            file = request.files[0]
            reply = files.policy_fields(content, file.product, file.unisex, warnings)
        tidy = content.columns
    elif isinstance(content, Saved) and content.model is not None:
        request.refuse("areas", "sexes", "first_age", "last_age")
        return {"model": files.open_model(content.model)}
    else:
        if isinstance(content, Saved):
            request.refuse("first_age", "last_age")
        groups = files.groups_of(content, request.pick)
        reply["areas"] = [group.area for group in groups if group.area]
        reply["sexes"] = list({group.sex: None for group in groups if group.sex})
        areas = request.pick.among(reply["areas"]) | {""}
        kept = [g.area in areas and (not request.sexes or g.sex in request.sexes) for g in groups]
        if not any(kept):
            raise InputError("sexes", "the file has no table of that sex")
        groups = [group for group, keep in zip(groups, kept, strict=True) if keep]
        if isinstance(content, list):
            tables = [rates for rates, keep in zip(content, kept, strict=True) if keep]
            tidy = tidy_rates(
                [rates.within(request.first_age, request.last_age) for rates in tables]
            )
        else:
            tidy = files.tidy_tables(groups)
        if request.wants("inputs"):
            reply["groups"] = _reported(groups, warnings)
    return reply | ({"rows": files.sheet_fields(tidy)} if request.wants("rows") else {})


def _reported(groups: list[Group], warnings: list[Notice]) -> list[dict[str, Any]]:
    """The groups as fields. Their warnings go to `warnings`, each once."""
    areas_of: dict[Notice, dict[str, None]] = {}
    for group in groups:
        lacking = group.problem and not (group.data or group.improvement or group.census_only)
        for notice in [*group.warnings, *([Notice("no_data", group.problem)] if lacking else [])]:
            areas_of.setdefault(notice, {})[group.area] = None
    several = len({group.area for group in groups}) > 1
    for notice, (area, *others) in list(areas_of.items())[:_MOST_WARNINGS]:
        place = f"{area} and {len(others)} more" if others else area
        warnings.append(replace(notice, message=f"{place}: " * several + notice.message))
    if (left := len(areas_of) - _MOST_WARNINGS) > 0:
        warnings.append(Notice("more_warnings", f"{left} more are not shown; pick fewer areas"))
    shown = ("area", "sex", "aggregate", "data", "ax", "improvement", "problem")
    return [
        {name: getattr(group, name) for name in shown} | {"table": group.saved or group.table}
        for group in groups
    ]
