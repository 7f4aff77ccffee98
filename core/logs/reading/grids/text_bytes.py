"""Short cuts for long columns of text, by way of their bytes."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

_LONG = 1000  # cells; with fewer, a short cut saves nothing
_PIECE = 2**17
# By a cell's length, the bytes after it set to one that UTF-8 never has.
_PAST_THE_END = np.array([2**64 - 256**length for length in range(9)], np.uint64)
_NUMBERED = np.uint64(0xFE << 56)  # another such byte, for a longer cell's number among those


def distinct(values: pa.Array) -> tuple[pa.Array, np.ndarray]:
    """Each value once, and the positions that spread a result back over the rows."""
    if (keys := _as_integers(values)) is None:
        encoded = pc.dictionary_encode(values)
        return encoded.dictionary, encoded.indices.to_numpy(zero_copy_only=False)
    encoded = pc.dictionary_encode(keys)
    codes, rows = encoded.indices.to_numpy(), np.empty(len(encoded.dictionary), np.int32)
    rows[codes] = np.arange(len(codes), dtype=np.int32)
    return values.take(rows), codes


def _as_integers(values: pa.Array) -> np.ndarray | None:
    """The cells as numbers, which hash far sooner. None unless most fit in eight bytes."""
    if len(values) < _LONG or values.null_count or values.type not in (pa.string(), pa.binary()):
        return None
    raw, offsets = _bytes(values)
    if len(longer := np.flatnonzero(np.diff(offsets) > 8)) > len(values) / 4:
        return None
    padded = np.append(raw[: offsets[-1]], np.zeros(8, np.uint8))
    eights = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    keys, step = np.empty(len(values), np.uint64), _PIECE // 8
    for first in range(0, len(keys), step):
        edges = offsets[first : first + step + 1].astype(np.intp)
        unused = _PAST_THE_END.take(np.diff(edges), mode="clip")
        keys[first : first + step] = eights[edges[:-1]] | unused
    keys[longer] = _NUMBERED | distinct(values.take(longer))[1].astype(np.uint64)
    return keys


def _bytes(text: pa.Array) -> tuple[np.ndarray, np.ndarray]:
    """A view of the bytes behind a column, and where each cell begins and the last ends."""
    _, offsets, data = text.buffers()
    edges = np.frombuffer(offsets, np.int32, len(text) + 1, 4 * text.offset)
    return np.frombuffer(data or b"", np.uint8), edges


def pieces(data: bytes | pa.Buffer) -> Iterator[np.ndarray]:
    """Small enough for the processor's cache, and for memory to be used again."""
    raw = np.frombuffer(data, np.uint8)
    return (raw[start : start + _PIECE] for start in range(0, len(raw), _PIECE))


def has_padding(text: pa.Array) -> bool:
    """Whether a cell may begin or end with white space."""
    if len(text) < _LONG or text.type != pa.string():
        return True
    raw, offsets = _bytes(text)
    if raw.min(initial=255) > ord(" "):
        return False
    return any((raw.take(at, mode="clip") <= ord(" ")).any() for at in (offsets, offsets - 1))
