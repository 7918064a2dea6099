"""The bases of every request and answer."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any, Literal, Protocol, Self, TypeVar, cast, get_args, overload

from pydantic import (
    BaseModel,
    Field,
    ModelWrapValidatorHandler,
    PrivateAttr,
    SerializerFunctionWrapHandler,
    StringConstraints,
    model_serializer,
    model_validator,
)
from pydantic_core import SchemaSerializer

from app.core.base_model import Model as Model
from app.core.display.notebook import as_html
from app.core.errors import join_path
from app.core.notices import Notice
from app.core.units import Measure, Quantity, Units, caller_units, wire_units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Edition = Literal["pti-1996", "wray-1978", "pti-2008"]
Basis = Literal["given", "printed", "derived", "unverified"]
StepKind = Literal["formula", "given", "lookup", "search", "numerical", "choice"]
Mode = Literal["center_lift", "edge_lift"]
MODES: tuple[Mode, Mode] = ("center_lift", "edge_lift")
_LEADING_FIELDS: tuple[str | None, ...] = ("verdict", "passes", "design_soil", "y_m", *MODES)

# Users' text. NUL is the one character that no database or document format can hold.
Name = Annotated[str, StringConstraints(max_length=200, pattern=r"^[^\x00]*$")]
Text = Annotated[str, StringConstraints(max_length=10_000, pattern=r"^[^\x00]*$")]
ValueT = TypeVar("ValueT", covariant=True)
WrittenT = TypeVar("WrittenT")


class ByMode(Protocol[ValueT]):
    """Anything that holds a value for each mode."""

    @property
    def center_lift(self) -> ValueT: ...
    @property
    def edge_lift(self) -> ValueT: ...


@overload
def in_mode(values: ByMode[ValueT], mode: Mode) -> ValueT: ...
@overload
def in_mode(values: ByMode[ValueT] | None, mode: Mode) -> ValueT | None: ...
def in_mode(values: ByMode[ValueT] | None, mode: Mode) -> ValueT | None:
    """Return one mode's value, or None where there are no values at all."""
    return None if values is None else {"center_lift": values.center_lift, "edge_lift": values.edge_lift}[mode]


