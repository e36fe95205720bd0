// The card context, through which the views use Home Assistant: texts, dialogs and commands.

/** @import { CardConfig, CardContext, CommandError, HomeAssistant, Unsubscribe } from "./types.js" */

import { openAlertList } from "./alerts.js";
import { localize } from "./strings.js";

/**
 * Returns an error's text in the user's language. The error's own message is in English.
 * @param {HomeAssistant} hass
 * @param {CommandError} error
 */
async function localizeError(
  hass,
  { message, translation_key: key, translation_placeholders: values },
) {
  const loading = key ? hass.loadBackendTranslation("exceptions", "etek_led") : undefined;
  const localizeBackend = await loading?.catch(() => undefined);
  const text = localizeBackend?.(`component.etek_led.exceptions.${key}.message`, values ?? {});
  return text || (message ?? localize(hass.language, "unavailable"));
}

/**
 * Creates the context for the views of one card. `CardContext` describes its methods.
 * @param {Element} card
 * @param {HomeAssistant} hass
 * @param {CardConfig} config
 * @returns {CardContext}
 */
export function createContext(card, hass, config) {
  /**
   * Fires an event from the card, for Home Assistant's frontend to handle.
   * @type {(type: string, detail: object) => void}
   */
  const fireEvent = (type, detail) =>
    card.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  /**
   * Returns the websocket message of one of the integration's commands. Unless its fields name an
   * entity, it is for the card's config entry.
   * @type {(type: string, fields: object) => object}
   */
  const createMessage = (type, fields) => ({
    type: `etek_led/${type}`,
    ...("entity_id" in fields ? {} : { entry_id: config.entry_id }),
    ...fields,
  });
  /**
   * Shows an error in a toast. Returns false, which is the result of a command that failed.
   * @param {CommandError} error
   */
  const showError = (error) => {
    localizeError(hass, error).then((message) => fireEvent("hass-notification", { message }));
    return false;
  };
  /** @type {CardContext} */
  const context = {
    isAdmin: hass.user?.is_admin ?? false,
    isBar: (entityId) => Boolean(config.bar || (entityId && config.bars?.includes(entityId))),
    localize: (key, values) => localize(hass.language, key, values),
    showToast: (text) => showError({ message: text }),
    showMoreInfo: (entityId) => entityId && fireEvent("hass-more-info", { entityId }),
    showAlerts: (subject, onEmpty) =>
      openAlertList(card.shadowRoot ?? card, subject, context, onEmpty),
    performAction: (action) =>
      fireEvent("hass-action", {
        action: "tap",
        config: { entity: config.entity, tap_action: action },
      }),
    sendCommand: (type, fields) =>
      hass.callWS(createMessage(type, fields)).then(() => true, showError),
    subscribe(type, fields, onEvent = () => undefined) {
      const { connection } = hass;
      let [active, connected] = [true, true];
      /**
       * Passes an event on, unless the caller has unsubscribed.
       * @type {typeof onEvent}
       */
      const handleEvent = (event) => active && onEvent(event);
      /** Tells the caller that the subscription is lost, and rules out unsubscribing from it. */
      const handleLost = () => {
        connected = false; // The next connection may give another subscription this one's number.
        handleEvent(undefined);
      };
      connection.addEventListener("disconnected", handleLost);
      /** @type {Promise<Unsubscribe | undefined>} */
      const subscription = connection
        .subscribeMessage(handleEvent, createMessage(type, fields), { resubscribe: false })
        .catch((error) => void (showError(error) || handleLost()));
      return () => {
        active = false;
        connection.removeEventListener("disconnected", handleLost);
        subscription
          .then((unsubscribe) => (connected ? unsubscribe?.() : undefined))
          .catch(() => undefined);
      };
    },
  };
  return context;
}
