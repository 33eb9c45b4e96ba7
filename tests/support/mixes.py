"""Files that mix the quirks of the samples at random, each with the rows that it was made from."""

import csv
import html
import io
import itertools
import random

from lifecalc._files import workbook

AREAS = ["Nuevo León", "San Luis Potosí", "México"]
GROUPS = [(0, 1), (1, 4), (5, 5), (10, 5), (15, 5), (20, 0)]
SINGLE = [(60, 1), (61, 1), (62, 1), (63, 1), (64, 0)]
AGE_STYLES = [
    ("{a}", "{a}-{b}", "{a}+", "UNK"),
    ("{a} años", "De {a} a {b} años", "{a} y más años", "No especificado"),
    ("{a} Años", "{a}-{b} años", "{a} años y más", "No especificado"),
    ("Y{a}", "Y{a}-{b}", "Y_GE{a}", "UNK"),
    ("{a} years", "{a} to {b} years", "{a} and over", "Not stated"),
]
SEX_STYLES = [("Hombres", "Mujeres"), ("Hombre", "Mujer"), ("Male", "Female"), ("MALES", "FEMALES")]
HEADINGS = [
    {"area": "Entidad", "year": "Año", "sex": "Sexo", "age": "Edad"},
    {"area": "ENTIDAD", "year": "AÑO", "sex": "SEXO", "age": "EDAD"},
    {"area": "Location", "year": "Year", "sex": "Sex", "age": "Age"},
]
MEASURES = {
    "deaths": ["Defunciones", "Deaths"],
    "population": ["Población", "Population"],
    "qx": ["qx"],
}
FOOTERS = ["Fuente: muestra ficticia, edición 2024.", "(p) provisional", "Nota: cifras ficticias."]


