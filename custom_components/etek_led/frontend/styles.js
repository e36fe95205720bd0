// The card's style sheet. Only the backdrops behind the LEDs have fixed colors rather than the
// theme's: a lit LED needs a dark background to be seen.

export const STYLES = `
:host { display: block; height: 100%; }
ha-card {
  container-type: inline-size; box-sizing: border-box; height: 100%; padding: 16px;
  display: flex; flex-direction: column; gap: 12px;
}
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
.tile { position: relative; display: flex; flex-direction: column; align-items: center; min-width: 0; border-radius: 10px; }
.tile .backdrop { width: 100%; flex: none; margin-bottom: 4px; }
.tile .name { white-space: normal; overflow-wrap: anywhere; line-height: 1.25; max-height: 2.5em; }
.tile.ring { grid-area: span 2 / span 2; }
.tile.ring .backdrop { flex: 1; }
.pixel-background { fill: #23292f; stroke: #3a424a; stroke-width: 0.6; }
.pixel {
  color: transparent; fill: currentColor; transition: color 50ms linear;
  filter: drop-shadow(0 0 2px currentColor) drop-shadow(0 0 6px currentColor);
}
.alert {
  position: absolute; top: -5px; inset-inline-end: -3px; padding: 0 6px; border-radius: 8px;
  font: 500 11px/16px sans-serif; color: #000; background: var(--warning-color);
}
.joined > .tile .backdrop { max-height: 200px; }
.joined > .tile:not(.ring) .backdrop { max-height: 110px; }
.joined .tiles { grid-template-columns: repeat(auto-fill, minmax(66px, 1fr)); }
.joined .tiles .ring { grid-area: auto; }
.joined .tiles .ring .backdrop { flex: none; }
.tile .note { max-width: 100%; overflow-wrap: anywhere; }
.faults { color: var(--error-color); font-size: 0.86em; font-weight: 500; }

.pins { display: grid; gap: 4px; grid-template-columns: repeat(8, 1fr); }
.pins.by-9 { grid-template-columns: repeat(9, 1fr); }
.pins.by-12 { grid-template-columns: repeat(12, 1fr); }
@container (max-width: 380px) { .pins.by-12 { grid-template-columns: repeat(9, 1fr); } }
.pin {
  position: relative; min-width: 0; padding: 4px 3px; font-size: 0.86em;
  border: 1px solid var(--divider-color); border-radius: 6px;
}
.pin.unused { border: 1px dashed var(--secondary-text-color); color: var(--secondary-text-color); }
.pin[data-fault] { border-color: var(--error-color); box-shadow: 0 0 0 1px var(--error-color); }
.fault-badge:not(:empty) {
  position: absolute; top: -7px; right: -5px; z-index: 1; width: 15px; border-radius: 8px;
  font: 700 10px/15px sans-serif; color: #fff; background: var(--error-color);
}
.track { display: block; height: 4px; margin-top: 2px; padding: 1px; border-radius: 3px; background: #30373e; }
.level { display: block; width: 0; height: 100%; border-radius: 2px; }

.screen { padding: 14px; }
.screen svg { display: block; width: 100%; max-height: 96px; overflow: visible; }
.screen path { fill: none; stroke: #1e242a; stroke-width: 5; stroke-linecap: round; }
.screen path[data-lit] {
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
.key[aria-pressed="true"] {
  translate: 0 2px; box-shadow: none; color: var(--text-primary-color); background: var(--primary-color);
}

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
.simulator, .panel { padding-top: 8px; border-top: 1px solid var(--divider-color); }
.simulator { margin-top: auto; }
.calibration { grid-template-columns: minmax(0, 1fr); }
.calibration > button { justify-self: start; margin-block: -8px; }
.panel, .sliders { display: grid; gap: 6px; grid-template-columns: minmax(0, 1fr); }
.sliders .row { gap: 12px; }
.controls .slider, .panel > label { display: grid; grid-template-columns: 6em minmax(0, 1fr) 3.4em; line-height: 1.15; }
.panel select { grid-column: span 2; }
.slider input { height: 32px; margin: 0; accent-color: var(--primary-color); }
.slider .value { text-align: end; color: var(--primary-text-color); font-variant-numeric: tabular-nums; }
@media (prefers-reduced-motion) { .pixel { transition-duration: 1s; } }
`;
