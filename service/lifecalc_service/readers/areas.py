"""Names of areas: which are aggregates, and which mean the same place."""

import re
from collections.abc import Collection

from lifecalc_service.readers.text import fold

_NATIONS = re.compile(
    r"republica mexicana|estados unidos mexicanos|(total )?nacional|national|total( pais)?|world"
    r"|(eu|ea|eea) ?\d\d( \d{4})?|efta|eu|european union.*|euro area.*"
)
# In the order of INEGI's codes, from 01.
_MEXICAN_STATES = (
    "aguascalientes,baja california,baja california sur,campeche,coahuila,colima,chiapas,chihuahua,"
    "ciudad de mexico,durango,guanajuato,guerrero,hidalgo,jalisco,mexico,michoacan,morelos,nayarit,"
    "nuevo leon,oaxaca,puebla,queretaro,quintana roo,san luis potosi,sinaloa,sonora,tabasco,"
    "tamaulipas,tlaxcala,veracruz,yucatan,zacatecas"
)
_STATE_BY_CODE = dict(enumerate(_MEXICAN_STATES.split(","), 1))
_OTHER_NAMES = {
    "coahuila de zaragoza": "coahuila",
    "michoacan de ocampo": "michoacan",
    "queretaro de arteaga": "queretaro",
    "veracruz de ignacio de la llave": "veracruz",
    "distrito federal": "ciudad de mexico",
    "cdmx": "ciudad de mexico",
    "estado de mexico": "mexico",
    "estados unidos mexicanos": "republica mexicana",
}


def aggregates(areas: Collection[str], coded: Collection[str]) -> set[str]:
    """The nations and regions that are listed beside their parts."""
    # A NUTS code starts with that of the region above it.
    parents = {area[:-1] for area in areas if re.fullmatch(r"[A-Z]{2}[A-Z\d]{0,2}\d", area)}
    found = {area for area in areas if area in coded or _NATIONS.fullmatch(fold(area))}
    found |= {area for area in areas if any(parent.startswith(area) for parent in parents)}
    return found if len(found) < len(areas) else set()


def identity(area: str, known: Collection[str] = ()) -> str:
    """One spelling for a place. INEGI's code of a state stands for it if it is among `known`."""
    name = fold(area) or area
    if re.fullmatch("[0-9]{1,2}", name):
        state = _STATE_BY_CODE.get(int(name), "")
        return state if state in known else name.zfill(2)
    return _OTHER_NAMES.get(name, name)