class Mix:
    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        self.measure = pick.choice(list(MEASURES))
        self.word = pick.choice(MEASURES[self.measure])
        self.counts = self.measure != "qx"
        self.per_mille = not self.counts and pick.random() < 0.5
        self.container = pick.choice([",", ",", ";", "\t", "xlsx", "html"])
        self.marks = pick.choice(
            [",.", " ,", ".,"] if self.container == ";" else [",.", " .", "_."]
        )
        self.headings, self.ages = pick.choice(HEADINGS), pick.choice(AGE_STYLES)
        self.sexes = dict(zip(["male", "female"], pick.choice(SEX_STYLES), strict=True))
        self.places = {
            "area": pick.choice(["rows", "rows", "title", "sections"]),
            "year": pick.choice(["rows", "across", "title", "sections"]),
            "sex": pick.choice(["rows", "across", "across", "title", "sections"]),
            "age": "rows",
        }
        if "rows" in list(self.places.values())[:3] and pick.random() < 0.25:
            self.places["age"] = "across"
        ages = pick.choice([GROUPS, SINGLE]) + ["unknown"] * (self.counts and pick.random() < 0.5)
        keys = {"area": AREAS, "year": [2018, 2019, 2020], "sex": list(self.sexes), "age": ages}
        self.keys = {k: v[:1] if self.places[k] == "title" else v for k, v in keys.items()}
        self.truth = {cell: self._draw() for cell in itertools.product(*self.keys.values())}
        self.labels = {name: list(values) for name, values in self.keys.items()}
        for name in ("sex", "age"):
            if self.counts and self.places[name] in ("rows", "across") and pick.random() < 0.6:
                self.labels[name].insert(pick.choice([0, 99]), "total")
        if self.counts and ages[0] == (0, 1) and pick.random() < 0.4:
            self.labels["age"].insert(0, (0, 5))

    def _draw(self):
        pick = self.random
        return (
            pick.randint(1, 10 ** pick.randint(2, 6))
            if self.counts
            else pick.randint(1, 99999) / 1e6
        )

    def expected(self):
        rows = [["area", "year", "sex", "age", "age_width", "age_kind", self.measure]]
        for (*keys, age), value in self.truth.items():
            kind = "closed" if age[1] else "open"
            ages = ["", "", "unknown"] if age == "unknown" else [age[0], age[1] or "", kind]
            rows.append([*keys, *ages, value])
        return _delimited(rows, ",")

    def content(self):
        pick, rows = self.random, self._rows()
        rows += [[], *([note] for note in pick.sample(FOOTERS, pick.randint(0, 2)))]
        if self.container == "xlsx":
            cells = itertools.zip_longest(*rows, fillvalue=None)
            return workbook({"Hoja1": {" " * (n + 1): [*column] for n, column in enumerate(cells)}})
        if self.container == "html":
            lines = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
            text = f"<html><body><table><tr>{'</tr><tr>'.join(lines)}</tr></table></body></html>"
        else:
            width = max(map(len, rows)) * (pick.random() < 0.5)
            text = _delimited([row + [""] * (width - len(row)) for row in rows], self.container)
        text = text.replace("\n", pick.choice(["\n", "\r\n"]))
        return text.encode(pick.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"]))

    def _named(self, place):
        names = [name for name, where in self.places.items() if where == place]
        self.random.shuffle(names)
        return names

    def _rows(self):
        pick, down, across = self.random, self._named("rows"), self._named("across")
        unit = " por mil" * self.per_mille
        rows = [[f"{self.word}{unit} de ejemplo (cifras ficticias)"]]
        rows += [
            [f"{self.headings[n]} : {self._label(n, self.keys[n][0])}"]
            for n in self._named("title")
        ]
        corner = [self.headings[name] for name in down]
        if across and pick.random() < 0.3:
            query = f"Por: {', '.join(corner)} \xa0 Según: {self.headings[across[0]]}"
            rows += [[f"Consulta de: {self.word} \xa0 {query}"]]
            corner = [""] * len(down)
        columns = list(itertools.product(*(self.labels[name] for name in across)))
        header = [] if across else [[*corner, self.word + unit]]
        for level, name in enumerate(across):
            starts = [
                i == 0 or c[: level + 1] != columns[i - 1][: level + 1]
                for i, c in enumerate(columns)
            ]
            stub = corner if level in (0, len(across) - 1) else [""] * len(down)
            header.append(
                stub
                + [self._label(name, c[level]) * s for c, s in zip(columns, starts, strict=True)]
            )
        rows += [[]] * pick.randint(0, 1)
        repeat, sections = pick.random() < 0.5, self._named("sections")
        rows += header * (not repeat)
        for section in itertools.product(*(self.labels[name] for name in sections)):
            fixed = dict(zip(sections, section, strict=True))
            rows += [[]] * pick.randint(0, 1) + [[self._label(*key)] for key in fixed.items()]
            rows += header * repeat
            for line in itertools.product(*(self.labels[name] for name in down)):
                keys = dict(zip(down, line, strict=True))
                values = [
                    self._value(fixed | keys | dict(zip(across, c, strict=True))) for c in columns
                ]
                rows.append([self._label(*key) for key in keys.items()] + values)
        return rows

    def _label(self, name, value):
        if value == "total":
            return "Total"
        if name != "age":
            return self.sexes.get(value, str(value))
        if value == "unknown":
            return self.ages[3]
        return self.ages[{1: 0, 0: 2}.get(value[1], 1)].format(a=value[0], b=sum(value) - 1)

    def _value(self, keys):
        def parts(name):
            if keys.get(name, "total") == "total":
                return self.keys[name]
            return [(0, 1), (1, 4)] if keys[name] == (0, 5) else [keys[name]]

        value = sum(self.truth[cell] for cell in itertools.product(*map(parts, self.keys)))
        text = f"{value * 1000:,.3f}" if self.per_mille else f"{value:,.{6 * (not self.counts)}f}"
        return text.translate(str.maketrans(",.", self.marks)).replace("_", "").replace(" ", "\xa0")


def _delimited(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()
