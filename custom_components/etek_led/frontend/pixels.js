// The picture of a light's pixels: a row of dots, a ring or a bar.

/** @import { Light } from "./types.js" */

import { ledColor, mixToCssColor } from "./color.js";
import { svg } from "./dom.js";

/** The fewest pixels that are drawn as a ring or a long bar. */
const MANY_PIXELS = 5;

/**
 * How pixels are drawn: the part of a box of 100 by 60 that they take, their SVG element, and its
 * attributes for one of so many pixels.
 * @typedef {object} Drawing
 * @property {string} viewBox
 * @property {string} tag
 * @property {(index: number, count: number) => Record<string, number>} place
 */

/** @type {Drawing} */
const DOTS = {
  viewBox: "0 8 100 44",
  tag: "circle",
  place(index, count) {
    const pitch = 90 / count;
    return { cx: 5 + pitch * (index + 0.5), cy: 30, r: Math.min(13, pitch * 0.36) };
  },
};
/** A ring starts at the top. @type {Drawing} */
const RING = {
  viewBox: "20 0 60 60",
  tag: "circle",
  place(index, count) {
    const angle = (2 * Math.PI * index) / count;
    const r = Math.min(5.5, 52 / count);
    return { cx: 50 + 21 * Math.sin(angle), cy: 30 - 21 * Math.cos(angle), r };
  },
};
/** A bar starts at the left. @type {Drawing} */
const BAR = {
  viewBox: "0 18 100 24",
  tag: "rect",
  place(index, count) {
    const pitch = 88 / count;
    const gap = Math.min(2, pitch / 5);
    return { x: 6 + pitch * index + gap / 2, y: 24, width: pitch - gap, height: 12, rx: gap };
  },
};
const DRAWINGS = { dots: DOTS, ring: RING, bar: BAR, "long-bar": BAR };

/**
 * Returns the name of a light's shape.
 * @param {number} pixelCount
 * @param {boolean} isBar
 */
function shapeOf(pixelCount, isBar) {
  if (pixelCount < MANY_PIXELS) return isBar ? "bar" : "dots";
  return isBar ? "long-bar" : "ring";
}

/**
 * Creates the picture of a light's pixels.
 * @param {Light} light
 * @param {boolean} isBar
 */
export function pixelsView({ channels, outputs, balance }, isBar) {
  const count = outputs.length / channels.length;
  // An LED that the white balance turns down is that much brighter for its current.
  const ledColors = [...channels].map((channel, index) =>
    ledColor(channels, channel).map((value) => value / (balance?.[index] ?? 1)),
  );
  const shape = shapeOf(count, isBar);
  const { viewBox, tag, place } = DRAWINGS[shape];
  const places = Array.from({ length: count }, (_, index) => place(index, count));
  const backgrounds = places.map((at) => svg(tag, { class: "pixel-background", ...at }));
  const pixels = places.map((at) => svg(tag, { class: "pixel", ...at }));
  const attributes = { class: "backdrop", viewBox, "aria-hidden": "true" };
  return {
    element: svg("svg", attributes, ...backgrounds, ...pixels),
    shape,
    /**
     * Shows the pixels' colors.
     * @param {number[]} levels The level of each of the light's outputs.
     */
    show(levels) {
      pixels.forEach((pixel, index) => {
        const own = levels.slice(index * channels.length, (index + 1) * channels.length);
        pixel.style.color = mixToCssColor(ledColors, own);
      });
    },
  };
}
