"""The workbench and the API explorer: static files that call the JSON API."""

from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

_FOLDER = Path(__file__).parent
_PAGES = {"/": "index.html", "/docs": "docs.html", "/openapi.json": "openapi.json"}
# The system's own table of types is not to be trusted with modules: Windows calls them plain text.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


def routes() -> list[Route]:
    """A route for each file, so that no path from a request reaches the file system."""
    assets = (path.relative_to(_FOLDER).as_posix() for path in _FOLDER.glob("static/**/*.*"))
    files = _PAGES | {f"/{name}": name for name in assets if Path(name).suffix in _MEDIA_TYPES}
    return [_route(url, _FOLDER / name) for url, name in files.items()]


def _route(url: str, file: Path) -> Route:
    async def send(request: Request) -> Response:
        return FileResponse(file, media_type=_MEDIA_TYPES[file.suffix], headers=_HEADERS)

    return Route(url, send)
