// The tile of one light: its pixels, its name, its faults and its alerts.

/** @import { CardContext, Fault, Frame, GetLevel, Light, View } from "./types.js" */

import { ledColor, mixToCssColor } from "./color.js";
import { button, html, setAttributes, setText, svg } from "./dom.js";

/** The fewest pixels that are drawn as a ring. Fewer are drawn in a row. */
const MIN_RING_PIXELS = 5;
/**
 * The types of fault, each with the symbol on its badge.
 * @type {{ type: Fault, symbol: string }[]}
 */
const FAULTS = [
  { type: "open", symbol: "O" },
  { type: "short", symbol: "✕" },
];

/**
 * Formats numbers as ranges, such as 1–3, 7.
 * @param {number[]} numbers
 */
function formatRanges(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const firsts = sorted.filter((number) => !sorted.includes(number - 1));
  const lasts = sorted.filter((number) => !sorted.includes(number + 1));
  return firsts
    .map((first, index) => (first === lasts[index] ? first : `${first}–${lasts[index]}`))
    .join(", ");
}

/**
 * Returns the type and symbol of the fault that was detected on an output, if there is one.
 * @param {Frame} frame
 * @param {number} output
 */
export function findFault(frame, output) {
  return FAULTS.find(({ type }) => frame[type]?.includes(output));
}

/**
 * Returns a pixel's center and radius in a box of 100 by 60. A ring starts at the top.
 * @param {number} index
 * @param {number} pixelCount
 */
function pixelCircle(index, pixelCount) {
  if (pixelCount < MIN_RING_PIXELS) {
    const pitch = 90 / pixelCount;
    return { cx: 5 + pitch * (index + 0.5), cy: 30, r: Math.min(13, pitch * 0.36) };
  }
  const angle = (2 * Math.PI * index) / pixelCount;
  const r = Math.min(5.5, 52 / pixelCount);
  return { cx: 50 + 21 * Math.sin(angle), cy: 30 - 21 * Math.cos(angle), r };
}

/**
 * Creates the tile of one light. A click opens the light's more-info dialog.
 * @param {Light} light
 * @param {CardContext} context
 * @param {GetLevel} getLevel
 * @param {string} frameKey What a frame lists the light under, in `alerts` and `away`.
 * @returns {View}
 */
export function tileView(light, context, getLevel, frameKey = String(light.outputs[0])) {
  const channelCount = light.channels.length;
  const pixelCount = light.outputs.length / channelCount;
  // An LED that the white balance turns down is that much brighter for its current.
  const ledColors = [...light.channels].map((channel, index) =>
    ledColor(light.channels, channel).map((value) => value / (light.balance?.[index] ?? 1)),
  );
  const circles = Array.from({ length: pixelCount }, (_, index) => pixelCircle(index, pixelCount));
  const pixels = circles.map((circle) => svg("circle", { class: "pixel", ...circle }));
  const backgrounds = circles.map((circle) =>
    svg("circle", { class: "pixel-background", ...circle }),
  );
  const faultsLabel = html("span", { class: "faults" });
  const alertBadge = html("span", { class: "alert" });
  const note = light.note ?? `OUT ${formatRanges(light.outputs)}`;
  const element = button(
    () => context.showMoreInfo(light.entity_id),
    { class: pixelCount < MIN_RING_PIXELS ? "tile" : "tile ring", disabled: !light.entity_id },
    svg(
      "svg",
      { class: "backdrop", viewBox: "0 0 100 60", "aria-hidden": "true" },
      ...backgrounds,
      ...pixels,
    ),
    html("span", { class: "name" }, light.name),
    html("span", { class: "note" }, note),
    faultsLabel,
    alertBadge,
  );
  return {
    element,
    /** Shows the pixels' colors, and the light's faults and alerts. */
    render(frame) {
      const levels = light.outputs.map((output) => getLevel(frame, output));
      pixels.forEach((pixel, index) => {
        pixel.style.color = mixToCssColor(
          ledColors,
          levels.slice(index * channelCount, (index + 1) * channelCount),
        );
      });
      const faultTexts = light.outputs.flatMap((output) => {
        const fault = findFault(frame, output);
        return fault ? [`${output}\u00a0${context.localize(fault.type)}`] : [];
      });
      if (frame.away?.includes(Number(frameKey)))
        faultTexts.push(context.localize("member_unavailable"));
      setText(faultsLabel, faultTexts.length ? `⚠\u00a0${faultTexts.join(", ")}` : "");
      const state = context.localize(levels.some(Boolean) ? "lit" : "dark");
      const alerts = frame.alerts?.[frameKey] ?? [];
      const alertTexts = alerts.length
        ? [context.localize("alerts", { list: alerts.join(", ") })]
        : [];
      const countSuffix = alerts.length > 1 ? `\u00a0×${alerts.length}` : "";
      setText(alertBadge, alerts.length ? context.localize("alert") + countSuffix : "");
      setAttributes(alertBadge, { hidden: !alerts.length });
      const label = [light.name, state, note, ...faultTexts, ...alertTexts].join(", ");
      setAttributes(element, {
        "aria-label": label,
        title: [light.name, ...alertTexts].join("\n"),
      });
    },
  };
}
