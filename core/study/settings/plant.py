"""The `[plant]` settings. Entries change the uploaded layout or add to it; hours throughout."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveInt, model_validator

from ...common.options import Options

MAX_TRACKS = 20
MAX_CONVEYORS_PER_TRACK = 500

Arrangement = Literal["line", "fleet"]

_Tracks = Annotated[int, Field(ge=1, le=MAX_TRACKS)]
_Cut = Annotated[float, Field(gt=0, lt=1)]
_Positive = Annotated[float, Field(gt=0, le=1e12)]
_Tonnes = Annotated[float, Field(ge=0, le=1e15)]
_Share = Annotated[float, Field(ge=0, le=1)]


class TypedRates(Options):
    mtbf_h: _Positive | None = None
    mttr_h: _Positive | None = None
    failure_rate_per_day: _Positive | None = None
    repair_rate_per_day: _Positive | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        if self.mtbf_h and self.failure_rate_per_day:
            raise ValueError("give mtbf_h or failure_rate_per_day, not both")
        if self.mttr_h and self.repair_rate_per_day:
            raise ValueError("give mttr_h or repair_rate_per_day, not both")
        return self


class SegmentSettings(TypedRates):
    exclude: bool = False
    name: str | None = None
    conveyors: Annotated[int, Field(ge=1, le=MAX_CONVEYORS_PER_TRACK)] | None = None
    tracks: _Tracks | None = None
    required: _Tracks | None = None
    standby: Literal["cold", "running"] | None = None
    crews: _Tracks | None = None
    capacity_tph: _Positive | None = None  # of one track
    after: str | None = None  # the segment or stockpile that feeds it
    # For the simulation only.
    beta: Annotated[float, Field(ge=0.4, le=20)] | None = None
    repair_sigma: Annotated[float, Field(ge=0, le=3)] | None = None
    replace_after_h: _Positive | None = None
    replacement_takes_h: Annotated[float, Field(ge=0, le=1e6)] | None = None


class ConveyorSettings(TypedRates):
    exclude: bool = False
    segment: str | None = None
    track: _Tracks = 1


class StockpileSettings(Options):
    after: str  # the segment that feeds it
    tonnes: _Tonnes


class CrewSettings(Options):
    size: Annotated[int, Field(ge=1, le=100)] = 1  # repairs at a time
    segments: tuple[str, ...] = ()  # all, unless given


class Targets(Options):
    availability: _Share | None = None
    mechanical_availability: _Share | None = None
    use_of_availability: _Share | None = None
    utilisation: _Share | None = None
    mtbf_h: _Positive | None = None
    mttr_h: _Positive | None = None
    planned_share: _Share | None = None
    backlog: Annotated[float, Field(ge=0, le=1e9)] | None = None  # open orders per machine


class FleetSettings(Options):
    needed: Annotated[PositiveInt, Field(le=10_000)] | None = None  # machines up at a time
    targets: Targets = Field(default_factory=Targets)


class ChangeSettings(Options):
    target: str  # a segment, or else a conveyor, a stockpile or a shared crew
    kind: Literal["fewer_failures", "faster_repair", "standby", "stockpile", "crew"]
    cut: _Cut | None = None  # `failure_cut` or `repair_cut` unless given
    tonnes: _Tonnes | None = None  # added to a stockpile; as much again unless given
    cost: NonNegativeFloat | None = None
    scenarios: tuple[str, ...] = ()


class SimulationSettings(Options):
    rates: Literal["fitted", "constant"] = "fitted"
    histories: Annotated[int, Field(ge=30, le=100_000)] = 2000
    years: Annotated[int, Field(ge=1, le=50)] = 10
    seed: Annotated[int, Field(ge=0)] = 1
    in_reports: bool = False


class PlantSettings(Options):
    arrangement: Arrangement | None = None  # else by the evidence
    during_stop: Literal["pause", "run_on"] = "pause"
    rate_unit: Literal["h", "d", "y"] | None = None  # for a layout table that names none
    hours_per_year: Annotated[float, Field(ge=1, le=8784)] | None = None
    tonnes_per_hour: _Positive | None = None
    confidence: Annotated[float, Field(ge=0.5, le=0.99)] = 0.90
    mission_days: Annotated[float, Field(ge=0.001, le=36_500)] | None = None
    heatmap_segment: str | None = None
    failure_cut: _Cut = 0.3
    repair_cut: _Cut = 0.2
    budget: NonNegativeFloat | None = None
    segments: dict[str, SegmentSettings] = Field(default_factory=dict)
    conveyors: dict[str, ConveyorSettings] = Field(default_factory=dict)
    order: Literal["as_shown"] | None = None  # of segments that nothing else puts in order
    stockpiles: dict[str, StockpileSettings] = Field(default_factory=dict)
    crews: dict[str, CrewSettings] = Field(default_factory=dict)
    changes: tuple[ChangeSettings, ...] = ()
    classes: dict[str, str] = Field(default_factory=dict)  # machine to class; else by the evidence
    fleets: dict[str, FleetSettings] = Field(default_factory=dict)  # by class
    targets: Targets = Field(default_factory=Targets)
    chance_up: Annotated[float, Field(ge=0.5, le=0.999)] = 0.90
    fleet: str | None = None  # the class on show
    simulation: SimulationSettings = Field(default_factory=SimulationSettings)
