import './doctor/lcd-doctor';
import './glyphs/lcd-glyph-page';
import './lcd-panel';
