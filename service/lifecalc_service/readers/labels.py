"""Ages, sexes and years as the rows and columns of a table name them."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from lifecalc_service.readers.numbers import whole
from lifecalc_service.readers.text import Cell, as_text, fold, squeeze, unaccented

TOTAL, UNKNOWN = "total", "unknown"
OLDEST_AGE = 150
YEARS = range(1600, 2301)


class Age(NamedTuple):
    """`kind` is closed, open, unknown or total; or, until the other ages settle it, bare (a number
    of no stated width) or rest (an open group of no stated start)."""

    start: int
    width: int
    kind: str

    @property
    def end(self) -> float:
        return float("inf") if self.kind == "open" else self.start + self.width

    @property
    def known(self) -> bool:
        return self.kind in ("closed", "open")

    def __str__(self) -> str:
        if self.kind == "open":
            return f"{self.start}+"
        last = f"-{self.start + self.width - 1}" if self.width > 1 else ""
        return f"{self.start}{last}" if self.known else self.kind


UNKNOWN_AGE, ALL_AGES, REST_OF_AGES = Age(0, 0, UNKNOWN), Age(0, 0, TOTAL), Age(0, 0, "rest")


class Year(NamedTuple):
    year: int
    flag: str = ""


_TOTALS = re.compile(
    r"(sub|grand |gran )?(total|totals|totales)( general)?|all( ages| years| sexes)?|sum|suma"
    r"|tod[ao]s( l[ao]s \w+)?|insgesamt|ensemble"
)
_UNKNOWNS = re.compile(
    r"no (especificad|declarad)[ao]s?|sin (informacion|especificar|datos?)|n e|ne|n s|ns|unk"
    r"|(age |edad )?(unknown|not (stated|specified|known)|unspecified|ignorad[ao]|desconocid[ao])"
    r"( age)?|se ignora|indeterminado|edad no especificada|inconnu|unbekannt"
)
MALE_WORDS = "males?|men|hombres?|masculin[oa]?s?|varon(?:es)?|hommes?|homens|manner|mannlich"
FEMALE_WORDS = (
    "females?|women|mujer(?:es)?|femenin[oa]s?|feminin[oa]?|femmes?|mulher(?:es)?|frauen|weiblich"
)
BOTH_WORDS = "both(?: sexes)?|ambos(?: sexos)?|persons|unisex"
_SEX_CODES = {
    **dict.fromkeys(["h", "v", "1", "man", "masc"], "male"),
    **dict.fromkeys(["f", "w", "2", "woman", "fem"], "female"),
    **dict.fromkeys(["t", "b"], TOTAL),
    **dict.fromkeys(["9", "u", ""], UNKNOWN),
}

_AGE_WORDS = re.compile(
    r"\b(de|from|ages?|aged|edad(es)?|anos?|years?|yrs?|old|of|cumplidos|ans?|jahre?)\b"
)
_AGE_FORMS = {
    "range": re.compile(r"(\d+) ?(?:-|a|to|al|bis|_) ?(\d+)"),
    "under": re.compile(
        r"(?:<|under|less than|below|menor(?:es)?|menos|moins|unter|lt) ?(\d+|one|un|uno)"
    ),
    "open": re.compile(
        r"(?:>=|≥|ge) ?(\d+)|(\d+) ?(?:\+|plus|[yo] ?(?:mas|\+)|(?:and|or|&) (?:over|above|older"
        r"|more|up|\+)|en adelante|e mais|et plus|ou plus|und (?:mehr|alter))"
    ),
    "single": re.compile(r"(\d+)"),
}
# A spreadsheet turns these labels into dates, in either order of day and month.
_MANGLED_AGES = {
    spelling: age
    for spellings, age in (
        (["1apr", "01apr", "1abr", "01abr", "4jan", "04jan", "4ene", "04ene"], Age(1, 4, "closed")),
        (["5sep", "05sep", "9may", "09may"], Age(5, 5, "closed")),
        (["oct14", "14oct"], Age(10, 5, "closed")),
    )
    for spelling in spellings
}
_YEAR = re.compile(
    r"(?:(?:year|ano|y|x|yr) ?)?(\d{4})(?:(?P<side>[-+])| ?- ?(?P<last>\d{4})|-01-01"
    r"| ?\((?P<note>[a-z]{1,12})\)| ?(?P<flag>[a-z]|\*)/?| ?\(?\d[/)])?"
)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and _TOTALS.fullmatch(fold(cell)) is not None


def is_unknown(cell: Cell) -> bool:
    return isinstance(cell, str) and _UNKNOWNS.fullmatch(fold(cell)) is not None


def _plain(cell: Cell) -> str:
    return re.sub("[\u2010-\u2015\u2212]", "-", unaccented(as_text(cell)[:80]).lower())


@lru_cache(maxsize=4096)
def age_label(cell: Cell) -> Age | None:
    if is_total(cell):
        return ALL_AGES
    if is_unknown(cell) or whole(cell) in (998, 999):
        return UNKNOWN_AGE
    if (number := whole(cell)) is not None:
        return Age(number, 1, "bare") if 0 <= number <= OLDEST_AGE else None
    if squeeze(cell) in ("yopen", "open"):
        return REST_OF_AGES
    if interval := re.fullmatch(r"\[(\d+) ?[,;-] ?(\d+) ?[)\[]", _plain(cell)):
        return _age_of("range", int(interval[1]), int(interval[2]) - 1)
    text = re.sub(r"^y_?(?=\d|lt|ge)|[.*]$|^(?:age|edad)_?", "", _plain(cell))
    text = " ".join(_AGE_WORDS.sub(" ", re.sub(r"(?<=\d)(?=[a-z])", " ", text)).split())
    for form, pattern in _AGE_FORMS.items():
        if match := pattern.fullmatch(text):
            numbers = [int(part) if part.isdigit() else 1 for part in match.groups() if part]
            return _age_of(form, numbers[0], numbers[-1])
    return _MANGLED_AGES.get(squeeze(cell))


def _age_of(form: str, first: int, last: int) -> Age | None:
    if form == "range" and last >= 999:
        form, last = "open", first
    if not first <= last <= OLDEST_AGE or (form == "under" and first == 0):
        return None
    if form == "under":
        return Age(0, first, "closed")
    return Age(first, 0, "open") if form == "open" else Age(first, last - first + 1, "closed")


@lru_cache(maxsize=4096)
def year_label(cell: Cell) -> Year | None:
    """A year with its flag. 1959- and 1959+ are one date before and after a change of border."""
    match = _YEAR.fullmatch(_plain(cell))
    number = int(match[1]) if match else whole(cell)
    if number is None or number not in YEARS:
        return None
    if match is None:
        return Year(number)
    if match["side"]:
        return Year(number, "before_change" if match["side"] == "-" else "after_change")
    if match["last"]:
        return Year(number, f"to_{match['last']}")
    return Year(number, match["note"] or match["flag"] or "")


@lru_cache(maxsize=4096)
def sex_word(cell: Cell) -> str | None:
    """A sex that is spelled out."""
    for words, sex in ((MALE_WORDS, "male"), (FEMALE_WORDS, "female"), (BOTH_WORDS, TOTAL)):
        if re.fullmatch(f"(?:sexo? )?(?:{words})", fold(cell)):
            return sex
    return None


def sex_label(cell: Cell, m_means: str | None) -> str | None:
    """A sex as a word, a letter or a code."""
    if is_total(cell) or is_unknown(cell):
        return TOTAL if is_total(cell) else UNKNOWN
    code = fold(cell) if (number := whole(cell)) is None else str(number)
    return m_means if code == "m" else sex_word(cell) or _SEX_CODES.get(code)


def meaning_of_m(cells: Collection[Cell], heading: Cell) -> str | None:
    """M is mujer beside H or V, and male beside F or W; None where nothing tells."""
    codes = {fold(cell) for cell in cells}
    spanish = bool(codes & {"h", "v", "hombre", "hombres"})
    if spanish != bool(codes & {"f", "w", "female", "femenino"}):
        return "female" if spanish else "male"
    return "male" if not spanish and squeeze(heading) in ("sex", "gender") else None
