"""The layout as a flow diagram, and the Markov model that it generates."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ....availability.chain import build_chain, count_states
from ....availability.flow.histories import Progress
from ....availability.layout import Layout
from ....availability.steady import state_probabilities
from ....charts.availability.diagram import MOST_BLOCKS, flow_diagram
from ....charts.availability.states import MOST_DRAWN_STATES, state_diagram, state_name
from ....common.findings import Finding, InputError
from ....common.formatting import counted, listed, percent
from ....study.availability.flow import (
    counts_tonnes,
    flow_lacks,
    has_flow,
    plant_throughput,
    segment_losses,
)
from ....study.availability.model import PlantModel, plant_model
from ....study.availability.outline import plant_outline
from ....study.study import Study
from ...section import Chart, Column, Section, Table
from .wording import assumptions, availability_text

_MOST_LISTED_STATES = 200


def layout_section(study: Study, progress: Progress | None = None) -> Section:
    model = plant_model(study)
    segments, states = model.layout.segments, count_states(model.layout)
    spared = [segment.key for segment in segments if segment.arrangement.spares]
    standby = f"a standby in {listed(spared, 3)}" if spared else "no standby"
    piles = len(plant_outline(study).route.stockpiles)
    lack = flow_lacks(study) if has_flow(study) else None
    remarks: tuple[Finding, ...] = (lack,) if lack else ()
    result = f"runs {availability_text(model, model.steady.availability)} of the time"
    if counts_tonnes(study):
        run = plant_throughput(study, progress)
        result = f"delivers {percent(run.output.efficiency, 1)} of its full rate"
        piles, remarks = len(run.flow.stockpiles), run.flow.findings
    stores = f" and {counted(piles, 'stockpile')}" if piles else ""
    return Section(
        key="availability_layout",
        page="availability",
        title="Plant layout",
        headline=f"The plant is {counted(len(segments), 'segment')} in series, with {standby}"
        f"{stores}. So arranged, it {result}.",
        charts=(diagram(study), _states(model, states)),
        tables=(_state_table(model.layout),) if states <= _MOST_LISTED_STATES else (),
        findings=(*remarks, *model.findings),
        method=assumptions(model),
    )


def diagram(study: Study) -> Chart:
    """Also of a layout that has no model yet, so that its fault can be seen."""
    outline, caption = plant_outline(study), "A dashed block is a standby track."
    try:
        model = plant_model(study)
        keys, losses = [each.key for each in model.layout.segments], model.steady.downtime_shares
        if counts_tonnes(study):
            table = segment_losses(plant_throughput(study))
            keys, losses = table["segment"], table["loss_share"]
        shares = dict(zip(keys, losses, strict=True))
        caption = f"The deeper the colour, the more of the loss a segment causes. {caption}"
    except InputError:
        shares = {}
    if sum(each.included for each in outline.segments) > MOST_BLOCKS:
        caption += f" Only the {'worst' if shares else 'first'} {MOST_BLOCKS} segments are drawn."
    return Chart("Flow diagram", lambda: flow_diagram(outline, shares), caption)


def _states(model: PlantModel, states: int) -> Chart:
    layout = model.layout
    size = f"{states:,}" if states < 10**12 else "over a trillion"
    caption = f"The Markov model has {size} states."
    if states > MOST_DRAWN_STATES:
        order = np.argsort(-model.steady.burdens, kind="stable")
        worst = [layout.segments[number] for number in order[:MOST_DRAWN_STATES]]
        while count_states(layout := replace(layout, segments=tuple(worst))) > MOST_DRAWN_STATES:
            worst.pop()
        caption += (
            f" That is too many to draw, so these are for {listed(s.key for s in worst)} alone."
        )
    caption += (
        " Each line is a failure to the right and its repair back; point at it for the rates."
    )
    return Chart("State diagram", lambda: state_diagram(layout, model), caption)


def _state_table(layout: Layout) -> Table:
    def build() -> pd.DataFrame:
        chain = build_chain(layout)
        return pd.DataFrame(
            {
                "state": [state_name(layout, state) for state in chain.states],
                "plant": np.where(chain.up, "running", "stopped"),
                "probability": state_probabilities(layout, chain.states),
            }
        )

    columns = (
        Column("state", "State", "text", help="“1 out” is one failed track that a standby covers."),
        Column("plant", "Plant", "text"),
        Column("probability", "Share of the time", "percent", 5),
    )
    return Table("plant_states", "States of the Markov model", build, columns)
