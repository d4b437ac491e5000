"""Writes a user's text into a draft, so that it stays text when the draft is pasted into a case."""

import json
import re

from assure.common.text import shown_name

_PLAIN = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)\Z)[^\W\d][\w./-]*( [\w./-]+)*")


def as_yaml(text: str) -> str:
    """Return one line of YAML that means this text, as a key or a value, and inside brackets too."""
    if _PLAIN.fullmatch(text):
        return text
    # The case's reader would take a no-break space after a colon for an ordinary one.
    return shown_name(json.dumps(text, ensure_ascii=False)).replace("\xa0", r"\xa0").replace("\ufeff", r"\ufeff")
