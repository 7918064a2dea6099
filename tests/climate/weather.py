"""Made-up weather with the seasons of south Texas, in °C and mm."""

TEMPERATURE = [11, 13, 17, 21, 25, 28, 29, 30, 26, 22, 16, 12]
PRECIPITATION = [45, 45, 60, 55, 100, 105, 70, 55, 75, 105, 60, 50]


def monthly(**changes):
    return {"units": "si", "latitude": 29.5, "temperature": TEMPERATURE, "precipitation": PRECIPITATION} | changes


def replaced(values, month, value):
    return [*values[:month], value, *values[month + 1 :]]
