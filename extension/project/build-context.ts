// The files, tools and folders that a build works with.
import type { Files } from '../common/files';
import type { Computer, Tools } from './computer';

export interface BuildContext {
  computer: Computer;
  tools: Tools;
  files: Files;
  isCancelled: () => boolean;
  folder: string;
  /** Our own folder for this project. */
  cache: string;
}
