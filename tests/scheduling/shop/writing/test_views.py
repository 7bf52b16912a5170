import io
from dataclasses import replace
from importlib.resources import files

import pandas as pd
import pytest
from matplotlib.figure import Figure

import lagshop as ls

QUICK = {"work_limit": 20_000, "workers": 1}
NAME = r"$\frac{a_b$ %"
SHOP = ls.Shop([ls.Job(name, [ls.Operation(NAME, 2), ls.Operation(0, 3)]) for name in (NAME, 1)])


def texts(figure):
    return {text.get_text() for text in figure.findobj(lambda item: hasattr(item, "get_text"))}


def test_a_plan_is_a_table_of_numbers():
    plan = ls.Plan([ls.PlannedOperation("A", 1, "M", 0, 2), ls.PlannedOperation(7, 1, 0, 2, 3.5)])
    expected = {"job": ["A", "7"], "step": 1, "machine": ["M", "0"], "start": [0, 2]}
    pd.testing.assert_frame_equal(plan.to_frame(), pd.DataFrame(expected | {"end": [2, 3.5]}))
    assert list(ls.Plan([]).to_frame()) == ["job", "step", "machine", "start", "end"]


@pytest.mark.parametrize("name", ["composites", "assembly"])
def test_a_frame_reads_back_as_its_plan(name):
    shop = ls.read_shop(str(files("scheduling.data") / "examples" / name))
    first = ls.solve(shop, **QUICK).plan
    frame = first.to_frame(shop)
    assert frame["ends on"].max() == shop.date_of(first.makespan)
    assert ls.read_plan(frame, shop) == first
    frame["pinned"] = frame.index == frame["start"].idxmax()
    second = ls.solve(shop, start_from=ls.read_plan(frame, shop), now=4.25, **QUICK).plan
    again = ls.read_plan(second.to_frame(), shop)
    assert (again, again.now) == (second, 4.25)
    assert sum(entry.pinned for entry in again.operations) == 1


def test_a_frames_faults_name_its_labels():
    frame = ls.solve(SHOP, **QUICK).plan.to_frame().assign(start=[0, 1, None, 2])
    with pytest.raises(ls.InputError, match="index 2, column 'start'"):
        ls.read_plan(frame, SHOP)


def test_the_figure_holds_all_its_text_as_text():
    figure = ls.plot_gantt(SHOP, ls.solve(SHOP, **QUICK))
    assert isinstance(figure, Figure)
    for kind in "png", "pdf", "svg":
        figure.savefig(io.BytesIO(), format=kind)
    assert {NAME, "Makespan 8, proved optimal"} <= texts(figure)
    drawn = figure.get_tightbbox()
    assert all(figure.bbox_inches.contains(*corner) for corner in drawn.corners())
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_show_hands_the_figure_to_pyplot():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure = ls.plot_gantt(SHOP, ls.solve(SHOP, **QUICK).plan)
    assert pyplot.get_fignums() == []
    figure.show()
    assert pyplot.gcf() is figure
    pyplot.close(figure)


def test_a_plan_that_breaks_rules_is_marked_and_no_plan_is_refused():
    result = ls.solve(SHOP, **QUICK)
    later = replace(SHOP, jobs=[replace(job, release=1) for job in SHOP.jobs])
    shown = " ".join(texts(ls.plot_gantt(later, result)))
    assert "BREAKS RULES" in shown
    assert "optimal" not in shown
    for plan, told in (None, "there is none"), (ls.Plan([]), "no step of this shop"):
        with pytest.raises(ls.InputError, match=told):
            ls.plot_gantt(SHOP, plan)
