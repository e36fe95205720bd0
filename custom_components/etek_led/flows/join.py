"""Making one light of several, and its settings."""

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, ConfigSubentry, OptionsFlow
from homeassistant.const import CONF_LIGHTS, CONF_NAME, Platform
from homeassistant.helpers import entity_registry as er, selector

from ..const import CONF_ENTRY_ID, CONF_KIND, CONF_SUBENTRY_ID, DOMAIN, SUBENTRY_LIGHT
from ..engine.errors import EtekError
from ..localize import async_get_localizer
from ..names import entity_name, entry_name, light_name
from ..registry import registered_entity
from ..settings.entry_type import EntryType, type_of
from ..settings.joined import joined_options, members_of, stored_members
from ..settings.light import lights_of
from .entry import EntryFlow
from .form_flow import FormFlow
from .forms import TEXT, Form, Values, name_check
from .light import MOTION_FIELDS

MOST_MEMBERS = 128

_LIGHTS = selector.EntitySelector(
    selector.EntitySelectorConfig(
        filter=selector.EntityWithDeviceFilterSelectorConfig(
            integration=DOMAIN,
            domain=Platform.LIGHT,
            # Having effects tells an I2C chip's lights from a display's.
            supported_features=["light.LightEntityFeature.EFFECT"],
        ),
        multiple=True,
        reorder=True,
    )
)
_FIELDS = {CONF_NAME: TEXT, CONF_LIGHTS: _LIGHTS}


class JoinFlow(EntryFlow):
    """Adds a joined light, or changes its members."""

    async def async_step_join(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for the lights, in order."""
        localize = await async_get_localizer(self.hass)
        values: Values = {CONF_NAME: localize("joined_light"), CONF_LIGHTS: []}
        if entry := self._existing_entry:
            values = {CONF_NAME: entry.title, CONF_LIGHTS: self._entity_ids(entry)}
        checks = (name_check(entry.title if entry else None), self._read_members)
        form = Form(_FIELDS, checks=checks)
        return await self._async_handle_form("join", form, values, user_input, self._async_join)

    def _entity_ids(self, entry: ConfigEntry) -> list[str]:
        get_entry = self.hass.config_entries.async_get_known_entry
        entities = (
            registered_entity(self.hass, get_entry(entry_id), Platform.LIGHT, subentry_id)
            for entry_id, subentry_id in members_of(self.hass, entry).pixel_ranges
        )
        return [entity.entity_id for entity in entities if entity]

    def _member(self, entity_id: str) -> tuple[ConfigEntry, ConfigSubentry]:
        """Return a light's chip and subentry, if it is free to be joined."""
        placeholders = {"field": CONF_LIGHTS, "light": entity_name(self.hass, entity_id)}
        entity = er.async_get(self.hass).async_get(entity_id)
        ours = {entry.entry_id: entry for entry in self._entries()}
        if entity is None or entity.config_entry_id not in ours or entity.domain != Platform.LIGHT:
            raise EtekError("not_joinable", **placeholders)
        chip = ours[entity.config_entry_id]
        if type_of(chip) is EntryType.JOINED:
            raise EtekError("joined_light", **placeholders)
        subentry = chip.subentries.get(entity.config_subentry_id or "")
        if subentry is None or subentry.subentry_type != SUBENTRY_LIGHT:
            raise EtekError("not_joinable", **placeholders)
        joined = (entry for entry in ours.values() if type_of(entry) is EntryType.JOINED)
        for other in joined:
            if other is not self._existing_entry and (
                chip.entry_id,
                subentry.subentry_id,
            ) in stored_members(other):
                raise EtekError("already_joined", name=entry_name(self.hass, other), **placeholders)
        return chip, subentry

    def _read_members(self, values: Values) -> None:
        """Replace the entity IDs by what the entry stores of each member, and add their kind."""
        entry, entity_ids = self._existing_entry, values[CONF_LIGHTS]
        # What is left of a joined light may be saved, which ends its repair.
        if not (1 if entry else 2) <= len(entity_ids) <= MOST_MEMBERS:
            raise EtekError("member_count", field=CONF_LIGHTS, limit=MOST_MEMBERS)
        members: dict[str, Values] = {}
        kinds: dict[str, str] = {}
        for entity_id in entity_ids:
            chip, subentry = self._member(entity_id)
            if (subentry_id := subentry.subentry_id) in members:
                # The picker offers a light only once, so this was typed as an ID.
                raise EtekError("repeated_light", field=CONF_LIGHTS, light=entity_id)
            members[subentry_id] = {
                CONF_ENTRY_ID: chip.entry_id,
                CONF_SUBENTRY_ID: subentry_id,
                CONF_NAME: light_name(self.hass, chip, subentry_id),
            }
            kinds.setdefault(
                lights_of(chip)[subentry_id][CONF_KIND], entity_name(self.hass, entity_id)
            )
        (kind, first), *others = kinds.items()
        if others:
            raise EtekError("mixed_kinds", field=CONF_LIGHTS, first=first, second=others[0][1])
        values |= {CONF_KIND: kind, CONF_LIGHTS: list(members.values())}

    async def _async_join(self, values: Values) -> ConfigFlowResult:
        name, data = values[CONF_NAME], {key: values[key] for key in (CONF_KIND, CONF_LIGHTS)}
        if entry := self._existing_entry:
            return self.async_update_and_abort(entry, title=name, data=data)
        return self.async_create_entry(title=name, data=data)


class JoinOptionsFlow(FormFlow[ConfigFlowResult], OptionsFlow):
    """Changes the settings of a joined light."""

    _translation_root = "options"

    async def async_step_init(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Go to the form, whose texts are not a chip's."""
        return await self.async_step_join(user_input)

    async def async_step_join(self, user_input: Values | None = None) -> ConfigFlowResult:
        """Ask for the settings."""

        async def save(options: Values) -> ConfigFlowResult:
            return self.async_create_entry(data=options)

        options = joined_options(self.config_entry)
        return await self._async_handle_form("join", Form(MOTION_FIELDS), options, user_input, save)
