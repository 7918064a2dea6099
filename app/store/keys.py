"""Keys. Only a hash is stored; a key is 256 random bits, so a slow hash would add nothing."""

import hashlib
import secrets

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.models import Model, Name
from app.settings import Team
from app.store.records import NotFoundError, Records
from app.store.tables import KeyRow, now

PREFIX = "cmk_"
# How often a running service reads the keys.
REFRESH_SECONDS = 0.5


def hash_key(key: str) -> str:
    """Return the SHA-256 under which a key is stored."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


class NewKey(Model):
    team: Team
    name: Name


def create_key(session: Session, new: NewKey) -> tuple[str, str]:
    """Make a key for a team, and return its id and the key itself."""
    key = PREFIX + secrets.token_hex(32)
    return Records(session, new.team).add(KeyRow(name=new.name, sha256=hash_key(key), last_four=key[-4:])).id, key


def list_all_keys(session: Session) -> list[KeyRow]:
    """Return every team's keys, oldest first, revoked ones included."""
    return list(session.scalars(select(KeyRow).order_by(KeyRow.id)))


def revoke_key(session: Session, id_or_key: str) -> KeyRow:
    """Revoke the key that has this id, or that is this key."""
    named = KeyRow.sha256 == hash_key(id_or_key) if id_or_key.startswith(PREFIX) else KeyRow.id == id_or_key
    row = session.scalar(select(KeyRow).where(named))
    if row is None:
        raise NotFoundError("", "There is no such key. The command claymound keys list shows their ids.")
    row.revoked_at = row.revoked_at or now()
    return row


def read_key_teams(session: Session) -> dict[str, str | None]:
    """Return the team of every key ever made, by its hash; None for a revoked key."""
    rows = session.execute(select(KeyRow.sha256, KeyRow.team, KeyRow.revoked_at))
    return {sha256: None if revoked_at else team for sha256, team, revoked_at in rows}
