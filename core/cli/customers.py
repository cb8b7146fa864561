"""`leeway customers`: from any list of customers to the stored one, and back to a workbook."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from core.cli.console import ExitStatus, show, warn
from core.cli.files import add_list_arguments, check_outputs, refuse_problems, with_flags, workbook_path
from core.io.customer_workbook import write_customer_workbook
from core.io.importing.customer_tables import placed
from core.io.importing.importer import Importer
from core.io.importing.list_layout import CUSTOMER_TABLE
from core.model.errors import Finding, InputError
from core.model.messages import Message, tr, tr_n
from core.store.columns import CUSTOMER_LIST
from core.store.customers import CustomerStore
from core.store.errors import StoreError
from core.store.matching import CustomerList
from core.store.updating import Update, plan_update

_MOST_NEW_LISTED = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="your own list, or one that Leeway wrote")
    add("-o", "--output", type=workbook_path, metavar="LIST.xlsx", help="write the whole list out")
    add("--dry-run", action="store_true", help="only show what would change")
    add_list_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    if not (arguments.files or arguments.output):
        raise InputError(Message("customers.nothing-to-do", "Give a FILE to add, or -o LIST.xlsx to write."))
    if arguments.dry_run and arguments.output:
        raise InputError(Message("customers.dry-output", "--dry-run writes nothing, so leave out -o."))
    check_outputs([arguments.output], arguments.files)
    store = CustomerStore()
    try:
        if arguments.files:
            update = plan_update(store.load(), _read(arguments))
            warn(map(Finding, update.notices))
            if not arguments.dry_run:
                store.apply(update)
            for line in _describe(update, arguments.dry_run):
                show(line)
        if arguments.output:
            write_customer_workbook(listed := store.load(), arguments.output)
            count = tr_n("{n} customer", "{n} customers", len(listed.customers))
            show(tr("Wrote {path}: {counts}.").format(path=arguments.output, counts=count))
    except StoreError as error:
        raise InputError(error.message) from error
    return ExitStatus.DONE


def _read(arguments: argparse.Namespace) -> CustomerList:
    importer = Importer.of_files(
        arguments.files, dict(arguments.map), encoding=arguments.encoding, holds=CUSTOMER_TABLE
    )
    reading = importer.draft()
    warn(with_flags(importer, reading.warnings))
    refuse_problems(importer, reading)
    listed, doubts = placed(importer.listing())
    warn(doubts)
    return listed


def _describe(update: Update, is_dry_run: bool) -> Iterator[str]:
    added = update.added
    for customer in added[:_MOST_NEW_LISTED]:
        yield f"+ {customer.account} {customer.name}"
    if more := added[_MOST_NEW_LISTED:]:
        yield tr("+ and {n:,} more").format(n=len(more))
    for change in (each for each in update.changes if each.before):
        for name in change.fields:
            column = next((each for each in CUSTOMER_LIST.columns if each.field == name), None)
            values = (
                (column.format(getattr(each, name)) or tr("(blank)") for each in change) if column else ()
            )
            yield f"~ {change.after.account} {change.after.name}, {column.header if column else name}: " + (
                " -> ".join(values) or tr("changed")
            )
    counts = [
        tr_n("{n} new customer", "{n} new customers", len(added)),
        tr("{n:,} changed").format(n=len(update.changes) - len(added)),
        tr("{n:,} unchanged").format(n=update.unchanged),
    ]
    if standing := len(update.standing_orders):
        counts.append(tr_n("{n} standing order", "{n} standing orders", standing))
    if answers := len(update.answers):
        counts.append(tr_n("{n} past answer", "{n} past answers", answers))
    yield f"{', '.join(counts)}. {tr('Nothing was written.') if is_dry_run else ''}".strip()
