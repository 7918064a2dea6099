"""Logs: one JSON object a line, on standard error."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

log = logging.getLogger("claymound")
request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

_KEY = re.compile(r"cmk_[0-9A-Za-z]+")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if id := request_id.get():
            line["request_id"] = id
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        # No key is ever logged on purpose; this covers one that a caller pastes into a path.
        return _KEY.sub("cmk_[hidden]", json.dumps(line))


def log_config(level: str) -> dict[str, Any]:
    """Return the settings for `logging.config.dictConfig`. The libraries log only warnings and errors."""
    logging.captureWarnings(True)
    quiet = "ERROR" if level == "error" else "WARNING"
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": "app.logs.JsonFormatter"}},
        "handlers": {"json": {"class": "logging.StreamHandler", "formatter": "json"}},
        "root": {"handlers": ["json"], "level": quiet},
        "loggers": {
            "claymound": {"level": level.upper()},
            "uvicorn": {"level": level.upper()},
            # DBOS adds a handler of its own where it finds none.
            "dbos": {"handlers": ["json"], "propagate": False},
        },
    }
