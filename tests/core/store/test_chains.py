"""Random chains of edits, imports, merges and deletions, and what must hold after each."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

from core.io.customer_workbook import read_customer_workbook, write_customer_workbook
from core.model.errors import InputError
from core.store.customers import CustomerStore
from core.store.matching import CustomerList
from core.store.records import CustomerRecord, StandingOrder
from core.store.updating import plan_update
from tests.customer_lists import contents, stored

CODES = ["", "", "7", "007", "a1", "A1", "B2", "C3", "D4"]


def any_record(draw):
    latitude = draw.choice([None, 50.0, 51.0])
    return CustomerRecord(
        account=draw.choice(CODES),
        name=draw.choice(["Deli", "The Deli", "Inn", "Forge", "=1+1"]),
        address=draw.choice(["", "1 Mill St", "1 Mill Street", "2 Quay"]),
        phone=draw.choice(["", "01", "02"]),
        latitude=latitude,
        longitude=latitude,
        precision=draw.choice(["rough", "given", "corrected"]) if latitude else "",
    )


@pytest.mark.parametrize("seed", range(20, 26))
def test_no_code_is_shared_no_correction_imported_over_and_nothing_orphaned(seed, tmp_path):
    draw, store = random.Random(seed), stored(CustomerList([CustomerRecord(account="Z", name="Stays")]))
    for _ in range(25):
        before, step = store.load(), draw.choice("iiieemsd")
        one, other = draw.choices(before.customers, k=2)
        if step == "i":
            stored(CustomerList([any_record(draw) for _ in range(3)]))
        elif step == "e":
            with suppress(InputError):  # The code is taken.
                store.save(one, replace(any_record(draw), aliases=one.aliases))
        elif step == "m":
            store.merge(one.account, other.account)
        elif step == "s":
            store.save_standing_order(None, StandingOrder(account=one.account, days=frozenset({0})))
        elif len(before.customers) > 1:
            store.delete([one.account])
        after = store.load()
        codes = [code.casefold() for each in after.customers for code in each.accounts]
        assert len(codes) == len(set(codes))
        assert {each.account for each in after.standing_orders} <= {each.account for each in after.customers}
        if step != "d":
            assert len(after.standing_orders) == len(before.standing_orders) + (step == "s")
            assert all(store.get(code) for each in before.customers for code in each.accounts)
        for each in before.customers if step == "i" else ():
            assert each.precision != "corrected" or store.get(each.account).latitude == each.latitude
        wanted = any_record(draw)
        assert store.load_for([wanted]).find(wanted) == after.find(wanted)
    write_customer_workbook(after, tmp_path / "list.xlsx")
    exported, copy = (
        read_customer_workbook(tmp_path / "list.xlsx")[0],
        CustomerStore(tmp_path / "leeway.sqlite"),
    )
    copy.apply(plan_update(copy.load(), exported))
    assert contents(copy.load()) == contents(after) and plan_update(after, exported).is_empty
