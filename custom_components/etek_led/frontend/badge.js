// The badge on a light, an indicator or a display that has alerts. It opens their list.

/** @import { CardContext, NamedEntity } from "./types.js" */

import { button, html, setAttributes, setText } from "./dom.js";

/**
 * Gives an entity's button a badge, and returns the element that takes the button's place.
 *
 * Buttons cannot be nested, so the badge's own lies over it, and is large enough for a finger.
 *
 * @param {HTMLElement} target
 * @param {NamedEntity} subject
 * @param {CardContext} context
 * @param {{ small?: boolean }} options A small badge has only the number of alerts.
 */
export function withAlertBadge(target, subject, context, { small = false } = {}) {
  const badge = html("span", { class: "alert" });
  const openButton = button(() => context.showAlerts(subject, () => target.focus()), {
    class: "open-alerts",
    "aria-haspopup": "dialog",
  });
  target.append(badge);
  return {
    element: html("div", { class: "badged" }, target, openButton),
    /**
     * Shows how many alerts there are. Without any, the badge is hidden.
     * @param {number} count
     */
    setCount(count) {
      const text = small
        ? String(count)
        : context.localize("alert") + (count > 1 ? `\u00a0×${count}` : "");
      setText(badge, count ? text : "");
      setAttributes(badge, { hidden: !count });
      setAttributes(openButton, {
        hidden: !count || !subject.entity_id,
        "aria-label": context.localize("alert_count", { name: subject.name, count }),
      });
    },
  };
}
