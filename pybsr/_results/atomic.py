"""Write a file so that it appears whole or not at all."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path


def writable(path: str | os.PathLike[str]) -> Path:
    """The file that ``path`` stands for. Call it before long work, to fail early."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    if not target.parent.is_dir():
        raise FileNotFoundError(f"Cannot save to {path}: there is no folder {target.parent}.")
    if target.is_dir():
        raise IsADirectoryError(f"Cannot save to {path}: it is a folder.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise PermissionError(f"Cannot save to {path}: it is read-only.")
    return target


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        # A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        Path(path).write_bytes(content)
        return
    target = writable(path)
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
