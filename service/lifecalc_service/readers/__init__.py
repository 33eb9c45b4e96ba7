"""Users' files as tidy rows.

bytes -> text or workbook -> grids -> blocks under a header -> key and value columns ->
observations -> numbers -> checked totals. No step knows which office wrote the file, so quirks
combine freely.
"""

import re
from dataclasses import dataclass, replace

from lifecalc_service.readers import containers, soa, soa_files
from lifecalc_service.readers.by_age import AgeRows, read_by_age
from lifecalc_service.readers.grids import Grid, split_html, split_text
from lifecalc_service.readers.policies import PolicyList, read_policies
from lifecalc_service.readers.rate_tables import RateTable, read_tidy_rates
from lifecalc_service.readers.saved import Saved, read_json
from lifecalc_service.readers.source import FileError, FileLimits, Findings, Source
from lifecalc_service.readers.text import decode

Content = AgeRows | list[RateTable] | PolicyList | Saved

_OTHER_FORMATS = {b"%PDF": "a PDF", b"\x89PNG": "an image", b"\xff\xd8\xff": "an image"}
_HTML = re.compile(r"<(!doctype html|html|head|body|table|form|meta|div)\b", re.I)


@dataclass(frozen=True)
class Reading:
    content: Content
    findings: Findings

    @property
    def number_count(self) -> int:
        """The numbers by age that are held."""
        measures = self.content.measures.values() if isinstance(self.content, AgeRows) else ()
        return sum(len(measure.values) for measure in measures)


def read(source: Source, limits: FileLimits) -> Reading:
    """Raises FileError, which names the line and the option that would settle it."""
    limits.check("file_bytes", len(source.content), "the file")
    content, member = containers.unpack(source.content, source.sheet, limits)
    if member:
        source = replace(source, name=member, sheet="")
    findings = Findings()
    return Reading(_content(content, source, limits, findings), findings)


def _content(content: bytes, source: Source, limits: FileLimits, findings: Findings) -> Content:
    if content.startswith((containers.ZIP, containers.OLD_WORKBOOK)):
        findings.format = "xlsx" if content.startswith(containers.ZIP) else "xls"
        grids = containers.workbook_grids(content, source.sheet, limits)
        return _from_grids(grids, replace(source, sheet=""), limits, findings)
    for start, what in _OTHER_FORMATS.items():
        if content.startswith(start):
            raise FileError(f"this is {what}, not a table; save the table as CSV or xlsx")
    text, findings.encoding = decode(content, source.encoding)
    opening = text.lstrip()[:4000]
    if not opening:
        raise FileError("the file is empty")
    if opening.startswith("<") and _HTML.search(opening) and "<xtbml" not in opening.lower():
        findings.format = "html"
        return _from_page(text, source, limits, findings)
    if re.match(r"<[?!a-zA-Z]", opening) and not re.match(r"<[biu]>", opening):
        findings.format = "xtbml"
        return soa.interpret(soa_files.parse_xtbml(text, limits), source, findings)
    if re.match(r'\{\s*["}]|\[\s*[{\]]', opening):
        findings.format = "json"
        found = read_json(text, limits)
        return found if isinstance(found, Saved) else _from_grids(found, source, limits, findings)
    grid, findings.separator = split_text(text, limits)
    return _from_grids([grid], source, limits, findings)


def _from_page(text: str, source: Source, limits: FileLimits, findings: Findings) -> Content:
    grid = split_html(text, limits)
    if preformatted := re.search(r"(?i)<pre\b[^<>]*>([^<]*)</pre>", text):
        grid, findings.separator = split_text(preformatted[1], limits)
    try:
        return _from_grids([grid], source, limits, findings)
    except FileError as error:
        if not error.problem.startswith("found "):
            raise
    # P29: the login page of a download, saved under the name of the file.
    wanted = "an HMD table" if re.search(r"_\dx\d|population\d?\.txt", source.name.lower()) else ""
    raise FileError(
        f"this is a web page, not {wanted or 'a table'}; if the site asked you to log in, do so "
        "and download the file again"
    )


def _from_grids(
    grids: list[Grid], source: Source, limits: FileLimits, findings: Findings
) -> Content:
    if not any(grid.rows for grid in grids):
        raise FileError("found no cells; the file is empty")
    for grid in grids:
        if document := soa_files.parse_soa_csv(grid, source.decimal_mark):
            return soa.interpret(document, source, findings)
    if source.sheet:
        raise FileError("`sheet` is for a workbook, a zip or a file of several SOA tables")
    for grid in grids:
        if tables := read_tidy_rates(grid, source):
            return tables
    return read_policies(grids, source, findings) or read_by_age(grids, source, limits, findings)
