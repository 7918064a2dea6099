"""Made-up tracts, and a way to work through a queued one with no worker."""

import io
import random
import threading

import ezdxf
from sqlalchemy import select

from app.batches.items import answer_chunk
from app.store.tables import ItemRow

SLABS = {
    "aspen": {"length": 52, "width": 36},
    "birch": {"outline": [[0, 0], [56, 0], [56, 28], [34, 28], [34, 40], [0, 40]]},
    "cedar": {"outline": [[0, 0], [58, 0], [58, 26], [36, 26], [36, 42], [0, 42]]},
    "elm": {"length": 64, "width": 40},
}
SHARED = {
    "edition": "pti-2008",
    "site": {"thornthwaite_index": -25, "suction_case": "post_construction", "potential_vertical_rise": 2},
    "design": {"loads": {"perimeter": 1200}, "allowable_bearing": 2000},
}
BY_EQUATIONS = SHARED | {
    "design": SHARED["design"] | {"verify_by_plate": False},
    "plans": [{"name": "hut", "design": {"slab": {"length": 36, "width": 24}}}],
}
ONE_LOT = BY_EQUATIONS | {"sheet": "Lot,Thickness,LL,PL\n1,15,40,18\n"}


def make_tract(lots, plans=1, seed=1):
    """A request whose lots take the plans in turn, each on two layers of its own."""
    draw, names = random.Random(seed), list(SLABS)[:plans]
    rows = ["Lot,Plan,Thickness (ft),LL,PL,Passing No. 200 (%),Clay (%)"]
    for lot in range(lots):
        usual = draw.uniform(30, 62)
        for thickness in (draw.uniform(2, 6), 12):
            limit = usual + draw.uniform(-5, 5)
            tests = (thickness, limit, 12 + 0.17 * limit, draw.uniform(70, 96), limit * draw.uniform(0.55, 0.75))
            rows.append(",".join([str(lot + 1), names[lot % plans], *(f"{each:.1f}" for each in tests)]))
    return SHARED | {
        "sheet": "\n".join(rows),
        "plans": [{"name": name, "design": {"slab": SLABS[name]}} for name in names],
    }


def draw_two_houses():
    """A DXF that does not say its units, with slabs of 40 by 30 ft and 36 by 24 ft."""
    drawing, text = ezdxf.new(units=0), io.StringIO()
    for left, length, width in ((0, 40, 30), (60, 36, 24)):
        corners = [(left, 0), (left + length, 0), (left + length, width), (left, width)]
        drawing.modelspace().add_lwpolyline(corners, close=True)
    drawing.write(text)
    return text.getvalue().encode()


def work_a_chunk(client, id):
    """Answer the first chunk that waits, as a worker would. False if none does."""
    state = client.app.state
    waiting = select(ItemRow.chunk).where(ItemRow.batch_id == id, ItemRow.status == "waiting").order_by(ItemRow.chunk)
    with state.database.transaction(write=False) as session:
        chunk = session.scalar(waiting.limit(1))
    if chunk is not None:
        answer_chunk(state.database, id, chunk, threading.Event(), state.pool)
    return chunk is not None


def finish(client, id):
    while work_a_chunk(client, id):
        pass
    return id
