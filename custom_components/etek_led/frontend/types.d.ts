// What the card uses of Home Assistant's frontend, and what the integration sends.

export type Led = [grid: number, segment: number];
export type Fault = "open" | "short";

export interface Part {
  name: string;
  entity_id: string | null;
}

export interface Light extends Part {
  /** A letter for each output of a pixel: r, g, b, c for cold white, w for white or warm. */
  channels: string;
  outputs: number[];
  /** For each of those letters, the share of its current that the white balance leaves. */
  balance?: number[];
  /** In the place of its outputs' numbers. */
  note?: string;
}

export interface Display {
  entity_id: string | null;
  digits: Led[][];
  colon: Led | null;
  matrix: Led[];
  keys: number[];
  keys_a_row: number;
  indicators: (Part & { led: Led })[];
}

export interface Layout {
  name: string;
  model: string;
  virtual: boolean;
  breakable: boolean;
  outputs?: number[];
  lights?: Light[];
  /** Those of the lights, in the same order. */
  subentry_ids?: string[];
  display?: Display;
  /** Its outputs are the members', end to end and counted from 1. */
  joined?: { whole: Light; members: Light[] };
}

export interface Frame {
  powered: boolean;
  error: { key: string; placeholders: Record<string, string> | null } | null;
  broken?: Record<string, Fault>;
  /** For each output, its share of full current. */
  levels?: number[];
  current_ma?: number;
  /** The IDs of each covered light's alerts, by its first output, or "all" for a joined light. */
  alerts?: Record<string, string[]>;
  /** The first output of each member whose chip is unavailable. */
  away?: number[];
  open?: number[];
  short?: number[];
  lit?: Led[];
  duty?: number;
  text?: string;
  keys_down?: number[];
}

export interface News {
  layout?: Layout | null;
  frame?: Frame | null;
}

export interface Config {
  entry_id?: string;
  title?: string;
  hide_outputs?: boolean;
  hide_controls?: boolean;
}

export type Calibrated = Record<string, number | string>;

/** What calibration.py sends when a trial begins. */
export interface Trial {
  settings: Calibrated;
  defaults: Calibrated;
  ranges: Record<string, [low: number, high: number]>;
}

export type Unsubscribe = () => Promise<void>;

export interface Connection {
  subscribeMessage<T>(
    callback: (message: T) => void,
    message: object,
    options: { resubscribe: boolean },
  ): Promise<Unsubscribe>;
  addEventListener(type: string, listener: () => void): void;
  removeEventListener(type: string, listener: () => void): void;
}

export interface Hass {
  connection: Connection;
  language: string;
  panelUrl: string;
  user?: { is_admin: boolean };
  callWS<T>(message: object): Promise<T>;
  loadBackendTranslation(
    category: string,
    integration: string,
  ): Promise<(key: string, values?: object) => string>;
}

/** What a part of the card may ask of the whole. */
export interface Host {
  admin: boolean;
  say(key: string, values?: Record<string, string | number>): string;
  showDialog(entityId: string | null): void;
  notify(text: string): void;
  /** Tells whether it worked. If not, the user has been told why. */
  command(type: string, fields: object): Promise<boolean>;
  /** Begins what lasts until the returned function is called. Undefined news means it is lost. */
  subscribe<T>(type: string, fields: object, onNews?: (news: T | undefined) => void): () => void;
}

/** Elements that are built once for a layout, and repainted for each frame. */
export interface View {
  element: Element;
  paint(frame: Frame): void;
}

/** A view, or a part of the card that no frame changes. */
export type Piece = Pick<View, "element"> & Partial<View>;

declare global {
  interface Window {
    customCards?: object[];
  }
}

export interface Refusal {
  message?: string;
  translation_key?: string;
  translation_placeholders?: Record<string, string>;
}
