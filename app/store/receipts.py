"""Makes a retried POST store one record: its receipt is written in the same transaction as the record."""

from collections.abc import Callable
from dataclasses import dataclass

from app.core.errors import InputError
from app.store.records import Records
from app.store.tables import ReceiptRow


@dataclass(frozen=True)
class Attempt:
    key: str
    request_sha256: str


def already_made(records: Records, attempt: Attempt) -> str | None:
    """The id of the record that an earlier attempt made."""
    receipt = records.session.get(ReceiptRow, (records.team, attempt.key))
    if receipt and receipt.request_sha256 != attempt.request_sha256:
        raise InputError("Idempotency-Key", "This key was used for a different request. Use a new key for each.")
    return receipt.record_id if receipt else None


def make_once(records: Records, attempt: Attempt | None, make: Callable[[], str]) -> str:
    if attempt is None:
        return make()
    records.take_turn("receipt", attempt.key)
    if id := already_made(records, attempt):
        return id
    id = make()
    records.session.add(
        ReceiptRow(team=records.team, key=attempt.key, request_sha256=attempt.request_sha256, record_id=id)
    )
    return id
