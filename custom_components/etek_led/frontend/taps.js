// Taps, holds and double taps, with the options and the timing of Home Assistant's tile card.

/** @import { ActionConfig, CardConfig } from "./types.js" */

const HOLD_MS = 500;
const DOUBLE_TAP_MS = 250;

/**
 * Tells whether an option is set to do something.
 * @param {ActionConfig | undefined} action
 * @returns {action is ActionConfig}
 */
const isSet = (action) => Boolean(action && action.action !== "none");

/**
 * Makes a button perform a card's actions. A tap opens the more-info dialog by default.
 * @param {HTMLElement} element
 * @param {CardConfig} config
 * @param {(action: ActionConfig) => void} perform
 */
export function handleTaps(element, { tap_action, hold_action, double_tap_action }, perform) {
  let [holdTimer, tapTimer, wasHeld] = [0, 0, false];
  /** Performs the tap's action. */
  const tap = () => perform(tap_action ?? { action: "more-info" });
  if (isSet(hold_action)) {
    element.addEventListener("pointerdown", ({ button }) => {
      wasHeld = false;
      clearTimeout(holdTimer);
      if (button !== 0) return;
      holdTimer = window.setTimeout(() => {
        wasHeld = true;
        perform(hold_action);
      }, HOLD_MS);
    });
    for (const type of ["pointerup", "pointerleave", "pointercancel"])
      element.addEventListener(type, () => clearTimeout(holdTimer));
    element.addEventListener("contextmenu", (event) => event.preventDefault());
  }
  element.addEventListener("click", ({ detail: clicks }) => {
    if (wasHeld && clicks > 0) return; // A key's click has a count of 0.
    clearTimeout(tapTimer);
    if (!isSet(double_tap_action)) tap();
    else if (clicks > 1) perform(double_tap_action);
    else tapTimer = window.setTimeout(tap, DOUBLE_TAP_MS);
  });
}
