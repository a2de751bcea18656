"""A full room: visitors move the budget while two more run long solves.

Run `python -m benchmarks.full_room`. It starts its own server on loopback and visits only that.
Visitors speak the browser's protocol without drawing, so the times are the server's.
"""

import argparse
import asyncio
import random
import re
import secrets
import sys
import time
from dataclasses import dataclass, field

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.app_server import App, running_app
from reliefplan.planning.warm_up import load_solvers
from reliefplan.ui.keeping import cookie

SECONDS_BETWEEN_MOVES = 10
LONE_MOVES = 60
LONGEST_WAIT_SECONDS = 60


@dataclass
class Visitor:
    """Each visitor has a currency of their own, which gives away any state that leaks."""

    number: int
    query: str
    faults: list[str]
    seconds: list[float] = field(default_factory=list)
    slider: str = ""
    polling: str = ""

    @property
    def currency(self) -> str:
        return f"VISITOR{self.number}X"

    def connect(self, app: App) -> connect:
        address = f"ws://localhost:{app.port}/_stcore/stream"
        key = {"Cookie": f"{cookie.NAME}={secrets.token_hex(32)}"}  # so that every move is kept
        return connect(address, additional_headers=key, max_size=None, proxy=None, compression=None)

    async def run(self, link: ClientConnection, budget: int | None = None, part: str = "") -> str:
        """Ask for the page, or for one fragment of it, and return its text."""
        request = BackMsg()
        request.rerun_script.query_string = f"{self.query}&currency={self.currency}"
        request.rerun_script.fragment_id = part
        if budget is not None:
            moved = request.rerun_script.widget_states.widgets.add(id=self.slider)
            moved.double_array_value.data.append(budget)
        await link.send(request.SerializeToString())
        text = await asyncio.wait_for(self._read_page(link), LONGEST_WAIT_SECONDS)
        if others := set(re.findall(r"VISITOR\d+X", text)) - {self.currency}:
            self.faults.append(f"visitor {self.number} saw {others}")
        return text

    async def _read_page(self, link: ClientConnection) -> str:
        texts: list[str] = []
        while True:
            message = ForwardMsg.FromString(await link.recv(decode=False))
            element, kind = message.delta.new_element, message.WhichOneof("type")
            if kind == "script_finished":
                if message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return " ".join(texts)
            elif kind == "auto_rerun":
                self.polling = message.auto_rerun.fragment_id
            elif element.HasField("slider"):
                self.slider = element.slider.id
            elif element.HasField("exception") or 'role="alert"' in element.html.body:
                self.faults.append(f"visitor {self.number} got an error: {element}")
            texts += [element.html.body, element.progress.text, element.plotly_chart.spec]

    async def move(self, link: ClientConnection, budget: int) -> None:
        start = time.perf_counter()
        text = await self.run(link, budget)
        self.seconds.append(time.perf_counter() - start)
        if f"of your {budget:,} {self.currency}" not in text:
            self.faults.append(f"visitor {self.number} did not get the plan for {budget}")


async def move_budget(visitor: Visitor, app: App, moments: list[float]) -> None:
    """Open Koul, then move the budget at each of these moments on the monotonic clock."""
    budgets = random.Random(visitor.number).sample(range(100_000, 560_000, 1000), len(moments))
    async with visitor.connect(app) as link:
        await visitor.run(link)
        for moment, budget in zip(moments, budgets, strict=True):
            await asyncio.sleep(moment - time.monotonic())
            await visitor.move(link, budget)


async def solve_until(visitor: Visitor, app: App, end: float) -> None:
    """Start a long solve and follow its progress, as a browser would."""
    async with visitor.connect(app) as link:
        text = await visitor.run(link)
        while time.monotonic() < end:
            await asyncio.sleep(0.7)
            text = await visitor.run(link, part=visitor.polling)
        if "Improving" not in text:
            visitor.faults.append(f"the solve of visitor {visitor.number} did not last")


async def watch_memory(app: App, moments: list[float]) -> list[float]:
    megabytes = []
    for moment in moments:
        await asyncio.sleep(moment - time.monotonic())
        megabytes.append(psutil.Process(app.pid).memory_info().rss / 2**20)
    return megabytes


def report(name: str, seconds: list[float]) -> float:
    median, slow = np.percentile(seconds, [50, 95])
    print(f"{name}: {len(seconds)} moves, median {median:.3f} s, 95th percentile {slow:.3f} s")
    return float(slow)


async def measure(app: App, count: int, seconds: int) -> list[str]:
    faults: list[str] = []
    lone = Visitor(0, "area=koul", faults)
    settled = time.monotonic() + 15  # by then, the server has loaded its solvers
    await move_budget(lone, app, [settled + 0.5 * move for move in range(LONE_MOVES)])

    start, chance = time.monotonic() + 15, random.Random(0)  # first, everyone opens the page
    visitors = [Visitor(number + 1, "area=koul", faults) for number in range(count)]
    long_solve = f"area=koul-all&method=search&time_limit={seconds + 120}&reach_km="
    solvers = [Visitor(count + km, f"{long_solve}{km}", faults) for km in (15, 16)]
    periods = range(0, seconds, SECONDS_BETWEEN_MOVES)

    def moments() -> list[float]:
        return [start + begin + chance.uniform(0, SECONDS_BETWEEN_MOVES) for begin in periods]

    memory = asyncio.create_task(watch_memory(app, [*np.linspace(start, start + seconds, 7)]))
    await asyncio.gather(
        *(move_budget(visitor, app, moments()) for visitor in visitors),
        *(solve_until(solver, app, start + seconds) for solver in solvers),
    )
    alone = report("Lone visitor", lone.seconds)
    crowded = report("Full room", [each for visitor in visitors for each in visitor.seconds])
    print(f"Ratio of the 95th percentiles: {crowded / alone:.1f}")
    print("Server memory, start to end (MB):", *(f"{each:.0f}" for each in await memory))
    print(f"Errors and leaks: {len(faults)}")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=20, choices=range(1, 51), metavar="1-50")
    parser.add_argument(
        "--seconds", type=int, default=120, choices=range(10, 451), metavar="10-450"
    )
    options = parser.parse_args()
    load_solvers()  # so that the server finds its kernels compiled
    with running_app() as app:
        faults = asyncio.run(measure(app, options.visitors, options.seconds))
    sys.exit("\n".join(faults) or 0)


if __name__ == "__main__":
    main()
