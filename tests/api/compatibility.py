"""Finds what an OpenAPI document no longer offers that a released one did.

Run as a module, it rewrites docs/openapi.json, unless that would hide a break.
"""

import json
import sys
from pathlib import Path

from app.main import create_app

COMMITTED = Path(__file__).parents[2] / "docs" / "openapi.json"

METHODS = {"get", "put", "post", "patch", "delete"}
LOWER = ("minimum", "exclusiveMinimum", "minLength", "minItems")
UPPER = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")


# No caller is broken by these.
HARMLESS = (
    # Corrected wrong results, each listed in docs/upgrading.md.
    "flow.k0: default changed",
    "fabric_factor: default changed",
    "subgrade_modulus: default changed",
    # A request that gives any price still gets 0 for these.
    "prices.tendon: default changed",
    "prices.trench: default changed",
    "floor.elastic_modulus: default changed",  # every load that 0.1.0 took still gets the same modulus
    # Each is null only for a request that 0.2.0 refused: one with Ac and CEAc alone, or with a classification.
    "classification 200.suction_compression_index: type changed",
    "ym-table 200.mineral: type changed",
    "ym-table 200.clay_percent: type changed",
)


def breaks(released, current):
    return [found for found in _Comparison(released, current).of_routes() if not found.endswith(HARMLESS)]


class _Comparison:
    def __init__(self, released, current):
        self.released, self.current, self.seen = released, current, set()

    def of_routes(self):
        for path, methods in self.released["paths"].items():
            for method in sorted(METHODS & set(methods)):
                where, new = f"{method.upper()} {path}", self.current["paths"].get(path, {}).get(method)
                if new is None:
                    yield f"{where}: removed"
                    continue
                old = methods[method]
                yield from self.of_schemas(_parameters(old), _parameters(new), where, sent=True)
                yield from self.of_content(old.get("requestBody", {}), new.get("requestBody", {}), where, sent=True)
                for status, response in old["responses"].items():
                    if status not in new["responses"]:
                        yield f"{where}: no longer answers {status}"
                    else:
                        yield from self.of_content(response, new["responses"][status], f"{where} {status}", sent=False)

    def of_content(self, old, new, where, sent):
        if sent and new.get("required") and not old.get("required"):
            yield f"{where}: a body is now required"
        for media_type, content in old.get("content", {}).items():
            if media_type not in new.get("content", {}):
                yield f"{where}: {media_type} removed"
            else:
                yield from self.of_schemas(
                    content.get("schema", {}), new["content"][media_type].get("schema", {}), where, sent
                )

    def of_schemas(self, old, new, where, sent):
        """What could be sent must still be taken; what is answered must keep its fields, types and units."""
        if "$ref" in old and "$ref" in new:
            if (old["$ref"], new["$ref"], sent) in self.seen:
                return
            self.seen.add((old["$ref"], new["$ref"], sent))
        old, new = _resolved(old, self.released), _resolved(new, self.current)
        if old.get("x-unit") not in (None, new.get("x-unit")):
            yield f"{where}: unit changed"
        was, now = (schema.get("default", schema.get("x-default")) for schema in (old, new))
        if sent and was not in (None, now) and not isinstance(was, dict):
            yield f"{where}: default changed"
        if not any(key in schema for schema in (old, new) for key in ("anyOf", "oneOf")):
            yield from self.of_plain(old, new, where, sent)
            return
        was, now = _choices(old, self.released), _choices(new, self.current)
        for choice in was if sent else now:
            attempts = []
            for other in now if sent else was:
                trial = _Comparison(self.released, self.current)
                trial.seen = set(self.seen)
                attempts.append(list(trial.of_schemas(*((choice, other) if sent else (other, choice)), where, sent)))
            yield from min(attempts, key=lambda found: (f"{where}: type changed" in found, len(found)))

    def of_plain(self, old, new, where, sent):
        narrow, wide = (old, new) if sent else (new, old)
        if wide.get("type") not in (None, narrow.get("type")) and (narrow.get("type"), wide["type"]) != (
            "integer",
            "number",
        ):
            yield f"{where}: type changed"
            return
        if sent:
            yield from (f"{where}: {limit} narrowed" for limit in _narrowed(old, new))
        yield from (
            f"{where}.{name}: {'now required' if sent else 'no longer always present'}"
            for name in sorted(set(wide.get("required", ())) - set(narrow.get("required", ())))
        )
        for name, schema in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.of_schemas(schema, new["properties"][name], f"{where}.{name}", sent)
            else:
                yield f"{where}.{name}: removed"
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
                yield from self.of_schemas(old[key], new[key], where, sent)
        for before, after in zip(old.get("prefixItems", ()), new.get("prefixItems", ()), strict=False):
            yield from self.of_schemas(before, after, where, sent)


def _narrowed(old, new):
    yield from (key for key in LOWER if key in new and (key not in old or new[key] > old[key]))
    yield from (key for key in UPPER if key in new and (key not in old or new[key] < old[key]))
    if _values(new) and not (_values(old) and _values(old) <= _values(new)):
        yield "choice of values"
    if new.get("pattern") not in (None, old.get("pattern")):
        yield "pattern"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield "choice of fields"


def _values(schema):
    return set(schema.get("enum") or ([schema["const"]] if "const" in schema else []))


def _choices(schema, document):
    """A field's unit and default hold for each of its choices."""
    shared = {key: schema[key] for key in ("x-unit", "default", "x-default") if key in schema}
    resolved = _resolved(schema, document)
    inner = resolved.get("anyOf") or resolved.get("oneOf")
    return [shared | leaf for choice in inner for leaf in _choices(choice, document)] if inner else [schema]


def _resolved(schema, document):
    if "$ref" not in schema:
        return schema
    return document["components"]["schemas"][schema["$ref"].rpartition("/")[2]]


def _parameters(operation):
    listed = operation.get("parameters", ())
    return {
        "properties": {parameter["name"]: parameter["schema"] for parameter in listed},
        "required": [parameter["name"] for parameter in listed if parameter.get("required")],
    }


if __name__ == "__main__":
    current = create_app().openapi()
    if COMMITTED.exists() and (found := breaks(json.loads(COMMITTED.read_bytes()), current)):
        sys.exit("These changes would break callers:\n" + "\n".join(found))
    COMMITTED.write_text(json.dumps(current, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
