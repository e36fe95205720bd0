// Sliders for a light's white balance and dimming, which show on its LEDs as they move.

/** @import { Calibrated, Host, Layout, Trial } from "./types.js" */

import { button, html, set, write } from "./dom.js";

/** The sliders, each with the channel that a light needs for it. */
const SLIDERS = {
  balance_red: "r",
  balance_green: "g",
  balance_blue: "b",
  balance_white: "w",
  min_brightness: "",
  gamma: "",
};

/**
 * @param {string} name
 * @param {[low: number, high: number]} range
 * @param {number} step
 * @param {(value: number) => void} onMove
 */
function slider(name, [min, max], step, onMove) {
  const input = set(document.createElement("input"), { type: "range", min, max, step });
  const text = html("span", { class: "value", "aria-hidden": "true" });
  input.addEventListener("input", () => onMove(input.valueAsNumber));
  return {
    element: html("label", { class: "slider" }, html("span", {}, name), input, text),
    /** @type {(value: number, words: string) => void} */
    show(value, words) {
      input.valueAsNumber = value;
      set(input, { "aria-valuetext": words });
      write(text, words);
    },
  };
}

/**
 * Returns the sliders of one light. Each picks the look on which it can be judged.
 * @param {Trial} trial
 * @param {string} channels
 * @param {Host} host
 * @param {(fields: object) => Promise<boolean>} send
 */
function sliders({ settings, defaults, ranges }, channels, host, send) {
  /** Only what was moved is saved. @type {Calibrated} */
  const changes = {};
  const look = { brightness: 255, whites: false };
  let [sending, stale] = [false, false];

  async function moved() {
    paint();
    stale = true;
    if (sending) return; // The newest values follow, so a slow bus never falls behind.
    sending = true;
    while (stale) {
      stale = false;
      if (!(await send({ settings: changes, ...look }))) break;
    }
    sending = false;
  }

  /** @type {(key: string, value: number) => void} */
  function change(key, value) {
    changes[key] = value;
    if (key === "gamma") changes.curve = "gamma";
    if (key.startsWith("balance")) look.whites = key === "balance_white";
    if (key === "min_brightness") look.brightness = 1;
    else if (key === "gamma" && [1, 255].includes(look.brightness)) look.brightness = 128;
    else if (look.brightness === 1) look.brightness = 255;
    moved();
  }

  const rows = Object.entries(SLIDERS)
    .filter(([, channel]) => channels.includes(channel))
    .map(([key]) => ({
      key,
      ...slider(host.say(key), ranges[key], key === "gamma" ? 0.05 : 1, (to) => change(key, to)),
    }));
  const level = slider(host.say("try_at"), [1, 255], 1, (brightness) => {
    look.brightness = brightness;
    moved();
  });

  function paint() {
    const now = { ...settings, ...changes };
    for (const { key, show } of rows) {
      const gamma = now.curve === "gamma" ? String(now.gamma) : host.say(String(now.curve));
      show(Number(now[key]), key === "gamma" ? gamma : `${now[key]}\u00a0%`);
    }
    level.show(look.brightness, `${Math.max(1, Math.round(look.brightness / 2.55))}\u00a0%`);
  }

  paint();
  return {
    elements: [...rows, level].map((row) => row.element),
    changes,
    reset() {
      for (const key of [...rows.map((row) => row.key), "curve"]) changes[key] = defaults[key];
      moved();
    },
  };
}

/**
 * It outlasts a change of the layout, so that nothing unsaved is lost.
 * @param {Host} host
 */
export function calibrationView(host) {
  /** @type {Layout | undefined} */
  let layout;
  /** @type {(() => void) | undefined} */
  let cancel;
  const choice = document.createElement("select");
  const rows = html("div", { class: "sliders" });
  const opener = button(() => open(), {}, host.say("calibrate"));
  const panel = html(
    "div",
    { class: "panel", hidden: true },
    html("h3", {}, host.say("calibrate")),
    html("label", {}, host.say("light"), choice),
    rows,
  );
  choice.addEventListener("change", () => open());

  function close() {
    cancel?.();
    cancel = undefined;
    const focused = panel.matches(":focus-within");
    rows.replaceChildren();
    set(panel, { hidden: true });
    set(opener, { hidden: false });
    if (focused) opener.focus();
  }

  function open() {
    const light = { subentry_id: choice.value };
    const channels = layout?.lights?.[choice.selectedIndex].channels ?? "";
    cancel?.();
    rows.replaceChildren();
    set(panel, { hidden: false });
    set(opener, { hidden: true });
    choice.focus();
    cancel = host.subscribe("calibrate", light, (/** @type {Trial | undefined} */ trial) => {
      if (!trial?.settings) return close();
      const { elements, changes, reset } = sliders(trial, channels, host, (fields) =>
        host.command("calibrate/show", { ...light, ...fields }),
      );
      const save = () => host.command("calibrate/save", { ...light, settings: changes });
      rows.replaceChildren(
        ...elements,
        html(
          "div",
          { class: "row" },
          button(reset, {}, host.say("defaults")),
          button(close, { class: "end" }, host.say("cancel")),
          button(save, {}, host.say("save")),
        ),
      );
    });
  }

  return {
    element: html("div", { class: "controls calibration" }, opener, panel),
    close,
    /** @param {Layout} next */
    follow(next) {
      const [chosen, keys] = [choice.value, next.subentry_ids ?? []];
      layout = next;
      choice.replaceChildren(
        ...(next.lights ?? []).map(({ name }, at) => new Option(name, keys[at])),
      );
      if (keys.includes(chosen)) choice.value = chosen;
    },
  };
}
