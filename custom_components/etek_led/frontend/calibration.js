// The calibration view: sliders for a light's white balance and dimming, which show on its LEDs as
// they move.

/** @import { CalibrationSettings, CalibrationStart, CardContext, Layout } from "./types.js" */

import { button, html, setAttributes, setText } from "./dom.js";

/** The settings that have a slider, each with the channel that a light needs for it, if any. */
const SLIDERS = {
  balance_red: "r",
  balance_green: "g",
  balance_blue: "b",
  balance_white: "w",
  min_brightness: "",
  gamma: "",
};

/**
 * Creates one labelled slider, with its value as text beside it.
 * @param {string} label
 * @param {[low: number, high: number]} range
 * @param {number} step
 * @param {(value: number) => void} onInput
 */
function slider(label, [min, max], step, onInput) {
  const input = setAttributes(document.createElement("input"), { type: "range", min, max, step });
  const valueLabel = html("span", { class: "value", "aria-hidden": "true" });
  input.addEventListener("input", () => onInput(input.valueAsNumber));
  return {
    element: html("label", { class: "slider" }, html("span", {}, label), input, valueLabel),
    /**
     * Moves the slider to a value, and shows a text for that value.
     * @type {(value: number, text: string) => void}
     */
    setValue(value, text) {
      input.valueAsNumber = value;
      setAttributes(input, { "aria-valuetext": text });
      setText(valueLabel, text);
    },
  };
}

/**
 * Creates the sliders of one light. Moving one also puts the light in the test state in which that
 * setting can be judged.
 * @param {CalibrationStart} start
 * @param {string} channels
 * @param {CardContext} context
 * @param {(fields: object) => Promise<boolean>} send Shows settings and a test state on the LEDs.
 */
function lightSliders({ settings, defaults, ranges }, channels, context, send) {
  /** The settings that the user changed. Only these are saved. @type {CalibrationSettings} */
  const changes = {};
  /** The white that the light shows: its brightness, and whether the white LEDs make it. */
  const testState = { brightness: 255, whites: false };
  let [sending, hasUnsent] = [false, false];

  /** Shows the current values on the sliders and on the LEDs, with one command at a time. */
  async function showValues() {
    updateSliders();
    hasUnsent = true;
    if (sending) return; // The newest values follow, so a slow bus never falls behind.
    sending = true;
    while (hasUnsent) {
      hasUnsent = false;
      if (!(await send({ settings: changes, ...testState }))) break;
    }
    sending = false;
  }

  /**
   * Records a setting's new value, and shows it in a test state that suits the setting.
   * @type {(key: string, value: number) => void}
   */
  function changeSetting(key, value) {
    changes[key] = value;
    if (key === "gamma") changes.curve = "gamma";
    if (key.startsWith("balance")) testState.whites = key === "balance_white";
    if (key === "min_brightness") testState.brightness = 1;
    else if (key === "gamma" && [1, 255].includes(testState.brightness)) testState.brightness = 128;
    else if (testState.brightness === 1) testState.brightness = 255;
    showValues();
  }

  const settingSliders = Object.entries(SLIDERS)
    .filter(([, channel]) => channels.includes(channel))
    .map(([key]) => ({
      key,
      ...slider(context.localize(key), ranges[key], key === "gamma" ? 0.05 : 1, (value) =>
        changeSetting(key, value),
      ),
    }));
  const testSlider = slider(context.localize("test_brightness"), [1, 255], 1, (brightness) => {
    testState.brightness = brightness;
    showValues();
  });

  /** Sets every slider to its current value. */
  function updateSliders() {
    const values = { ...settings, ...changes };
    for (const { key, setValue } of settingSliders) {
      const gamma =
        values.curve === "gamma" ? String(values.gamma) : context.localize(String(values.curve));
      setValue(Number(values[key]), key === "gamma" ? gamma : `${values[key]}\u00a0%`);
    }
    testSlider.setValue(
      testState.brightness,
      `${Math.max(1, Math.round(testState.brightness / 2.55))}\u00a0%`,
    );
  }

  updateSliders();
  return {
    elements: [...settingSliders, testSlider].map((row) => row.element),
    changes,
    /** Sets the sliders' settings and the curve to their defaults, without saving. */
    reset() {
      for (const key of [...settingSliders.map((row) => row.key), "curve"])
        changes[key] = defaults[key];
      showValues();
    },
  };
}

/**
 * Creates the Calibrate button and the panel that it opens. Unlike the other views, it outlasts a
 * change of the layout, so that nothing unsaved is lost.
 * @param {CardContext} context
 */
export function calibrationView(context) {
  /** @type {Layout | undefined} */
  let layout;
  /** Ends the running calibration. @type {(() => void) | undefined} */
  let unsubscribe;
  const lightSelect = document.createElement("select");
  const sliderList = html("div", { class: "sliders" });
  const openButton = button(() => open(), {}, context.localize("calibrate"));
  const panel = html(
    "div",
    { class: "panel", hidden: true },
    html("h3", {}, context.localize("calibrate")),
    html("label", {}, context.localize("light"), lightSelect),
    sliderList,
  );
  lightSelect.addEventListener("change", () => open());

  /** Closes the panel and ends the calibration, which discards whatever is unsaved. */
  function close() {
    unsubscribe?.();
    unsubscribe = undefined;
    const hadFocus = panel.matches(":focus-within");
    sliderList.replaceChildren();
    setAttributes(panel, { hidden: true });
    setAttributes(openButton, { hidden: false });
    if (hadFocus) openButton.focus();
  }

  /** Opens the panel and starts calibrating the selected light. */
  function open() {
    const subentry = { subentry_id: lightSelect.value };
    const channels = layout?.lights?.[lightSelect.selectedIndex].channels ?? "";
    unsubscribe?.();
    sliderList.replaceChildren();
    setAttributes(panel, { hidden: false });
    setAttributes(openButton, { hidden: true });
    lightSelect.focus();
    unsubscribe = context.subscribe(
      "calibrate",
      subentry,
      (/** @type {CalibrationStart | undefined} */ start) => {
        // Any other event means that the calibration has ended, or the subscription is lost.
        if (!start?.settings) return close();
        const { elements, changes, reset } = lightSliders(start, channels, context, (fields) =>
          context.sendCommand("calibrate/show", { ...subentry, ...fields }),
        );
        /** Saves the changed settings, which ends the calibration. */
        const save = () =>
          context.sendCommand("calibrate/save", { ...subentry, settings: changes });
        sliderList.replaceChildren(
          ...elements,
          html(
            "div",
            { class: "row" },
            button(reset, {}, context.localize("defaults")),
            button(close, { class: "end" }, context.localize("cancel")),
            button(save, {}, context.localize("save")),
          ),
        );
      },
    );
  }

  return {
    element: html("div", { class: "controls calibration" }, openButton, panel),
    close,
    /**
     * Lists the lights of a new layout. The selected light stays selected if it is among them.
     * @param {Layout} newLayout
     */
    setLayout(newLayout) {
      const [selectedId, subentryIds] = [lightSelect.value, newLayout.subentry_ids ?? []];
      layout = newLayout;
      lightSelect.replaceChildren(
        ...(newLayout.lights ?? []).map(({ name }, index) => new Option(name, subentryIds[index])),
      );
      if (subentryIds.includes(selectedId)) lightSelect.value = selectedId;
    },
  };
}
