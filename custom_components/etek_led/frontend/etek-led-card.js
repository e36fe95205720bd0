// The dashboard card, which shows a whole chip or joined light live, or just one light or display.
// This is the entry module.
//
// The feed sends a layout (what there is to draw) and frames (what it shows at the moment). The
// views are built once for a layout, and each frame only updates their elements.

/** @import { CardBlock, CardConfig, CardContext, FeedUpdate } from "./types.js" */
/** @import { Frame, HomeAssistant, Layout } from "./types.js" */

import { closeAlertList } from "./alerts.js";
import { calibrationView } from "./calibration.js";
import { createContext } from "./context.js";
import { displayView } from "./display.js";
import { html, setAttributes, setText } from "./dom.js";
import { entityView } from "./entity.js";
import { subscribeFeed } from "./feed.js";
import { joinedView } from "./joined.js";
import { lightsView } from "./lights.js";
import { CONFIG_FORM, checkConfig, suggestCard, TAG } from "./options.js";
import { entryPicker, fetchConfigEntries, replaceEntryInDashboard } from "./picker.js";
import { simulatorView } from "./simulator.js";
import { localize } from "./strings.js";
import { STYLES } from "./styles.js";

/** The frame that is rendered while the feed gives none. @type {Frame} */
const EMPTY_FRAME = { powered: true, error: null };
/** The errors for which the card has a text of its own, since there is nothing to draw. */
const OWN_ERRORS = ["unauthorized", "entity_missing", "entity_foreign", "entity_disabled"];

/**
 * Tells whether the feed has left something out of a layout, because the user may not read it.
 * @param {Layout | null | undefined} layout
 */
const isRestricted = (layout) => Boolean(layout && "restricted" in layout);

/** The card's custom element. It subscribes to one feed and holds the views. */
class EtekLedCard extends HTMLElement {
  /** @type {HomeAssistant | undefined} */
  #hass;
  /** @type {CardConfig} */
  #config = {};
  /** The layout on show, or null for a chip that was removed. @type {Layout | null | undefined} */
  #layout;
  /** @type {Frame | null | undefined} */
  #frame;
  /** @type {CardBlock[]} */
  #blocks = [];
  /** @type {ReturnType<typeof calibrationView> | undefined} */
  #calibration;
  /** The whole of a card with `entity`. @type {ReturnType<typeof entityView> | undefined} */
  #entityView;
  #preview = false;
  #isInSection = false;
  /** @type {(() => void) | undefined} */
  #unsubscribeFeed;
  /**
   * Translates one of the integration's errors. It returns "" until their translations are loaded.
   * @type {(key: string, values?: object) => string}
   */
  #localizeBackend = () => "";
  #card = html("ha-card");
  #currentLabel = html("span", { class: "current" });
  #problemBanner = html("p", { class: "problem", role: "status" });

  /** Returns the form that Home Assistant shows as the card's editor. */
  static getConfigForm() {
    return CONFIG_FORM;
  }

  /**
   * Returns the options of a new card, which shows the first loaded config entry.
   * @param {HomeAssistant} hass
   */
  static async getStubConfig(hass) {
    const entries = await fetchConfigEntries(hass);
    return { entry_id: entries.find(({ state }) => state === "loaded")?.entry_id ?? "" };
  }

