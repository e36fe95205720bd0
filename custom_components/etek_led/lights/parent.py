"""What a light needs of the joined light that it is a member of. joined/ provides it."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Protocol

from homeassistant.core import Context

from ..engine.render.light import LightState
from .model import Change

type Update = Callable[[LightState], LightState]
"""A change of a light's target, as a function of its state."""


class MemberOverlap[MemberT](Protocol):
    """What a member needs of the actions that reach it and its joined light together."""

    end: asyncio.Future[None]
    joined_alerts: set[str]
    """The IDs that the joined light has shown or cleared."""
    member_alerts: dict[MemberT, set[str]]
    """The IDs that each member has shown."""

    def write_member(self, member: MemberT, update: Update, change: Change) -> None:
        """Change a member's target, as far as the joined light leaves room."""


class JoinedParent[MemberT](Protocol):
    """What a member needs of the joined light that it belongs to."""

    @property
    def members(self) -> Sequence[MemberT]:
        """Return all members."""

    @property
    def enabled_members(self) -> Sequence[MemberT]:
        """Return the members that it drives."""

    def overlap_of(self, context: Context | None) -> MemberOverlap[MemberT] | None:
        """Return the overlap of a context, if one is open."""

    def open_overlap(self, context: Context | None) -> MemberOverlap[MemberT]:
        """Return the overlap that an action in a context is part of."""

    def member_changed(self, member: MemberT) -> None:
        """Take note of a member's new state, alerts or calibration."""
