// The list of an entity's alerts. It is a modal dialog, so no card is too small for it.

/** @import { AlertListUpdate, CardContext, ListedAlert, NamedEntity } from "./types.js" */

import { button, html, setAttributes, setText } from "./dom.js";

const DAY_S = 24 * 3600;
/** The CSS backgrounds of those colors whose names are none. @type {Record<string, string>} */
const SWATCHES = { dark: "black", multicolored: "conic-gradient(red, yellow, lime, blue, red)" };

/**
 * Returns the time that an alert has left, such as "2:05 left", or "" if it has no end.
 * @param {ListedAlert} alert
 * @param {CardContext} context
 */
function describeTime({ left_s, paused }, { localize }) {
  if (left_s === null) return "";
  const days = Math.floor(left_s / DAY_S);
  const clock = new Date(left_s * 1000).toISOString().slice(11, 19);
  const time = days ? localize("days", { days, time: clock }) : clock.replace(/^(00:)?0?/, "");
  return localize(paused ? "time_paused" : "time_left", { time });
}

/**
 * Returns what an alert shows: a message's text, or words such as "orange, blinking".
 * @param {ListedAlert} alert
 * @param {CardContext} context
 */
function describeLook({ text, color, effect }, { localize }) {
  if (text !== undefined) return text?.trim() ? localize("quoted", { text }) : localize("message");
  const words = {
    color: localize(`color_${color}`),
    effect: localize(`effect_${effect ?? "none"}`),
  };
  if (color === "dark") return words.color;
  return color ? localize("look", words) : words.effect;
}

/**
 * Creates the row of one alert.
 * @param {() => void} onDismiss
 * @param {CardContext} context
 */
function alertRow(onDismiss, context) {
  const swatch = html("span", { class: "swatch" });
  const [nameLabel, details] = [html("p"), html("p", { class: "note" })];
  const dismissButton = button(onDismiss, {}, context.localize("dismiss"));
  return {
    element: html("li", {}, swatch, html("div", {}, nameLabel, details), dismissButton),
    /**
     * Shows the alert as it stands.
     * @param {ListedAlert} alert
     * @param {boolean} mayDismiss
     */
    show(alert, mayDismiss) {
      const look = describeLook(alert, context);
      const name = alert.name ?? look;
      setText(nameLabel, name);
      setText(
        details,
        [alert.name && look, describeTime(alert, context)].filter(Boolean).join(" · "),
      );
      swatch.style.background = alert.color ? (SWATCHES[alert.color] ?? alert.color) : "";
      setAttributes(swatch, { hidden: !alert.color });
      setAttributes(dismissButton, {
        hidden: !mayDismiss,
        "aria-label": context.localize("dismiss_one", { name }),
      });
    },
  };
}

/**
 * Opens the list of an entity's alerts. It follows them until it is closed or none is left.
 * @param {ParentNode} root The card's root, which outlasts a change of the layout.
 * @param {NamedEntity} subject
 * @param {CardContext} context
 * @param {() => void} onEmpty
 */
export function openAlertList(root, { name, entity_id }, context, onEmpty) {
  const title = context.localize("alerts_on", { name });
  const dialog = setAttributes(document.createElement("dialog"), { "aria-label": title });
  const list = html("ul");
  const closeButton = button(() => dialog.close(), { class: "close" }, context.localize("close"));
  /** The rows by their alerts' IDs. @type {Map<string, ReturnType<typeof alertRow>>} */
  let rows = new Map();

  /**
   * Shows the alerts. A row that stays is kept where it can be, and so keeps the focus.
   * @param {AlertListUpdate["list"]} update
   */
  function showAlerts({ alerts, may_dismiss }) {
    const oldRows = rows;
    rows = new Map();
    for (const alert of alerts) {
      const { alert_id } = alert;
      /** Dismisses this alert. */
      const dismiss = () => context.sendCommand("alerts/dismiss", { entity_id, alert_id });
      const row = oldRows.get(alert_id) ?? alertRow(dismiss, context);
      row.show(alert, may_dismiss);
      rows.set(alert_id, row);
    }
    for (const [alertId, { element }] of oldRows) if (!rows.has(alertId)) element.remove();
    [...rows.values()].forEach(({ element }, index) => {
      if (list.children[index] !== element)
        list.insertBefore(element, list.children[index] ?? null);
    });
    // Not the next Dismiss: its alert might be dismissed by a key that was meant for the last.
    if (!dialog.matches(":focus-within")) closeButton.focus();
  }

  const unsubscribe = context.subscribe(
    "alerts/subscribe",
    { entity_id },
    (/** @type {AlertListUpdate | undefined} */ update) => {
      if (update?.list.alerts.length) return showAlerts(update.list);
      dialog.close();
      onEmpty();
    },
  );
  dialog.addEventListener("close", () => {
    unsubscribe();
    dialog.remove();
  });
  // The content fills the dialog, so only a click on the backdrop has it as its target.
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  dialog.append(html("div", {}, html("h2", {}, title), list, closeButton));
  root.append(dialog);
  dialog.showModal();
}

/**
 * Closes a card's list of alerts, if one is open.
 * @param {ParentNode} root
 */
export function closeAlertList(root) {
  root.querySelector("dialog")?.close();
}