  /** Creates the shadow root, with the styles and an empty card. */
  constructor() {
    super();
    this.attachShadow({ mode: "open" }).append(html("style", {}, STYLES), this.#card);
  }

  /**
   * Applies the card's options, and subscribes anew if they name another config entry or entity.
   * @param {CardConfig} config
   */
  setConfig(config) {
    checkConfig(config);
    const sameFeed =
      config.entry_id === this.#config.entry_id && config.entity === this.#config.entity;
    this.#config = config;
    this.#discardCalibration();
    if (!sameFeed) {
      this.#layout = this.#frame = undefined;
      this.#updateSubscription();
    }
    this.#build();
  }

  /**
   * Stores Home Assistant's state, and reacts if the connection, the language, the user's
   * administrator rights or the card's entity have changed.
   * @param {HomeAssistant} hass
   */
  set hass(hass) {
    const [oldHass, entity] = [this.#hass, this.#config.entity];
    this.#hass = hass;
    if (oldHass?.connection !== hass.connection) this.#updateSubscription();
    if (oldHass?.language !== hass.language || oldHass.user?.is_admin !== hass.user?.is_admin) {
      this.#discardCalibration();
      this.#build();
    } else if (entity && oldHass.states[entity] !== hass.states[entity]) this.#render();
  }

  /**
   * Stores whether the dashboard or the card is being edited.
   * @param {boolean} preview
   */
  set preview(preview) {
    if (this.#preview === Boolean(preview)) return;
    this.#preview = Boolean(preview);
    this.#build();
  }

  /**
   * Stores whether the card lies in a section, the only place where its rows count.
   * @param {string | undefined} layout
   */
  set layout(layout) {
    this.#isInSection = layout === "grid";
    this.#render();
  }

  /** Returns the card's height on a masonry dashboard, in units of 50 px. */
  getCardSize() {
    return this.#config.entity ? 4 : 6;
  }

  /** Returns the card's size on a sections dashboard. */
  getGridOptions() {
    return this.#config.entity
      ? { columns: 6, min_columns: 6, rows: 3, min_rows: 2 }
      : { columns: 12, min_columns: 9, rows: "auto", min_rows: 2 };
  }

  /** Subscribes to the feed when the card is added to the page. */
  connectedCallback() {
    document.addEventListener("visibilitychange", this.#updateSubscription);
    this.#updateSubscription();
  }

  /** Ends the calibration, the list of alerts and the feed when the card leaves the page. */
  disconnectedCallback() {
    document.removeEventListener("visibilitychange", this.#updateSubscription);
    this.#calibration?.close();
    closeAlertList(this.shadowRoot ?? this);
    this.#updateSubscription();
  }

  /** Ends the feed's subscription, and starts a new one only if somebody can see the card. */
  #updateSubscription = () => {
    this.#unsubscribeFeed?.();
    this.#unsubscribeFeed = undefined;
    const { entity: entity_id, entry_id } = this.#config;
    const subject = entity_id ? { entity_id } : entry_id && { entry_id };
    if (!this.#hass || !subject || !this.isConnected || document.hidden) return;
    /** Drops the frame, so that the card says that it is connecting. */
    const onDisconnect = () => this.#handleFeedUpdate({ frame: null });
    this.#unsubscribeFeed = subscribeFeed(
      this.#hass.connection,
      subject,
      (update) => this.#handleFeedUpdate(update),
      onDisconnect,
    );
  };

  /**
   * Shows an update from the feed. The views are rebuilt only if the layout has changed.
   * @param {FeedUpdate} update
   */
  #handleFeedUpdate({ layout, frame }) {
    if (frame !== undefined) this.#frame = frame;
    if (frame?.error) this.#loadErrorTranslations();
    // While a chip reloads its layout is empty. Keeping the old one keeps the card still.
    const isEmpty = layout && !layout.outputs && !layout.display && !layout.joined && !layout.light;
    if (
      layout === undefined ||
      (isEmpty && this.#layout && !isRestricted(layout) && this.#layout.name) ||
      JSON.stringify(layout) === JSON.stringify(this.#layout)
    ) {
      this.#render();
    } else {
      this.#layout = layout;
      this.#build();
    }
  }

  /** Loads the translations of the integration's errors, and renders the card with them. */
  async #loadErrorTranslations() {
    const loading = this.#hass?.loadBackendTranslation("exceptions", "etek_led");
    this.#localizeBackend = (await loading?.catch(() => undefined)) ?? this.#localizeBackend;
    this.#render();
  }

  /**
   * Returns one of the card's own texts in the user's language.
   * @type {CardContext["localize"]}
   */
  #localize = (key, values) => localize(this.#hass?.language ?? "en", key, values);

  /** Closes and discards the calibration view, which belongs to one chip, user and language. */
  #discardCalibration() {
    this.#calibration?.close();
    this.#calibration = undefined;
  }

  /**
   * Switches the card to another config entry, and saves that in the dashboard if it can.
   * @param {HomeAssistant} hass
   * @param {CardContext} context
   * @param {string} entryId
   */
  async #switchEntry(hass, context, entryId) {
    const saved = await replaceEntryInDashboard(hass, TAG, this.#config.entry_id, entryId);
    if (!saved) context.showToast(context.localize("not_saved", { entry_id: entryId }));
    this.setConfig({ ...this.#config, entry_id: entryId });
  }

  /**
   * Creates the blocks below the header, from top to bottom.
   * @param {HomeAssistant} hass
   * @returns {CardBlock[]}
   */
  #createBlocks(hass) {
    const [layout, config] = [this.#layout, this.#config];
    const context = createContext(this, hass, config);
    // In the editor and its previews, a click must not save anything that the editor is unaware of.
    const canSaveDashboard = context.isAdmin && !this.#preview;
    if (layout === null && canSaveDashboard) {
      return [
        {
          element: entryPicker(hass, context, (entryId) =>
            this.#switchEntry(hass, context, entryId),
          ),
        },
      ];
    }
    if (!layout) return [];
    const blocks = [];
    // Hidden lights would pass for unused outputs, or for a chip without lights.
    const restricted = isRestricted(layout);
    const showOutputs = context.isAdmin && !config.hide_outputs && !restricted;
    if (restricted ? layout.lights?.length : layout.outputs)
      blocks.push(lightsView(layout, context, showOutputs));
    if (layout.joined) blocks.push(joinedView(layout.joined, context));
    if (layout.display) blocks.push(displayView(layout, layout.display, context));
    if (!context.isAdmin || config.hide_controls) return blocks;
    if (layout.lights?.length) {
      this.#calibration ??= calibrationView(context);
      this.#calibration.setLayout(layout);
      blocks.push(this.#calibration);
    }
    return layout.virtual ? [...blocks, simulatorView(layout, context)] : blocks;
  }

  /** Builds the card for the layout, and renders the latest frame in it. */
  #build() {
    const [hass, config, layout] = [this.#hass, this.#config, this.#layout];
    this.#blocks = [];
    this.#entityView =
      hass && config.entity && layout?.name
        ? entityView(layout, config, createContext(this, hass, config))
        : undefined;
    if (config.entity) this.#card.replaceChildren(this.#entityView?.element ?? this.#problemBanner);
    else this.#buildBoard();
    this.#render();
  }

  /** Builds the header and the blocks of a whole chip or joined light. */
  #buildBoard() {
    const layout = this.#layout;
    this.#blocks = this.#hass ? this.#createBlocks(this.#hass) : [];
    const title = this.#config.title || layout?.name || this.#localize("card_name");
    const subtitle = [
      !title.includes(layout?.model ?? "") && layout?.model,
      layout?.joined && this.#localize("joined"),
      layout?.virtual && this.#localize("virtual"),
      layout?.name && isRestricted(layout) && this.#localize("restricted"),
    ]
      .filter(Boolean)
      .join(" · ");
    setAttributes(this.#currentLabel, { title: this.#localize("current") });
    this.#card.replaceChildren(
      html(
        "header",
        {},
        html("div", {}, html("h2", {}, title), html("p", { class: "note" }, subtitle)),
        this.#currentLabel,
      ),
      this.#problemBanner,
      ...this.#blocks.map((block) => block.element),
    );
  }

  /** Returns the text that says why the card has nothing live to show, or "" if all is well. */
  #problemText() {
    const { entity = "", entry_id } = this.#config;
    if (!entity && !entry_id) return this.#localize("choose_chip");
    if (this.#layout === null) return this.#localize("removed");
    if (!this.#frame) return this.#localize("connecting");
    const { powered, error } = this.#frame;
    if (!powered) return `${this.#localize("unavailable")} ${this.#localize("no_power")}`;
    if (!error) return "";
    if (OWN_ERRORS.includes(error.key)) return this.#localize(error.key, { entity });
    const key = `component.etek_led.exceptions.${error.key}.message`;
    return `${this.#localize("unavailable")} ${this.#localizeBackend(key, error.placeholders ?? {})}`;
  }

  /** Shows the latest frame in the elements that are already built. */
  #render() {
    const [frame, problem] = [this.#frame ?? EMPTY_FRAME, this.#problemText()];
    const rows = this.#config.grid_options?.rows ?? this.#config.layout_options?.grid_rows;
    setText(this.#problemBanner, problem);
    setAttributes(this.#problemBanner, { hidden: !problem });
    setAttributes(this.#card, {
      class: problem ? "unavailable" : false,
      "data-entity": Boolean(this.#config.entity),
      "data-fixed-height": this.#isInSection && typeof rows === "number",
    });
    if (this.#hass) this.#entityView?.render(this.#frame, this.#hass, problem);
    setText(
      this.#currentLabel,
      frame.current_ma === undefined ? "" : `≈ ${frame.current_ma.toFixed(1)} mA`,
    );
    for (const block of this.#blocks) block.render?.(frame);
  }
}

/** Defines the custom element and adds it to Home Assistant's card picker, unless that is done. */
function registerCard() {
  if (customElements.get(TAG)) return;
  customElements.define(TAG, EtekLedCard);
  window.customCards ??= [];
  window.customCards.push({
    type: TAG,
    get name() {
      return localize(document.documentElement.lang, "card_name");
    },
    get description() {
      return localize(document.documentElement.lang, "card_description");
    },
    preview: true,
    getEntitySuggestion: suggestCard,
  });
}

// As an extra module this may run before the frontend has replaced the element registry.
if (document.querySelector("home-assistant"))
  customElements.whenDefined("home-assistant").then(registerCard);
else registerCard();
