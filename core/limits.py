"""The largest inputs that Leeway takes. They are well above any real day."""

MEGABYTE = 1_000_000

MAX_CUSTOMERS = 5_000
MAX_VEHICLES = 500
MAX_DEPOTS = 500
MAX_CURVE_SEGMENTS = 50
MAX_LOAD_UNITS = 20
MAX_DAYS = 14
"""How far after the first midnight a time may lie, and how long anything may take."""
MAX_AMOUNT = 1e9
"""The largest load, price or distance. Beyond it the solver's tolerances mean nothing."""

MAX_FILE_BYTES = 100 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 200_000
"""Filled rows of one sheet, which may hold many days."""
MAX_CELLS = 10_000_000
"""Rows times columns of one sheet, up to its last filled cell."""
MAX_SAVED_ROAD_PLACES = 2_200
"""With more, road times would take a workbook past these limits, so they are worked out again on opening."""
