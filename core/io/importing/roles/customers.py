"""The roles of the columns in a customer list. Those about weekdays go by their cells: see list_columns."""

from core.io.importing.roles.orders import ORDER_ROLES
from core.io.importing.roles.patterns import KEY, NO_KEY, Role

CUSTOMER_ROLES = [
    Role("contact", "contact name, contact?", "customer delivery site name", "words", "bare|code|email"),
    *(role for role in ORDER_ROLES if role.header != "customer"),
    Role(
        "customer",
        f"customer {KEY}, customer?, delivery|company|site|stop|address {KEY}, id, code, ref, number,"
        " site|company|stop?",
        "id number code ref external delivery",
        "code|bare",
        NO_KEY,
    ),
]
