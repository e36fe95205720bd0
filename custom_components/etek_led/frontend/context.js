// What the parts of the card may ask of Home Assistant.

/** @import { Hass, Host, Refusal, Unsubscribe } from "./types.js" */

import { say } from "./strings.js";

/**
 * Returns an error in the user's language. Its own message is in English.
 * @param {Hass} hass
 * @param {Refusal} error
 */
async function wordsOf(hass, { message, translation_key: key, translation_placeholders: values }) {
  const loading = key ? hass.loadBackendTranslation("exceptions", "etek_led") : undefined;
  const localize = await loading?.catch(() => undefined);
  const text = localize?.(`component.etek_led.exceptions.${key}.message`, values ?? {});
  return text || (message ?? say(hass.language, "unavailable"));
}

/**
 * @param {Element} card
 * @param {Hass} hass
 * @param {string | undefined} entryId
 * @returns {Host}
 */
export function hostOf(card, hass, entryId) {
  /** @type {(type: string, detail: object) => void} */
  const tell = (type, detail) =>
    card.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  /** @type {(type: string, fields: object) => object} */
  const message = (type, fields) => ({ type: `etek_led/${type}`, entry_id: entryId, ...fields });
  /** @param {Refusal} error */
  const complain = (error) => {
    wordsOf(hass, error).then((message) => tell("hass-notification", { message }));
    return false;
  };
  return {
    admin: hass.user?.is_admin ?? false,
    say: (key, values) => say(hass.language, key, values),
    notify: (text) => complain({ message: text }),
    showDialog: (entityId) => entityId && tell("hass-more-info", { entityId }),
    command: (type, fields) => hass.callWS(message(type, fields)).then(() => true, complain),
    subscribe(type, fields, onNews = () => undefined) {
      const { connection } = hass;
      let [wanted, connected] = [true, true];
      /** @type {typeof onNews} */
      const take = (news) => wanted && onNews(news);
      const lose = () => {
        connected = false; // The next connection may give another subscription this one's number.
        take(undefined);
      };
      connection.addEventListener("disconnected", lose);
      /** @type {Promise<Unsubscribe | undefined>} */
      const begun = connection
        .subscribeMessage(take, message(type, fields), { resubscribe: false })
        .catch((error) => void (complain(error) || lose()));
      return () => {
        wanted = false;
        connection.removeEventListener("disconnected", lose);
        begun.then((end) => (connected ? end?.() : undefined)).catch(() => undefined);
      };
    },
  };
}
