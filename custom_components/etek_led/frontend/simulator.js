// The simulator view: controls that break the virtual board, for testing automations.

/** @import { CardContext, Layout, View } from "./types.js" */

import { button, html, setAttributes, setText } from "./dom.js";

/**
 * Creates the controls that cut a virtual chip's power and, where the chip supports it, make an
 * output open or shorted.
 * @param {Layout} layout
 * @param {CardContext} context
 * @returns {View}
 */
export function simulatorView({ breakable, outputs = [] }, context) {
  const hasFaultControls = breakable && outputs.length > 0;
  let powered = true;
  const powerButton = button(() => context.sendCommand("virtual/power", { on: !powered }), {
    class: hasFaultControls ? "end" : false,
  });
  const outputSelect = document.createElement("select");
  outputSelect.append(...outputs.map((output) => new Option(String(output))));
  /**
   * Creates a button that gives the selected output a fault. A null fault clears it.
   * @type {(labelKey: string, fault: string | null) => HTMLElement}
   */
  const faultButton = (labelKey, fault) =>
    button(
      () => context.sendCommand("virtual/fault", { output: Number(outputSelect.value), fault }),
      {},
      context.localize(labelKey),
    );
  const faultControls = [
    html("label", {}, context.localize("output"), outputSelect),
    faultButton("make_open", "open"),
    faultButton("make_short", "short"),
    faultButton("clear_fault", null),
  ];
  const note = html("p", { class: "note", role: "status" });
  return {
    element: html(
      "div",
      { class: "controls simulator" },
      html("h3", {}, context.localize("simulate")),
      html("div", { class: "row" }, ...(hasFaultControls ? faultControls : []), powerButton),
      note,
    ),
    /** Shows whether the chip has power, and lists the simulated faults. */
    render(frame) {
      powered = frame.powered;
      setText(powerButton, context.localize(powered ? "cut_power" : "restore_power"));
      const broken = Object.entries(frame.broken ?? {});
      const list = broken
        .map(([output, fault]) => `${output} ${context.localize(fault)}`)
        .join(", ");
      setText(note, list && context.localize("broken", { list }));
      setAttributes(note, { hidden: !list });
    },
  };
}
