// The subscription to the feed, which sends a layout and frames as they change.

/** @import { Connection, FeedUpdate, Unsubscribe } from "./types.js" */

const RETRY_MS = 2000;

/**
 * Subscribes to the feed of a config entry or an entity, until the returned function is called.
 *
 * The connection's own resubscribing gives up if the integration is not loaded yet, as it is not
 * just after a restart. So this subscribes again by itself, and keeps trying.
 *
 * @param {Connection} connection
 * @param {{ entry_id: string } | { entity_id: string }} subject
 * @param {(update: FeedUpdate) => void} onUpdate
 * @param {() => void} onDisconnect
 */
export function subscribeFeed(connection, subject, onUpdate, onDisconnect) {
  /** @type {Unsubscribe | undefined} */
  let unsubscribe;
  let latestAttempt = 0;
  let retryTimer = 0;

  /** Abandons the latest attempt to subscribe: its updates are ignored, and it is not retried. */
  function abandonAttempt() {
    latestAttempt += 1;
    unsubscribe = undefined;
    clearTimeout(retryTimer);
  }

  /** Makes a new attempt to subscribe, and schedules another if it fails. */
  async function subscribe() {
    abandonAttempt();
    const attempt = latestAttempt;
    const message = { type: "etek_led/subscribe", ...subject };
    /**
     * Passes an update on, unless this attempt has been abandoned.
     * @param {FeedUpdate} update
     */
    const handleUpdate = (update) => attempt === latestAttempt && onUpdate(update);
    try {
      const unsubscribeAttempt = await connection.subscribeMessage(handleUpdate, message, {
        resubscribe: false,
      });
      if (attempt === latestAttempt) unsubscribe = unsubscribeAttempt;
      else await unsubscribeAttempt();
    } catch {
      if (attempt === latestAttempt) retryTimer = window.setTimeout(subscribe, RETRY_MS);
    }
  }

  /** Abandons the subscription, which ended with the connection, and tells the caller. */
  function handleDisconnect() {
    abandonAttempt();
    onDisconnect();
  }

  connection.addEventListener("ready", subscribe);
  connection.addEventListener("disconnected", handleDisconnect);
  subscribe();
  return () => {
    connection.removeEventListener("ready", subscribe);
    connection.removeEventListener("disconnected", handleDisconnect);
    unsubscribe?.().catch(() => undefined);
    abandonAttempt();
  };
}
