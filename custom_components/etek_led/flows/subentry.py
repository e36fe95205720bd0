"""The base of the flows that add or edit a chip's subentries."""

from collections.abc import Awaitable, Callable

from homeassistant.config_entries import SOURCE_USER, ConfigSubentryFlow, SubentryFlowResult

from ..localize import async_get_localizer
from ..settings.led_chip import limits_of, mapped_count
from .checks import Check
from .form_flow import FormFlow, current_lowered
from .forms import Values, name_check, unused_name


class SubentryFlow(FormFlow[SubentryFlowResult], ConfigSubentryFlow):
    """A flow that ends in a subentry."""

    @property
    def _edited_id(self) -> str | None:
        """Return the ID of the subentry that is being edited, or None for a new one."""
        return None if self.source == SOURCE_USER else self._reconfigure_subentry_id

    async def _async_unused_name(self, noun: str) -> str:
        entry, localize = self._get_entry(), await async_get_localizer(self.hass)
        titles = {subentry.title for subentry in entry.subentries.values()}
        return unused_name(entry.title, localize(noun), titles)

    def _name_check(self) -> Check:
        stored = None if self.source == SOURCE_USER else self._get_reconfigure_subentry().title
        return name_check(stored)

    async def _async_warn_if_dimmer(
        self, mapped: int, save: Callable[[], Awaitable[SubentryFlowResult]]
    ) -> SubentryFlowResult:
        """Save, after a warning if so many outputs in use make full brightness lower."""
        entry = self._get_entry()
        limits = limits_of(entry, mapped)
        if limits.full_ma < limits_of(entry, mapped_count(entry)).full_ma:
            raise current_lowered(limits, save)
        return await save()

    def _save(self, name: str, data: Values) -> SubentryFlowResult:
        if self.source == SOURCE_USER:
            return self.async_create_entry(title=name, data=data)
        subentry = self._get_reconfigure_subentry()
        return self.async_update_and_abort(self._get_entry(), subentry, title=name, data=data)
