"""Why the store refuses."""

from app.core.errors import InputError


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
