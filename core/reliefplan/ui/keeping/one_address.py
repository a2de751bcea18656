"""A browser has separate cookies for localhost and 127.0.0.1, so the app uses the first alone."""

from starlette.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection
from starlette.responses import RedirectResponse

from reliefplan.storage.kept_work.browser_store import BrowserStore
from reliefplan.storage.kept_work.database import KeepingError

_OTHER_NAMES_OF_LOCALHOST = "127.0.0.1", "::1"


async def redirect_to_localhost(
    request: HTTPConnection, key: str | None
) -> RedirectResponse | None:
    """Return the way to localhost, unless this address must stay as it is."""
    # Scripts and health checks do not navigate, and a proxy's 127.0.0.1 is not the browser's.
    is_browser = request.headers.get("sec-fetch-mode") == "navigate"
    is_proxied = any("forwarded" in name for name in request.headers)
    if request.url.hostname not in _OTHER_NAMES_OF_LOCALHOST or not is_browser or is_proxied:
        return None
    if key is not None and await run_in_threadpool(_may_have_work, key):
        return None  # kept at this address by Reliefplan 1.1.0
    port = f":{request.url.port}" if request.url.port else ""
    address = request.url.replace(netloc=f"localhost{port}")
    return RedirectResponse(address, headers={"Cache-Control": "no-store"})


def _may_have_work(key: str) -> bool:
    try:
        return bool(BrowserStore(key).entries()[1])
    except KeepingError:
        return True
