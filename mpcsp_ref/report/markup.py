"""Elements of SVG and HTML. A plain string is always text: only what `element` built passes unescaped."""

from html import escape

from mpcsp_ref.report.words import columns, printable

INK = "#1f2933"
MUTED = "#5f6b7a"
_CHARACTER = 0.6  # A generous mean width for a sans-serif face, in ems.


class Markup(str):
    """A string that is already markup."""


def element(name: str, *children: str, **attributes: str | float) -> Markup:
    """An underscore in an attribute's name is a hyphen, or nothing at its end.

    >>> element("text", "a < b", element("title", "&"), font_size=12.0, class_="x")
    '<text font-size="12" class="x">a &lt; b<title>&amp;</title></text>'
    """
    written = "".join(f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"' for key, value in attributes.items())
    inside = "".join(child if isinstance(child, Markup) else escape(printable(child)) for child in children)
    return Markup(f"<{name}{written}>{inside}</{name}>")


def lines(*children: Markup) -> Markup:
    """Elements on a line each, so that two files can be compared."""
    return Markup("".join(f"\n{child}" for child in children) + "\n")


def _value(value: str | float) -> str:
    return escape(printable(value)) if isinstance(value, str) else pixels(value)


def pixels(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def svg(title: str, width: float, height: float, *children: Markup) -> Markup:
    """A picture that needs no style sheet and has no ids, so any number of them can share a page."""
    return element(
        "svg",
        lines(element("title", title), element("rect", width=width, height=height, fill="#fff"), *children),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {pixels(width)} {pixels(height)}",
        width=width,
        height=height,
        role="img",
        font_family="Helvetica, Arial, sans-serif",
        font_size=12,
        fill=INK,
    )


def text_width(text: str, size: float) -> float:
    """An estimate: the reader's font is not known."""
    shown = printable(text)
    return (columns(shown) + sum(0.2 * c.isupper() + 0.3 * (c in "mwMW@%") for c in shown)) * size * _CHARACTER
