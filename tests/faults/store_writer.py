"""Another copy of Leeway at work on the store: `python -m tests.faults.store_writer WHAT`."""

import sys
from dataclasses import replace

from core.store.customer_table import put_customer
from core.store.customers import CustomerStore
from core.store.records import CustomerRecord
from tests.customer_lists import BAKERY, many_customers

EDITS = 12


def stop_in_mid_write() -> None:
    with CustomerStore().database.writing() as database:
        database.execute("PRAGMA cache_size = 1")  # So that the file itself is half written.
        for customer in (replace(BAKERY, name="Half"), *many_customers(500)):
            put_customer(database, customer)
        print("writing", flush=True)
        input()


def edit(field: str) -> None:
    """Always from the same stale view of the bakery."""
    print("ready", flush=True)
    input()
    store = CustomerStore()
    for number in range(1, EDITS + 1):
        store.save(None, CustomerRecord(account=f"{field} {number}"))
        store.save(BAKERY, replace(BAKERY, **{field: str(number)}))


if __name__ == "__main__":
    stop_in_mid_write() if sys.argv[1] == "stop" else edit(sys.argv[1])
