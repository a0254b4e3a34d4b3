"""Telling installs apart, which the version number alone does not: every commit on main is released."""

import hashlib
from functools import cache
from pathlib import Path


@cache
def source_digest() -> str:
    """A hash of the package's source, the same on every platform."""
    root, digest = Path(__file__).parent.parent, hashlib.sha256()
    sources = (path for path in root.rglob("*") if path.suffix in (".py", ".pyx", ".pxd", ".h"))
    for name in sorted(path.relative_to(root).as_posix() for path in sources):
        digest.update(name.encode() + (root / name).read_bytes().replace(b"\r", b""))
    return digest.hexdigest()
