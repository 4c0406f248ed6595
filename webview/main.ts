import './lcd-panel';
