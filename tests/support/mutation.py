"""Small random changes to a request that works, guided by its message's fields."""

import base64
import copy
import io
import zipfile

from lifecalc._wire.fields import fields_of

NUMBERS = {
    "int": [0, 1, 2, 3, 5, 12, 40, 65, 100, 110, 150, 151, 1900, 2020, 9999, -1, 2**31 - 1],
    "double": [0, 1e-320, 1e-12, 0.01, 0.5, 0.999999, 1, 2.5, 30, 150, 1e6, 1e308, -0.5, -1, "NaN"],
}
TEXTS = ["", " ", "sult", "sssm", "mexico_conapo_male", "../x", "\0", "2020-02-29", "0001-01-01"]
BYTES = [
    b"",
    b"\0",
    b"\xff",
    b"\n",
    b",",
    b";",
    b'"',
    b"-",
    b"+",
    b"9" * 25,
    b"1e999",
    b"nan",
    b"<",
]


def mutated(request, descriptor, chance):
    request = copy.deepcopy(request)
    for _ in range(chance.choice([1, 1, 2, 3])):
        _change(request, descriptor, chance)
    return request


def damaged(content, chance):
    """A file with a few stretches overwritten, cut out or repeated."""
    if zipfile.is_zipfile(io.BytesIO(content)) and chance.random() < 0.8:
        return _with_damaged_member(content, chance)
    for _ in range(chance.choice([1, 1, 2, 5])):
        start = chance.randrange(min(len(content), chance.choice([200, len(content)])) + 1)
        end = start + chance.choice([0, 1, 1, 4, 40, len(content)])
        content = content[:start] + chance.choice([*BYTES, content[start:end] * 2]) + content[end:]
    return content


def _with_damaged_member(content, chance):
    """A workbook whose archive is sound, so that the damage reaches the sheets' parser."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(packed := io.BytesIO(), "w") as target,
    ):
        names = source.namelist()
        victim = chance.choices(names, [source.getinfo(name).file_size for name in names])[0]
        for name in names:
            member = source.read(name)
            target.writestr(name, damaged(member, chance) if name == victim else member)
    return packed.getvalue()


def _change(values, descriptor, chance):
    fields = fields_of(descriptor)
    if not fields:
        return
    given = [field for name, field in fields.items() if name in values]
    field = chance.choice(given if given and chance.random() < 0.5 else list(fields.values()))
    old = values.get(field.name)
    if old is not None and chance.random() < 0.05:
        del values[field.name]
        return
    if field.oneof:
        for rival in (other for other in given if other.oneof == field.oneof):
            del values[rival.name]
    if field.kind == "map":
        key = chance.choice([*(old or ()), "other"])
        values[field.name] = (old or {}) | {
            key: _item(field.map_value, (old or {}).get(key), chance)
        }
    elif field.is_column and old and chance.random() < 0.3:
        rows = slice(*sorted(chance.choices(range(len(old) + 1), k=2)), chance.choice([1, 1, 2, 7]))
        values |= {
            other.name: values[other.name][rows]
            for other in given
            if other.is_column and len(values[other.name]) == len(old)
        }
    elif field.repeated:
        lengths = [len(values[other.name]) for other in given if other.is_column] or [1]
        values[field.name] = _list(field, old, chance.choice(lengths), chance)
    else:
        values[field.name] = _item(field, old, chance)


def _list(field, old, length, chance):
    if not old:
        return [_item(field, None, chance)] * (length if field.is_column else 1)
    row = chance.randrange(len(old))
    new = _item(field, old[row], chance)
    one_row = [*old[:row], new, *old[row + 1 :]]
    return chance.choice([one_row, one_row, [new] * len(old), [*old, new]])


def _item(field, old, chance):
    if field.kind == "message":
        _change(new := copy.deepcopy(old or {}), field.message, chance)
        return new
    if field.kind == "bytes":
        return base64.b64encode(damaged(base64.b64decode(old or ""), chance)).decode()
    if field.kind == "enum":
        return chance.choice(list(field.full_names.values()))
    return chance.choice({**NUMBERS, "bool": [True, False], "string": TEXTS}[field.kind])
