// The levels that the host puts on the module's pins, packed into one integer.

export const DB = 0xff;
export const DB_HIGH = 0xf0;
export const DB_LOW = 0x0f;
export const RS = 1 << 8;
export const RW = 1 << 9;
export const E1 = 1 << 10;
export const E2 = 1 << 11;
export const BACKLIGHT = 1 << 12;
/** This bit is set while the host's data pins are outputs. Released lines read 1 through the pull-ups. */
export const HOST_DRIVES = 1 << 13;

export const ENABLES = E1 | E2;
export const CONTROL = RS | RW;

/** What a strobe does: R/W and RS as a two-bit number. */
export enum Access {
  instruction,
  writeData,
  readStatus,
  readData,
}

/** The words that the bus view shows, and that its filter knows. */
export const ACCESS_WORDS = ['cmd', 'data', 'status', 'read'];

// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- Any two bits are an access.
export const accessOf = (pins: number): Access => (pins >> 8) & 3;
export const pinsOf = (access: Access) => access << 8;
export const isRead = (access: Access) => access >= Access.readStatus;
export const enableOf = (controller: number) => E1 << controller;
