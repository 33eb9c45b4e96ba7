"""Life tables, mortality forecasts, and insurance and pension prices.

`Client("host:port")` calls a server, and `Client()` computes in this process.
"""

from lifecalc._client import AsyncClient as AsyncClient
from lifecalc._client import Client as Client
from lifecalc._connection import Tls as Tls
from lifecalc._connection import request_id as request_id
from lifecalc._record import Record as Record
from lifecalc._version import __version__ as __version__
from lifecalc.errors import DeadlineExceededError as DeadlineExceededError
from lifecalc.errors import InternalError as InternalError
from lifecalc.errors import InvalidArgumentError as InvalidArgumentError
from lifecalc.errors import LifecalcError as LifecalcError
from lifecalc.errors import NotFoundError as NotFoundError
from lifecalc.errors import ResourceExhaustedError as ResourceExhaustedError
from lifecalc.errors import UnauthenticatedError as UnauthenticatedError
from lifecalc.errors import UnavailableError as UnavailableError
from lifecalc.errors import UnimplementedError as UnimplementedError
from lifecalc.types import *  # noqa: F403
