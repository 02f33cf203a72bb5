"""The code in the class's notebook that turns an id into that student's numbers.

All three definitions are copied into the notebook, so they import what they need themselves.
"""

from __future__ import annotations

from typing import Any


class UnknownId(ValueError):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of the code that raised the error."""
        return [str(self)]


def _key_for(student_id: object, salt: str) -> tuple[str, bytes]:
    """The label of this id's entry, and its key. It is slow, to make guessing ids slow."""
    import hashlib
    import unicodedata

    text = unicodedata.normalize("NFC", " ".join(str(student_id).split()))
    plain = (text.casefold().lstrip("0") or text[:1]).encode()
    key = hashlib.scrypt(plain, salt=salt.encode(), n=2**15, r=8, p=1, maxmem=2**26)
    return key[:8].hex(), key[8:]


def _numbers_for(student_id: object, salt: str, entries: dict[str, str]) -> dict[str, Any]:
    import base64
    import hashlib
    import json

    if not str(student_id).strip():
        raise UnknownId("Type your id between the quotes in the cell above, and run both cells.")
    label, key = _key_for(student_id, salt)
    if label not in entries:
        raise UnknownId(
            f"Nobody in the class has the id {student_id!r}. Check it in the cell above, and run "
            "both cells again. If it is right, ask your lecturer to add you."
        )
    sealed = base64.b64decode(entries[label])
    pad = hashlib.shake_256(key).digest(len(sealed))
    return json.loads(bytes(a ^ b for a, b in zip(sealed, pad, strict=True)))
