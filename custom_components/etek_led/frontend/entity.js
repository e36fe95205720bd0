// The view of a card with `entity`: one light or display, large, above a caption like a tile card's.

/** @import { CardConfig, CardContext, EntityState, Frame } from "./types.js" */
/** @import { HomeAssistant, Layout, Light, View } from "./types.js" */

import { withAlertBadge } from "./badge.js";
import { DIGITS_KEY, describeDigits, digitsView } from "./digits.js";
import { button, html, setAttributes, setText } from "./dom.js";
import { pixelsView } from "./pixels.js";
import { handleTaps } from "./taps.js";

/**
 * Creates the picture of a light.
 * @param {Light} light
 * @param {CardContext} context
 * @returns {View}
 */
function lightView(light, context) {
  const { element, show } = pixelsView(light, context.isBar(light.entity_id));
  return { element, render: (frame) => show(frame.levels ?? light.outputs.map(() => 0)) };
}

/**
 * Returns a light's state as a tile card words it: its brightness while it has one.
 * @param {HomeAssistant} hass
 * @param {EntityState} state
 */
function describeLight(hass, state) {
  return state.attributes.brightness
    ? hass.formatEntityAttributeValue(state, "brightness")
    : hass.formatEntityState(state);
}

/**
 * Creates the view of a layout's one light or display. It has neither while its chip is not loaded.
 * @param {Layout} layout
 * @param {CardConfig} config
 * @param {CardContext} context
 */
export function entityView({ name: ownName, light, display }, config, context) {
  const { entity = "", title } = config;
  const [name, isLight] = [title || ownName, entity.startsWith("light.")];
  const picture = light ? lightView(light, context) : display && digitsView(display);
  const stateLabel = html("span", { class: "name note" });
  const face = html(
    "button",
    { type: "button", class: "face" },
    html("span", { class: "picture" }, picture?.element),
    html("span", { class: "caption" }, html("span", { class: "name" }, name), stateLabel),
  );
  handleTaps(face, config, context.performAction);
  const entity_id = (light ?? display)?.entity_id ?? null;
  const badged = withAlertBadge(face, { name, entity_id }, context);
  const iconAction = config.icon_tap_action ?? { action: isLight ? "toggle" : "more-info" };
  const iconLabel = iconAction.action === "toggle" ? context.localize("toggle", { name }) : name;
  const icon = html("ha-state-icon");
  const iconButton = button(
    () => context.performAction(iconAction),
    { class: "icon", "aria-label": iconLabel },
    icon,
  );
  /** The state object that the icon was last given. @type {EntityState | undefined} */
  let iconState;

  /**
   * Returns the line below the name.
   * @param {Frame | null | undefined} frame
   * @param {HomeAssistant} hass
   */
  function describeState(frame, hass) {
    const state = hass.states[entity];
    if (!frame) return context.localize("connecting");
    if (frame.error || !frame.powered) return hass.localize("state.default.unavailable");
    if (display && frame.text === undefined) return context.localize("restricted");
    return isLight && state ? describeLight(hass, state) : "";
  }

  return {
    element: html("div", { class: "entity" }, badged.element, iconButton),
    /**
     * Shows a frame and the entity's state.
     * @param {Frame | null | undefined} frame
     * @param {HomeAssistant} hass
     * @param {string} problem Why there is nothing live to show, which becomes the tooltip.
     */
    render(frame, hass, problem) {
      const live = frame ?? { powered: true, error: null };
      const [state, stateText] = [hass.states[entity], describeState(frame, hass)];
      picture?.render(live);
      badged.setCount(live.alerts?.[display ? DIGITS_KEY : "all"]?.length ?? 0);
      setText(stateLabel, stateText);
      const label = [name, stateText, live.text !== undefined && describeDigits(live, context)];
      setAttributes(face, {
        "aria-label": label.filter(Boolean).join(", "),
        title: problem || false,
      });
      setAttributes(iconButton, { "data-on": isLight && state?.state === "on" });
      if (state !== iconState) Object.assign(icon, { hass, stateObj: state });
      iconState = state;
    },
  };
}
