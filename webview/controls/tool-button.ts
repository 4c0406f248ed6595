import { html, nothing } from 'lit';
import { ICONS } from './icons';

interface ToolButton {
  icon: keyof typeof ICONS;
  label: string;
  /** The shortcut, spelled as `aria-keyshortcuts` takes it. */
  key?: string;
  enabled?: boolean;
  /** Whether the label is written beside the icon. */
  worded?: boolean;
}

/** A button with nothing to do stays focusable, so that the keyboard does not lose its place. */
export function toolButton({ icon, label, key, enabled = true, worded }: ToolButton, act: () => void) {
  return html`<button
    class="tool ${worded ? 'worded' : ''}"
    title=${key ? `${label} (${key.replace('Control', 'Ctrl').replace('Meta', 'Cmd')})` : label}
    aria-label=${label}
    aria-keyshortcuts=${key ?? nothing}
    aria-disabled=${!enabled}
    @click=${() => {
      if (enabled) act();
    }}
  >
    ${ICONS[icon]}${worded ? label : nothing}
  </button>`;
}
