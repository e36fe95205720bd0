// One light: its pixels, its name, and whatever is wrong with it or covers it.

/** @import { Fault, Frame, Host, Light, View } from "./types.js" */

import { emitter, glow } from "./color.js";
import { button, html, set, svg, write } from "./dom.js";

const SMALLEST_RING = 5;
/** @type {[Fault, string][]} */
const MARKS = [
  ["open", "O"],
  ["short", "✕"],
];

/**
 * Returns numbers as ranges, such as 1–3, 7.
 * @param {number[]} numbers
 */
function ranges(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const firsts = sorted.filter((number) => !sorted.includes(number - 1));
  const lasts = sorted.filter((number) => !sorted.includes(number + 1));
  return firsts
    .map((first, at) => (first === lasts[at] ? first : `${first}–${lasts[at]}`))
    .join(", ");
}

/**
 * @param {Frame} frame
 * @param {number} output
 */
export function markOf(frame, output) {
  return MARKS.find(([fault]) => frame[fault]?.includes(output));
}

/**
 * Returns where a pixel is in a box of 100 by 60, and its radius. A ring starts at the top.
 * @param {number} at
 * @param {number} count
 */
function place(at, count) {
  if (count < SMALLEST_RING) {
    const pitch = 90 / count;
    return { cx: 5 + pitch * (at + 0.5), cy: 30, r: Math.min(13, pitch * 0.36) };
  }
  const angle = (2 * Math.PI * at) / count;
  const r = Math.min(5.5, 52 / count);
  return { cx: 50 + 21 * Math.sin(angle), cy: 30 - 21 * Math.cos(angle), r };
}

/**
 * @param {Light} light
 * @param {Host} host
 * @param {(frame: Frame, output: number) => number} shine
 * @param {string} key What the frame lists its alerts under.
 * @returns {View}
 */
export function tile(light, host, shine, key = String(light.outputs[0])) {
  const width = light.channels.length;
  const count = light.outputs.length / width;
  // An LED that the white balance turns down is that much brighter for its current.
  const emitters = [...light.channels].map((channel, at) =>
    emitter(light.channels, channel).map((share) => share / (light.balance?.[at] ?? 1)),
  );
  const spots = Array.from({ length: count }, (_, at) => place(at, count));
  const pixels = spots.map((spot) => svg("circle", { class: "pixel", ...spot }));
  const sockets = spots.map((spot) => svg("circle", { class: "socket", ...spot }));
  const faults = html("span", { class: "faults" });
  const alert = html("span", { class: "alert" });
  const pins = light.note ?? `OUT ${ranges(light.outputs)}`;
  const element = button(
    () => host.showDialog(light.entity_id),
    { class: count < SMALLEST_RING ? "tile" : "tile ring", disabled: !light.entity_id },
    svg(
      "svg",
      { class: "stage", viewBox: "0 0 100 60", "aria-hidden": "true" },
      ...sockets,
      ...pixels,
    ),
    html("span", { class: "name" }, light.name),
    html("span", { class: "note" }, pins),
    faults,
    alert,
  );
  return {
    element,
    paint(frame) {
      const levels = light.outputs.map((output) => shine(frame, output));
      pixels.forEach((pixel, at) => {
        pixel.style.color = glow(emitters, levels.slice(at * width, (at + 1) * width));
      });
      const found = light.outputs.flatMap((output) => {
        const mark = markOf(frame, output);
        return mark ? [`${output}\u00a0${host.say(mark[0])}`] : [];
      });
      if (frame.away?.includes(Number(key))) found.push(host.say("away"));
      write(faults, found.length ? `⚠\u00a0${found.join(", ")}` : "");
      const state = host.say(levels.some(Boolean) ? "lit" : "dark");
      const alerts = frame.alerts?.[key] ?? [];
      const covers = alerts.length ? [host.say("alerts", { list: alerts.join(", ") })] : [];
      const times = alerts.length > 1 ? `\u00a0×${alerts.length}` : "";
      write(alert, alerts.length ? host.say("alert") + times : "");
      set(alert, { hidden: !alerts.length });
      const label = [light.name, state, pins, ...found, ...covers].join(", ");
      set(element, { "aria-label": label, title: [light.name, ...covers].join("\n") });
    },
  };
}
