// The card's types: what the integration sends, what the card uses of Home Assistant's frontend,
// and what its modules pass to each other.

/** One LED of a display, named by the grid and the segment that it is wired to. */
export type Led = [grid: number, segment: number];
/** A fault of an output. */
export type Fault = "open" | "short";

/** The name and the entity of a light or an indicator. */
export interface NamedEntity {
  name: string;
  /** The entity's ID, or null if there is no enabled entity. */
  entity_id: string | null;
}

/** A light in a layout: one of a chip's, a whole joined light, or a member of one. */
export interface Light extends NamedEntity {
  /** A letter for each output of a pixel: r, g, b, c for cold white, w for white or warm. */
  channels: string;
  outputs: number[];
  /** For each letter of `channels`, the share of its current that the white balance leaves. */
  balance?: number[];
  /** A text that the tile shows instead of the outputs' numbers. */
  note?: string;
}

/** A display in a layout: how its LEDs are wired, and which keys and indicators it has. */
export interface Display {
  entity_id: string | null;
  /** For each digit, the LEDs of segments a to g and the dot. */
  digits: Led[][];
  /** The first colon's LED. */
  colon: Led | null;
  /** Each colon's LED, and how many digits stand to its left. */
  colons: { led: Led; after: number }[];
  /** Every LED that the chip drives. They are drawn as dots if there are no digits. */
  matrix: Led[];
  keys: number[];
  keys_a_row: number;
  indicators: (NamedEntity & { led: Led })[];
}

/** What there is to draw for a config entry. An entity's has a name, and a light or a display. */
export interface Layout {
  restricted?: true;
  name: string;
  model: string;
  virtual: boolean;
  /** Whether faults can be simulated on the outputs. */
  breakable: boolean;
  outputs?: number[];
  lights?: Light[];
  /** The subentry IDs of the lights, in the same order. */
  subentry_ids?: string[];
  display?: Display;
  /** A joined light. Its outputs are the members', end to end and counted from 1. */
  joined?: { whole: Light; members: Light[] };
  /** The one light or indicator of a card with `entity`. Its outputs are counted from 1. */
  light?: Light;
}

/** What a chip or a joined light shows at one moment. */
export interface Frame {
  powered: boolean;
  /** Why the entry is unavailable, as a translation key and its placeholders. */
  error: { key: string; placeholders: Record<string, string> | null } | null;
  /** The simulated faults, by output. */
  broken?: Record<string, Fault>;
  /** For each output, its level: its share of full current. */
  levels?: number[];
  current_ma?: number;
  /**
   * The IDs of each light's alerts, by its first output. A joined light's and the layout's `light`'s
   * are under "all", an indicator's under its LED, and a display's messages under "text".
   */
  alerts?: Record<string, string[]>;
  /** The first output of each member whose chip is unavailable. */
  away?: number[];
  /** The outputs that were detected as open. */
  open?: number[];
  /** The outputs that were detected as shorted. */
  short?: number[];
  /** The LEDs of a display that are on. */
  lit?: Led[];
  /** The duty cycle that sets a display's brightness. */
  duty?: number;
  text?: string;
  keys_down?: number[];
}

/** One event of the feed. It has only what changed, and a null layout if the entry was removed. */
export interface FeedUpdate {
  layout?: Layout | null;
  frame?: Frame | null;
}

/** One alert in an entity's list. */
export interface ListedAlert {
  alert_id: string;
  /** The name of its automation or script, if that is known and the user may read it. */
  name: string | null;
  /** On a light: the name of its color, if it has one to name. */
  color?: string | null;
  effect?: string | null;
  /** On a display: the message, or null if the user may not read the digits. */
  text?: string | null;
  /** The seconds left, or null if it does not end by itself. */
  left_s: number | null;
  paused: boolean;
}

/** The event that card/alert_list.py sends whenever an entity's list changes. */
export interface AlertListUpdate {
  list: { alerts: ListedAlert[]; may_dismiss: boolean };
}

/** What a tap does, as in Home Assistant's own cards. */
export interface ActionConfig {
  action: string;
}

