"""Writes files so that nothing is lost: a kill or a full disk leaves the old file whole."""

import os
import re
import stat
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from .errors import VerifierError

RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.I)
_LOCK_SECONDS = 300


def safe_name(text: str, longest: int = 60) -> str:
    """Users' text as part of a file name: it can name no folder, device, option or hidden file."""
    name = re.sub(r"[^\w.-]+|\.{2,}", "-", unicodedata.normalize("NFC", text))
    name = name.encode()[: 2 * longest].decode(errors="ignore")[:longest].strip(".-") or "unnamed"
    return f"_{name}" if RESERVED_ON_WINDOWS.match(name) else name


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Waits its turn to change a file. The lock is on a hidden file beside it, and ends if the process is killed."""
    from filelock import FileLock, Timeout

    # Colleagues who share a folder must each be able to open it.
    lock = FileLock(path.with_name(f".{path.name}.lock"), _LOCK_SECONDS, mode=0o666)
    try:
        if not path.parent.is_dir():
            raise VerifierError(f"There is no folder {path.parent}. Check the name.")
        lock.acquire()
    except Timeout:
        raise VerifierError(f"Someone else has held {path} for {_LOCK_SECONDS} s. Try again later.") from None
    except OSError as error:
        raise VerifierError(f"Cannot write {path}: {error.strerror}. Check the folder and the free space.") from None
    try:
        yield
    finally:
        # filelock starts afresh if it gets a file that was removed. Windows refuses this while the file is open.
        with suppress(OSError):
            Path(lock.lock_file).unlink()
        lock.release()


def write_files(contents: Mapping[Path, bytes], *, replace: bool = True, private: bool = False) -> None:
    """Write every file beside its target first, and move them into place only once all are on the disk.

    A replaced file keeps its permissions. A `private` one can be read only by its owner.
    """
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path in contents:
            if not replace and os.path.lexists(path):
                raise VerifierError(f"{path} already exists, and was left as it is. Choose another name.")
        for path, content in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = drafts[path] = path.with_name(f".{os.urandom(6).hex()}.part")
            with draft.open("xb") as file:
                if private or path.is_file():
                    draft.chmod(0o600 if private else stat.S_IMODE(path.stat().st_mode))
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise VerifierError(f"Cannot write {path}: {error.strerror}. Check the folder and the free space.") from None
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()
