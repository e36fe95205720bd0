// An I2C chip: a tile for each light, and below them every output.

/** @import { Fault, Frame, Host, Layout, Light, View } from "./types.js" */

import { button, html, set, svg, write } from "./dom.js";
import { emitter, glow } from "./glow.js";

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
function markOf(frame, output) {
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
 * @returns {View}
 */
function tile(light, host, shine) {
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
  const pins = `OUT ${ranges(light.outputs)}`;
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
      write(faults, found.length ? `⚠\u00a0${found.join(", ")}` : "");
      const state = host.say(levels.some(Boolean) ? "lit" : "dark");
      const label = [light.name, state, pins, ...found].join(", ");
      set(element, { "aria-label": label, title: light.name });
    },
  };
}

/**
 * @param {number} output
 * @param {Light | undefined} light
 * @param {Host} host
 * @param {(frame: Frame, output: number) => number} shine
 * @returns {View}
 */
function pin(output, light, host, shine) {
  const channel = light?.channels[light.outputs.indexOf(output) % light.channels.length] ?? "w";
  const color = [emitter(light?.channels ?? "w", channel)];
  const [sign, bar] = [html("span", { class: "sign" }), html("span", { class: "level" })];
  const content = [String(output), sign, html("span", { class: "track" }, bar)];
  const label = light
    ? host.say("output_of", { output, light: light.name, channel: host.say(channel) })
    : host.say(host.admin ? "identify" : "unused", { output });
  // A light's outputs stay out of the tab order, since its tile does the same.
  const element = light
    ? button(() => host.showDialog(light.entity_id), { class: "pin", tabindex: -1 }, ...content)
    : button(
        () => host.command("identify", { output }),
        { class: "pin unused", disabled: !host.admin },
        ...content,
      );
  bar.style.background = glow(color, [1]);
  return {
    element,
    paint(frame) {
      const mark = markOf(frame, output);
      const words = mark ? `${label}, ${host.say(mark[0])}` : label;
      write(sign, mark?.[1] ?? "");
      set(element, { "data-fault": mark?.[0] ?? false, "aria-label": words, title: words });
      bar.style.width = `${Math.round(100 * shine(frame, output) ** (1 / 2.2))}%`;
    },
  };
}

/**
 * @param {Layout} layout
 * @param {Host} host
 * @returns {View}
 */
export function lightsView({ outputs = [], lights = [] }, host) {
  /** @type {(frame: Frame, output: number) => number} */
  const shine = (frame, output) =>
    markOf(frame, output) || frame.broken?.[output]
      ? 0
      : (frame.levels?.[output - outputs[0]] ?? 0);
  const owners = outputs.map((output) => lights.find((light) => light.outputs.includes(output)));
  const tiles = lights.map((light) => tile(light, host, shine));
  const pins = outputs.map((output, at) => pin(output, owners[at], host, shine));
  const columns = [12, 9].find((count) => outputs.length % count === 0) ?? 8;
  const element = html(
    "div",
    { class: "body" },
    tiles.length > 0 && html("div", { class: "tiles" }, ...tiles.map((view) => view.element)),
    html(
      "div",
      { class: `pins by-${columns}`, role: "group", "aria-label": host.say("outputs") },
      ...pins.map((view) => view.element),
    ),
    host.admin &&
      owners.includes(undefined) &&
      html("p", { class: "note" }, host.say("unused_hint")),
  );
  return {
    element,
    paint(frame) {
      for (const view of [...tiles, ...pins]) view.paint(frame);
    },
  };
}
