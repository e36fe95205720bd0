// The picker that offers another config entry to a card whose own was removed.

/** @import { CardContext, HomeAssistant } from "./types.js" */

import { html } from "./dom.js";

/**
 * Fetches the config entries of the chips and joined lights that are set up.
 * @param {HomeAssistant} hass
 */
export async function fetchConfigEntries(hass) {
  /** @type {{ entry_id: string, title: string, state: string, source: string }[]} */
  const entries = await hass.callWS({ type: "config_entries/get", domain: "etek_led" });
  return entries.filter(({ source }) => source !== "ignore");
}

/**
 * Replaces one config entry with another in all of this dashboard's cards that show it. Returns
 * whether that could be saved.
 * @param {HomeAssistant} hass
 * @param {string} tag The tag name of the cards to change.
 * @param {string | undefined} oldEntryId
 * @param {string} newEntryId
 */
export async function replaceEntryInDashboard(hass, tag, oldEntryId, newEntryId) {
  const dashboard = { url_path: hass.panelUrl === "lovelace" ? null : hass.panelUrl };
  let found = false;
  try {
    const stored = JSON.stringify(await hass.callWS({ type: "lovelace/config", ...dashboard }));
    const config = JSON.parse(stored, (_key, card) => {
      if (card?.type !== `custom:${tag}` || card.entry_id !== oldEntryId) return card;
      found = true;
      return { ...card, entry_id: newEntryId };
    });
    if (found) await hass.callWS({ type: "lovelace/config/save", config, ...dashboard });
    return found;
  } catch {
    return false; // A dashboard in YAML cannot be saved.
  }
}

/**
 * Creates a dropdown of the config entries. It is hidden until there is one to offer.
 * @param {HomeAssistant} hass
 * @param {CardContext} context
 * @param {(entryId: string) => void} onPick
 */
export function entryPicker(hass, context, onPick) {
  const select = document.createElement("select");
  const element = html(
    "label",
    { class: "controls", hidden: true },
    context.localize("show_instead"),
    select,
  );
  select.addEventListener("change", () => select.value && onPick(select.value));
  fetchConfigEntries(hass).then(
    (entries) => {
      const options = entries.map(({ title, entry_id }) => new Option(title, entry_id));
      select.append(new Option(context.localize("chip"), ""), ...options);
      element.hidden = !entries.length;
    },
    () => undefined,
  );
  return element;
}