/** The card's options in a dashboard. */
export interface CardConfig {
  entry_id?: string;
  /** The one light or display to show, in place of `entry_id`. */
  entity?: string;
  title?: string;
  /** Whether every light on the card is drawn as a bar. */
  bar?: boolean;
  /** The lights that are drawn as bars. */
  bars?: string[];
  tap_action?: ActionConfig;
  hold_action?: ActionConfig;
  double_tap_action?: ActionConfig;
  icon_tap_action?: ActionConfig;
  hide_outputs?: boolean;
  hide_controls?: boolean;
  /** The card's size on a sections dashboard, which Home Assistant adds. */
  grid_options?: { rows?: number | "auto" };
  /** The same, as older dashboards have it. */
  layout_options?: { grid_rows?: number | "auto" };
}

/** The settings of a light that a calibration can change, by key. */
export type CalibrationSettings = Record<string, number | string>;

/** The event that card/calibration.py sends when a calibration starts. */
export interface CalibrationStart {
  settings: CalibrationSettings;
  defaults: CalibrationSettings;
  ranges: Record<string, [low: number, high: number]>;
}

/** A function that ends a websocket subscription. */
export type Unsubscribe = () => Promise<void>;

/** Home Assistant's websocket connection, as far as the card uses it. */
export interface Connection {
  subscribeMessage<T>(
    callback: (message: T) => void,
    message: object,
    options: { resubscribe: boolean },
  ): Promise<Unsubscribe>;
  addEventListener(type: string, listener: () => void): void;
  removeEventListener(type: string, listener: () => void): void;
}

/** An entity's state object, as far as the card uses it. */
export interface EntityState {
  state: string;
  attributes: { brightness?: number | null };
}

/** The frontend's `hass` object, as far as the card uses it. */
export interface HomeAssistant {
  connection: Connection;
  language: string;
  panelUrl: string;
  user?: { is_admin: boolean };
  states: Record<string, EntityState | undefined>;
  entities: Record<string, { platform?: string } | undefined>;
  localize(key: string): string;
  formatEntityState(state: EntityState): string;
  formatEntityAttributeValue(state: EntityState, attribute: string): string;
  callWS<T>(message: object): Promise<T>;
  loadBackendTranslation(
    category: string,
    integration: string,
  ): Promise<(key: string, values?: object) => string>;
}

/** The error with which a websocket command fails. */
export interface CommandError {
  message?: string;
  translation_key?: string;
  translation_placeholders?: Record<string, string>;
}

/** The object through which a view uses Home Assistant, for one card and its options. */
export interface CardContext {
  isAdmin: boolean;
  /** Tells whether the card's options call a light a bar. */
  isBar(entityId: string | null): boolean;
  /** Returns one of the card's own texts in the user's language. */
  localize(key: string, values?: Record<string, string | number>): string;
  /** Opens an entity's more-info dialog. It does nothing for null. */
  showMoreInfo(entityId: string | null): void;
  /** Opens the list of an entity's alerts. It closes when none is left, and then calls back. */
  showAlerts(subject: NamedEntity, onEmpty: () => void): void;
  /** Has Home Assistant perform a tap's action, on the card's entity. */
  performAction(action: ActionConfig): void;
  /** Shows a text in a toast. */
  showToast(text: string): void;
  /** Sends a websocket command and returns whether it worked. If not, a toast says why. */
  sendCommand(type: string, fields: object): Promise<boolean>;
  /**
   * Starts a websocket subscription, which lasts until the returned function is called. An
   * undefined event means that the subscription is lost.
   */
  subscribe<T>(type: string, fields: object, onEvent?: (event: T | undefined) => void): () => void;
}

/** A function that returns an output's level in a frame: its share of full current. */
export type GetLevel = (frame: Frame, output: number) => number;

/** A group of elements that is built once for a layout, and updated for each frame. */
export interface View {
  element: Element;
  /** Shows a frame in the elements that are already built. */
  render(frame: Frame): void;
}

/** A block of the card below the header: a view, or an element that no frame changes. */
export type CardBlock = Pick<View, "element"> & Partial<View>;

declare global {
  /** The browser's window, with the list from which Home Assistant's card picker is filled. */
  interface Window {
    customCards?: object[];
  }
}
