"""Whether a file is a picture that a browser and the PDF can both show."""

import io
import warnings
from dataclasses import dataclass

MOST_PIXELS = 50_000_000
_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "PNG", b"\xff\xd8\xff": "JPEG"}


class Unusable(Exception):
    """A picture that cannot be shown. Its cause is worded to follow "because"."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy


@dataclass(frozen=True)
class Picture:
    media_type: str
    content: bytes


def raster(content: bytes) -> Picture | None:
    """Return a PNG or JPEG picture, or None if it is neither. The content decides, since files get renamed."""
    kind = next((kind for signature, kind in _SIGNATURES.items() if content.startswith(signature)), None)
    if kind is None:
        return None
    _decode(content, kind)
    return Picture(f"image/{kind.lower()}", content)


def _decode(content: bytes, kind: str) -> None:
    from PIL import Image, ImageFile

    too_large = Unusable(f"it has more than the limit of {MOST_PIXELS:,} pixels", "Save it smaller.")
    # Importing WeasyPrint turns this on, and half a drawing would then pass.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=[kind]) as image:
            if image.width * image.height > MOST_PIXELS:
                raise too_large
            image.load()
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise Unusable(f"it is a damaged {kind} file", "Save it again.") from None
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient
