import asyncio
import os
import subprocess
import sys
import threading
from functools import partial

import pytest
from prometheus_client.mmap_dict import MmapedDict, mmap_key
from starlette.exceptions import HTTPException

from app.api import metrics
from app.api.lanes import Lane


def served(lane, teams):
    """The order in which work that arrived in this order began, with None for each that was refused."""
    began, all_arrived = [], threading.Event()

    def work(team):
        all_arrived.wait(60)
        began.append(team)

    async def arrive():
        calls = [asyncio.create_task(lane.run(team, partial(work, team))) for team in teams]
        await asyncio.sleep(0)
        all_arrived.set()
        return await asyncio.gather(*calls, return_exceptions=True)

    refusals = [None for result in asyncio.run(arrive()) if isinstance(result, HTTPException)]
    return began + refusals


@pytest.mark.parametrize(
    ("waiting", "arriving", "expected"),
    [
        (9, "aaaabbc", list("abcabaa")),
        (3, "aaaaabb", [*"abab", None, None, None]),
        (0, "aab", [*"ab", None]),
    ],
    ids=["teams take turns", "the team that holds most is refused", "a team with nothing in it is always let in"],
)
def test_no_team_can_keep_another_out(waiting, arriving, expected):
    lane = Lane("trial", running=1, waiting=waiting)
    assert served(lane, arriving) == expected
    assert served(lane, "a") == ["a"]


def test_a_dead_processs_work_leaves_the_gauge(tmp_path, monkeypatch):
    with subprocess.Popen([sys.executable, "-S", "-c", ""]) as dead:
        pass
    name = "claymound_work_in_hand"
    for pid, in_hand in ((dead.pid, 5), (os.getpid(), 1)):
        file = MmapedDict(str(tmp_path / f"gauge_livesum_{pid}.db"))
        file.write_value(mmap_key(name, name, ["lane"], ["heavy"], ""), in_hand, 0)
        file.close()
    monkeypatch.setenv("PROMETHEUS_MULTIPROC_DIR", str(tmp_path))
    assert f'{name}{{lane="heavy"}} 1.0' in metrics.render_metrics().decode()
