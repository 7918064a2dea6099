"""Claymound's calculations as functions. Each takes its route's fields as keywords, and returns its typed answer.

import claymound

soil = claymound.soil_parameters(
    location={"place": "San Antonio, TX"},
    layers=[{"thickness": 10, "liquid_limit": 66, "plastic_limit": 25}],
    edition="pti-2008",
)
soil.center_lift.y_m
"""

from claymound._shadowing import refuse_foreign_app

refuse_foreign_app()

from app import __version__ as __version__  # noqa: E402
from claymound._functions import InputError as InputError  # noqa: E402
from claymound._functions import make_function as _make_function  # noqa: E402
from claymound._functions import report as report  # noqa: E402


def __getattr__(name: str) -> object:
    """Make a function when it is first named, so that a script loads only the code that it uses."""
    if name == "__all__":
        from claymound._functions import list_function_names

        return ["InputError", "__version__", "report", *list_function_names()]
    function = None if name.startswith("_") else _make_function(name)
    if function is None:
        raise AttributeError(f"module 'claymound' has no attribute '{name}'")
    return globals().setdefault(name, function)


def __dir__() -> list[str]:
    return sorted({*globals(), *__getattr__("__all__")})
