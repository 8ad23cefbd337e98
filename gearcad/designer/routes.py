"""What the page may ask for. None of it is part of gearcad's API."""

import asyncio
import json
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from pathlib import Path
from threading import Event
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.types import Receive, Scope, Send

from gearcad import pages
from gearcad.designer.catalog import catalog
from gearcad.designer.desk import Desk
from gearcad.designer.documents import document, keys_sent, rewritten
from gearcad.designer.jobs import JOBS
from gearcad.designer.lanes import Lane, line
from gearcad.errors import GearcadError
from gearcad.loading import LARGEST_DESIGN
from gearcad.text import decode, refuse_mistaken

# Python takes these from Windows' registry, where scripts are often plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}

_FOLDERS = {"": Path(__file__).with_name("page"), "common/": Path(pages.__file__).parent}


def application(desk: Desk, prefix: str) -> Starlette:
    site = _Site(desk)
    routes = [
        Route("/start", site.start),
        Route("/file", site.follow),
        Route("/file", site.save, methods=["PUT"]),
        Route("/text", site.text, methods=["POST"]),
        Route("/open", site.open, methods=["POST"]),
        Route("/drop", site.drop, methods=["POST"]),
        Route("/jobs/{name}", site.job, methods=["POST"]),
        Route("/{name:path}", site.asset),
    ]
    return Starlette(
        routes=[Mount(prefix, routes=routes)],
        exception_handlers={GearcadError: _refused, ClientDisconnect: _refused},
        lifespan=site.lifespan,
    )


class _Site:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        # The picture never waits for what fills in behind it, and neither waits for a download.
        self._lanes = {"live": Lane(120), "behind": Lane(600, 5), "asked": Lane(3600, 2)}
        self._assets = {
            prefix + path.relative_to(folder).as_posix(): path
            for prefix, folder in _FOLDERS.items()
            for path in folder.rglob("*")
            if path.suffix in _TYPES
        }

    @asynccontextmanager
    async def lifespan(self, _: Starlette) -> AsyncIterator[None]:
        for name in ("live", "behind"):
            await self._lanes[name].start()
        yield
        for lane in self._lanes.values():
            await lane.stop()

    def asset(self, request: Request) -> Response:
        if path := self._assets.get(request.path_params["name"] or "index.html"):
            return Response(path.read_bytes(), media_type=_TYPES[path.suffix])
        return Response("There is no such page.", 404, media_type="text/plain")

    def start(self, _: Request) -> Response:
        return _json(catalog() | {"file": self._desk.opening()})

    def follow(self, request: Request) -> Response:
        return _json(self._desk.news(request.query_params.get("stamp", "")))

    async def save(self, request: Request) -> Response:
        async def hear(answer: bytes) -> None:
            refusals.append(json.loads(answer)["error"])

        body, refusals = await _object(request), list[str]()
        order = {"job": "checking:build", "body": body, "files": self._desk.files}
        await self._lanes["live"].run(order, hear)
        if refusals:
            raise GearcadError(refusals[0])
        saved = await run_in_threadpool(self._desk.save, keys_sent(body), str(body.get("stamp")))
        return _json(saved)

    async def text(self, request: Request) -> Response:
        body = await _object(request)
        text = await run_in_threadpool(rewritten, str(body.get("text", "")), keys_sent(body))
        return _json({"text": text})

    async def open(self, request: Request) -> Response:
        name = request.query_params.get("name", "The file")
        data = b"".join([chunk async for chunk in _limited(request, LARGEST_DESIGN, name)])
        refuse_mistaken(data, name)
        return _json(await run_in_threadpool(document, decode(data, name), name))

    async def drop(self, request: Request) -> Response:
        from gearcad.readers import LARGEST_FILE

        name, mate = (request.query_params.get(key, "") for key in ("name", "mate"))
        chunks = _limited(request, LARGEST_FILE, name)
        return _json({"name": await self._desk.take(name, chunks, mate)})

    async def job(self, request: Request) -> Response:
        if request.path_params["name"] not in JOBS:
            return Response("There is no such job.", 404, media_type="text/plain")
        (job, lane), body = JOBS[request.path_params["name"]], await _object(request)
        # Files are read once, by the worker that is asked about them.
        lane = "asked" if "dropped" in body else lane
        order = {"job": job, "body": body, "files": self._desk.files}
        return _Answers(self._lanes[lane], order, self._desk.closing)


class _Answers(Response):
    """A job's lines as they come. The job is stopped when the page hangs up."""

    media_type = "application/x-ndjson"

    def __init__(self, lane: Lane, order: Mapping[str, Any], closing: Event) -> None:
        self._lane, self._order, self._closing = lane, order, closing
        self.init_headers()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def tell(text: bytes) -> None:
            await send({"type": "http.response.body", "body": text, "more_body": bool(text)})

        await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
        work = asyncio.ensure_future(self._lane.run(self._order, tell))
        hanging_up = asyncio.ensure_future(receive())
        while not (work.done() or hanging_up.done() or self._closing.is_set()):
            await asyncio.wait((work, hanging_up), timeout=0.2, return_when="FIRST_COMPLETED")
        hanging_up.cancel()
        if work.cancel():
            await tell(line({"error": "The designer was stopped."}))
            await asyncio.wait([work], timeout=0.5 if self._closing.is_set() else None)
        await tell(b"")


async def _limited(request: Request, limit: int, name: str) -> AsyncIterator[bytes]:
    refusal = GearcadError(f"{name} is larger than the limit of {limit / 1e6:g} MB.")
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    size = 0
    async for chunk in request.stream():
        if (size := size + len(chunk)) > limit:
            raise refusal
        yield chunk


async def _object(request: Request) -> dict[str, Any]:
    data = b"".join([chunk async for chunk in _limited(request, 3 * LARGEST_DESIGN, "A request")])
    try:
        body = json.loads(data)
        line(body)
    except (ValueError, RecursionError):
        body = None
    if not isinstance(body, dict):
        raise GearcadError("A request must be a JSON object, with finite numbers.")
    return body


def _json(content: Mapping[str, Any]) -> Response:
    return Response(line(content), media_type=JSONResponse.media_type)


def _refused(_: Request, error: Exception) -> Response:
    return Response(line({"error": str(error)}), 400, media_type=JSONResponse.media_type)
