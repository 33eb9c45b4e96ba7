"""What titles, filter lines, lone headings and footers say about a table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from lifecalc_service.readers.grids import Row
from lifecalc_service.readers.labels import YEARS, is_total, is_unknown, sex_word, year_label
from lifecalc_service.readers.source import FileError
from lifecalc_service.readers.text import as_text, fold
from lifecalc_service.readers.vocabulary import RATES, key_role, measures_in, scale_in, sexes_in

_NOTE = re.compile(r"(fuente|source|notas?|notes?|[a-z\d] )\b")
_ABOUT_THE_EXPORT = re.compile(
    r"(?i)\b(last (modified|update)|export|download|generated|created|printed|extracted|retrieved"
    r"|fecha de|consultado|edici[oó]n|edition|revision|methods protocol).*"
)
_NOT_A_PLACE = re.compile(
    r"\d|\b(tabl[ae]s?|cuadro|fuente|source|not[ae]s?|consulta|title|titulo|data|dataset|datos|type"
    r"|tipo|report|reporte|measure|indicator|indicador|unit|unidad|content|description|subject"
    r"|variable|sheet|hoja|figure|example|ejemplo|sample|muestra|annex|anexo|total)\b"
)
_AREA_FILTER = re.compile(
    r"(ent|entidad|estado|municipio|provincia|pais|country|state|region|area|location|geo\w*)\b"
)
_YEAR = re.compile(r"(?<![A-Za-z]-)\b\d{4}\b(?!-[A-Za-z])")
_UNIT_NOTE = re.compile(
    r"\b(cifras|figures|values|valores|rates|tasas|units?|unidad|[qm]x (p[eo]r|x))\b.*"
    r"|\b(data|datos|numbers) [ie]n\b.*"
    r"|^(not[ae]s? )?((expressed|expresad\w+) )?([ie]n (thousands|mil\w+)|p[eo]r (cada )?(1|mil)).*"
)
_QUERY = re.compile(r"(?i)\bpor ?:(.*?)(?:\bseg[uú]n ?:(.*))?$")
_HMD_TITLE = re.compile(
    r"(?i)(.+), ?((?:deaths|exposure|death rates|life tables?|population size|life expectancy)"
    r"[^,(]*\((?:period|cohort|abridged|1-year|lexis).*)"
)


@dataclass(frozen=True)
class Titles:
    area: str | None = None
    year: int | None = None
    by_registration: bool = False
    sex: str | None = None
    measure: str | None = None
    scale: float | None = None
    scaled_measures: frozenset[str] = frozenset()
    """The measures that are named beside the unit."""
    row_keys: tuple[str, ...] = ()
    column_keys: tuple[str, ...] = ()
    """The headings that INEGI leaves out of its header and gives after "Por:" and "Según:"."""
    blank_is_zero: bool = False
    january: bool = False
    caption: str | None = None
    """The nearest short line that says nothing else, and so may name an area."""


def line_of(row: Row) -> str:
    cells = [as_text(cell) for cell in row.filled]
    if len(cells) == 2 and (key_role(cells[0]) or cells[0].endswith(":")):
        return f"{cells[0].rstrip(' :')}: {cells[1]}"[:400]
    return ", ".join(cells)[:400]


def read_titles(titles: Titles, lines: Iterable[str]) -> Titles:
    """`titles` as amended by each line in turn."""
    for line in lines:
        if not _NOTE.match(fold(line) + " ") or sex_word(line):
            titles = _filter(titles, line) or _title(titles, line)
        elif re.match(r"not", fold(line)):
            titles = read_footer(titles, [line])
    return titles


def read_footer(titles: Titles, lines: Iterable[str]) -> Titles:
    """Notes may give the unit, and the year of a census; their other years are of editions."""
    years = set()
    for line in lines:
        words = fold(line)
        years |= set(re.findall(r"\b(?:censo|census|conteo|intercensal)\b\D{0,40}(\d{4})", words))
        years |= set(re.findall(r"\b(\d{4}) (?:population )?census\b", words))
        if (unit := _UNIT_NOTE.search(words)) and titles.scale is None:
            titles = replace(titles, scale=scale_in(unit[0][:40]))
    if titles.year is None and len(years) == 1 and int(*years) in YEARS:
        titles = replace(titles, year=int(*years))
    return titles


def _filter(titles: Titles, line: str) -> Titles | None:
    """A line such as "Año de registro : 2019"."""
    name, _, value = (part.strip(" ,") for part in line.partition(":"))
    if not value:
        return None
    role = (key_role(name) or ("area" if _AREA_FILTER.match(fold(name)) else "",))[0]
    inegi = titles.blank_is_zero or bool(re.match(r"ent y mun|entidad y municipio", fold(name)))
    if role == "area" and not measures_in(value):
        return replace(titles, area=None if is_total(value) else value, blank_is_zero=inegi)
    if role in ("year", "registered") and (year := year_label(value)):
        if role == "registered" and titles.year and not titles.by_registration:
            return titles
        return replace(titles, year=year.year, by_registration=role == "registered")
    if role == "sex" and (sex := "total" if is_total(value) else sex_word(value)):
        return replace(titles, sex=sex)
    return None


def _title(titles: Titles, line: str) -> Titles:
    line = _ABOUT_THE_EXPORT.sub("", line) if not _QUERY.search(line) else line
    if query := _QUERY.search(line):
        rows, columns = (
            tuple(key.strip() for key in re.split(r",| y (?!mun)", keys or "") if key.strip())
            for keys in query.groups()
        )
        titles = replace(titles, row_keys=rows, column_keys=columns, blank_is_zero=True)
        line = line[: query.start()]
    area, line = _place(line)
    words, measures, sexes = fold(line), measures_in(line), sexes_in(line)
    if re.search(r"\bcohort \dx\d", words):
        raise FileError("these are data by year of birth; take the period file instead")
    if is_total(line) or re.search(r"\dx\d total$", words):
        sexes = {"total"}
    elif is_unknown(line):
        sexes = {"unknown"}
    # The number in a table's name, such as CNSF 2000-I, is no calendar year.
    years = {int(year) for year in _YEAR.findall(line) if int(year) in YEARS}
    dated = measures or sexes or year_label(line) or re.search(_DATED, words)
    scale = scale_in(line)
    if area is None and not (measures or sexes or years or scale or query):
        short = len(words.split()) <= 6 and ":" not in line
        return replace(titles, caption=line if short and words else titles.caption)
    if dated and years:
        year = years.pop() if len(years) == 1 else None
        # A filter line is more exact than a title.
        titles = titles if titles.by_registration else replace(titles, year=year)
    if scale:
        titles = replace(titles, scale=scale, scaled_measures=frozenset(measures))
    return replace(
        titles,
        area=area or titles.area,
        sex=(sexes.pop() if len(sexes) == 1 else None) if sexes else titles.sex,
        measure=_main_measure(measures, words) if measures else titles.measure,
        january=titles.january or bool(re.search(_JANUARY, words)),
    )


_DATED = r"\b(life tables?|tablas? de vida|cens(o|us)|year|ano)\b"
_JANUARY = r"population size (abridged|1 year)|\b(1(st)? january|january 1|1o? de enero)\b"


def _place(line: str) -> tuple[str | None, str]:
    """The area of "Colima: defunciones" or "Chile, Deaths (period 1x1)", and the rest."""
    if match := _HMD_TITLE.match(line):
        return re.sub(r"(?i), ?total population$", "", match[1]), match[2]
    name, rest = re.split(r": |\. | [-\u2013\u2014] |$", line + ": ", maxsplit=1)
    plain = not (measures_in(name) or sexes_in(name) or _NOT_A_PLACE.search(fold(name)))
    named = measures_in(rest) or re.search(r"life table|tabla de (vida|mortalidad)", fold(rest))
    if plain and named and 0 < len(name.split()) <= 6 and line[len(name)] != " ":
        return name, rest.removesuffix(": ")
    return None, line


def _main_measure(measures: list[str], words: str) -> str | None:
    """A rate if one is named, else the first measure, unless it is one of a list."""
    if rates := [name for name in measures if name in RATES or name == "lapse"]:
        return rates[0]
    if measures[0] == "rate" and re.search(r"(000|mil|thousand) (habitantes|population)", words):
        return "mx"
    listing = len(set(measures)) > 1 and re.search(r"(deaths|defunciones|ion) (and|y) ", words)
    if measures[0] == "deaths" and (scale_in(words) or 1) < 1:
        return "mx"
    return None if listing else measures[0]
