"""For side calculations, such as a search's trials, whose warnings and steps belong in no answer."""

from typing import Any

from app.core.working import Working


class _Unrecorded(Working):
    def warn(self, *raised: Any, **values: Any) -> None:
        pass


UNRECORDED = _Unrecorded()
