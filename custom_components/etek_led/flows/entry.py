"""What the flows that add or move a chip have in common."""

from homeassistant.config_entries import SOURCE_IGNORE, ConfigFlow, ConfigFlowResult

from ..const import DOMAIN
from .forms import Forms, Values


class EntryFlow(Forms[ConfigFlowResult], ConfigFlow):
    """A flow that ends in a config entry."""

    _texts = "config"

    async def _async_relocate(self, data: Values, unique_id: str) -> ConfigFlowResult:
        """Point the entry being reconfigured at another place. Its entities stay."""
        entries, entry = self.hass.config_entries, self._get_reconfigure_entry()
        other = entries.async_entry_for_domain_unique_id(DOMAIN, unique_id)
        if other is not None and other.source == SOURCE_IGNORE:
            await entries.async_remove(other.entry_id)
        for flow in self._async_in_progress(match_context={"unique_id": unique_id}):
            entries.flow.async_abort(flow["flow_id"])
        # An entry that is not loaded has no listener to reload it.
        finish = (
            self.async_update_and_abort
            if entry.update_listeners
            else self.async_update_reload_and_abort
        )
        return finish(entry, data=data, unique_id=unique_id)
