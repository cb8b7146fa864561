"""Which parts of a header make which of our columns."""

from core.io.importing.list_layout import CUSTOMER_TABLE
from core.io.importing.roles.customers import CUSTOMER_ROLES
from core.io.importing.roles.fleet import DEPOT_ROLES, VEHICLE_ROLES
from core.io.importing.roles.orders import ORDER_ROLES
from core.io.importing.roles.patterns import TIME, Role
from core.notation.columns import BARRED, CUSTOMERS, DEPOTS, TRAFFIC, VEHICLES, Layout

__all__ = ["NOUNS", "ROLES", "Role"]

ROLES: dict[Layout, list[Role]] = {
    CUSTOMERS: ORDER_ROLES,
    CUSTOMER_TABLE: CUSTOMER_ROLES,
    VEHICLES: VEHICLE_ROLES,
    DEPOTS: DEPOT_ROLES,
    TRAFFIC: [Role("from", f"from, {TIME}", "time hour"), Role("speed percent", "speed percent")],
    BARRED: [
        Role("customer", "customer, order, id", "barred id code"),
        Role("vehicle", "vehicle", "barred id code"),
    ],
}
NOUNS = {
    CUSTOMERS: {"customer", "order", "delivery", "stop"},
    VEHICLES: {"vehicle", "driver", "plate"},
    DEPOTS: {"depot"},
    TRAFFIC: {"traffic"},
    BARRED: {"barred"},
}
"""The parts that say what a table holds, in its headers or in the name of its sheet or file."""
