// Choosing another chip for a card whose own is gone.

/** @import { Hass, Host } from "./types.js" */

import { html } from "./dom.js";

/**
 * Returns the chips and joined lights that are set up.
 * @param {Hass} hass
 */
export async function entriesOf(hass) {
  /** @type {{ entry_id: string, title: string, state: string, source: string }[]} */
  const entries = await hass.callWS({ type: "config_entries/get", domain: "etek_led" });
  return entries.filter(({ source }) => source !== "ignore");
}

/**
 * Gives this dashboard's cards for one chip another, and tells whether that could be saved.
 * @param {Hass} hass
 * @param {string} tag
 * @param {string | undefined} from
 * @param {string} to
 */
export async function repoint(hass, tag, from, to) {
  const dashboard = { url_path: hass.panelUrl === "lovelace" ? null : hass.panelUrl };
  let found = false;
  try {
    const stored = JSON.stringify(await hass.callWS({ type: "lovelace/config", ...dashboard }));
    const config = JSON.parse(stored, (_key, card) => {
      if (card?.type !== `custom:${tag}` || card.entry_id !== from) return card;
      found = true;
      return { ...card, entry_id: to };
    });
    if (found) await hass.callWS({ type: "lovelace/config/save", config, ...dashboard });
    return found;
  } catch {
    return false; // A dashboard in YAML cannot be saved.
  }
}

/**
 * @param {Hass} hass
 * @param {Host} host
 * @param {(entryId: string) => void} onPick
 */
export function picker(hass, host, onPick) {
  const choice = document.createElement("select");
  const element = html("label", { class: "controls", hidden: true }, host.say("show"), choice);
  choice.addEventListener("change", () => choice.value && onPick(choice.value));
  entriesOf(hass).then(
    (entries) => {
      const options = entries.map(({ title, entry_id }) => new Option(title, entry_id));
      choice.append(new Option(host.say("chip"), ""), ...options);
      element.hidden = !entries.length;
    },
    () => undefined,
  );
  return element;
}
