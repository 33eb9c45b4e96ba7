"""GetDemoData."""

from lifecalc import NotFoundError
from lifecalc._wire.scalars import suggestion
from lifecalc_service.api.context import Context, Reply
from lifecalc_service.api.schema import Schema
from lifecalc_service.catalog import demo_data


class Request(Schema):
    name: str
    year: int | None = None


def handle(request: Request, context: Context) -> Reply:
    if request.name not in demo_data.SOURCES:
        advice = suggestion(request.name, demo_data.SOURCES)
        raise NotFoundError(f"name: no demo data are called {request.name[:100]!r}; {advice}")
    return {
        "data": demo_data.counts(request.name, request.year),
        "source": demo_data.SOURCES[request.name],
        "census": demo_data.census(request.name, request.year),
    }
