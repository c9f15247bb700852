"""Against a server on loopback."""

import hashlib
import shutil
import ssl
import subprocess
import threading
import time
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

import pytest

from quotacli.records.file import sources
from support.cases import COUNTS, write_case
from support.running import refusal, table_of

CHECKSUM = hashlib.sha256(COUNTS.encode()).hexdigest()


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("QUOTACLI_CACHE", str(tmp_path / "cache"))
    write_case("site")
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory="site")
    ) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield running
        running.shutdown()


def remote_case(server, name="counts.csv", checksum=CHECKSUM):
    url = f"http://127.0.0.1:{server.server_port}/{name}"
    return write_case(data={"counts": {"path": "remote.csv", "url": url, "sha256": checksum}}), url


def stop(server):
    server.shutdown()
    server.server_close()


def test_a_file_is_downloaded_once(server):
    scenario, _ = remote_case(server)
    assert len(table_of("check", scenario)) == 12
    stop(server)
    assert len(table_of("check", scenario)) == 12


def test_offline_the_error_says_where_to_get_the_file(server):
    scenario, url = remote_case(server)
    stop(server)
    message = refusal("check", scenario)
    assert "no connection" in message and url in message and "--data-dir" in message


def test_a_missing_or_altered_download_is_not_kept(server):
    assert "HTTP 404" in refusal("check", remote_case(server, "gone.csv")[0])
    assert "does not match" in refusal("check", remote_case(server, checksum="0" * 64)[0])
    assert not [path for path in Path("cache").rglob("*") if path.is_file()]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (b"HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\nyear,", "cut off before its end"),
        (b"HTTP/1.1 302 Found\r\nLocation: /counts.csv\r\n\r\n", "redirected in a circle"),
        (b"", "the server broke off"),
        (None, "no answer in 0.1 seconds"),
    ],
)
def test_a_failed_download_names_its_cause(server, monkeypatch, answer, cause):
    def respond(handler):
        time.sleep(0.3) if answer is None else handler.wfile.write(answer)

    monkeypatch.setattr(SimpleHTTPRequestHandler, "do_GET", respond)
    if answer is None:
        monkeypatch.setattr(sources, "DOWNLOAD_TIMEOUT_SECONDS", 0.1)
    assert cause in refusal("check", remote_case(server)[0])
    assert not [path for path in Path("cache").rglob("*") if path.is_file()]


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_untrusted_certificate_is_named_with_a_remedy_that_works(server, monkeypatch):
    command = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out own.pem -subj /CN=own"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command.split(), *names], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("own.pem", "key.pem")
    server.socket = context.wrap_socket(server.socket, server_side=True)
    scenario, url = remote_case(server)
    secure = ("--set", f"data.counts.url={url.replace('http', 'https')}")
    assert "certificate is not trusted" in refusal("check", scenario, *secure)
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", "own.pem")
    assert len(table_of("check", scenario, *secure)) == 12


def test_a_local_file_wins_and_has_no_checksum(server):
    scenario, _ = remote_case(server)
    Path("site/remote.csv").write_text(COUNTS.replace("22.5", "23.5"), encoding="utf-8")
    assert 23.5 in list(table_of("check", scenario, "--data-dir", "site")["count"])
