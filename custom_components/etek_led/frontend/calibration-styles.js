// The calibration view's style sheet, which adds to the card's.

export const CALIBRATION_STYLES = `
.calibration { grid-template-columns: minmax(0, 1fr); }
.calibration > button { justify-self: start; margin-block: -8px; }
.calibration > .note { margin-top: 4px; overflow-wrap: anywhere; }
.calibration .panel { padding-top: 8px; border-top: 1px solid var(--divider-color); }

/* The preview stays below the dashboard's header, or at the card's top, as the sliders pass. */
.calibration {
  --covered: calc(var(--header-height, 56px) + var(--safe-area-inset-top, 0px));
}
[data-fixed-height] .calibration { --covered: -16px; }
.calibration .panel { scroll-margin-top: var(--covered); }
.calibration .heading {
  position: sticky; top: var(--covered); z-index: 1; padding-block: 6px;
  display: grid; grid-template-columns: minmax(0, 1fr) 140px; gap: 4px 12px; align-items: center;
  background: var(--ha-card-background, var(--card-background-color));
}
.calibration .heading select { flex: 1; }
.calibration .preview { grid-area: 1 / 2 / span 2; }
.calibration .preview .tiles { display: block; }
.calibration .preview .tile { width: 100%; padding: 0; }
.calibration .preview .tile .backdrop { flex: none; margin: 0; }
.calibration .preview .tile > :is(.name, .note) { display: none; }

.calibration .sliders { display: grid; gap: 6px; grid-template-columns: minmax(0, 1fr); }
.calibration .sliders .row { gap: 12px; }
.calibration .slider label {
  display: grid; grid-template-columns: 6em minmax(0, 1fr) 3.4em; line-height: 1.15;
  color: var(--primary-text-color);
}
.calibration .slider input {
  height: 32px; margin: 0; accent-color: var(--primary-color);
  scroll-margin-top: calc(var(--covered) + 100px);
}
.calibration .slider .value { text-align: end; font-variant-numeric: tabular-nums; }
.calibration .slider .note { line-height: 1.3; }

.calibration dialog {
  box-sizing: border-box; width: 320px; padding: 20px 20px 12px; border: 0; border-radius: 16px;
  color: var(--primary-text-color); background: var(--card-background-color); overflow-wrap: anywhere;
}
.calibration dialog::backdrop { background: #0008; }
.calibration dialog .row { justify-content: end; gap: 12px; margin-top: 12px; }
`;
