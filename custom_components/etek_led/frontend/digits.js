// The picture of a display's digits.

/** @import { CardContext, Display, Frame, Led, View } from "./types.js" */

import { setAttributes, svg } from "./dom.js";

/** What a frame lists a display's messages under, in `alerts`. */
export const DIGITS_KEY = "text";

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
 * Returns what the digits show, in words.
 * @param {Frame} frame
 * @param {CardContext} context
 */
export function describeDigits(frame, context) {
  return context.localize("display", { text: frame.text?.trim() || context.localize("dark") });
}

/**
 * Creates the picture of a display's digits.
 * @param {Display} display
 * @returns {View}
 */
export function digitsView(display) {
  const [ledPaths, width] = createLedPaths(display);
  const grids = display.digits.length ? 0 : Math.max(...display.matrix.map(([grid]) => grid));
  const element = svg(
    "svg",
    {
      class: "digits",
      viewBox: `0 0 ${width} ${Math.max(58, 8 * grids + 2)}`,
      "aria-hidden": "true",
    },
    ...ledPaths.map(([, path]) => path),
  );
  return {
    element,
    /** Shows which LEDs are lit, and how bright they are. */
    render(frame) {
      const lit = new Set(frame.lit?.map(String));
      for (const [led, path] of ledPaths) setAttributes(path, { "data-lit": lit.has(String(led)) });
      element.style.setProperty("--strength", String(((frame.duty ?? 0) / (14 / 16)) ** (1 / 3)));
    },
  };
}
