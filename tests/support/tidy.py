"""The sample files, and tidy rows in a form fit for comparing."""

import csv
import io
import zipfile
from collections import Counter

from lifecalc._files import render
from tests.support.reference import ROOT

SAMPLES = ROOT / "tests" / "readers" / "samples"
LAYOUTS = {
    path.stem: path for path in sorted(SAMPLES.glob("[a-z]*")) if ".expected" not in path.name
}


def parse(text):
    """The header, and the rows in any order with their numbers to ten digits."""
    header, *rows = csv.reader(io.StringIO(text))
    return header, Counter(tuple(map(_cell, header, row)) for row in rows)


def _cell(name, text):
    try:
        return text if name in ("area", "policy_id") else f"{float(text):.10g}"
    except ValueError:
        return text


def expected(layout):
    return parse((SAMPLES / f"{layout}.expected.csv").read_text("utf-8"))


def read(client, content, **options):
    content = content.encode() if isinstance(content, str) else content
    return client.read_file({"content": content, **options})


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def rows_of(reply):
    return parse(render(reply, "csv").decode())
