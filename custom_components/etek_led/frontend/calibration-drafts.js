// What keeps a calibration's unsaved changes from being lost: the drafts, and the question.

/** @import { CalibrationSettings, CardContext } from "./types.js" */

import { button, html, setAttributes, setText } from "./dom.js";

/**
 * The unsaved changes of each light, by its subentry ID. They outlast whatever ends a calibration
 * without a chance to ask, such as another dashboard or a lost connection.
 * @type {Map<string, CalibrationSettings>}
 */
export const drafts = new Map();

// The drafts end with the page, so the browser asks first.
window.addEventListener("beforeunload", (event) => {
  if (drafts.size) event.preventDefault();
});

/**
 * Creates the dialog that asks whether to discard a light's changes.
 * @param {CardContext} context
 */
export function discardDialog(context) {
  /** @type {() => void} */
  let onDiscard;
  const question = html("p", { id: "discard-question" });
  const element = setAttributes(document.createElement("dialog"), {
    role: "alertdialog",
    "aria-labelledby": question.id,
  });
  /** Closes the dialog, which keeps the changes. */
  const close = () => element.close();
  /** Closes the dialog, and goes on with what loses the changes. */
  const discard = () => {
    close();
    onDiscard();
  };
  element.append(
    question,
    html(
      "div",
      { class: "row" },
      button(close, {}, context.localize("keep_calibrating")),
      button(discard, {}, context.localize("discard")),
    ),
  );
  return {
    element,
    close,
    /**
     * Asks about the light of that name, and calls the function only if the user agrees.
     * @type {(light: string, proceed: () => void) => void}
     */
    ask(light, proceed) {
      onDiscard = proceed;
      setText(question, context.localize("discard_question", { light }));
      element.showModal();
    },
  };
}
