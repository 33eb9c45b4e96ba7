"""The words that name keys, measures and units, in English and Spanish."""

import re
from dataclasses import dataclass
from functools import lru_cache

from lifecalc_service.readers.labels import (
    BOTH_WORDS,
    FEMALE_WORDS,
    MALE_WORDS,
    TOTAL,
    UNKNOWN,
    YEARS,
    Age,
    Year,
    age_label,
    is_total,
    is_unknown,
    year_label,
)
from lifecalc_service.readers.text import Cell, as_text, fold, squeeze, unaccented

COUNTS = frozenset({"deaths", "population", "exposure"})
RATES = frozenset({"mx", "qx", "improvement"})
PER_CENT = 1e-2

# Headings without spaces or accents. Of two columns in one role, the one named first here is used.
_KEY_HEADINGS = {
    "age_start": "agegrpstart agestart",
    "age_width": "agewidth agegrpspan agespan width amplitud",
    "age_kind": "agekind",
    "age_unit": "codedad unidadedad ageunit unidaddeedad",
    "age": "age edad x ages edades agex edadx attainedage exactage edadexacta ageinyears ageyears "
    "edadenanos edadanos edadsimple edaddesplegada agegroup agegroups agegrp ageclass ageinterval "
    "agelabels agecodes grupodeedad gruposdeedad grupoedad grupoquinquenal gruposquinquenales "
    "grupoquinquenaldeedad gruposquinquenalesdeedad edadquinquenal rangodeedad idade alter "
    "ageatdeath edadalmorir edadalfallecer edaddefallecimiento",
    "year": "anioocur anioocurr anoocur anodeocurrencia aniodeocurrencia anoocurrencia aniofall "
    "anofall anodefallecimiento anodedefuncion yearofdeath yearofoccurrence year ano anio "
    "calendaryear timeperiod time period periodo annee jahr yr",
    "registered": "anioregis anoregis anioinsc anoinsc anoderegistro anioderegistro anoregistro "
    "anodeinscripcion yearofregistration registrationyear",
    "sex": "sex sexo gender genero sexe geschlecht sexlabels sexcodes",
    "area": "area entresid provres entidadderesidencia entidad entidadfederativa noment estado "
    "location popname geo geolabels geocodes country countryname countryorarea pais state province "
    "provincia region departamento entidadymunicipio entocurr provfall entregis provinsc",
    "area_code": "cvegeo cveent iso3code",
    "measure": "measure indicator indicde indicador medida concepto variable",
    "unit": "unit unidad",
    "flag": "flag flags obsflag",
    # Known, and of no use.
    "other": "freq renglon sortorder locid varid variant midperiod sexid loctypeid parentid "
    "sdmxcode notes openinterval errorfield",
}
_ROLES = {
    heading: (role, rank)
    for role, headings in _KEY_HEADINGS.items()
    for rank, heading in enumerate(headings.split())
}

# Longer phrases come first: a "death rate" is not "deaths".
_MEASURE_PHRASES = {
    "improvement": "(?:mortality )?improvements?(?: rates?| scales?| factors?)?|projection scale"
    "|(?:factor(?:es)?|tasas?) de mejora|mejoras?(?: de(?: la)? mortalidad)?",
    "lapse": "lapses?(?: rates?)?|withdrawal rates?|surrender rates?|(?:tasas? de )?caducidad",
    "qx": "n?q ?x|probabilit(?:y|ies) of (?:dying|death)|death probabilit(?:y|ies)|probdeath"
    "|probabilidad(?:es)? de (?:muerte|morir|fallecer|fallecimiento)",
    "mx": "n?m ?x|(?:central |age specific )?death ?rates?|central (?:mortality )?rates?"
    "|tasas? (?:central(?:es)?|especificas?) de mortalidad",
    "rate": "mortality rates?|tasas? de mortalidad",
    "ex": "e ?x|life expectancy|expectation of life|esperanza de vida|lifexp",
    "lx": "l ?x|survivors|sobrevivientes|supervivientes",
    "person_years_above": "person years above|totpylived",
    "person_years": "pylived",
    "exposure": "exposures?(?: to risk)?|exposed to risk|exposicion|expuestos|person years"
    "|anos persona",
    "deaths": "deaths?|defunciones|muertes|fallecimientos|fallecidos|decesos|obitos|deces",
    "population": "population|poblacion(?:es)?|habitantes|populacao|pop|pob",
}
_MEASURES = re.compile(
    "|".join(rf"\b(?P<{name}>{phrase})\b" for name, phrase in _MEASURE_PHRASES.items())
)
_SEXES = re.compile(
    rf"\b(?:(?P<male>{MALE_WORDS})|(?P<female>{FEMALE_WORDS})|(?P<total>{BOTH_WORDS}))\b"
)
_OF_RATE = r"(?= ?n?[qm] ?x?\b)"
_UNITS = {
    1e-6: r"(?:per|por|x)(?: cada)? (?:1 ?000 ?000|(?:one |un |1 )?milli?on)|1 ?000 ?000"
    + _OF_RATE,
    1e-5: r"(?:per|por|x)(?: cada)? (?:100 ?000|100 ?k|(?:cien|100) mil|(?:one )?hundred thousand)"
    r"|100 ?000" + _OF_RATE,
    1e-4: r"(?:per|por|x)(?: cada)? (?:10 ?000|10 ?k|(?:diez|10) mil|ten thousand)|10 ?000"
    + _OF_RATE,
    1e-3: r"(?:per|por|pour|al|x|times)(?: cada)? ?(?:1 ?000|mil|mille|millar|thousand)"
    r"|per one thousand|1 ?000" + _OF_RATE,
    PER_CENT: r"per ?cent|por ciento|porcentaje|percentage|(?:per|por) 100",
    1e3: r"thousands?|miles|ths|(?:1 ?)?000s|(?:in|unit|unidad) 1 ?000(?! ?\d)|^1 ?000 pers\w+",
    1e6: r"millions?|millones",
}
_UNIT = re.compile("|".join(rf"\b({phrase})\b" for phrase in _UNITS.values()))
_OF_PERSONS = ({"population"}, {"exposure"})
_SYMBOL = re.compile(r"\b(?:n ?)?([qmlLdDtTeEaApPsSnNcCrRQM]) ?[xX]\b")
_FILLER = re.compile(
    r"\b(of|de|del|la|el|en|in|the|a|al|at|number|numero|num|no|count|registered|registradas"
    r"|generales|mid|year|years|anos?|mitad|media|size|central|observed|estimated|personas|people"
    r"|value|valor|obs|n|cantidad|casos|rate|tasa|living|lives)\b"
)


