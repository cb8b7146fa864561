"""How long the customer list takes to search, join, change and import.

python -m tests.benchmarks.customers [--customers 20000] [--orders 5000]

Searches and joins each run in a new process, which has never opened the store.
"""

import argparse
import os
import random
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

from core.io.importing import Importer
from core.io.importing.joining import Joiner
from core.store.customers import CustomerStore
from core.store.duplicates import likely_duplicates
from core.store.matching import CustomerList
from core.store.updating import plan_update
from tests.customer_lists import many_customers, stored
from tests.sheet_files import text_file

SEARCH_LIMIT_MS, JOIN_LIMIT_MS = 100, 1000


def search(text):
    return f"{len(CustomerStore().search(text)):,} found"


def time_import(path):
    """The timings of the import's two steps that use the list, together, and of the whole import."""
    steps = []
    for name in ("join", "add_standing_orders"):
        step = vars(Joiner)[name]
        setattr(Joiner, name, lambda *given, step=step: steps.append(timed(step, *given)))
    *whole, reading = timed(lambda: Importer.of_files([path]).draft(on_map=False))
    joined = f"{sum(each.latitude is not None for each in reading.day.customers):,} joined"
    return (sum(each[0] for each in steps), sum(each[1] for each in steps), joined), (*whole, "")


def timed(work, *arguments):
    clock, processor = time.perf_counter(), time.process_time()
    outcome = work(*arguments)
    return 1000 * (time.perf_counter() - clock), 1000 * (time.process_time() - processor), outcome


def report(title, timing, limit=None):
    elapsed, processor, outcome = timing
    verdict = "" if limit is None else f"{'within' if elapsed < limit else 'OVER'} {limit:,} ms"
    print(f"{title:34}{elapsed:8,.0f} ms{processor:8,.0f} ms CPU  {outcome!s:16}{verdict}", flush=True)


def cold(*call):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(*call).result()


def measure(count, order_count):
    customers = many_customers(count)
    report("first import", timed(lambda: f"{stored(CustomerList(customers)).count():,} stored"))
    store, one = CustomerStore(), customers[count // 2]
    for text in ("", "e", "cafe", one.name, one.account):
        report(f"search '{text}'", cold(timed, search, text), SEARCH_LIMIT_MS)
    chosen = list(enumerate(random.Random(0).choices(customers, k=order_count)))
    ways = {
        "account": lambda each: {"account": each.account},
        "account without zeros": lambda each: {"account": each.account.lstrip("0") or "0"},
        "name and address": lambda each: {"name": each.name, "address": each.address.replace("Street", "St")},
    }
    for way, cells in ways.items():
        rows = [["Order no", *cells(one)], *([f"O{n}", *cells(each).values()] for n, each in chosen)]
        join, whole = cold(time_import, text_file(Path(os.environ["LEEWAY_HOME"], "orders.csv"), rows))
        report(f"join by {way}", join, JOIN_LIMIT_MS)
        report("  with the rest of the import", whole)
    report("one edit, with its backup", timed(lambda: store.save(one, replace(one, phone="1")).account))
    report(
        "preview of a second import",
        timed(lambda: len(plan_update(store.load(), CustomerList(customers)).changes)),
    )
    report("likely duplicates", timed(lambda: len(likely_duplicates(store.load().customers))))
    report("delete one", timed(lambda: len(store.delete([one.account]))))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--customers", type=int, default=20_000)
    parser.add_argument("--orders", type=int, default=5_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ["LEEWAY_HOME"] = home
        measure(arguments.customers, arguments.orders)
