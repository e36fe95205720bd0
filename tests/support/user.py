"""What a user does, through Home Assistant's own interfaces."""

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.data_entry_flow import section
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from .texts import TEXTS, assert_translated, errors_of, parts_of, texts_of

DOMAIN = "etek_led"


def fields_of(schema):
    """Return a form's markers by name, each with the name of its section."""
    found = {}
    for marker, kind in parts_of(schema).items():
        if isinstance(kind, section):
            found |= {str(inner): (inner, str(marker)) for inner in kind.schema.schema}
        else:
            found[str(marker)] = (marker, None)
    return found


class Dialog:
    """An open flow."""

    def __init__(self, hass, manager, result, texts=None):
        self.hass, self.manager, self.result = hass, manager, result
        self._texts = texts

    @property
    def step(self):
        return self.result.get("step_id")

    @property
    def errors(self):
        return self.result.get("errors") or {}

    @property
    def placeholders(self):
        return self.result["description_placeholders"]

    @property
    def message(self):
        """Return the error as the frontend words it."""
        (key,) = self.errors.values()
        return self.texts["error"][key].format_map(self.placeholders)

    @property
    def messages(self):
        """Return where each error stands, and the frontend's words for it."""
        texts = self.texts["error"]
        return [
            (place, texts[one].format_map(self.placeholders) if one in texts else one)
            for place, one in errors_of(self.result)
        ]

    @property
    def title(self):
        return self.texts["step"][self.step]["title"].format_map(self.placeholders)

    @property
    def description(self):
        return self.texts["step"][self.step]["description"].format_map(self.placeholders)

    @property
    def texts(self):
        return self._texts or texts_of(self.result)

    @property
    def unfolded(self):
        parts = parts_of(self.result["data_schema"]).items()
        return {
            str(name)
            for name, kind in parts
            if isinstance(kind, section) and not kind.options["collapsed"]
        }

    def shown(self, name):
        """Return what a field is filled in with."""
        marker, _ = fields_of(self.result["data_schema"])[name]
        return (marker.description or {}).get("suggested_value")

    def choices(self, name):
        options = parts_of(self.result["data_schema"])[name].config["options"]
        return {option["value"]: option["label"] for option in options}

    async def _send(self, user_input):
        self._check()
        self.result = await self.manager.async_configure(self.result["flow_id"], user_input)
        await self.hass.async_block_till_done()
        self._check()
        return self

    def _check(self):
        if self.result["type"] == "form":
            assert_translated(self.result, self.texts)

    async def close(self):
        self.manager.async_abort(self.result["flow_id"])
        await self.hass.async_block_till_done()

    async def choose(self, option):
        return await self._send({"next_step_id": option})

    async def submit(self, **values):
        fields, user_input = fields_of(self.result["data_schema"]), {}
        for name, value in values.items():
            _, part = fields[name]
            (user_input.setdefault(part, {}) if part else user_input)[name] = value
        return await self._send(user_input)

    async def finish(self, **values):
        """Fill in each field where it appears, and pass every warning."""
        while self.result["type"] == "form":
            names = fields_of(self.result["data_schema"]).keys() & values.keys()
            await self.submit(**{name: values.pop(name) for name in names})
            assert not self.errors, self.result
        assert not values, f"No form asked for {values}"
        return self.result


class User:
    """A user at the frontend, who opens dialogs, calls actions and reads states."""

    def __init__(self, hass):
        self.hass = hass
        self.entries = hass.config_entries

    async def start(self, way):
        manager = self.entries.flow
        result = await manager.async_init(DOMAIN, context={"source": "user"})
        return await Dialog(self.hass, manager, result).choose(way)

    async def add_chip(self, address="0x3A", bus="/dev/i2c-1", name="Chip", **values):
        dialog = await self.start("manual")
        return (await dialog.finish(bus=bus, address=address, name=name, **values))["result"]

    async def add_display(self, transport="spi", name="Panel", **values):
        dialog = await self.start("et6220")
        return (await dialog.finish(transport=transport, name=name, **values))["result"]

    async def join(self, name, lights):
        return (await (await self.start("join")).finish(name=name, lights=lights))["result"]

    async def write(self, text, entity_id="text.panel_text"):
        await self.call("text.set_value", entity_id, value=text)

    async def reconfigure(self, entry):
        context = {"source": "reconfigure", "entry_id": entry.entry_id}
        manager = self.entries.flow
        return Dialog(self.hass, manager, await manager.async_init(DOMAIN, context=context))

    async def repair(self, entry):
        assert await async_setup_component(self.hass, "repairs", {})
        manager, issues = repairs_flow_manager(self.hass), ir.async_get(self.hass)
        key = issues.async_get_issue(DOMAIN, entry.entry_id).translation_key
        result = await manager.async_init(DOMAIN, context={"issue_id": entry.entry_id})
        return Dialog(self.hass, manager, result, TEXTS["issues"][key]["fix_flow"])

    async def options(self, entry):
        manager = self.entries.options
        return Dialog(self.hass, manager, await manager.async_init(entry.entry_id))

    async def set_options(self, entry, **values):
        await (await self.options(entry)).finish(**values)

    async def subentry(self, entry, kind="light", title=None):
        context = {"source": "user"}
        if title:
            context = {"source": "reconfigure", "subentry_id": self.subentry_id(entry, title)}
        manager = self.entries.subentries
        result = await manager.async_init((entry.entry_id, kind), context=context)
        return Dialog(self.hass, manager, result)

    def subentry_id(self, entry, title):
        return next(key for key, sub in entry.subentries.items() if sub.title == title)

    async def add_light(self, entry, name="Lamp", **values):
        await (await self.subentry(entry)).finish(name=name, **values)

    async def edit_light(self, entry, title, **values):
        await (await self.subentry(entry, title=title)).finish(**values)

    async def remove_subentry(self, entry, title):
        self.entries.async_remove_subentry(entry, self.subentry_id(entry, title))
        await self.hass.async_block_till_done()

    async def call(self, action, entity_id=None, **data):
        target = {} if entity_id is None else {"entity_id": entity_id}
        await self.hass.services.async_call(*action.split("."), data | target, blocking=True)

    async def on(self, entity_id, **data):
        await self.call("light.turn_on", entity_id, **data)

    async def off(self, entity_id, **data):
        await self.call("light.turn_off", entity_id, **data)

    def state(self, entity_id):
        return self.hass.states.get(entity_id).state

    def attributes(self, entity_id):
        return self.hass.states.get(entity_id).attributes

    async def reload(self, entry):
        await self.entries.async_reload(entry.entry_id)
        await self.hass.async_block_till_done()

    async def stop(self):
        for event in (EVENT_HOMEASSISTANT_STOP, EVENT_HOMEASSISTANT_FINAL_WRITE):
            self.hass.bus.async_fire(event)
            await self.hass.async_block_till_done()

    async def restart(self, meanwhile=None):
        """Stop, forget all that the integration keeps in memory, and start."""
        await self.stop()
        entries = self.entries.async_entries(DOMAIN)
        for entry in entries:
            await self.entries.async_unload(entry.entry_id)
        for key in [key for key in self.hass.data if str(key).startswith(f"{DOMAIN}_")]:
            del self.hass.data[key]
        if meanwhile:
            meanwhile()
        self.hass.set_state(CoreState.not_running)
        for entry in entries:
            await self.entries.async_setup(entry.entry_id)
        self.hass.set_state(CoreState.running)
        await self.hass.async_block_till_done()
