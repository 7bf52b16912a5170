import http.client
import json
import shutil
import threading
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from scheduling.benchmarks.board_speed import QUIET_CHROMIUM
from scheduling.board.board import Board
from scheduling.board.server import Server


class Client:
    """Makes requests of a board that the test has started."""

    def __init__(self, address):
        self.address = address
        self.parts = urlsplit(address)

    def send(self, method, path, body=None, headers=(), root=None):
        with closing(http.client.HTTPConnection(self.parts.netloc, timeout=60)) as connection:
            connection.request(method, (root or self.parts.path) + path, body, dict(headers))
            response = connection.getresponse()
            content = response.read()
        is_json = response.headers.get_content_type() == "application/json"
        response.data = json.loads(content) if is_json else content
        return response

    def post(self, path, **body):
        headers = {"Content-Type": "application/json"}
        return self.send("POST", f"api/{path}", json.dumps(body), headers)

    def state(self):
        return self.send("GET", "api/state").data

    def open(self, **files):
        """A file's name has an underscore for its point."""
        names = [name.replace("_", ".") for name in files]
        for name, content in zip(names, files.values(), strict=True):
            assert self.send("PUT", f"api/uploads?name={name}", content).status == 200
        return self.post("open", names=names)


@pytest.fixture
def client_of():
    return Client


@pytest.fixture
def board(tmp_path):
    with closing(Board(tmp_path / "board", workers=1)) as opened:
        yield opened


@pytest.fixture
def client(board):
    server = Server(board)
    thread = threading.Thread(target=server.run)
    thread.start()
    yield Client(server.address)
    server.stop()
    thread.join()


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=chromium, args=QUIET_CHROMIUM)
        yield launched
        launched.close()


@pytest.fixture
def addresses():
    """Of the boards that the test has started."""
    return []


@pytest.fixture
def page(tab, client, addresses):
    addresses.append(client.address)
    return tab


@pytest.fixture
def tab(browser, addresses):
    """No test may raise an error or an alert, breach the policy, or ask another address."""
    tab, mishaps = browser.new_page(viewport={"width": 1366, "height": 768}), []
    tab.on("pageerror", lambda error: mishaps.append(error))
    tab.on("dialog", lambda dialog: mishaps.append(dialog.message))
    tab.on("console", lambda line: "Policy" in line.text and mishaps.append(line.text))
    tab.on("request", lambda sent: sent.url.startswith((*addresses,)) or mishaps.append(sent.url))
    yield tab
    tab.close()
    assert not mishaps
