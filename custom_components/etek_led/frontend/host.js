// What the parts of the card may ask of Home Assistant.

/** @import { Hass, Host, Unsubscribe } from "./types.js" */

import { say } from "./strings.js";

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
  /** @param {{ message?: string }} error */
  const complain = (error) => {
    tell("hass-notification", { message: error.message ?? say(hass.language, "unavailable") });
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
