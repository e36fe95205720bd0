// The sliders for a light's white balance and dimming, which show on its LEDs as they move.

/** @import { CalibrationSettings, CalibrationStart, CardContext } from "./types.js" */

import { html, setAttributes, setText } from "./dom.js";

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
 * Creates one labelled slider, with its value beside it and what to look for below it.
 * @param {string} key The key of its label.
 * @param {string} hintKey
 * @param {[low: number, high: number]} range
 * @param {CardContext} context
 * @param {(value: number) => void} onInput
 */
function slider(key, hintKey, [min, max], context, onInput) {
  const input = setAttributes(document.createElement("input"), {
    type: "range",
    min,
    max,
    step: key === "gamma" ? 0.05 : 1,
    "aria-describedby": hintKey,
  });
  const valueLabel = html("span", { class: "value", "aria-hidden": "true" });
  input.addEventListener("input", () => onInput(input.valueAsNumber));
  // The browser leaves a slider that it takes to be in sight where it is, even under the preview.
  input.addEventListener("focus", () => input.scrollIntoView({ block: "nearest" }));
  return {
    element: html(
      "div",
      { class: "slider" },
      html("label", {}, html("span", {}, context.localize(key)), input, valueLabel),
      html("p", { class: "note", id: hintKey }, context.localize(hintKey)),
    ),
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
 * @param {CalibrationSettings} draft The unsaved changes to begin with.
 * @param {string} channels
 * @param {CardContext} context
 * @param {object} handlers
 * @param {(changes: CalibrationSettings | null) => void} handlers.onChange Takes the unsaved
 *   changes, or null if every setting is as it was saved.
 * @param {(fields: object) => Promise<boolean>} handlers.send Shows settings and a test state on
 *   the LEDs.
 */
export function lightSliders(
  { settings, defaults, ranges },
  draft,
  channels,
  context,
  { onChange, send },
) {
  /** The settings that the user changed. Only these are saved. @type {CalibrationSettings} */
  const changes = { ...draft };
  /** The white that the light shows: its brightness, and whether the white LEDs make it. */
  const testState = { brightness: 255, whites: false };
  let [sending, hasUnsent] = [false, false];

  /** Shows the current values on the sliders and on the LEDs, with one command at a time. */
  async function showValues() {
    updateSliders();
    onChange(Object.keys(changes).some((key) => changes[key] !== settings[key]) ? changes : null);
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
    .map(([key]) => {
      const isOnlyWhite = key === "balance_white" && !channels.includes("r");
      const hintKey = isOnlyWhite ? "only_white_hint" : `${key}_hint`;
      return {
        key,
        ...slider(key, hintKey, ranges[key], context, (value) => changeSetting(key, value)),
      };
    });
  const testSlider = slider(
    "test_brightness",
    "test_brightness_hint",
    [1, 255],
    context,
    (value) => {
      testState.brightness = value;
      showValues();
    },
  );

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

  if (Object.keys(draft).length) showValues();
  else updateSliders();
  return {
    elements: [...settingSliders, testSlider].map((row) => row.element),
    /** Sets the sliders' settings and the curve to their defaults, without saving. */
    reset() {
      for (const key of [...settingSliders.map((row) => row.key), "curve"])
        changes[key] = defaults[key];
      showValues();
    },
  };
}
