"""What the flows that add or edit a part of a chip have in common."""

from itertools import count

from homeassistant.config_entries import SOURCE_USER, ConfigSubentryFlow, SubentryFlowResult

from .forms import Forms, Values, clean_name, part_name


class PartFlow(Forms[SubentryFlowResult], ConfigSubentryFlow):
    """A flow that ends in a subentry."""

    def _unused_name(self, noun: str) -> str:
        entry = self._get_entry()
        titles = {subentry.title for subentry in entry.subentries.values()}
        names = (part_name(entry.title, f"{noun} {at}") for at in count(1))
        return next(name for name in names if name not in titles)

    def _clean_name(self, text: str) -> str:
        stored = None if self.source == SOURCE_USER else self._get_reconfigure_subentry().title
        return clean_name(text, stored)

    def _save(self, name: str, data: Values) -> SubentryFlowResult:
        if self.source == SOURCE_USER:
            return self.async_create_entry(title=name, data=data)
        subentry = self._get_reconfigure_subentry()
        return self.async_update_and_abort(self._get_entry(), subentry, title=name, data=data)
