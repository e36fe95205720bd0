// A joined light: the whole as one ring or bar, and below it each member.

/** @import { Frame, Host, Layout, View } from "./types.js" */

import { html } from "./dom.js";
import { tile } from "./tile.js";

/** @type {(frame: Frame, output: number) => number} */
const shine = (frame, output) => frame.levels?.[output - 1] ?? 0;

/**
 * @param {NonNullable<Layout["joined"]>} joined
 * @param {Host} host
 * @returns {View}
 */
export function joinedView({ whole, members }, host) {
  const note = host.say("pixels", { count: whole.outputs.length / whole.channels.length });
  const all = tile({ ...whole, note }, host, shine, "all");
  const tiles = members.map((member) => tile(member, host, shine));
  return {
    element: html(
      "div",
      { class: "body joined", hidden: !members.length },
      all.element,
      html("div", { class: "tiles" }, ...tiles.map((view) => view.element)),
    ),
    paint(frame) {
      for (const view of [all, ...tiles]) view.paint(frame);
    },
  };
}
