"""scripts/nightly.sh against a server on the loopback interface. PLOWPLAN names the program to run."""

import fcntl
import json
import os
import subprocess
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CONFIG = """
input = { osm = "region.osm", roads = "roads.csv", depots = "depots.csv" }
vehicle = { shift_hours = 6, treat_kmh = 25, deadhead_kmh = 40, reload_minutes = 15, u_turn_seconds = 30 }
priorities = { 1 = 3 }
methods = { salt.capacity_km = 100, plow = {} }
"""


def extract(km: int) -> bytes:
    nodes = "".join(f'<node id="{i + 1}" lon="15" lat="{50 + i / 111.229}"/>' for i in range(km + 1))
    refs = "".join(f'<nd ref="{i + 1}"/>' for i in range(km + 1))
    return f'<osm version="0.6">{nodes}<way id="1">{refs}<tag k="highway" v="primary"/></way></osm>'.encode()


@dataclass
class Reply:
    body: bytes = b""
    status: int = 200
    missing_bytes: int = 0


class Handler(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        reply = self.server.replies.pop(0)
        self.send_response(reply.status)
        self.send_header("Content-Length", str(len(reply.body) + reply.missing_bytes))
        self.end_headers()
        self.wfile.write(reply.body)


@dataclass
class Site:
    folder: Path
    server: HTTPServer

    def night(self, *replies: Reply, file: str = "region.osm") -> int:
        """Runs the job with one try at the download for each reply."""
        self.server.replies = list(replies)
        url = f"http://127.0.0.1:{self.server.server_port}/region.osm"
        command = [ROOT / "scripts/nightly.sh", url, file, "plan.toml", "--effort", "quick"]
        env = {"PLOWPLAN": str(ROOT / "target/debug/plowplan"), **os.environ, "no_proxy": "127.0.0.1"}
        env["RETRIES"] = str(len(replies) - 1)
        return subprocess.run(command, cwd=self.folder, env=env, timeout=60, check=False).returncode

    def use_method(self, method: str) -> None:
        (self.folder / "roads.csv").write_text(f"highway,priority,method\nprimary,1,{method}\n")

    def km(self, method: str) -> int:
        summary = json.loads((self.folder / "out/summary.json").read_text())
        return round(summary["by_method"][method]["maintained_km"])

    def extracts(self) -> list[bytes]:
        return [path.read_bytes() for path in self.folder.glob("region.osm*") if path.suffix != ".lock"]


@pytest.fixture
def site(tmp_path: Path) -> Iterator[Site]:
    """A folder after its first night, which planned a road of 10 km."""
    (tmp_path / "plan.toml").write_text(CONFIG)
    (tmp_path / "depots.csv").write_text("name,lon,lat,materials\nYard,15,50,salt\n")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        site = Site(tmp_path, server)
        site.use_method("salt")
        assert site.night(Reply(extract(10))) == 0
        yield site
        server.shutdown()


def test_a_new_extract_replaces_the_old(site: Site) -> None:
    assert site.night(Reply(extract(12))) == 0
    assert (site.km("salt"), site.extracts()) == (12, [extract(12)])


def test_edits_are_planned_when_the_server_has_nothing_newer(site: Site) -> None:
    site.use_method("plow")
    assert site.night(Reply(status=304)) == 0
    assert (site.km("plow"), site.extracts()) == (10, [extract(10)])


@pytest.mark.parametrize(
    "reply",
    [Reply(status=404), Reply(extract(12), missing_bytes=9), Reply(b"<html>Try later</html>"), Reply(extract(3))],
    ids=["not found", "connection cut", "error page", "roads lost"],
)
def test_a_bad_extract_is_dropped_and_the_edits_still_planned(site: Site, reply: Reply) -> None:
    site.use_method("plow")
    assert site.night(reply) == 4
    assert (site.km("plow"), site.extracts()) == (10, [extract(10)])


@pytest.mark.parametrize("failure", [Reply(extract(14), missing_bytes=9), Reply(status=503)], ids=["cut", "busy"])
def test_a_failed_transfer_is_tried_again(site: Site, failure: Reply) -> None:
    assert site.night(failure, failure) == 4
    assert site.night(failure, Reply(status=304)) == 0
    assert site.extracts() == [extract(10)]
    assert site.night(failure, Reply(extract(12))) == 0
    assert (site.km("salt"), site.extracts()) == (12, [extract(12)])


@pytest.mark.parametrize("file", ["latest.osm", "downloads/region.osm"])
def test_a_download_that_the_config_does_not_read_is_an_error(site: Site, file: str) -> None:
    (site.folder / "downloads").mkdir()
    for reply in (Reply(extract(12)), Reply(status=304), Reply(extract(14)), Reply(status=404)):
        assert site.night(reply, file=file) == 2
    assert site.km("salt") == 10


def test_the_extract_may_be_named_by_another_path(site: Site) -> None:
    assert site.night(Reply(extract(12)), file=str(site.folder / "region.osm")) == 0
    assert site.km("salt") == 12


def test_a_bad_table_keeps_the_old_extract_and_the_old_plan(site: Site) -> None:
    site.use_method("slat")
    assert site.night(Reply(extract(12))) == 2
    assert (site.km("salt"), site.extracts()) == (10, [extract(10)])


def test_a_trial_that_was_killed_is_undone(site: Site) -> None:
    (site.folder / "region.osm").rename(site.folder / "region.osm.old")
    (site.folder / "region.osm").write_bytes(extract(3))
    assert site.night(Reply(status=304)) == 0
    assert site.extracts() == [extract(10)]


def test_a_second_run_stops_at_once(site: Site) -> None:
    with (site.folder / "region.osm.lock").open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert site.night(Reply(extract(12))) == 1
    assert site.extracts() == [extract(10)]


def test_every_level_is_planned(site: Site) -> None:
    (site.folder / "plan.toml").write_text(CONFIG + "levels.snow.vehicle.treat_kmh = 10\n")
    assert site.night(Reply(status=304)) == 0
    main, snow = (json.loads((site.folder / out / "summary.json").read_text()) for out in ("out", "out-snow"))
    assert snow["cycle_hours"] > main["cycle_hours"]


def test_a_road_that_a_refused_extract_closes_is_named(site: Site, capfd: pytest.CaptureFixture[str]) -> None:
    assert site.night(Reply(extract(10).replace(b"</way>", b'<tag k="maxweight" v="3"/></way>'))) == 4
    assert "10.0 km of an unnamed road is now too weak" in capfd.readouterr().err
    assert site.extracts() == [extract(10)]
