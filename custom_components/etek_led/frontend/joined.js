// The view of a joined light: the whole light as one ring or bar, and below it each member.

/** @import { CardContext, GetLevel, Layout, View } from "./types.js" */

import { html } from "./dom.js";
import { tileView } from "./tile.js";

/**
 * Returns the level of a joined light's output. Its outputs are counted from 1.
 * @type {GetLevel}
 */
const getLevel = (frame, output) => frame.levels?.[output - 1] ?? 0;

/**
 * Creates the view of a joined light, with a tile for the whole light and one for each member.
 * @param {NonNullable<Layout["joined"]>} joined
 * @param {CardContext} context
 * @returns {View}
 */
export function joinedView({ whole, members }, context) {
  const note = context.localize("pixels", { count: whole.outputs.length / whole.channels.length });
  const wholeTile = tileView({ ...whole, note }, context, getLevel, "all");
  // The parts of a bar are bars.
  const memberContext = context.isBar(whole.entity_id)
    ? { ...context, isBar: () => true }
    : context;
  const memberTiles = members.map((member) => tileView(member, memberContext, getLevel));
  return {
    element: html(
      "div",
      { class: "body joined", hidden: !whole.outputs.length },
      wholeTile.element,
      html("div", { class: "tiles" }, ...memberTiles.map((view) => view.element)),
    ),
    /** Shows a frame in every tile. */
    render(frame) {
      for (const view of [wholeTile, ...memberTiles]) view.render(frame);
    },
  };
}
