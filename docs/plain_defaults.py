"""Shows the model's signatures in the reference as Python sees them."""

from typing import Any

import griffe

# The helpers of the shop's and the line's models, each of which makes a keyword-only field.
HELPERS = ("label", "no_cells", "shown_if_set")


class PlainDefaults(griffe.Extension):
    """Griffe reads the source without running it, and knows only `dataclasses.field`."""

    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: Any) -> None:
        call = attr.value
        if isinstance(call, griffe.ExprCall) and str(call.function) in HELPERS:
            default = call.arguments[0] if call.arguments else "{}"
            keywords = griffe.ExprKeyword("default", default), griffe.ExprKeyword("kw_only", "True")
            field = griffe.ExprName("field", parent="dataclasses")
            attr.value = griffe.ExprCall(field, keywords)
