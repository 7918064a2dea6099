"""An answer leaves its work process as JSON, which is far quicker to hand over than a model."""

from collections.abc import Callable

from app.core.calculation import RequestT, run
from app.core.models import Answer
from app.core.working import Library, Working, empty_library


def answer_json(
    calculate: Callable[[RequestT, Working], Answer],
    request: RequestT,
    explain: bool = False,
    library: Library = empty_library,
) -> str:
    """Answer a request, and return the answer as JSON text."""
    return run(calculate, request, explain, library).model_dump_json()


def explained_json(
    calculate: Callable[[RequestT, Working], Answer], request: RequestT, library: Library
) -> tuple[str, dict[str, str]]:
    """The answer with its steps, and its versions. One Greek letter would double the memory that the text takes."""
    answer = run(calculate, request, True, library)
    return answer.model_dump_json(ensure_ascii=True), answer.versions
