import './glyphs/lcd-glyph-page';
import './lcd-panel';
