// An I2C chip: a tile for each light, and below them every output.

/** @import { Frame, Host, Layout, Light, View } from "./types.js" */

import { emitter, glow } from "./color.js";
import { button, html, set, write } from "./dom.js";
import { markOf, tile } from "./tile.js";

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
  const word = channel === "w" && light?.channels.includes("c") ? "warm" : channel;
  const label = light
    ? host.say("output_of", { output, light: light.name, channel: host.say(word) })
    : host.say(host.admin ? "identify" : "unused", { output });
  const kind = light ? "pin" : "pin unused";
  // For those who may not make it blink, an output does what its light's tile does.
  const element = host.admin
    ? button(() => host.command("identify", { output }), { class: kind }, ...content)
    : button(
        () => host.showDialog(light?.entity_id ?? null),
        { class: kind, tabindex: -1, disabled: !light },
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
 * @param {boolean} withOutputs
 * @returns {View}
 */
export function lightsView({ outputs = [], lights = [] }, host, withOutputs) {
  /** @type {(frame: Frame, output: number) => number} */
  const shine = (frame, output) =>
    markOf(frame, output) || frame.broken?.[output]
      ? 0
      : (frame.levels?.[output - outputs[0]] ?? 0);
  const owners = outputs.map((output) => lights.find((light) => light.outputs.includes(output)));
  const tiles = lights.map((light) => tile(light, host, shine));
  const pins = withOutputs ? outputs.map((output, at) => pin(output, owners[at], host, shine)) : [];
  const hint = owners.includes(undefined) ? "unused_hint" : "blink_hint";
  const columns = [12, 9].find((count) => outputs.length % count === 0) ?? 8;
  const element = html(
    "div",
    { class: "body" },
    tiles.length > 0 && html("div", { class: "tiles" }, ...tiles.map((view) => view.element)),
    tiles.length === 0 && html("p", { class: "note" }, host.say("no_lights")),
    withOutputs &&
      html(
        "div",
        { class: `pins by-${columns}`, role: "group", "aria-label": host.say("outputs") },
        ...pins.map((view) => view.element),
      ),
    withOutputs && host.admin && html("p", { class: "note" }, host.say(hint)),
  );
  return {
    element,
    paint(frame) {
      for (const view of [...tiles, ...pins]) view.paint(frame);
    },
  };
}
