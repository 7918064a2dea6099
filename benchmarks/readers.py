"""Reading a drawing, a weather record or a sheet of lots takes time in step with the file's size."""

import io
from datetime import date, timedelta
from functools import partial

import ezdxf

from app.batches.lot_sheet.lots import read_lots
from app.climate.exports.calculation import index_from_export
from app.climate.exports.models import NoaaRequest
from app.core.calculation import run
from app.plate.dxf.outline import OutlineRequest, slab_outline
from benchmarks.harness import median_seconds, report

# Linear growth gives 10; the rest allows for the noise of one run.
AT_MOST = 13


def drawing(lines, array):
    document = ezdxf.new(units=2)
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (60, 0), (60, 40), (0, 40)], close=True, dxfattribs={"layer": "SLAB"})
    for line in range(lines):
        space.add_line((line, 0), (line, 40), dxfattribs={"layer": "GRID"})
    document.blocks.new("TREE").add_circle((0, 0), 2, dxfattribs={"layer": "TREES"})
    space.add_blockref("TREE", (100, 0)).grid((array, array), (5, 5))
    text = io.StringIO()
    document.write(text)
    return partial(run, slab_outline, OutlineRequest(content=text.getvalue().encode(), layers=["SLAB"]))


def weather(years):
    days = (date(1880, 1, 1) + timedelta(day) for day in range(366 * years))
    rows = (f"X,{day},{day.day % 7 / 25},{95 - 5 * abs(day.month - 7)},{72 - 5 * abs(day.month - 7)}" for day in days)
    content = "\n".join(["STATION,DATE,PRCP,TMAX,TMIN", *rows]).encode()
    return partial(run, partial(index_from_export, content), NoaaRequest(latitude=29.5))


def lots(count):
    rows = (f"L{row // 2},78201,4'-6\",{55 + row % 9},24,92" for row in range(2 * count))
    content = "\n".join(["Lot,ZIP,Thickness (ft),LL,PL,Passing #200", *rows]).encode()
    return partial(read_lots, content, "soil/parameters", {}, "", count)


def lots_of_samples(count):
    rows = (
        f"L{row // 4},78201,B-{row // 2 % 2},{row % 2 * 4}-{row % 2 * 4 + 4},{55 + row % 9},24"
        for row in range(4 * count)
    )
    content = "\n".join(["Lot,ZIP,Boring,Depth (ft),LL,PL", *rows]).encode()
    return partial(read_lots, content, "soil/parameters", {}, "", count)


def main():
    for what, small, large, at_most in (
        ("DXF with an array of a million blocks, against one block", drawing(500, 1), drawing(500, 1000), 1.5),
        ("DXF of 20,000 lines, against 2,000", drawing(2000, 1), drawing(20_000, 1), AT_MOST),
        ("130 years of daily weather, against 13", weather(13), weather(130), AT_MOST),
        ("10,000 lots, against 1,000", lots(1000), lots(10_000), AT_MOST),
        ("1,000 lots of two borings, against 100", lots_of_samples(100), lots_of_samples(1000), AT_MOST),
    ):
        report(what, median_seconds(large, 3) / median_seconds(small, 3), at_most=at_most)


if __name__ == "__main__":
    main()
