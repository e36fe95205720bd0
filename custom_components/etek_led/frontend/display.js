// The view of a display: its digits, indicators and keys.

/** @import { CardContext, Display, Layout, View } from "./types.js" */

import { withAlertBadge } from "./badge.js";
import { DIGITS_KEY, describeDigits, digitsView } from "./digits.js";
import { button, html, setAttributes } from "./dom.js";

/**
 * Returns the indicators' indexes from left to right, if there is exactly one on each digit's grid.
 * Such indicators are drawn above their digits.
 * @param {Display} display
 */
function indicatorsAboveDigits({ digits, indicators }) {
  const indexes = digits.map((digit) =>
    indicators.findIndex(({ led }) => digit.every(([grid]) => grid === led[0])),
  );
  const paired = digits.length > 1 && indicators.length === digits.length && !indexes.includes(-1);
  return paired ? indexes : undefined;
}

/**
 * Makes a button hold a virtual key for as long as it is itself held, by pointer or keyboard.
 * @param {HTMLElement} element
 * @param {() => () => void} press Presses the key, and returns a function that releases it.
 */
function makeHoldable(element, press) {
  /** @type {(() => void) | undefined} */
  let release;
  /** Presses the key, unless it is held already. */
  const onDown = () => {
    release ??= press();
  };
  /** Releases the key, if it is held. */
  const onUp = () => {
    release?.();
    release = undefined;
  };
  element.addEventListener("pointerdown", onDown);
  element.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    onDown();
  });
  element.addEventListener("keyup", (event) => event.preventDefault());
  for (const type of ["pointerup", "pointerleave", "pointercancel", "keyup", "blur"]) {
    element.addEventListener(type, onUp);
  }
  // A screen reader sends only a click, and a long touch would open a menu.
  element.addEventListener("click", (event) => event.detail === 0 && press()());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}

/**
 * Creates the view of one indicator.
 * @param {Display["indicators"][number]} indicator
 * @param {CardContext} context
 * @returns {View}
 */
function indicatorView(indicator, context) {
  const { name, entity_id, led } = indicator;
  const lamp = button(
    () => context.showMoreInfo(entity_id),
    { class: "indicator", disabled: !entity_id },
    html("span", { class: "lamp" }),
    html("span", { class: "name" }, name),
  );
  const badged = withAlertBadge(lamp, indicator, context, { small: true });
  return {
    element: badged.element,
    /** Shows whether it is lit, and its alerts. */
    render(frame) {
      const on = frame.lit?.map(String).includes(String(led)) ?? false;
      const label = `${name}, ${context.localize(on ? "lit" : "dark")}`;
      setAttributes(lamp, { "data-lit": on, "aria-label": label });
      badged.setCount(frame.alerts?.[String(led)]?.length ?? 0);
    },
  };
}

/**
 * Creates the view of a display's keys. Only virtual ones can be pressed.
 * @param {Display} display
 * @param {boolean} virtual
 * @param {CardContext} context
 * @returns {View}
 */
function keypadView(display, virtual, context) {
  const keys = display.keys.map((key) => {
    const label = context.localize("key", { key });
    const attributes = { class: "key", "aria-label": label, disabled: !virtual };
    const element = html("button", { type: "button", ...attributes }, String(key));
    makeHoldable(element, () => context.subscribe("virtual/press", { key }));
    return element;
  });
  const attributes = { class: "keys", role: "group", "aria-label": context.localize("keys") };
  const element = html("div", attributes, ...keys);
  element.style.setProperty("--columns", String(display.keys_a_row));
  return {
    element,
    /** Shows which keys are down. */
    render(frame) {
      display.keys.forEach((key, index) => {
        setAttributes(keys[index], {
          "aria-pressed": String(frame.keys_down?.includes(key) ?? false),
        });
      });
    },
  };
}

/**
 * Creates the view of a display. Only an administrator sees its keys.
 * @param {Layout} layout
 * @param {Display} display
 * @param {CardContext} context
 * @returns {View}
 */
export function displayView({ name, virtual }, display, context) {
  const digits = digitsView(display);
  const screen = button(
    () => context.showMoreInfo(display.entity_id),
    { class: "screen backdrop" },
    digits.element,
  );
  const badged = withAlertBadge(screen, { name, entity_id: display.entity_id }, context);
  const indicators = display.indicators.map((indicator) => indicatorView(indicator, context));
  const lamps = indicators.map((view) => view.element);
  const above = indicatorsAboveDigits(display)?.map((index) => lamps[index]);
  const hasKeys = context.isAdmin && display.keys.length > 0;
  const keypad = hasKeys ? keypadView(display, virtual, context) : undefined;
  return {
    element: html(
      "div",
      { class: "body" },
      above !== undefined && html("div", { class: "above" }, ...above),
      badged.element,
      !above && lamps.length > 0 && html("div", { class: "row" }, ...lamps),
      keypad?.element,
    ),
    /** Shows a frame in the digits, the indicators and the keys. */
    render(frame) {
      for (const view of [digits, ...indicators, keypad]) view?.render(frame);
      setAttributes(screen, { "aria-label": describeDigits(frame, context) });
      badged.setCount(frame.alerts?.[DIGITS_KEY]?.length ?? 0);
    },
  };
}
