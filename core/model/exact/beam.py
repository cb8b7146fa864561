"""The labels that go on once a pass has spent its allowance of work. Each is the best in some way."""

import math

from core.model.exact.simplices import WIDTH, Work, move
from core.model.exact.terms import Record

BANDS = 4
"""Of time. Each keeps its cheapest label, the likeliest, and the one that has worked least since a break."""
PRICE_OF_EXCESS = 1.0
"""Per minute by which a label would overrun the last stretch, if it ended when the passes before did."""
REACHES = 12
"""A label that has reloaded is dearer for now, so each last stop of a trip keeps its cheapest too."""
SOONEST, CHEAPEST, LATEST_BREAK, LEAST_HOURS, FEWEST_TRIPS, FEWEST_KM, FIRST_REACH = range(7)
FIRST_BAND = FIRST_REACH + REACHES
PLACES_FOR_A_STATE = FIRST_BAND + 3 * BANDS
PLACES = 4 * PLACES_FOR_A_STATE
"""Labels compete only with those in the same state of the break: owed or not, and taken or not."""


def narrow(work: Work, shift: Record) -> None:
    tally, labels, places = work.tally[0], work.labels, work.places
    first, last = math.inf, -math.inf
    for number in range(tally.labels):
        first, last = min(first, labels[number].soonest), max(last, labels[number].soonest)
    for place in range(PLACES):
        places[place].label = -1
    for number in range(tally.labels):
        _compete(work, number, shift, int(BANDS * (labels[number].soonest - first) / (last - first + 1.0)))
        labels[number].chosen = False
    for place in range(PLACES):
        if places[place].label >= 0:
            labels[places[place].label].chosen = True
    kept = 0
    for number in range(tally.labels):
        if labels[number].chosen:
            move(work, number, kept)
            kept += 1
    tally.truncated = tally.truncated or kept < tally.labels
    tally.labels = kept


def _compete(work: Work, number: int, shift: Record, band: int) -> None:
    label, tally = work.labels[number], work.tally[0]
    least_anchor = -math.inf
    if tally.watch_break:
        least_anchor = tally.end - shift.rest - shift.stretch * (1 if label.rested else 2)
    paid, likely, since, worked, hours = math.inf, math.inf, -math.inf, math.inf, math.inf
    for index in range(number * WIDTH, number * WIDTH + label.size):
        corner = work.corners[index]
        anchor = corner.rest_at if label.rested else corner.duty
        cost = corner.cost + shift.wage * corner.time
        paid, since = min(paid, cost), max(since, anchor)
        likely = min(likely, cost + PRICE_OF_EXCESS * max(0.0, least_anchor - anchor))
        worked, hours = min(worked, corner.time - anchor), min(hours, corner.time - corner.duty)
    base = PLACES_FOR_A_STATE * (2 * int(label.owed) + int(label.rested))
    _offer(work, base + SOONEST, number, label.soonest, paid)
    _offer(work, base + CHEAPEST, number, label.cheapest, paid)
    _offer(work, base + LATEST_BREAK, number, -since, paid)
    _offer(work, base + LEAST_HOURS, number, hours, paid)
    _offer(work, base + FEWEST_TRIPS, number, label.trips + 1 / (2 + label.reach), label.soonest)
    _offer(work, base + FEWEST_KM, number, label.km, label.soonest)
    _offer(work, base + FIRST_REACH + label.reach % REACHES, number, likely, worked)
    _offer(work, base + FIRST_BAND + 3 * band, number, paid, worked)
    _offer(work, base + FIRST_BAND + 3 * band + 1, number, likely, worked)
    _offer(work, base + FIRST_BAND + 3 * band + 2, number, worked, paid)


def _offer(work: Work, index: int, number: int, score: float, tie_break: float) -> None:
    place, score = work.places[index], score + 1e-6 * tie_break
    if place.label < 0 or score < place.score:
        place.label, place.score = number, score
