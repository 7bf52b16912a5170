"""Serves a board to a browser on this machine."""

import gc
import mimetypes
import secrets
import socket
import sqlite3
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles

from core_search.errors import Fault, InputError, LagshopError, abridged
from scheduling.board.api import router
from scheduling.board.board import Board
from scheduling.board.guard import HOST, Guard, refusal

STATIC = Path(__file__).with_name("static")

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000
_MEDIA_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}


class Server:
    """It listens from the start, so its `address` can be opened even before `run`."""

    def __init__(self, board: Board, port: int = 0) -> None:
        try:
            self._socket = socket.create_server((HOST, port))
        except OSError as error:
            # `os.strerror` doesn't know the numbers of Windows's sockets.
            problem = f"it can't be used ({str(error.strerror).partition(' (while')[0]})"
            remedy = "Choose another with --port, or leave that out"
            raise InputError(Fault(f"port {port}", problem, remedy)) from None
        # Without this, a short answer waits 40 ms for the browser to acknowledge its headers.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port, token = self._socket.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{HOST}:{port}/{token}/"
        config = uvicorn.Config(
            Guard(_application(board), token, port),
            ws="none",
            lifespan="off",
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            server_header=False,
        )
        self._uvicorn = uvicorn.Server(config)

    def run(self) -> None:
        """Until Ctrl-C, SIGTERM or `stop`."""
        # With a large shop in memory, a full collection would hold up every other drop.
        usual = gc.get_threshold()
        gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
        try:
            self._uvicorn.run([self._socket])
        finally:
            gc.set_threshold(*usual)
            self._socket.close()

    def stop(self) -> None:
        self._uvicorn.should_exit = True


def _application(board: Board) -> FastAPI:
    # Windows may have other types on file, and a browser then refuses the modules and styles.
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    app = FastAPI(openapi_url=None)
    app.state.board = board
    app.include_router(router)
    app.mount("/", StaticFiles(directory=STATIC, html=True))
    for kind in LagshopError, RequestValidationError, OSError, sqlite3.Error:
        app.add_exception_handler(kind, _refusal_for)
    return app


def _refusal_for(_: Request, error: Exception) -> Response:
    if isinstance(error, InputError):
        return refusal(422, *abridged(error.faults))
    if isinstance(error, RequestValidationError):
        return refusal(400, *(f"{fault['loc'][-1]}: {fault['msg']}." for fault in error.errors()))
    if isinstance(error, LagshopError):
        return refusal(500, str(error))
    return refusal(500, f"The board's folder can't be used ({error}). Check its disk.")
