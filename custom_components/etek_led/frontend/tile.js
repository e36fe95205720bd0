// The tile of one light: its pixels, its name, its faults and its alerts.

/** @import { CardContext, Fault, Frame, GetLevel, Light, View } from "./types.js" */

import { withAlertBadge } from "./badge.js";
import { button, html, setAttributes, setText } from "./dom.js";
import { pixelsView } from "./pixels.js";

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
 * Creates the tile of one light. A click opens the light's more-info dialog.
 * @param {Light} light
 * @param {CardContext} context
 * @param {GetLevel} getLevel
 * @param {string} frameKey What a frame lists the light under, in `alerts` and `away`.
 * @returns {View}
 */
export function tileView(light, context, getLevel, frameKey = String(light.outputs[0])) {
  const pixels = pixelsView(light, context.isBar(light.entity_id));
  const faultsLabel = html("span", { class: "faults" });
  const note = light.note ?? `OUT ${formatRanges(light.outputs)}`;
  const tile = button(
    () => context.showMoreInfo(light.entity_id),
    { class: `tile ${pixels.shape}`, disabled: !light.entity_id },
    pixels.element,
    html("span", { class: "name" }, light.name),
    html("span", { class: "note" }, note),
    faultsLabel,
  );
  const badged = withAlertBadge(tile, light, context);
  return {
    element: badged.element,
    /** Shows the pixels' colors, and the light's faults and alerts. */
    render(frame) {
      const levels = light.outputs.map((output) => getLevel(frame, output));
      pixels.show(levels);
      const faultTexts = light.outputs.flatMap((output) => {
        const fault = findFault(frame, output);
        return fault ? [`${output}\u00a0${context.localize(fault.type)}`] : [];
      });
      if (frame.away?.includes(Number(frameKey)))
        faultTexts.push(context.localize("member_unavailable"));
      setText(faultsLabel, faultTexts.length ? `⚠\u00a0${faultTexts.join(", ")}` : "");
      const state = context.localize(levels.some(Boolean) ? "lit" : "dark");
      const alerts = frame.alerts?.[frameKey] ?? [];
      badged.setCount(alerts.length);
      // The IDs are for those who write automations.
      const alertTexts =
        alerts.length && context.isAdmin
          ? [context.localize("alerts", { list: alerts.join(", ") })]
          : [];
      const label = [light.name, state, note, ...faultTexts, ...alertTexts].join(", ");
      setAttributes(tile, { "aria-label": label, title: [light.name, ...alertTexts].join("\n") });
    },
  };
}
