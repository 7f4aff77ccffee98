"""The short cuts for long columns, against Python's own dict and strip."""

import numpy as np
import pyarrow as pa
import pytest

from core.logs.reading.grids.grid import tidy
from core.logs.reading.grids.text_bytes import distinct


def words(seed, signs, count=20_000, longest=11):
    random = np.random.default_rng(seed)
    letters = random.choice(np.array(list(signs), object), (count, longest))
    return ["".join(row[: random.geometric(0.3) - 1]) for row in letters]


@pytest.mark.parametrize("signs", ["01", "a\0", "0é.", "x"])
def test_distinct_cells_come_in_the_order_seen_and_give_the_column_back(signs):
    cells = words(1, signs)
    values, codes = distinct(pa.array(cells)[7:-3])
    assert values.to_pylist() == list(dict.fromkeys(cells[7:-3]))
    assert values.take(codes).to_pylist() == cells[7:-3]


@pytest.mark.parametrize("row", [0, 777, -1])
@pytest.mark.parametrize("padded", [" a", "a\t", " "])
def test_one_padded_cell_in_a_long_column_is_trimmed(row, padded):
    cells = ["belt tear", "", "x"] * 1000
    cells[row] = padded
    assert tidy(pa.array(cells)).to_pylist() == [cell.strip() for cell in cells]
