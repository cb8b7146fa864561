"""Sets of partial timings, and the geometry that `timing` needs of them.

A timing so far is a point: the time now, when duty began, when the break began, and the cost. A label is a
simplex of such points that share their discrete choices; most are a single point or a line. Every rule is
linear on each side of some planes, so cutting at those planes keeps the sets exact.
"""

import math
from typing import NamedTuple

from core.model.exact.terms import Record, Records

WIDTH = 5
"""The most corners of a label. Only four paid choices of time under a binding limit could need more."""
ON_PLANE = 5e-7
SAME = 1e-9
LABEL_WORK, EDGE_WORK = 200, 12
"""What it takes to make a label and carry it on, and to test an edge, in comparisons of two labels."""

Axis = tuple[float, float, float]
"""The weights of the time, the start of duty and the start of the break."""
TIME, BEFORE, DUTY, BREAK = (1.0, 0.0, 0.0), (-1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
ON_DUTY, UNTIL_BREAK, SINCE_BREAK = (1.0, -1.0, 0.0), (0.0, -1.0, 1.0), (1.0, 0.0, -1.0)


class Label(NamedTuple):
    size: int
    """How many corners; 0 once it is dropped."""
    trips: int
    reach: int
    """The last stop that this trip can serve."""
    stops: float
    km: float
    owed: bool
    """The break's window has yet to be met or missed."""
    rested: bool
    pause: float
    """Minutes of break that the leg at hand has yet to count."""
    resting: bool
    minutes: float
    parking: float
    soonest: float
    cheapest: float
    chosen: bool
    """For the beam."""


class Corner(NamedTuple):
    time: float
    duty: float
    rest_at: float
    cost: float
    """Less the wage up to the start of duty, so that a later start counts as cheaper."""
    trail: int


class Trail(NamedTuple):
    """How a corner came about: an event at a time, or a mix of two earlier trails."""

    parent: int
    other: int
    share: float
    event: int
    time: float


class Tally(NamedTuple):
    labels: int
    trails: int
    most_labels: int
    most_trails: int
    overflowed: bool
    """The labels or the trails ran out of room, so the pass at hand is void."""
    truncated: bool
    """Timings were dropped that nothing was known to beat."""
    effort: int
    """A multiple of the usual allowance of work."""
    allowance: int
    """What is left of it, in comparisons of two labels."""
    tie: float
    """Costs that differ by less count as equal."""
    watch_cost: bool
    """The `watch` fields say in what, beside the time, a label must be no worse to beat another."""
    watch_duty: bool
    watch_hours: bool
    """The start of duty still matters after the break."""
    watch_break: bool
    pays_overtime: bool
    leave_from: float
    """This and the next four limit the pass at hand, beside the rules."""
    end_by: float
    must_rest: bool
    rest_from: float
    rest_by: float
    cost: float
    """This and the rest are of the best timing so far."""
    duty: float
    rested: bool
    rest_at: float
    end: float
    trail: int


class Place(NamedTuple):
    """A place in the beam, and the label that holds it."""

    label: int
    score: float


class Work(NamedTuple):
    tally: Records
    labels: Records
    corners: Records
    """`WIDTH` for each label."""
    trails: Records
    places: Records


def measure(corner: Record, axis: Axis) -> float:
    return axis[0] * corner.time + axis[1] * corner.duty + axis[2] * corner.rest_at


def extent(work: Work, first: int, end: int, axis: Axis) -> tuple[float, float]:
    """Of the labels from `first` to before `end`."""
    least, most = math.inf, -math.inf
    for number in range(first, end):
        for index in range(number * WIDTH, number * WIDTH + work.labels[number].size):
            value = measure(work.corners[index], axis)
            least, most = min(least, value), max(most, value)
    return least, most


def duplicate(work: Work, number: int) -> int:
    """Adds a copy as the last label. Where there is no room, it takes the place of the last."""
    tally = work.tally[0]
    tally.allowance -= LABEL_WORK
    if tally.labels == tally.most_labels:
        tally.overflowed = True
    else:
        tally.labels += 1
    move(work, number, tally.labels - 1)
    return tally.labels - 1


def add_trail(work: Work, parent: int, other: int, share: float, event: int, time: float) -> int:
    tally = work.tally[0]
    if tally.trails == tally.most_trails:
        tally.overflowed = True
        return parent
    trail = work.trails[tally.trails]
    trail.parent, trail.other, trail.share, trail.event, trail.time = parent, other, share, event, time
    tally.trails += 1
    return tally.trails - 1


def cut(work: Work, first: int, axis: Axis, level: float, clip: bool) -> None:
    """Split the labels from `first` on, so that none crosses the plane. To `clip` drops what is above it."""
    number, tally, corners = first, work.tally[0], work.corners
    while number < tally.labels and level < math.inf:
        base, size = number * WIDTH, work.labels[number].size
        below, above, count_below = -1, -1, 0
        for index in range(size):
            height = measure(corners[base + index], axis) - level
            if height < -ON_PLANE:
                below, count_below = index, count_below + 1
            elif height > ON_PLANE:
                above = index
        if below >= 0 and above >= 0:
            twin = -1
            if (count_below > 1 or not clip) and tally.labels < tally.most_labels:
                twin = duplicate(work, number)
            elif count_below > 1 or not clip:
                tally.overflowed = True
            _meet_plane(work, corners[base + above], corners[base + below], axis, level)
            if twin >= 0:
                corners[twin * WIDTH + below] = corners[base + above]
        elif clip and above >= 0:
            _drop_corner(work, number, above)
        else:
            number += 1


def sweep(work: Work, number: int, axis: Axis, until: float) -> None:
    """Add the timings in which the time (or the break, by `axis`) is put off, up to `until`."""
    size, best = work.labels[number].size, _best_but_for_time(work, number) if axis[0] else -1
    for corner in range(size):
        if best >= 0 and corner != best:
            continue
        copy = duplicate(work, number)
        whole = best < 0 and size < WIDTH
        if best < 0 and not whole:
            work.tally[0].truncated = True  # Only the corners are put off.
        # The staircase that fills a prism: corners up to this one stay, and those from it on are moved.
        kept, moved = (corner + 1, size - corner) if whole else (1, 1)
        work.labels[copy].size = kept + moved
        for index in range(kept + moved):
            source = (index if index < kept else index - 1) if whole else corner
            work.corners[copy * WIDTH + index] = work.corners[number * WIDTH + source]
            point = work.corners[copy * WIDTH + index]
            if index >= kept and axis[0]:
                point.time = max(point.time, until)
            elif index >= kept:
                point.rest_at = max(point.rest_at, until)


def prune(work: Work, first: int) -> None:
    """From `first` on, drop the corners and labels that others beat, as far as the allowance goes."""
    tally, labels, kept = work.tally[0], work.labels, first
    for number in range(first, tally.labels):
        label = labels[number]
        if not label.size:
            continue
        _thin(work, number)
        end = kept if tally.allowance > 0 else first
        tally.allowance -= end - first
        for other in range(first, end):
            rival = labels[other]
            if rival.soonest > label.soonest + SAME or rival.cheapest > label.cheapest + SAME:
                continue
            if _covers(work, other, number):
                label.size = 0
                break
        if label.size:
            for other in range(end - 1, first - 1, -1):
                rival = labels[other]
                if label.soonest > rival.soonest + SAME or label.cheapest > rival.cheapest + SAME:
                    continue
                if _covers(work, number, other):
                    kept -= 1
                    move(work, kept, other)
            move(work, number, kept)
            kept += 1
    tally.labels = kept


def move(work: Work, source: int, target: int) -> None:
    if source != target:
        work.labels[target] = work.labels[source]
        for index in range(work.labels[source].size):
            work.corners[target * WIDTH + index] = work.corners[source * WIDTH + index]


def _drop_corner(work: Work, number: int, index: int) -> None:
    label = work.labels[number]
    label.size -= 1
    work.corners[number * WIDTH + index] = work.corners[number * WIDTH + label.size]


def _meet_plane(work: Work, corner: Record, other: Record, axis: Axis, level: float) -> None:
    """Move `corner` towards `other` until it is on the plane."""
    share = (measure(corner, axis) - level) / (measure(corner, axis) - measure(other, axis))
    corner.time += share * (other.time - corner.time)
    corner.duty += share * (other.duty - corner.duty)
    corner.rest_at += share * (other.rest_at - corner.rest_at)
    corner.cost += share * (other.cost - corner.cost)
    corner.trail = add_trail(work, corner.trail, other.trail, share, -1, 0.0)


def _thin(work: Work, number: int) -> None:
    label, base, corners = work.labels[number], number * WIDTH, work.corners
    label.soonest, label.cheapest = math.inf, math.inf
    for index in range(label.size - 1, -1, -1):
        corner = corners[base + index]
        cost = corner.cost if work.tally[0].watch_cost else 0.0
        label.soonest, label.cheapest = min(label.soonest, corner.time), min(label.cheapest, cost)
        for other in range(label.size):
            rival = corners[base + other]
            if other != index and rival.time <= corner.time + SAME and _no_worse(work, label, rival, corner):
                _drop_corner(work, number, index)
                break


def _duty_matters(tally: Record, label: Record) -> bool:
    return tally.watch_duty and (tally.watch_hours or not label.rested or not tally.watch_break)


def _no_worse(work: Work, label: Record, one: Record, other: Record) -> bool:
    """In all but the time."""
    tally = work.tally[0]
    return (
        (one.cost <= other.cost + SAME or not tally.watch_cost)
        and (one.duty >= other.duty - SAME or not _duty_matters(tally, label))
        and (not tally.watch_break or one.rest_at >= other.rest_at - SAME)
    )


def _best_but_for_time(work: Work, number: int) -> int:
    """The end of a line that is no worse than the other, if there is one: only it need be kept waiting."""
    label, base = work.labels[number], number * WIDTH
    for index in range(label.size if label.size <= 2 else 0):
        if _no_worse(work, label, work.corners[base + index], work.corners[base + label.size - 1 - index]):
            return index
    return -1


def _covers(work: Work, number: int, other: int) -> bool:
    """Whether each corner of `other`, and so all of it, is beaten by a point on an edge of the label."""
    one, two, corners = work.labels[number], work.labels[other], work.corners
    if one.trips > two.trips or one.reach < two.reach or one.stops > two.stops or one.km > two.km + SAME:
        return False
    tally = work.tally[0]
    if (one.owed and not two.owed) or ((tally.watch_break or tally.must_rest) and one.rested != two.rested):
        return False
    by_duty = _duty_matters(tally, one)
    for index in range(other * WIDTH, other * WIDTH + two.size):
        beaten = False
        for start in range(number * WIDTH, number * WIDTH + max(1, one.size - 1)):
            for end in range(min(start + 1, number * WIDTH + one.size - 1), number * WIDTH + one.size):
                if not beaten:
                    tally.allowance -= EDGE_WORK
                    beaten = _edge_beats(tally, by_duty, corners[start], corners[end], corners[index])
        if not beaten:
            return False
    return True


def _edge_beats(tally: Record, by_duty: bool, start: Record, end: Record, corner: Record) -> bool:
    least, most = _not_above(0.0, 1.0, start.time - corner.time, end.time - corner.time)
    if tally.watch_cost:
        least, most = _not_above(least, most, start.cost - corner.cost, end.cost - corner.cost)
    if by_duty:
        least, most = _not_above(least, most, corner.duty - start.duty, corner.duty - end.duty)
    if tally.watch_break:
        least, most = _not_above(least, most, corner.rest_at - start.rest_at, corner.rest_at - end.rest_at)
    return least <= most


def _not_above(least: float, most: float, at_start: float, at_end: float) -> tuple[float, float]:
    """The part of [least, most] along an edge where a linear function is at most 0."""
    if at_start <= SAME:
        return least, most if at_end <= SAME else min(most, (SAME - at_start) / (at_end - at_start))
    return max(least, (SAME - at_start) / (at_end - at_start)) if at_end <= SAME else math.inf, most
