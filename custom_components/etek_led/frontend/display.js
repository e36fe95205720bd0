// A display: its digits, indicators and keys.

/** @import { Display, Host, Led, View } from "./types.js" */

import { button, html, set, svg } from "./dom.js";

const PITCH = 44;
const COLON_GAP = 10;
/** Segments a to g and the dot, as strokes with round ends. */
const STROKES = [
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
 * Returns the strokes of a display, and the width that they take.
 * @param {Display} display
 * @returns {[[Led, SVGElement][], number]}
 */
function strokesOf({ digits, colon, matrix }) {
  if (!digits.length) {
    const columns = [...new Set(matrix.map(([, segment]) => segment))];
    /** @type {(led: Led) => [Led, SVGElement]} */
    const dot = (led) => [
      led,
      svg("path", { d: `M${4 + 8 * columns.indexOf(led[1])} ${8 * led[0] - 3}h0` }),
    ];
    return [matrix.map(dot), 8 * columns.length];
  }
  /** @type {[Led, SVGElement][]} */
  const strokes = digits.flatMap((digit, at) => {
    const left = at * PITCH + (colon && at > 1 ? COLON_GAP : 0);
    const transform = `translate(${left + 5}) skewX(-5)`;
    return digit.map(
      (led, n) =>
        /** @type {[Led, SVGElement]} */ ([led, svg("path", { d: STROKES[n], transform })]),
    );
  });
  if (colon) strokes.push([colon, svg("path", { d: `M${2 * PITCH + 5} 19h0m-2 20h0` })]);
  return [strokes, digits.length * PITCH + (colon ? COLON_GAP : 0)];
}

/**
 * Returns the indicators from left to right, if there is exactly one on each digit's grid.
 * @param {Display} display
 */
function aboveDigits({ digits, indicators }) {
  const found = digits.map((digit) =>
    indicators.findIndex(({ led }) => digit.every(([grid]) => grid === led[0])),
  );
  const paired = digits.length > 1 && indicators.length === digits.length && !found.includes(-1);
  return paired ? found : undefined;
}

/**
 * Makes a button hold a virtual key for as long as it is itself held, by pointer or keyboard.
 * @param {HTMLElement} element
 * @param {() => () => void} press
 */
function makeHoldable(element, press) {
  /** @type {(() => void) | undefined} */
  let release;
  const down = () => {
    release ??= press();
  };
  const up = () => {
    release?.();
    release = undefined;
  };
  element.addEventListener("pointerdown", down);
  element.addEventListener("keydown", (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    down();
  });
  element.addEventListener("keyup", (event) => event.preventDefault());
  for (const type of ["pointerup", "pointerleave", "pointercancel", "keyup", "blur"]) {
    element.addEventListener(type, up);
  }
  // A screen reader sends only a click, and a long touch would open a menu.
  element.addEventListener("click", (event) => event.detail === 0 && press()());
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}

/**
 * @param {Display} display
 * @param {boolean} virtual
 * @param {Host} host
 * @returns {View}
 */
export function displayView(display, virtual, host) {
  const [strokes, width] = strokesOf(display);
  const grids = display.digits.length ? 0 : Math.max(...display.matrix.map(([grid]) => grid));
  const box = { viewBox: `0 0 ${width} ${Math.max(58, 8 * grids + 2)}`, "aria-hidden": "true" };
  const screen = button(
    () => host.showDialog(display.entity_id),
    { class: "screen stage" },
    svg("svg", box, ...strokes.map(([, stroke]) => stroke)),
  );
  const indicators = display.indicators.map(({ name, entity_id }) =>
    button(
      () => host.showDialog(entity_id),
      { class: "indicator", disabled: !entity_id },
      html("span", { class: "lamp" }),
      html("span", { class: "name" }, name),
    ),
  );
  const keys = display.keys.map((key) => {
    const label = host.say("key", { key });
    const attributes = { class: "key", "aria-label": label, disabled: !(virtual && host.admin) };
    const element = html("button", { type: "button", ...attributes }, String(key));
    makeHoldable(element, () => host.subscribe("virtual/press", { key }));
    return element;
  });
  const above = aboveDigits(display)?.map((at) => indicators[at]);
  const group = { class: "keys", role: "group", "aria-label": host.say("keys") };
  const pad = html("div", group, ...keys);
  pad.style.setProperty("--columns", String(display.keys_a_row));
  const element = html(
    "div",
    { class: "body" },
    above !== undefined && html("div", { class: "above" }, ...above),
    screen,
    !above && indicators.length > 0 && html("div", { class: "row" }, ...indicators),
    keys.length > 0 && pad,
  );
  return {
    element,
    paint(frame) {
      const lit = new Set(frame.lit?.map(String));
      for (const [led, stroke] of strokes) set(stroke, { "data-lit": lit.has(String(led)) });
      screen.style.setProperty("--strength", String(((frame.duty ?? 0) / (14 / 16)) ** (1 / 3)));
      set(screen, {
        "aria-label": host.say("display", { text: frame.text?.trim() || host.say("dark") }),
      });
      display.indicators.forEach(({ name, led }, at) => {
        const on = lit.has(String(led));
        set(indicators[at], {
          "data-lit": on,
          "aria-label": `${name}, ${host.say(on ? "lit" : "dark")}`,
        });
      });
      display.keys.forEach((key, at) => {
        set(keys[at], { "aria-pressed": String(frame.keys_down?.includes(key) ?? false) });
      });
    },
  };
}
