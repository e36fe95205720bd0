// The card's options: their check, their form in the editor, and those that the picker suggests.

/** @import { CardConfig, HomeAssistant } from "./types.js" */

import { localize } from "./strings.js";

export const TAG = "etek-led-card";
const INTEGRATION = "etek_led";
/** The domains of the entities that stand for a light or a display. */
const DOMAINS = ["light", "text", "select", "notify"];

// A frontend that does not know these conditions shows every field.
const WITH_ENTITY = { field: "entity", operator: "exists" };
const WITHOUT_ENTITY = { field: "entity", operator: "not_exists" };

/**
 * Returns the field of one of the tile card's actions.
 * @type {(name: string, defaultAction?: string) => object}
 */
const actionField = (name, defaultAction) => ({
  name,
  selector: { ui_action: { default_action: defaultAction } },
});

/** The form that Home Assistant shows as the card's editor. */
export const CONFIG_FORM = {
  schema: [
    {
      name: "entry_id",
      selector: { config_entry: { integration: INTEGRATION } },
      visible: WITHOUT_ENTITY,
    },
    {
      name: "entity",
      selector: { entity: { filter: { integration: INTEGRATION, domain: DOMAINS } } },
    },
    { name: "title", selector: { text: {} } },
    { name: "bar", selector: { boolean: {} }, visible: WITH_ENTITY },
    {
      name: "bars",
      selector: {
        entity: { multiple: true, filter: { integration: INTEGRATION, domain: "light" } },
      },
      visible: WITHOUT_ENTITY,
    },
    { name: "hide_outputs", selector: { boolean: {} }, visible: WITHOUT_ENTITY },
    { name: "hide_controls", selector: { boolean: {} }, visible: WITHOUT_ENTITY },
    {
      name: "interactions",
      type: "expandable",
      flatten: true,
      visible: WITH_ENTITY,
      schema: [
        actionField("tap_action", "more-info"),
        actionField("icon_tap_action"),
        actionField("hold_action", "none"),
        actionField("double_tap_action", "none"),
      ],
    },
  ],
  /**
   * Returns a field's label. Those of the actions are the frontend's own.
   * @param {{ name: string }} field
   * @param {HomeAssistant["localize"]} localizeFrontend
   */
  computeLabel({ name }, localizeFrontend) {
    if (name === "icon_tap_action")
      return localizeFrontend(`ui.panel.lovelace.editor.card.tile.${name}`);
    if (name.endsWith("_action")) return undefined;
    return localize(document.documentElement.lang, name === "entry_id" ? "chip" : name);
  },
  /**
   * Returns the text below a field, if it has one.
   * @param {{ name: string }} field
   */
  computeHelper: ({ name }) =>
    name === "entity" ? localize(document.documentElement.lang, "entity_helper") : undefined,
};

/**
 * Throws an error for an option of the wrong type. Home Assistant shows it in place of the card.
 * @param {CardConfig} config
 */
export function checkConfig({ entity, bars }) {
  const language = document.documentElement.lang;
  if (entity && typeof entity !== "string") throw new Error(localize(language, "not_an_entity_id"));
  if (bars && !Array.isArray(bars)) throw new Error(localize(language, "not_entity_ids"));
}

/**
 * Returns the card that the picker suggests for an entity, if that is one of our lights or displays.
 * @param {HomeAssistant} hass
 * @param {string} entity
 */
export function suggestCard(hass, entity) {
  const isOurs = hass.entities[entity]?.platform === INTEGRATION;
  return isOurs && DOMAINS.includes(entity.split(".")[0])
    ? { config: { type: `custom:${TAG}`, entity } }
    : null;
}
