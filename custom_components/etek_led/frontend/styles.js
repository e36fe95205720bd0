// The card's style sheet. Only the backdrops behind the LEDs have fixed colors rather than the
// theme's: a lit LED needs a dark background to be seen.

export const STYLES = `
:host { display: block; height: 100%; }
ha-card {
  container-type: inline-size; box-sizing: border-box; height: 100%; padding: 16px;
  display: flex; flex-direction: column; gap: 12px;
}
/* Only such a card scrolls: in any other, the calibration's preview has to stick to the page. */
ha-card:is([data-fixed-height], [data-entity]) { overflow: hidden auto; scrollbar-width: thin; }
ha-card > * { flex: none; }
[hidden] { display: none !important; }
h2, p { margin: 0; }
header { display: flex; justify-content: space-between; align-items: baseline; gap: 12px; }
header > div { min-width: 0; }
h2 { font-size: 1.25em; font-weight: 500; overflow-wrap: anywhere; }
.current { white-space: nowrap; font-variant-numeric: tabular-nums; }
.note { color: var(--secondary-text-color); font-size: 0.86em; }
.name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; max-width: 100%; }
.problem {
  padding: 8px 12px; border-radius: 8px; overflow-wrap: anywhere;
  border-inline-start: 4px solid var(--warning-color);
  background: color-mix(in srgb, var(--warning-color) 14%, transparent);
}
.body { display: flex; flex-direction: column; gap: 12px; }
.unavailable .body { opacity: 0.45; }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }

button, select { font: inherit; color: inherit; background: none; border: 0; padding: 0; }
button:enabled { cursor: pointer; }
:focus-visible { outline: 2px solid var(--primary-color); outline-offset: 2px; }
.backdrop { background: #12161a; border-radius: 10px; box-shadow: inset 0 0 0 1px #ffffff14; }

.tiles {
  display: grid; gap: 10px; grid-auto-flow: dense;
  grid-template-columns: repeat(auto-fill, minmax(92px, 1fr));
}
.tile { display: flex; flex-direction: column; align-items: center; min-width: 0; border-radius: 10px; }
.tile .backdrop { width: 100%; aspect-ratio: 5 / 3; flex: none; margin-bottom: 4px; }
.tile .name { white-space: normal; overflow-wrap: anywhere; line-height: 1.25; max-height: 2.5em; }
.tiles > :has(> .ring) { grid-area: span 2 / span 2; }
.tile.ring .backdrop { flex: 1; }
.tiles > :has(> .long-bar) { grid-column: span 2; }
.tile.long-bar .backdrop { aspect-ratio: 7 / 2; }
@container (max-width: 200px) { .body .tiles > :has(> .tile) { grid-area: auto; } }
.pixel-background { fill: #23292f; stroke: #3a424a; stroke-width: 0.6; }
.pixel {
  color: transparent; fill: currentColor; transition: color 50ms linear;
  filter: drop-shadow(0 0 2px currentColor) drop-shadow(0 0 6px currentColor);
}
rect.pixel-background { stroke-width: 0.3; }
rect.pixel { filter: drop-shadow(0 0 2px currentColor); }
.joined > * > .tile .backdrop { max-height: 200px; }
.joined > * > .tile:not(.ring) .backdrop { max-height: 110px; }
.joined .tiles { grid-template-columns: repeat(auto-fill, minmax(66px, 1fr)); }
.joined .tiles > :has(> .ring) { grid-area: auto; }
.joined .tiles .ring .backdrop { flex: none; }
.tile .note { max-width: 100%; overflow-wrap: anywhere; }
.faults { color: var(--error-color); font-size: 0.86em; font-weight: 500; }

.pins { display: grid; gap: 4px; grid-template-columns: repeat(8, 1fr); }
.pins.by-9 { grid-template-columns: repeat(9, 1fr); }
.pins.by-12 { grid-template-columns: repeat(12, 1fr); }
@container (max-width: 380px) { .pins.by-12 { grid-template-columns: repeat(9, 1fr); } }
@container (max-width: 220px) { .body > .pins { grid-template-columns: repeat(auto-fill, minmax(24px, 1fr)); } }
.pin {
  position: relative; min-width: 0; padding: 4px 3px; font-size: 0.86em;
  border: 1px solid var(--divider-color); border-radius: 6px;
}
.pin.unused { border: 1px dashed var(--secondary-text-color); color: var(--secondary-text-color); }
.pin[data-fault] { border-color: var(--error-color); box-shadow: 0 0 0 1px var(--error-color); }
.fault-badge:not(:empty) {
  position: absolute; top: -7px; right: -5px; z-index: 1; width: 15px; border-radius: 8px;
  font-size: 10px; font-weight: 700; line-height: 15px; color: #fff; background: var(--error-color);
}
.track { display: block; height: 4px; margin-top: 2px; padding: 1px; border-radius: 3px; background: #30373e; }
.level { display: block; width: 0; height: 100%; border-radius: 2px; }

.screen { padding: 14px; }
.digits { display: block; width: 100%; max-height: 96px; overflow: visible; }
.digits path { fill: none; stroke: #1e242a; stroke-width: 5; stroke-linecap: round; }
.digits path[data-lit] {
  stroke: #ff4b38; opacity: var(--strength); filter: drop-shadow(0 0 2.5px #ff2a14);
}
.indicator { display: flex; align-items: center; gap: 6px; min-width: 0; padding: 4px; border-radius: 6px; }
.lamp { flex: none; box-sizing: border-box; width: 14px; height: 14px; border-radius: 7px; border: 2px solid var(--secondary-text-color); }
[data-lit] > .lamp { border: 0; background: #ff4b38; box-shadow: 0 0 8px #ff4b38; }
.above { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); padding: 0 14px; }
.above .indicator { flex-direction: column-reverse; gap: 2px; padding: 0; font-size: 0.8em; }
.keys { display: grid; gap: 8px min(8px, 1.5cqw); grid-template-columns: repeat(var(--columns), 1fr); }
.key {
  height: 42px; border-radius: 10px; user-select: none; -webkit-user-select: none;
  background: var(--secondary-background-color); box-shadow: 0 2px 0 var(--divider-color);
}
.key:disabled { height: 28px; box-shadow: none; }
.key:disabled[aria-pressed="false"] { color: var(--secondary-text-color); background: none; }
.key[aria-pressed="true"] {
  translate: 0 2px; box-shadow: none; color: var(--text-primary-color); background: var(--primary-color);
}

.badged { position: relative; isolation: isolate; display: grid; grid-template-columns: minmax(0, 1fr); min-width: 0; }
.alert {
  position: absolute; top: -5px; inset-inline-end: -3px; padding: 0 6px; border-radius: 8px;
  font-size: 11px; font-weight: 500; line-height: 16px; color: #000; background: var(--warning-color);
}
.open-alerts { position: absolute; top: -10px; inset-inline-end: -6px; width: 64px; height: 32px; outline: 0; }
.badged:has(> .open-alerts:focus-visible) .alert { outline: 2px solid var(--primary-color); outline-offset: 2px; }
.indicator + .open-alerts { width: 24px; height: 24px; }
.row .indicator { padding-inline-end: 14px; }
.above .alert { top: -15px; inset-inline-end: auto; }
.above .open-alerts { top: -18px; inset-inline: 0; width: auto; }

dialog {
  box-sizing: border-box; width: min(420px, 100vw - 32px); padding: 0; border: 0; border-radius: 24px;
  color: var(--primary-text-color); background: var(--mdc-theme-surface, var(--card-background-color));
}
dialog::backdrop { background: #0008; }
dialog > div { display: flex; flex-direction: column; gap: 8px; max-height: 80vh; padding: 20px 12px 12px 20px; box-sizing: border-box; }
dialog ul { margin: 0; padding: 4px; padding-inline-start: 0; list-style: none; overflow: auto; }
dialog li { display: flex; align-items: center; gap: 12px; min-height: 52px; }
dialog li > div { flex: 1; min-width: 0; overflow-wrap: anywhere; }
dialog .note { font-variant-numeric: tabular-nums; }
dialog button { flex: none; padding: 12px; border-radius: 22px; color: var(--primary-color); font-weight: 500; }
dialog button:hover { background: color-mix(in srgb, var(--primary-color) 12%, transparent); }
dialog .close { align-self: end; margin-inline-end: 4px; }
.swatch { flex: none; width: 14px; height: 14px; border-radius: 50%; box-shadow: inset 0 0 0 1px var(--secondary-text-color); }

ha-card[data-entity] { padding: 0; }
[data-entity] > .problem { flex: 1 0 auto; align-content: center; border: 0; border-radius: 0; }
ha-card > .entity { flex: 1 1 182px; min-height: 0; position: relative; display: flex; border-radius: inherit; }
.entity > .badged { flex: 1; grid-template-rows: minmax(0, 1fr); border-radius: inherit; }
.face { display: flex; flex-direction: column; align-items: stretch; text-align: start; border-radius: inherit; outline-offset: -2px; -webkit-touch-callout: none; }
.face .picture { flex: 1; position: relative; background: #12161a; }
.face:focus-visible .picture { z-index: -1; }
.face svg { position: absolute; inset: 0; width: 100%; height: 100%; max-height: none; box-shadow: none; }
.face .digits { inset: 14% 8%; width: 84%; height: 72%; }
.unavailable .face svg { opacity: 0.45; }
.caption { flex: none; display: flex; flex-direction: column; justify-content: center; height: 44px; padding-inline: 46px 8px; line-height: 1.25; }
.caption > :first-child { font-weight: 500; }
.entity .alert { top: 6px; inset-inline-end: 6px; }
.entity .open-alerts { top: 0; inset-inline-end: 0; width: 72px; height: 40px; }
.icon {
  position: absolute; bottom: 5px; inset-inline-start: 6px; width: 34px; height: 34px; border-radius: 50%;
  --mdc-icon-size: 22px; color: var(--state-inactive-color); background: color-mix(in srgb, currentColor 20%, transparent);
}
.icon[data-on] { color: var(--state-light-active-color, var(--state-active-color)); }

.controls { display: grid; gap: 4px; }
.controls h3 { margin: 0; font-size: 1em; font-weight: 500; }
.controls .row { gap: 0; }
.controls label, label.controls { display: flex; align-items: center; gap: 4px; margin-inline-end: 2px; color: var(--secondary-text-color); }
.controls select {
  min-width: 0; padding: 4px; border: 1px solid var(--divider-color); border-radius: 6px;
  color: var(--primary-text-color); background: var(--card-background-color);
}
.controls button { padding: 8px 5px; border-radius: 16px; color: var(--primary-color); font-weight: 500; }
.controls button:hover { background: color-mix(in srgb, var(--primary-color) 12%, transparent); }
.controls .end { margin-inline-start: auto; }
.simulator { padding-top: 8px; border-top: 1px solid var(--divider-color); }
.simulator { margin-top: auto; }
@media (prefers-reduced-motion) { .pixel { transition-duration: 1s; } }
`;
