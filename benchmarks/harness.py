"""What the benchmarks share. Targets are ratios between two things measured in the same run."""

import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path


def median_seconds(work, repeats=9):
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(what, value, at_most=None, at_least=None):
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"at most {at_most}" if at_most is not None else f"at least {at_least}" if at_least is not None else ""
    verdict = f"{target}: {'met' if met else 'MISSED'}" if target else ""
    print(f"{what:<72}{value:>12,.4g}  {verdict}", flush=True)


@contextmanager
def service(*arguments, **settings):
    """The real service on a free loopback port with a scratch database; yields its process and port once it answers."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        settings = {"database_url": f"sqlite:///{folder}/claymound.sqlite", **settings}
        environment = os.environ | {f"CLAYMOUND_{name.upper()}": str(value) for name, value in settings.items()}
        command = [Path(sys.executable).with_name("claymound"), "serve", "--port", str(port), *arguments]
        process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            _wait_for(port)
            yield process, port
        finally:
            process.terminate()
            process.wait(60)


def _wait_for(port):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            connection = HTTPConnection("127.0.0.1", port)
            connection.request("GET", "/healthz")
            connection.getresponse().read()
            return connection.close()
        except OSError:
            time.sleep(0.02)
    raise TimeoutError("the service did not start")
