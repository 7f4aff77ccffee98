"""Makes the two packed lists. It needs Faker, and Debian's wamerican and wamerican-small.

python -m core.report.export.privacy.words.make_lists /usr/share/dict
"""

import gzip
import importlib
import pkgutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..lexicon import words_of


def _people() -> Iterator[str]:
    package = importlib.import_module("faker.providers.person")
    for locale in pkgutil.iter_modules(package.__path__):
        provider = importlib.import_module(f"{package.__name__}.{locale.name}").Provider
        for key, names in vars(provider).items():
            if "names" in key and isinstance(names, tuple | list | dict):
                yield from (name for name in names if isinstance(name, str))


def _pack(name: str, texts: Iterable[str]) -> None:
    words = sorted({word for text in texts for word in words_of(text) if word.isascii()})
    packed = gzip.compress("\n".join(words).encode(), mtime=0)
    Path(__file__).with_name(f"{name}.txt.gz").write_bytes(packed)


if __name__ == "__main__":
    small, large = (
        Path(sys.argv[1], name).read_text(encoding="utf-8").split()
        for name in ("american-english-small", "american-english")
    )
    _pack("english", (word for word in small if word.islower() and word.isalpha()))
    _pack("names", (*_people(), *(word for word in large if word.istitle() and word.isalpha())))
