"""Writes a user's text into a draft, so that it stays text when the draft is pasted into a case."""

import json
import re

from assure.common.text import shown_name

_PLAIN = re.compile(r"(?!(?i:null|true|false|yes|no|on|off)\Z)[^\W\d][\w./-]*( [\w./-]+)*")


def as_yaml(text: str) -> str:
    """Return one line of YAML that means this text, as a key or a value, and inside brackets too."""
    return text if _PLAIN.fullmatch(text) else in_quotes(text)


def in_quotes(text: str) -> str:
    """Return the text in YAML's double quotes, so that a name can be copied from a sentence into the case."""
    # The case's reader would take a no-break space after a colon for an ordinary one.
    return shown_name(json.dumps(text, ensure_ascii=False)).replace("\xa0", r"\xa0").replace("\ufeff", r"\ufeff")
