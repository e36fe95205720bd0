// The view of a display: its digits, indicators and keys.

/** @import { CardContext, Display, Led, View } from "./types.js" */

import { button, html, setAttributes, svg } from "./dom.js";

/** The distance from one digit to the next, in SVG units. */
const DIGIT_PITCH = 44;
/** The extra width that a colon takes, in SVG units. */
const COLON_GAP = 10;
/** The SVG paths of segments a to g and the dot, drawn as strokes with round ends. */
const SEGMENT_PATHS = [
  "M9 5h16",
  "M29 9v16",
  "M29 33v16",
  "M9 53h16",
  "M5 33v16",
  "M5 9v16",
  "M9 29h16",
  "M37.5 53h0",
];

/**
 * Returns each LED of a display with its SVG path, and the width that the paths take. A display
 * without digits is drawn as a matrix of dots.
 * @param {Display} display
 * @returns {[[Led, SVGElement][], number]}
 */
function createLedPaths({ digits, colons, matrix }) {
  if (!digits.length) {
    const columns = [...new Set(matrix.map(([, segment]) => segment))];
    /**
     * Returns an LED with its dot, in the row of its grid and the column of its segment.
     * @type {(led: Led) => [Led, SVGElement]}
     */
    const dot = (led) => [
      led,
      svg("path", { d: `M${4 + 8 * columns.indexOf(led[1])} ${8 * led[0] - 3}h0` }),
    ];
    return [matrix.map(dot), 8 * columns.length];
  }
  const shown = colons.filter(({ after }) => after >= 0 && after <= digits.length);
  const places = [...new Set(shown.map(({ after }) => after))];
  /**
   * Returns the width of so many digits, with the colons among and after them.
   * @param {number} count
   */
  const widthOf = (count) =>
    count * DIGIT_PITCH + COLON_GAP * places.filter((after) => after <= count).length;
  /** @type {[Led, SVGElement][]} */
  const paths = digits.flatMap((digit, index) => {
    const transform = `translate(${widthOf(index) + 5}) skewX(-5)`;
    return digit.map(
      (led, n) =>
        /** @type {[Led, SVGElement]} */ ([led, svg("path", { d: SEGMENT_PATHS[n], transform })]),
    );
  });
  for (const { led, after } of shown) {
    paths.push([led, svg("path", { d: `M${widthOf(after) - COLON_GAP / 2} 19h0m-2 20h0` })]);
  }
  return [paths, widthOf(digits.length)];
}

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
 * Creates the view of a display. Only an administrator can press its keys, and only virtual ones.
 * @param {Display} display
 * @param {boolean} virtual
 * @param {CardContext} context
 * @returns {View}
 */
export function displayView(display, virtual, context) {
  const [ledPaths, width] = createLedPaths(display);
  const grids = display.digits.length ? 0 : Math.max(...display.matrix.map(([grid]) => grid));
  const svgAttributes = {
    viewBox: `0 0 ${width} ${Math.max(58, 8 * grids + 2)}`,
    "aria-hidden": "true",
  };
  const screen = button(
    () => context.showMoreInfo(display.entity_id),
    { class: "screen backdrop" },
    svg("svg", svgAttributes, ...ledPaths.map(([, path]) => path)),
  );
  const indicators = display.indicators.map(({ name, entity_id }) =>
    button(
      () => context.showMoreInfo(entity_id),
      { class: "indicator", disabled: !entity_id },
      html("span", { class: "lamp" }),
      html("span", { class: "name" }, name),
    ),
  );
  const keys = display.keys.map((key) => {
    const label = context.localize("key", { key });
    const attributes = {
      class: "key",
      "aria-label": label,
      disabled: !(virtual && context.isAdmin),
    };
    const element = html("button", { type: "button", ...attributes }, String(key));
    makeHoldable(element, () => context.subscribe("virtual/press", { key }));
    return element;
  });
  const above = indicatorsAboveDigits(display)?.map((index) => indicators[index]);
  const keypadAttributes = { class: "keys", role: "group", "aria-label": context.localize("keys") };
  const keypad = html("div", keypadAttributes, ...keys);
  keypad.style.setProperty("--columns", String(display.keys_a_row));
  const element = html(
    "div",
    { class: "body" },
    above !== undefined && html("div", { class: "above" }, ...above),
    screen,
    !above && indicators.length > 0 && html("div", { class: "row" }, ...indicators),
    keys.length > 0 && keypad,
  );
  return {
    element,
    /** Shows which LEDs are lit, how bright they are, and which keys are down. */
    render(frame) {
      const lit = new Set(frame.lit?.map(String));
      for (const [led, path] of ledPaths) setAttributes(path, { "data-lit": lit.has(String(led)) });
      screen.style.setProperty("--strength", String(((frame.duty ?? 0) / (14 / 16)) ** (1 / 3)));
      setAttributes(screen, {
        "aria-label": context.localize("display", {
          text: frame.text?.trim() || context.localize("dark"),
        }),
      });
      display.indicators.forEach(({ name, led }, index) => {
        const on = lit.has(String(led));
        setAttributes(indicators[index], {
          "data-lit": on,
          "aria-label": `${name}, ${context.localize(on ? "lit" : "dark")}`,
        });
      });
      display.keys.forEach((key, index) => {
        setAttributes(keys[index], {
          "aria-pressed": String(frame.keys_down?.includes(key) ?? false),
        });
      });
    },
  };
}