class Document(Model):
    """A model whose JSON is in its own `units`. Inside another document, it defaults to the outer one's."""

    units: Units = Field("us", description="The unit system of every value in this object.")
    # True only of the copy that `in_own_units` makes.
    _is_converted: bool = PrivateAttr(False)

    @model_validator(mode="wrap")
    @classmethod
    def _read_in_own_units(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(data, dict):
            return handler(data)
        if "units" not in data and wire_units.get() == "si":
            data = {**data, "units": "si"}
        units: Units = "si" if data.get("units") == "si" else "us"
        wire, caller = wire_units.set(units), caller_units.set(units)
        try:
            return handler(data)
        finally:
            wire_units.reset(wire)
            caller_units.reset(caller)

    # No return annotation: with one, Pydantic would publish it in place of the model's own schema.
    @model_serializer(mode="wrap")
    def _write_in_own_units(self, handler: SerializerFunctionWrapHandler):  # type: ignore[no-untyped-def]
        return self._write_with(handler)

    def _write_with(self, write: Callable[[Self], WrittenT]) -> WrittenT:
        token = wire_units.set("us" if self.units == "us" or self._is_converted else "si")
        try:
            return write(self)
        finally:
            wire_units.reset(token)

    def model_dump_json(self, **options: Any) -> str:
        """Return the JSON, in the document's own units. The options are Pydantic's."""
        if options:
            return super().model_dump_json(**options)
        return self._write_with(_build_direct_writer(type(self)).to_json).decode()


@cache
def _build_direct_writer(model: type[Document]) -> SchemaSerializer:
    """Pydantic copies all that passes through `_write_in_own_units` before writing it, which doubles the time."""

    def unwrap(schema: Any) -> Any:
        if schema["type"] == "model":
            return {key: value for key, value in schema.items() if key != "serialization"}
        return schema | {"schema": unwrap(schema["schema"])} if "schema" in schema else schema

    model.model_rebuild()
    return SchemaSerializer(unwrap(model.__pydantic_core_schema__))


DocumentT = TypeVar("DocumentT", bound=Document)
ModelT = TypeVar("ModelT", bound=Model)


class Request(Document):
    edition: Edition = Field(
        "pti-1996",
        description="`pti-1996` is UBC 1997 with ACI 360R-06 chapter 9. `pti-2008` is the suction envelope, rebuilt "
        "from second-hand sources.",
    )


class Step(Model):
    """One line of the working. The sources' equations hold in their own units, so `inputs` are never converted."""

    symbol: str = Field(description="The symbol that the source uses.")
    name: str = Field(description="What the value is, in words.")
    equation: str = Field(description="The equation or rule applied.")
    inputs: dict[str, float | str] = Field(description="The numbers put in, in the equation's own units.")
    input_units: dict[str, str] = Field(description="The unit of each dimensional input.")
    value: float | str = Field(description="The result, in `unit`.")
    unit: str = Field(description="The unit of `value`, in the caller's system.")
    source: str = Field(description="Author, year and equation or table.")
    basis: Basis = Field(description="Whether the step is given, printed in a source, derived or unverified.")
    kind: StepKind | None = Field(
        None,
        description="A `formula` gives its value from its inputs. Otherwise `equation` says in words what was done: a "
        "`lookup` in a chart or table, a `search`, a `numerical` solution or sum, or a `choice` by a rule. Null in "
        "runs that release 0.1.0 stored.",
    )
    field: str | None = Field(None, description="Dotted path of the answer's field that holds this value.")


class FigureSource(Protocol):
    def list_names(self) -> list[str]: ...
    def draw(self, name: str, mode: Mode | None) -> "Figure": ...


class Answer(Document):
    """`calculation.run` fills these fields in; a calculation sets only its own."""

    edition: Edition = Field("pti-1996", description="The edition that was applied.")
    legend: dict[str, str] = Field(
        default_factory=dict, description="The unit of each dimensional field, by dotted path."
    )
    versions: dict[str, str] = Field(
        default_factory=dict, description="The version of the program and of each chart or map used."
    )
    warnings: list[Notice] = Field(
        default_factory=list, description="What the engineer should know before using the answer, gravest first."
    )
    steps: list[Step] | None = Field(
        None, description="The working; present with `?explain=true`.", exclude_if=lambda steps: steps is None
    )
    # Only the `claymound` package's functions set this.
    _figures: FigureSource | None = PrivateAttr(None)

    def __eq__(self, other: object) -> bool:
        """Two answers are equal by their values, whatever requests they could draw."""
        return type(other) is type(self) and vars(self) == vars(other)

    def __repr_args__(self) -> Iterable[tuple[str | None, Any]]:
        """Printed as text, an answer leads with its verdict and its movement."""
        shown = {name: value for name, value in super().__repr_args__() if name != "legend"}
        return ({name: shown[name] for name in _LEADING_FIELDS if name in shown} | shown).items()

    def list_figures(self) -> list[str]:
        """Name the figures that `draw` can draw of this answer."""
        return self._figures.list_names() if self._figures else []

    def draw(self, name: str, mode: Mode | None = None) -> "Figure":
        """Draw one of this answer's figures with Matplotlib. A plate's figures take a `mode`."""
        if self._figures is None:
            raise ValueError("Only a whole answer, as a function of claymound returned it, can draw its figures.")
        return self._figures.draw(name, mode)

    def _repr_html_(self) -> str:
        """A notebook shows this."""
        return as_html(type(self).__name__, self.model_dump(mode="json"))


def list_given(model: Model, among: Collection[str] | None = None) -> dict[str, Any]:
    """Return the fields that the caller gave, by name: all of them, or only those `among` these names."""
    return {name: value for name, value in model if name in model.model_fields_set and (among is None or name in among)}


def hand_over(source: Model, target: type[ModelT], **found: Any) -> ModelT:
    """Make the next step's request from the fields of it that the caller gave in `source`, and those `found` since.

    The values are checked and in US units already, so they are neither checked nor converted again.
    """
    return cast(ModelT, target.model_construct(**list_given(source, target.model_fields) | found))


def in_own_units(document: DocumentT) -> DocumentT:
    """A copy whose attributes hold the numbers of its JSON, for a caller in Python. No calculation may read it."""
    converted: DocumentT = _fill_with(document, document.model_dump())
    return converted


def _fill_with(value: Any, dumped: Any) -> Any:
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        copy = value.model_copy(
            update={name: _fill_with(getattr(value, name), dumped[name]) for name in fields if name in dumped}
        )
        if isinstance(copy, Document):
            copy._is_converted = True
        return copy
    if isinstance(value, list | tuple) and not _is_numbers(value):
        return type(value)(_fill_with(*pair) for pair in zip(value, dumped, strict=True))
    if isinstance(value, dict):
        return {key: _fill_with(value[key], dumped[key]) for key in value}
    return dumped


def _is_numbers(value: Any) -> bool:
    """Whether a list holds numbers, at any depth. A plate's fields are far too long to copy one by one."""
    if isinstance(value, list):
        return all(_is_numbers(item) for item in islice((item for item in value if item is not None), 1))
    return isinstance(value, float | int) or (isinstance(value, tuple) and all(map(_is_numbers, value)))


@cache
def quantities(model: type[BaseModel]) -> dict[str, Quantity]:
    """The quantity of each dimensional field, by dotted path less list positions. Nested documents keep their own."""
    return {
        path: quantity
        for name, field in model.model_fields.items()
        for path, quantity in _quantities_under(name, (field.annotation, *field.metadata))
    }


def _quantities_under(path: str, annotations: tuple[Any, ...]) -> Iterator[tuple[str, Quantity]]:
    for annotation in annotations:
        if isinstance(annotation, Measure):
            if annotation.quantity.us:
                yield path, annotation.quantity
        elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
            if not issubclass(annotation, Document):
                yield from ((join_path(path, inner), quantity) for inner, quantity in quantities(annotation).items())
        else:
            yield from _quantities_under(path, get_args(annotation))


@cache
def legend(model: type[BaseModel], units: Units) -> dict[str, str]:
    """Return the unit of each of a model's dimensional fields, by dotted path."""
    return {path: quantity.unit(units) for path, quantity in quantities(model).items()}
