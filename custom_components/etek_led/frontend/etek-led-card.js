// A chip or a joined light, live. The elements are built once for a layout, and only repainted for each frame.

/** @import { Config, Frame, Hass, Host, Layout, News, View } from "./types.js" */

import { benchView } from "./bench.js";
import { displayView } from "./display.js";
import { html, set, write } from "./dom.js";
import { follow } from "./feed.js";
import { joinedView } from "./joined.js";
import { lightsView } from "./lights.js";
import { say } from "./strings.js";
import { STYLES } from "./styles.js";

const TAG = "etek-led-card";
/** @type {Frame} */
const NOTHING = { powered: true, error: null };

class EtekLedCard extends HTMLElement {
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config} */
  #config = {};
  /** Null for a chip that is gone. @type {Layout | null | undefined} */
  #layout;
  /** @type {Frame | null | undefined} */
  #frame;
  /** @type {View[]} */
  #views = [];
  /** @type {(() => void) | undefined} */
  #unfollow;
  /** @type {(key: string, values?: object) => string} */
  #localize = () => "";
  #card = html("ha-card");
  #current = html("span", { class: "current" });
  #problem = html("p", { class: "problem", role: "status" });

  static getConfigForm() {
    return {
      schema: [
        {
          name: "entry_id",
          required: true,
          selector: { config_entry: { integration: "etek_led" } },
        },
        { name: "title", selector: { text: {} } },
      ],
      /** @param {{ name: string }} field */
      computeLabel: ({ name }) =>
        say(document.documentElement.lang, name === "title" ? name : "chip"),
    };
  }

  /** @param {Hass} hass */
  static async getStubConfig(hass) {
    /** @type {{ entry_id: string, state: string }[]} */
    const entries = await hass.callWS({ type: "config_entries/get", domain: "etek_led" });
    return { entry_id: entries.find(({ state }) => state === "loaded")?.entry_id ?? "" };
  }

  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(html("style", {}, STYLES), this.#card);
  }

  /** @param {Config} config */
  setConfig(config) {
    const same = config.entry_id === this.#config.entry_id;
    this.#config = config;
    if (!same) {
      this.#layout = this.#frame = undefined;
      this.#watch();
    }
    this.#build();
  }

  /** @param {Hass} hass */
  set hass(hass) {
    const old = this.#hass;
    this.#hass = hass;
    if (old?.connection !== hass.connection) this.#watch();
    if (old?.language !== hass.language || old.user !== hass.user) this.#build();
  }

  getCardSize() {
    return 6;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 9, rows: "auto" };
  }

  connectedCallback() {
    document.addEventListener("visibilitychange", this.#watch);
    this.#watch();
  }

  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#watch);
    this.#watch();
  }

  /** Follows the chip while somebody can see the card, and only then. */
  #watch = () => {
    this.#unfollow?.();
    this.#unfollow = undefined;
    const entryId = this.#config.entry_id;
    if (!this.#hass || !entryId || !this.isConnected || document.hidden) return;
    const lose = () => this.#take({ frame: null });
    this.#unfollow = follow(this.#hass.connection, entryId, (news) => this.#take(news), lose);
  };

  /** @param {News} news */
  #take({ layout, frame }) {
    if (frame !== undefined) this.#frame = frame;
    if (frame?.error) this.#loadErrors();
    // While a chip reloads its parts are unknown. Keeping the old ones keeps the card still.
    const bare = layout && !layout.outputs && !layout.display && !layout.joined;
    if (
      layout === undefined ||
      (bare && this.#layout) ||
      JSON.stringify(layout) === JSON.stringify(this.#layout)
    ) {
      this.#paint();
    } else {
      this.#layout = layout;
      this.#build();
    }
  }

  async #loadErrors() {
    const loading = this.#hass?.loadBackendTranslation("exceptions", "etek_led");
    this.#localize = (await loading?.catch(() => undefined)) ?? this.#localize;
    this.#paint();
  }

  /** @type {Host["say"]} */
  #say = (key, values) => say(this.#hass?.language ?? "en", key, values);

  /**
   * @param {string} type
   * @param {object} detail
   */
  #tell(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  /**
   * @param {Hass} hass
   * @returns {Host}
   */
  #host(hass) {
    /** @type {(type: string, fields: object) => object} */
    const message = (type, fields) => ({
      type: `etek_led/${type}`,
      entry_id: this.#config.entry_id,
      ...fields,
    });
    /** @param {{ message?: string }} error */
    const complain = (error) =>
      this.#tell("hass-notification", { message: error.message ?? this.#say("unavailable") });
    return {
      admin: hass.user?.is_admin ?? false,
      say: this.#say,
      showDialog: (entityId) => entityId && this.#tell("hass-more-info", { entityId }),
      command: (type, fields) => hass.callWS(message(type, fields)).catch(complain),
      press: (key) => {
        const held = hass.connection
          .subscribeMessage(() => undefined, message("virtual/press", { key }), {
            resubscribe: false,
          })
          .catch(complain);
        return () => held.then((release) => release?.()).catch(() => undefined);
      },
    };
  }

  #build() {
    const layout = this.#layout;
    this.#views = [];
    if (layout && this.#hass) {
      const host = this.#host(this.#hass);
      if (layout.outputs) this.#views.push(lightsView(layout, host));
      if (layout.joined) this.#views.push(joinedView(layout.joined, host));
      if (layout.display) this.#views.push(displayView(layout.display, layout.virtual, host));
      if (layout.virtual && host.admin) this.#views.push(benchView(layout, host));
    }
    const title = this.#config.title || layout?.name || "Etek LED drivers";
    const kind = [
      !title.includes(layout?.model ?? "") && layout?.model,
      layout?.joined && this.#say("joined"),
      layout?.virtual && this.#say("virtual"),
    ]
      .filter(Boolean)
      .join(" · ");
    set(this.#current, { title: this.#say("current") });
    this.#card.replaceChildren(
      html(
        "header",
        {},
        html("div", {}, html("h2", {}, title), html("p", { class: "note" }, kind)),
        this.#current,
      ),
      this.#problem,
      ...this.#views.map((view) => view.element),
    );
    this.#paint();
  }

  /** Returns why there is nothing to show, if there is not. */
  #trouble() {
    if (!this.#config.entry_id) return this.#say("choose");
    if (this.#layout === null) return this.#say("gone");
    if (!this.#frame) return this.#say("connecting");
    const { powered, error } = this.#frame;
    if (!powered) return `${this.#say("unavailable")} ${this.#say("no_power")}`;
    if (!error) return "";
    const key = `component.etek_led.exceptions.${error.key}.message`;
    return `${this.#say("unavailable")} ${this.#localize(key, error.placeholders ?? {})}`;
  }

  #paint() {
    const [frame, trouble] = [this.#frame ?? NOTHING, this.#trouble()];
    write(this.#problem, trouble);
    set(this.#problem, { hidden: !trouble });
    set(this.#card, { class: trouble ? "away" : false });
    write(
      this.#current,
      frame.current_ma === undefined ? "" : `≈ ${frame.current_ma.toFixed(1)} mA`,
    );
    for (const view of this.#views) view.paint(frame);
  }
}

function register() {
  if (customElements.get(TAG)) return;
  customElements.define(TAG, EtekLedCard);
  window.customCards ??= [];
  window.customCards.push({
    type: TAG,
    name: "Etek LED driver",
    description: "A chip's LEDs, faults, digits and keys, live.",
    preview: true,
  });
}

// As an extra module this may run before the frontend has replaced the element registry.
if (document.querySelector("home-assistant"))
  customElements.whenDefined("home-assistant").then(register);
else register();
