"""JSON, with its faults turned into InputError."""

import json
from typing import Any

from cliquecolor.core.errors import InputError
from cliquecolor.formats.text.document import Document


def load(document: Document, **options: Any) -> Any:
    try:
        return json.loads(document.text, **options)
    except json.JSONDecodeError as error:
        is_short = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON is cut short" if is_short else "this is not valid JSON"
        raise document.error(f"{cause}: {error.msg}", error.lineno) from None
    except RecursionError:
        raise document.error("the JSON is nested too deeply") from None
    except InputError:  # from a hook
        raise
    except ValueError:
        raise document.error("the JSON has a number with too many digits") from None
