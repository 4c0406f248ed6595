import {
  clear,
  flipHorizontally,
  flipVertically,
  invert,
  shift,
  type Tool,
} from '../../extension/glyphs/tools';
import type { ICONS } from '../controls/icons';

export interface ListedTool {
  icon: keyof typeof ICONS;
  label: string;
  /** The key takes no modifier, because VS Code has a use for nearly every key with one. */
  key: string;
  apply: Tool;
}

export const TOOL_GROUPS: ListedTool[][] = [
  [
    { icon: 'invert', label: 'Invert', key: 'I', apply: invert },
    { icon: 'flipHorizontally', label: 'Flip left to right', key: 'H', apply: flipHorizontally },
    { icon: 'flipVertically', label: 'Flip top to bottom', key: 'V', apply: flipVertically },
    { icon: 'clear', label: 'Clear', key: 'Delete', apply: clear },
  ],
  [
    { icon: 'left', label: 'Shift left', key: 'A', apply: shift(-1, 0) },
    { icon: 'up', label: 'Shift up', key: 'W', apply: shift(0, -1) },
    { icon: 'down', label: 'Shift down', key: 'S', apply: shift(0, 1) },
    { icon: 'right', label: 'Shift right', key: 'D', apply: shift(1, 0) },
  ],
];
