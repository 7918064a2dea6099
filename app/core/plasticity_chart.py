"""The two lines of ASTM D2487's plasticity chart, which the readers, the soil and the report all use."""


def a_line(liquid_limit: float) -> float:
    """Return the PI that parts clay from silt on the plasticity chart."""
    return 0.73 * (liquid_limit - 20)


def u_line(liquid_limit: float) -> float:
    """Return the highest PI that natural soils have at this liquid limit."""
    return 0.9 * (liquid_limit - 8)
