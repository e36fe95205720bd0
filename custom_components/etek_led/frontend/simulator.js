// Ways to harm the virtual board, for trying automations.

/** @import { Host, Layout, View } from "./types.js" */

import { button, html, set, write } from "./dom.js";

/**
 * @param {Layout} layout
 * @param {Host} host
 * @returns {View}
 */
export function benchView({ breakable, outputs = [] }, host) {
  const controls = breakable && outputs.length > 0;
  let powered = true;
  const power = button(() => host.command("virtual/power", { on: !powered }), {
    class: controls ? "end" : false,
  });
  const choice = document.createElement("select");
  choice.append(...outputs.map((output) => new Option(String(output))));
  /** @type {(word: string, fault: string | null) => HTMLElement} */
  const harm = (word, fault) =>
    button(
      () => host.command("virtual/fault", { output: Number(choice.value), fault }),
      {},
      host.say(word),
    );
  const faults = [
    html("label", {}, host.say("output"), choice),
    harm("make_open", "open"),
    harm("make_short", "short"),
    harm("mend", null),
  ];
  const note = html("p", { class: "note", role: "status" });
  return {
    element: html(
      "div",
      { class: "controls bench" },
      html("h3", {}, host.say("simulate")),
      html("div", { class: "row" }, ...(controls ? faults : []), power),
      note,
    ),
    paint(frame) {
      powered = frame.powered;
      write(power, host.say(powered ? "cut_power" : "restore_power"));
      const broken = Object.entries(frame.broken ?? {});
      const list = broken.map(([output, fault]) => `${output} ${host.say(fault)}`).join(", ");
      write(note, list && host.say("broken", { list }));
      set(note, { hidden: !list });
    },
  };
}
