"""A form narrowed to its one error, where the frontend has conditions.

The error of a section's field, or of no field, stands above the form, and the dialog stays scrolled
to where the user was. With all else hidden it is too short to scroll, so the error is in sight.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import voluptuous as vol

from .conditional import WithCondition, with_condition_on
from .forms import SWITCH, Values

SHOW_ALL = "show_all"


@dataclass(frozen=True)
class Narrowing:
    """The wrong field, its section, and what was submitted with it."""

    key: str
    section: str | None
    """None if no field is at fault."""
    user_input: Mapping[str, Any]

    def schema(self, whole: vol.Schema) -> vol.Schema:
        """Return a form with the field on top, and the rest behind a switch."""
        markers, lifted = dict(whole.schema), {}
        if self.section:
            part = markers[self.section]
            lifted = {one: kind for one, kind in part.schema.schema.items() if one == self.key}
            markers[self.section] = with_condition_on(part, self.key, condition=False)
        switch = {vol.Optional(SHOW_ALL, description={"suggested_value": False}): SWITCH}
        is_on = {"field": SHOW_ALL, "value": True}
        rest = {marker: WithCondition(kind, is_on) for marker, kind in markers.items()}
        return vol.Schema(lifted | switch | rest)

    def widened(self, user_input: Values) -> Values:
        """Return what was submitted, as if it had been to the whole form.

        The frontend sends the switch, and nothing that is hidden. A program knows of neither.
        """
        if SHOW_ALL not in user_input:
            return user_input
        rest = user_input if user_input[SHOW_ALL] else self.user_input
        if self.section is None:
            return dict(rest)
        return {**rest, self.section: rest[self.section] | {self.key: user_input.get(self.key)}}
