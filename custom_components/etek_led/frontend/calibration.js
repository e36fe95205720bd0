// The calibration view: the choice of a light, its preview and its sliders, and the ways out.

/** @import { CalibrationStart, CardContext, Frame, Layout, View } from "./types.js" */

import { discardDialog, drafts } from "./calibration-drafts.js";
import { lightSliders } from "./calibration-sliders.js";
import { CALIBRATION_STYLES } from "./calibration-styles.js";
import { button, html, setAttributes, setText } from "./dom.js";
import { lightsView } from "./lights.js";

/**
 * Creates the Calibrate button and the panel that it opens. Unlike the other views, it outlasts a
 * change of the layout, so that the calibration goes on.
 * @param {CardContext} context
 */
export function calibrationView(context) {
  /** @type {Layout | undefined} */
  let layout;
  /** @type {Frame | undefined} */
  let frame;
  /** The running calibration. @type {{ id: string, unsubscribe: () => void } | undefined} */
  let running;
  /** @type {View | undefined} */
  let preview;
  const lightSelect = document.createElement("select");
  const previewBox = html("div", {
    class: "preview",
    role: "img",
    "aria-label": context.localize("preview"),
  });
  const sliderList = html("div", { class: "sliders" });
  const openButton = button(
    () => open(draftId() ?? lightSelect.value),
    {},
    context.localize("calibrate"),
  );
  const draftNote = html("p", { class: "note", role: "status" });
  const dialog = discardDialog(context);
  const panel = html(
    "div",
    { class: "panel", hidden: true },
    html(
      "div",
      { class: "heading" },
      html("h3", {}, context.localize("calibrate")),
      html("label", {}, context.localize("light"), lightSelect),
      previewBox,
    ),
    sliderList,
  );
  lightSelect.addEventListener("change", () => {
    const chosenId = lightSelect.value;
    lightSelect.value = running?.id ?? chosenId; // Until the user has agreed to leave that light.
    leave(() => open(chosenId));
  });

  /**
   * Returns the light of a subentry.
   * @param {string | undefined} id
   */
  const lightOf = (id) => layout?.lights?.[layout.subentry_ids?.indexOf(id ?? "") ?? -1];

  /** Returns the subentry ID of a light of this chip that has unsaved changes, if any has. */
  const draftId = () => layout?.subentry_ids?.find((id) => drafts.has(id));

  /** Shows the panel with the light's preview, or else the button and any word of a draft. */
  function update() {
    const [light, drafted] = [lightOf(running?.id), running ? undefined : lightOf(draftId())];
    setAttributes(panel, { hidden: !running });
    setAttributes(openButton, { hidden: Boolean(running) });
    setAttributes(draftNote, { hidden: !drafted });
    setText(
      draftNote,
      drafted ? context.localize("calibration_kept", { light: drafted.name }) : "",
    );
    preview =
      layout &&
      light &&
      lightsView({ ...layout, lights: [{ ...light, entity_id: null }] }, context, false);
    previewBox.replaceChildren(preview?.element ?? "");
    if (frame) preview?.render(frame);
  }

  /** Closes the panel and ends the calibration. Any unsaved changes stay as a draft. */
  function close() {
    running?.unsubscribe();
    running = undefined;
    dialog.close();
    const hadFocus = panel.matches(":focus-within");
    sliderList.replaceChildren();
    update();
    if (hadFocus) openButton.focus();
  }

  /**
   * Takes a way out that discards the changes, after asking if there are any.
   * @param {() => void} proceed
   */
  function leave(proceed) {
    const id = running?.id ?? "";
    if (!drafts.has(id)) return proceed();
    dialog.ask(lightOf(id)?.name ?? "", () => {
      drafts.delete(id);
      proceed();
    });
  }

  /**
   * Shows the sliders and the buttons of a calibration that has started.
   * @param {string} id
   * @param {CalibrationStart} start
   */
  function showSliders(id, start) {
    const { channels = "", name = "" } = lightOf(id) ?? {};
    const sliders = lightSliders(start, drafts.get(id) ?? {}, channels, context, {
      onChange: (changes) => (changes ? drafts.set(id, changes) : drafts.delete(id)),
      send: (fields) => context.sendCommand("calibrate/show", { subentry_id: id, ...fields }),
    });
    /** Saves the changed settings, which ends the calibration, and says so. */
    async function save() {
      const settings = drafts.get(id) ?? {};
      if (!(await context.sendCommand("calibrate/save", { subentry_id: id, settings }))) return;
      drafts.delete(id);
      update();
      context.showToast(context.localize("calibration_saved", { light: name }));
    }
    sliderList.replaceChildren(
      ...sliders.elements,
      html(
        "div",
        { class: "row" },
        button(sliders.reset, {}, context.localize("defaults")),
        button(() => leave(close), { class: "end" }, context.localize("cancel")),
        button(save, {}, context.localize("save")),
      ),
    );
    panel.scrollIntoView({ block: "nearest" });
  }

  /**
   * Opens the panel and starts calibrating a light.
   * @param {string} id The light's subentry ID.
   */
  function open(id) {
    running?.unsubscribe();
    const unsubscribe = context.subscribe(
      "calibrate",
      { subentry_id: id },
      // Any other event means that the calibration has ended, or the subscription is lost.
      (/** @type {CalibrationStart | undefined} */ start) =>
        start?.settings ? showSliders(id, start) : close(),
    );
    running = { id, unsubscribe };
    lightSelect.value = id;
    sliderList.replaceChildren();
    update();
    lightSelect.focus();
  }

  return {
    element: html(
      "div",
      { class: "controls calibration" },
      html("style", {}, CALIBRATION_STYLES),
      openButton,
      draftNote,
      panel,
      dialog.element,
    ),
    close,
    /**
     * Shows a frame in the preview.
     * @param {Frame} newFrame
     */
    render(newFrame) {
      frame = { ...newFrame, alerts: {} }; // A calibration covers them.
      preview?.render(frame);
    },
    /**
     * Lists the lights of a new layout. The selected light stays selected if it is among them.
     * @param {Layout} newLayout
     */
    setLayout(newLayout) {
      const [selectedId, subentryIds] = [lightSelect.value, newLayout.subentry_ids ?? []];
      for (const id of layout?.subentry_ids ?? []) if (!subentryIds.includes(id)) drafts.delete(id);
      layout = newLayout;
      lightSelect.replaceChildren(
        ...(newLayout.lights ?? []).map(({ name }, index) => new Option(name, subentryIds[index])),
      );
      if (subentryIds.includes(selectedId)) lightSelect.value = selectedId;
      dialog.close(); // The card is about to be built anew, which a modal dialog does not outlast.
      update();
    },
  };
}
