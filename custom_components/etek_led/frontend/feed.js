/** @import { Connection, News, Unsubscribe } from "./types.js" */

const RETRY_MS = 2000;

/**
 * Follows a chip until the returned function is called.
 *
 * The connection's own resubscribing gives up if the integration is not loaded yet, as it is not
 * just after a restart. So this subscribes again by itself, and keeps trying.
 *
 * @param {Connection} connection
 * @param {string} entryId
 * @param {(news: News) => void} onNews
 * @param {() => void} onLost
 */
export function follow(connection, entryId, onNews, onLost) {
  /** @type {Unsubscribe | undefined} */
  let unsubscribe;
  let attempt = 0;
  let timer = 0;

  function forget() {
    attempt += 1;
    unsubscribe = undefined;
    clearTimeout(timer);
  }

  async function subscribe() {
    forget();
    const mine = attempt;
    const message = { type: "etek_led/subscribe", entry_id: entryId };
    /** @param {News} news */
    const take = (news) => mine === attempt && onNews(news);
    try {
      const stop = await connection.subscribeMessage(take, message, { resubscribe: false });
      if (mine === attempt) unsubscribe = stop;
      else await stop();
    } catch {
      if (mine === attempt) timer = window.setTimeout(subscribe, RETRY_MS);
    }
  }

  function lose() {
    forget();
    onLost();
  }

  connection.addEventListener("ready", subscribe);
  connection.addEventListener("disconnected", lose);
  subscribe();
  return () => {
    connection.removeEventListener("ready", subscribe);
    connection.removeEventListener("disconnected", lose);
    unsubscribe?.().catch(() => undefined);
    forget();
  };
}
