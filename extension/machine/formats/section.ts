/** A section of an ELF file. */
export interface Section {
  name: string;
  type: number;
  address: number;
  size: number;
  /** The index of a section that belongs to this one. */
  link: number;
  executable: boolean;
  compressed: boolean;
  bytes: Uint8Array;
}
