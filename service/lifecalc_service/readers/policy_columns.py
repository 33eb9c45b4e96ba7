"""The columns of a policy list: their headings, and the words that their cells may hold."""

import re
from typing import Literal, NamedTuple

from lifecalc_service.readers.text import Cell, as_text, fold, squeeze


class PolicyColumn(NamedTuple):
    kind: Literal["text", "word", "sex", "date", "number", "rate", "term", "frequency", "product"]
    field: str
    """The column of the API's Policies that it fills."""
    headings: str = ""
    """Besides its own name and that of its field; without spaces or accents."""


COLUMNS = {
    "policy_id": PolicyColumn(
        "text",
        "policy_id",
        "poliza nopoliza nodepoliza numpoliza numerodepoliza numeropoliza idpoliza policy policyno "
        "policynumber pointid certificado id",
    ),
    "product": PolicyColumn("product", "product", "producto producttype tipodeseguro"),
    "sex": PolicyColumn("sex", "", "sexo gender genero"),
    "risk_class": PolicyColumn("text", "risk_class", "clasederiesgo"),
    "birth_date": PolicyColumn(
        "date",
        "birth_date",
        "fechadenacimiento fechanacimiento fechanac fnacimiento nacimiento dateofbirth dob",
    ),
    "issue_age": PolicyColumn(
        "number",
        "age",
        "ageatentry entryage ageatissue edaddeemision edademision edaddeentrada edaddecontratacion "
        "edad",
    ),
    "issue_date": PolicyColumn(
        "date",
        "issue_date",
        "fechadeemision fechaemision emision fechadeinicio iniciodevigencia dateofissue startdate "
        "entrydate commencementdate inceptiondate",
    ),
    "duration": PolicyColumn("number", "duration", "yearsinforce antiguedad anosenvigor"),
    "term_years": PolicyColumn(
        "term", "term", "policyterm plazo plazodelseguro plazodecobertura plazoanos"
    ),
    "whole_life": PolicyColumn("word", ""),
    "premium_years": PolicyColumn(
        "term", "premium_term", "paymentterm plazodepago plazodepagos plazodeprimas"
    ),
    "premiums_per_year": PolicyColumn(
        "frequency",
        "premium_frequency",
        "paymentfreq paymentfrequency formadepago frecuenciadepago periodicidad",
    ),
    "policy_count": PolicyColumn("number", "policy_count", "numerodepolizas polizas count"),
    "sum_assured": PolicyColumn(
        "number",
        "amount",
        "suminsured sumaasegurada capitalasegurado faceamount benefit monto suma rentaanual",
    ),
    "premium_amount": PolicyColumn("number", "premium_amount", "annualpremium primaanual"),
    "deferral": PolicyColumn("number", "deferral", "diferimiento"),
    "guarantee": PolicyColumn("number", "guarantee", "periododegarantia"),
    "frequency": PolicyColumn("frequency", "frequency"),
    "second_age": PolicyColumn("number", "second_age"),
    "second_birth_date": PolicyColumn("date", "second_birth_date"),
    "second_risk_class": PolicyColumn("text", "second_risk_class"),
    **{
        name: PolicyColumn("rate", name)
        for name in ("growth_rate", "reversion", "premium_growth_rate")
    },
    **{
        name: PolicyColumn("word", name)
        for name in (
            *("timing", "growth_kind", "status", "survivors", "age_rule"),
            *("premium_continuous", "premium_growth_kind", "premium_status"),
        )
    },
    "error_field": PolicyColumn("text", ""),
}

# No table of counts or rates has these.
TELLING = frozenset({"sum_assured", "issue_date", "term_years", "product"})

MONTHS = "months?|mths|mes|meses"
FOR_LIFE = re.compile(r"vitalici[oa]|(de ?por ?)?vida( entera)?|(whole |for )?life(time)?|wl")
FREQUENCIES = {
    name: count
    for count, names in {
        1: "annual annually yearly anual",
        2: "semiannual halfyearly semestral",
        4: "quarterly trimestral",
        6: "bimestral",
        12: "monthly mensual",
        24: "quincenal",
        52: "weekly semanal",
    }.items()
    for name in names.split()
}
PRODUCTS = {
    name: product
    for product, names in {
        "whole_life": "wholelife wl vidaentera ordinariodevida ordinario vitalicio",
        "term": "term terminsurance termassurance termlife temporal",
        "endowment": "endowment dotal dotalmixto mixto",
        "pure_endowment": "pureendowment dotalpuro",
        "annuity": "annuity lifeannuity pension renta rentavitalicia anualidad",
    }.items()
    for name in names.split()
}

_BY_HEADING = {
    heading: (rank, name)
    for name, column in COLUMNS.items()
    for rank, heading in enumerate([squeeze(name), *column.headings.split(), squeeze(column.field)])
    if heading
}


def policy_column(heading: Cell) -> tuple[int, str] | None:
    """How plainly a heading names a column, lowest first, and that column."""
    words = fold(re.sub(r"[(\[].*", "", as_text(heading)))
    without_unit = re.sub(rf" (in |en )?({MONTHS}|years|yrs|anos)$", "", words)
    return _BY_HEADING.get(squeeze(words)) or _BY_HEADING.get(squeeze(without_unit))
