"""Content hashes."""

import hashlib
import json


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def hash_of(value: object) -> str:
    """A hash of anything made of dicts, lists, text, numbers and NumPy arrays."""
    return sha256(json.dumps(value, sort_keys=True, default=lambda item: item.tolist()).encode())
