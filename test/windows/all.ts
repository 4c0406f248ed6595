// The entry point that scripts/test-windows.mjs bundles.
import './command-line.test';
import './debug-adapter.test';
import './building.test';
