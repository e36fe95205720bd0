// A chip or a joined light, live. The elements are built once for a layout, and only repainted for each frame.

/** @import { Config, Frame, Hass, Host, Layout, News, Piece } from "./types.js" */

import { calibrationView } from "./calibration.js";
import { hostOf } from "./context.js";
import { displayView } from "./display.js";
import { html, set, write } from "./dom.js";
import { follow } from "./feed.js";
import { joinedView } from "./joined.js";
import { lightsView } from "./lights.js";
import { entriesOf, picker, repoint } from "./picker.js";
import { benchView } from "./simulator.js";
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
  /** @type {Piece[]} */
  #views = [];
  /** @type {ReturnType<typeof calibrationView> | undefined} */
  #calibration;
  #preview = false;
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
        { name: "hide_outputs", selector: { boolean: {} } },
        { name: "hide_controls", selector: { boolean: {} } },
      ],
      /** @param {{ name: string }} field */
      computeLabel: ({ name }) =>
        say(document.documentElement.lang, name === "entry_id" ? "chip" : name),
    };
  }

  /** @param {Hass} hass */
  static async getStubConfig(hass) {
    const entries = await entriesOf(hass);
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
    this.#drop();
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
    if (old?.language !== hass.language || old.user?.is_admin !== hass.user?.is_admin) {
      this.#drop();
      this.#build();
    }
  }

  /** Set while the dashboard or the card is being edited. @param {boolean} preview */
  set preview(preview) {
    if (this.#preview === Boolean(preview)) return;
    this.#preview = Boolean(preview);
    this.#build();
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
    this.#calibration?.close();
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

  /** Ends what belongs to the last chip, user or language. */
  #drop() {
    this.#calibration?.close();
    this.#calibration = undefined;
  }

  /**
   * @param {Hass} hass
   * @param {Host} host
   * @param {string} entryId
   */
  async #pick(hass, host, entryId) {
    const saved = await repoint(hass, TAG, this.#config.entry_id, entryId);
    if (!saved) host.notify(host.say("not_saved", { entry_id: entryId }));
    this.setConfig({ ...this.#config, entry_id: entryId });
  }

  /**
   * Returns what is below the header, from top to bottom.
   * @param {Hass} hass
   * @returns {Piece[]}
   */
  #parts(hass) {
    const [layout, config] = [this.#layout, this.#config];
    const host = hostOf(this, hass, config.entry_id);
    // In the editor and its previews, a click must not save anything behind the editor's back.
    const mayChange = host.admin && !this.#preview;
    if (layout === null && mayChange) {
      return [{ element: picker(hass, host, (entryId) => this.#pick(hass, host, entryId)) }];
    }
    if (!layout) return [];
    const views = [];
    if (layout.outputs) views.push(lightsView(layout, host, !config.hide_outputs));
    if (layout.joined) views.push(joinedView(layout.joined, host));
    if (layout.display) views.push(displayView(layout.display, layout.virtual, host));
    if (!host.admin || config.hide_controls) return views;
    if (layout.lights?.length) {
      this.#calibration ??= calibrationView(host);
      this.#calibration.follow(layout);
      views.push(this.#calibration);
    }
    return layout.virtual ? [...views, benchView(layout, host)] : views;
  }

  #build() {
    const layout = this.#layout;
    this.#views = this.#hass ? this.#parts(this.#hass) : [];
    const title = this.#config.title || layout?.name || this.#say("card_name");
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
    for (const view of this.#views) view.paint?.(frame);
  }
}

function register() {
  if (customElements.get(TAG)) return;
  customElements.define(TAG, EtekLedCard);
  window.customCards ??= [];
  window.customCards.push({
    type: TAG,
    get name() {
      return say(document.documentElement.lang, "card_name");
    },
    get description() {
      return say(document.documentElement.lang, "card_description");
    },
    preview: true,
  });
}

// As an extra module this may run before the frontend has replaced the element registry.
if (document.querySelector("home-assistant"))
  customElements.whenDefined("home-assistant").then(register);
else register();
