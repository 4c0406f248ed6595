// The entry point under Node. The browser's is activate.ts itself.
import * as disk from 'node:fs/promises';
import { diskFiles } from '../common/files';
import { useComputer } from './building';
import { useWritableDisk } from './save-file';
import { useDisk } from './workspace-files';

useDisk(diskFiles(disk));
useWritableDisk(disk);
useComputer(async () => (await import('./desktop-computer')).computer);

export { activate } from './activate';
