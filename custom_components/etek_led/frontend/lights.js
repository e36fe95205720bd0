// The view of an I2C chip: a tile for each light, and below them every output.

/** @import { CardContext, GetLevel, Layout, Light, View } from "./types.js" */

import { ledColor, mixToCssColor } from "./color.js";
import { button, html, setAttributes, setText } from "./dom.js";
import { findFault, tileView } from "./tile.js";

/**
 * Creates the button of one output, with its number, a bar for its level and a badge for its fault.
 * A click makes the output blink.
 * @param {number} output
 * @param {Light | undefined} light The light that uses the output, if any.
 * @param {CardContext} context
 * @param {GetLevel} getLevel
 * @returns {View}
 */
function outputView(output, light, context, getLevel) {
  const channel = light?.channels[light.outputs.indexOf(output) % light.channels.length] ?? "w";
  const ledColors = [ledColor(light?.channels ?? "w", channel)];
  const [faultBadge, bar] = [
    html("span", { class: "fault-badge" }),
    html("span", { class: "level" }),
  ];
  const content = [String(output), faultBadge, html("span", { class: "track" }, bar)];
  const channelKey = channel === "w" && light?.channels.includes("c") ? "warm" : channel;
  const label = light
    ? context.localize("output_of", {
        output,
        light: light.name,
        channel: context.localize(channelKey),
      })
    : context.localize("identify", { output });
  const className = light ? "pin" : "pin unused";
  const element = button(
    () => context.sendCommand("identify", { output }),
    { class: className },
    ...content,
  );
  bar.style.background = mixToCssColor(ledColors, [1]);
  return {
    element,
    /** Shows the output's level and fault. */
    render(frame) {
      const fault = findFault(frame, output);
      const fullLabel = fault ? `${label}, ${context.localize(fault.type)}` : label;
      setText(faultBadge, fault?.symbol ?? "");
      setAttributes(element, {
        "data-fault": fault?.type ?? false,
        "aria-label": fullLabel,
        title: fullLabel,
      });
      bar.style.width = `${Math.round(100 * getLevel(frame, output) ** (1 / 2.2))}%`;
    },
  };
}

/**
 * Creates the view of a chip's lights and outputs.
 * @param {Layout} layout
 * @param {CardContext} context
 * @param {boolean} showOutputs
 * @returns {View}
 */
export function lightsView({ outputs = [], lights = [] }, context, showOutputs) {
  /**
   * Returns an output's level, or 0 if it has a detected or a simulated fault.
   * @type {GetLevel}
   */
  const getLevel = (frame, output) =>
    findFault(frame, output) || frame.broken?.[output]
      ? 0
      : (frame.levels?.[output - outputs[0]] ?? 0);
  const outputLights = outputs.map((output) =>
    lights.find((light) => light.outputs.includes(output)),
  );
  const tiles = lights.map((light) => tileView(light, context, getLevel));
  const outputViews = showOutputs
    ? outputs.map((output, index) => outputView(output, outputLights[index], context, getLevel))
    : [];
  const hintKey = outputLights.includes(undefined) ? "unused_hint" : "blink_hint";
  const columns = [12, 9].find((count) => outputs.length % count === 0) ?? 8;
  const element = html(
    "div",
    { class: "body" },
    tiles.length > 0 && html("div", { class: "tiles" }, ...tiles.map((view) => view.element)),
    tiles.length === 0 && html("p", { class: "note" }, context.localize("no_lights")),
    showOutputs &&
      html(
        "div",
        { class: `pins by-${columns}`, role: "group", "aria-label": context.localize("outputs") },
        ...outputViews.map((view) => view.element),
      ),
    showOutputs && html("p", { class: "note" }, context.localize(hintKey)),
  );
  return {
    element,
    /** Shows a frame in every tile and output. */
    render(frame) {
      for (const view of [...tiles, ...outputViews]) view.render(frame);
    },
  };
}
