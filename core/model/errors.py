"""What can go wrong. An order that cannot be served is a result, not an error."""

from collections.abc import Iterable
from dataclasses import dataclass


class LeewayError(Exception):
    """A fault whose message is written for the user."""


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful in the input, and where. `row` counts as the spreadsheet does."""

    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            self.row and f"row {self.row}",
            self.column and f"column '{self.column}'",
        )
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(LeewayError):
    """The input cannot be planned as it stands. `findings` holds every reason."""

    def __init__(self, findings: str | Iterable[Finding]) -> None:
        self.findings = (Finding(findings),) if isinstance(findings, str) else tuple(findings)
        super().__init__(self.findings)

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


class OutputError(LeewayError):
    """A file could not be written. Whatever had that name is untouched."""


class SolverError(LeewayError):
    """The solver failed before it found any plan."""
