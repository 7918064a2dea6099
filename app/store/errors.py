"""Why the store refuses."""

from typing import Any

from pydantic import ValidationError

from app.core.errors import InputError, field_errors, join_path


class RefusedError(Exception):
    """Every fault in what was sent at `field`."""

    def __init__(self, error: InputError | ValidationError, field: str = "") -> None:
        self.errors = [
            fault.model_copy(update={"field": join_path(field, fault.field)}) for fault in field_errors(error)
        ]

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the faults leave a work process: Pydantic's own error may hold anything."""
        return RefusedError, (InputError("", ""),), {"errors": self.errors}


class NotFoundError(InputError):
    status = 404


class ConflictError(InputError):
    status = 409


class StaleError(InputError):
    status = 412


class BusyError(InputError):
    """The request is sound, and can be sent again later."""

    status = 429


class DatabaseUnavailableError(ConnectionError):
    pass
