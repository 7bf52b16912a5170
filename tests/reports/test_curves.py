import pandas as pd
import pytest
from matplotlib.figure import Figure

from reports.curves import write_bars


@pytest.mark.parametrize(
    ("groups", "slant"),
    [(["0", "0.25", "0.5", "1"], 0), ([f"tardiness_flowshop_{n}" for n in range(6)], 30)],
)
def test_names_that_would_run_into_each_other_are_slanted(tmp_path, monkeypatch, groups, slant):
    drawn, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: (drawn.append(f), save(f, *a, **k)))
    write_bars(pd.DataFrame({"series": "auto", "x": groups, "y": 1}), tmp_path / "a.png", "x", "y")
    labels = drawn[0].axes[0].get_xticklabels()
    assert [(label.get_text(), label.get_rotation()) for label in labels] == [
        (group, slant) for group in groups
    ]
