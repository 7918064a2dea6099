"""A firm's logo, read once and saved afresh, so that the writers see only a small, sound PNG."""

import base64
import io
from dataclasses import dataclass

from app.core.errors import InputError

MOST_BYTES = 1_000_000
MOST_PIXELS = 16_000_000
_KEPT_PIXELS = (1200, 400)
# The most room that it takes on the page, in inches.
_WIDTH, _HEIGHT = 2.0, 0.55


@dataclass(frozen=True)
class Logo:
    png: bytes
    pixels: tuple[int, int]

    @property
    def inches(self) -> tuple[float, float]:
        width, height = self.pixels
        scale = min(_WIDTH / width, _HEIGHT / height)
        return width * scale, height * scale


def read_logo(encoded: str) -> Logo:
    """Decode a firm's logo, check its limits, and size it for the head of a page."""
    from PIL import Image, ImageOps

    too_large = f"Has more than {MOST_PIXELS:,} pixels. Send a smaller image."
    content, saved = _decode_logo(encoded), io.BytesIO()
    try:
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > MOST_PIXELS:
                raise Image.DecompressionBombError
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise InputError("firm.logo", too_large) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError("firm.logo", "Is not a whole PNG or JPEG image.") from error
    upright.thumbnail(_KEPT_PIXELS)
    upright.info.clear()
    upright.save(saved, "PNG")
    return Logo(saved.getvalue(), upright.size)


def _decode_logo(encoded: str) -> bytes:
    if encoded.startswith("data:"):
        encoded = encoded.partition(",")[2]
    try:
        content = base64.b64decode("".join(encoded.split()), validate=True)
    except ValueError as error:
        raise InputError("firm.logo", "Is not base64. Send the bytes of a PNG or JPEG file, encoded.") from error
    if len(content) > MOST_BYTES:
        raise InputError("firm.logo", f"Is {len(content):,} bytes; the limit is {MOST_BYTES:,}.")
    return content
