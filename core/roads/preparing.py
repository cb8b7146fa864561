"""From an OpenStreetMap extract to a prepared map, in this process or in one that can be cancelled."""

import multiprocessing
import re
import signal
import tempfile
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

from core.files import not_written
from core.model.errors import Finding, InputError, LeewayError
from core.model.messages import Message
from core.roads import Progress, silent
from core.roads.van import USUAL_VAN, Van

_POLL_SECONDS = 0.1


def map_name(extract: Path) -> str:
    return re.sub(r"(-latest)?(\.osm)?(\.(pbf|gz|bz2|xml))?$", "", extract.name, flags=re.IGNORECASE) or "map"


def prepare(extract: Path, target: Path, progress: Progress = silent, van: Van = USUAL_VAN) -> None:
    from core.roads.extract import read_extract
    from core.roads.graph import build_network
    from core.roads.hierarchy import contract
    from core.roads.map_file import PreparedMap, write_map

    content = read_extract(extract, target.parent, progress, van)
    progress(Message("progress.joining", "Joining the roads"), None)
    network = build_network(content, progress) if content.roads else None
    if network is None or not network.stopping.any():
        message = Message("map.no-roads", "It holds no roads that a van can drive round.")
        raise InputError([Finding(message, file=extract.name)])
    addresses = content.addresses.finish()
    del content
    hierarchy = contract(network, progress)
    progress(Message("progress.saving", "Saving the map"), None)
    write_map(PreparedMap(map_name(extract), network, hierarchy, addresses, van), target)


def prepare_apart(extract: Path, target: Path, progress: Progress = silent, van: Van = USUAL_VAN) -> None:
    """Prepare in a child process, which keeps a window alive and gives its memory back.

    `progress` is called ten times a second, and the child ends as soon as it raises.
    """
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    try:
        with receiver, tempfile.TemporaryDirectory(prefix=".preparing-", dir=target.parent) as folder:
            scratch = Path(folder) / target.name
            child = context.Process(target=_work, args=(extract, scratch, van, sender), daemon=True)
            child.start()
            sender.close()
            try:
                _follow(receiver, progress)
            finally:
                child.kill()
                child.join()
            scratch.replace(target)
    except (EOFError, BrokenPipeError):
        problem = Message(
            "map.out-of-memory",
            "Preparing stopped early, perhaps for lack of memory. Try an extract of a smaller region.",
        )
        raise InputError([Finding(problem, file=extract.name)]) from None
    except OSError as error:
        raise not_written(target, error) from error


def _follow(receiver: "Connection", progress: Progress) -> None:
    news = ("Starting", None)
    while news is not None:
        progress(*news)
        if receiver.poll(_POLL_SECONDS):
            news = receiver.recv()
            if isinstance(news, Exception):
                raise news


def _work(extract: Path, target: Path, van: Van, sender: "Connection") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent.
    with suppress(BrokenPipeError, MemoryError):
        try:
            prepare(extract, target, lambda stage, share: sender.send((stage, share)), van)
        except LeewayError as error:
            sender.send(error)
        else:
            sender.send(None)