@dataclass(frozen=True)
class Label:
    """What a heading says of the numbers below it."""

    measure: str | None = None
    symbol: str | None = None
    """The letter of an actuarial symbol, in its case: L of Lx."""
    sex: str | None = None
    year: Year | None = None
    age: Age | None = None
    scale: float | None = None
    summary: str | None = None
    """Total or unknown, of whichever key the headings beside it name."""

    @property
    def names_values(self) -> bool:
        return bool(self.measure or self.symbol or self.sex)


@lru_cache(maxsize=4096)
def key_role(cell: Cell) -> tuple[str, int] | None:
    """The role of the column under this heading, and its rank among columns of that role."""
    text = as_text(cell).partition("\\")[0]
    return _ROLES.get(squeeze(text)) or _ROLES.get(squeeze(re.sub(r"[(\[].*", "", text)))


def _words(cell: Cell) -> str:
    text = as_text(cell).replace("‰", " per mille ").replace("%", " per cent ")
    text = re.sub(r"[*\u00d7] ?(?=1)", " x ", text)
    text = re.sub(r"\b10 ?\^ ?([2-6])\b", lambda power: str(10 ** int(power[1])), text)
    text = re.sub(r"(?<!\d)['\u2019]000s?\b|\(000'?s?\)", " thousands ", text)
    words = fold(re.sub(r"(?<=000)(?=[a-zA-Z]{2})|(?<=\b[qm]x)(?=[A-Z\d])", " ", text))
    if "000" in words and {m.lastgroup for m in _MEASURES.finditer(words)} in _OF_PERSONS:
        # A rate "x 1,000" has been multiplied, and a population is yet to be.
        return re.sub(r"\bx ?1 ?000\b(?! ?\d)", "thousands", words)
    return words


def measures_in(cell: Cell) -> list[str]:
    return [str(match.lastgroup) for match in _MEASURES.finditer(_words(cell))]


def sexes_in(cell: Cell) -> set[str]:
    found = {match for match in _SEXES.finditer(fold(cell)) if match[0] not in ("persons", "both")}
    return {str(match.lastgroup) for match in found}


def scale_in(cell: Cell) -> float | None:
    match = _UNIT.search(_words(cell))
    return list(_UNITS)[match.lastindex - 1] if match and match.lastindex else None


@lru_cache(maxsize=4096)
def value_label(cell: Cell) -> Label | None:
    """The label of a heading all of whose words are understood, such as "qx male (per 1,000)"."""
    if re.fullmatch("|a|al|de|el|en|la", _words(cell)) or key_role(cell):
        return None
    if is_total(cell) or is_unknown(cell):
        return Label(summary=TOTAL if is_total(cell) else UNKNOWN)
    if year := year_label(cell):
        return Label(year=year)
    if re.fullmatch(r"\d{5}", text := as_text(cell)) and int(text[:4]) in YEARS:
        return Label(year=Year(int(text[:4])))  # The last digit is a footnote mark.
    if age := age_label(cell):
        return Label(age=age)
    words, scale = _UNIT.sub(" ", _words(cell)), scale_in(cell)
    words = re.sub(r"\b(pop|death)(?=male|female|total)", r"\1 ", words)
    symbol = _SYMBOL.search(re.sub(r"[\W_\d]+|(?<=0)(?=\D)", " ", unaccented(text)))
    letter = symbol[1] if symbol else {"q": "q"}.get(words.strip())
    measures = [] if letter else measures_in(words)
    words = (_SYMBOL if letter else _MEASURES).sub(" ", words, count=1).replace("q", "")
    sexes = [str(match.lastgroup) for match in _SEXES.finditer(words)]
    years = [int(digits) for digits in re.findall(r"\b\d{4}\b", words) if int(digits) in YEARS]
    rest = _FILLER.sub(" ", re.sub(r"\b\d{4}\b" if years else "^$", " ", _SEXES.sub(" ", words)))
    if rest.split() == ["total"]:
        sexes, rest = sexes or [TOTAL], ""
    elif rest.strip() in ("h", "m", "f") and not sexes:
        sexes, rest = [rest.strip()], ""
    if rest.strip() or len(set(sexes) - {TOTAL}) > 1 or len(years) > 1:
        return None
    return Label(
        measure=measures[0] if measures else None,
        symbol=letter,
        sex=sexes[0] if sexes and "persons" not in words else None,
        year=Year(years[0]) if years else None,
        scale=scale,
    )
