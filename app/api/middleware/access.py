"""Decides whose a request is, before any route sees it. docs/operation.md has the rules as a table."""

import re
from functools import lru_cache
from ipaddress import ip_address

from fastapi import Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Receive, Scope, Send

from app.api.middleware.keyring import Keyring
from app.api.problems import RETRY_SOON, problem
from app.settings import DEFAULT_TEAM, TEAM_PATTERN, Settings
from app.store.keys import PREFIX, hash_key
from app.store.records import DatabaseUnavailableError

PROBES = ("/healthz", "/readyz")
_PAGES = ("/", "/subdivision", "/docs", "/openapi.json", "/favicon.ico")
_PAGE_FOLDERS = ("/static/", "/static-offline-docs/")
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]+)?")
_PROXY_HEADERS = ("forwarded", "via", "x-forwarded-for", "x-forwarded-host", "x-forwarded-proto", "x-real-ip")
_CHALLENGE = {"WWW-Authenticate": "Bearer"}
_HOW_TO_OPEN = "To serve others, or through a proxy, create a key (claymound keys create)."


def needs_no_key(path: str) -> bool:
    """Whether a path is a probe, the page or the docs, which anyone may read."""
    return path in PROBES or path in _PAGES or path.startswith(_PAGE_FOLDERS)


@lru_cache(maxsize=256)
def is_loopback(host: str) -> bool:
    """Whether a name or address can only be this machine."""
    try:
        address = ip_address(host)
    except ValueError:
        return host == "localhost"
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback


def require_team(http: Request) -> str:
    """Return the caller's team, or refuse with 503 if it cannot be known without the database."""
    team: str | None = http.scope["claymound.team"]
    if team is None:
        raise DatabaseUnavailableError("The database has not answered, so it is not known whether keys are in use.")
    return team


class Access:
    def __init__(self, app: ASGIApp, settings: Settings, keyring: Keyring) -> None:
        self.app = app
        self.settings = settings
        self.keyring = keyring

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        if not self.keyring.started:
            await run_in_threadpool(self.keyring.start)
        try:
            scope["claymound.team"] = self._team(scope, Headers(scope=scope))
        except HTTPException as refusal:
            return await problem(refusal.status_code, refusal.detail, headers=refusal.headers)(scope, receive, send)
        return await self.app(scope, receive, send)

    def _team(self, scope: Scope, headers: Headers) -> str | None:
        """The caller's team; None for a caller who may go on, but may reach nothing stored."""
        path = scope["path"].removeprefix(scope.get("root_path", "")) or "/"
        known, gateway = self.keyring.known, self.settings.gateway_authenticates
        keyless = known is not None and not known.teams and not gateway
        if keyless:
            self._check_local(scope, headers)
        elif self.settings.allowed_hosts and path not in PROBES:
            self._check_host(headers)
        if needs_no_key(path):
            if keyless:
                self._check_origin(headers, links_allowed=True)
            return None
        scheme, _, key = headers.get("authorization", "").partition(" ")
        key = key.strip() if scheme.lower() == "bearer" else ""
        if gateway and not key.startswith(PREFIX):
            self._check_origin(headers)
            return self._team_from_gateway(headers)
        if key or (known and known.teams):
            return self._team_from_key(key)
        if known is None:
            self._check_local_while_down(scope, headers)
        self._check_origin(headers)
        return DEFAULT_TEAM if known and known.age < self.settings.key_grace_seconds else None

    def _team_from_key(self, key: str) -> str:
        known = self.keyring.known
        if not key:
            raise HTTPException(401, "Send a key, in the header Authorization: Bearer <key>.", _CHALLENGE)
        if known is None or known.age > self.settings.key_grace_seconds:
            raise HTTPException(503, "Keys cannot be checked until the database answers again.", RETRY_SOON)
        team = known.teams.get(hash_key(key))
        if team is None:
            reason = "The key is unknown or revoked." if known.teams else "This service has no keys: send none."
            raise HTTPException(401, reason, _CHALLENGE)
        return team

    def _team_from_gateway(self, headers: Headers) -> str:
        if self.settings.team_header is None:
            return DEFAULT_TEAM
        # Two would mean that the gateway added its own to one that the caller sent.
        teams = headers.getlist(self.settings.team_header)
        if len(teams) != 1 or not re.fullmatch(TEAM_PATTERN, teams[0]):
            raise HTTPException(403, f"The gateway must send one valid team name in {self.settings.team_header}.")
        return teams[0]

    def _check_local(self, scope: Scope, headers: Headers) -> None:
        """`server` is the address that this connection came in on, however the server was started."""
        server, client = (scope.get("server") or [""])[0], (scope.get("client") or [""])[0]
        # A client that has a name and no address is in this process.
        remote = not is_loopback(server) or not (is_loopback(client) or client.isalpha())
        if remote or self._is_proxied(scope, headers):
            raise HTTPException(403, f"With no keys, the service answers only its own machine. {_HOW_TO_OPEN}")
        self._check_host(headers)

    def _is_proxied(self, scope: Scope, headers: Headers) -> bool:
        """A proxy that speaks HTTP/1.1 and adds nothing looks like any local program, unless a browser is behind it."""
        if any(name in headers for name in _PROXY_HEADERS):
            return True
        # nginx, told only where to pass requests. HTTP/1.0 closes anyway, so its few other speakers seldom say so.
        if scope["http_version"] == "1.0" and headers.get("connection", "").lower() == "close":
            return True
        # The browser holds that the page is our own, yet knows it by a name that is not ours.
        page = headers.get("origin", "null").removeprefix("null") or headers.get("referer", "")
        is_own = headers.get("sec-fetch-site") == "same-origin"
        return is_own and bool(page) and not self._is_ours(page.partition("://")[2].partition("/")[0])

    def _is_ours(self, host_and_port: str) -> bool:
        named = _HOST.fullmatch(host_and_port.lower())
        host = (named["ipv6"] or named["name"]) if named else ""
        return is_loopback(host) or host in self.settings.allowed_hosts

    def _check_local_while_down(self, scope: Scope, headers: Headers) -> None:
        try:
            self._check_local(scope, headers)
        except HTTPException as error:
            raise HTTPException(503, "Keys cannot be checked until the database answers.", RETRY_SOON) from error

    def _check_host(self, headers: Headers) -> None:
        """A web page can point a name of its own at 127.0.0.1, and then counts as the same origin."""
        if not self._is_ours(headers.get("host", "")):
            raise HTTPException(403, "The service does not answer to this Host. CLAYMOUND_ALLOWED_HOSTS adds names.")

    def _check_origin(self, headers: Headers, links_allowed: bool = False) -> None:
        """Where no key is sent, another site's page could use the browser's place on the network, or its cookies."""
        origin, site = headers.get("origin", "").lower(), headers.get("sec-fetch-site")
        if site == "same-origin" or origin in self.settings.cors_origins:
            return
        if origin:
            foreign = origin.partition("://")[2] != headers.get("host", "").lower()
        else:
            foreign = site in ("cross-site", "same-site") and not links_allowed
        if foreign:
            raise HTTPException(403, "Another site's page may not call the service. CLAYMOUND_CORS_ORIGINS allows one.")
