"""What the user says about two tables, beyond what is in them."""

from attrs import frozen


@frozen(kw_only=True)
class Choices:
    material: str | None = None
    """Only the rows with this material are kept."""
    thickness: str | None = None
    """The same for a thickness, which is written as in a cell."""
    decimal_mark: str | None = None
    """A point or a comma."""
    ignored_columns: tuple[str, ...] = ()
    """The headings of columns to be passed over."""
    waste_is_costed: bool = False
    """Whether a cost of waste is given. If not, and the sheets have prices, those alone decide."""
