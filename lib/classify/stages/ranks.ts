/** Within a boot the rank never falls. Firmware and bootloader take turns on many boards, and so do login and app. */
export const RANKS: ReadonlyMap<string | undefined, number> = new Map(
  Object.entries({ firmware: 1, bootloader: 1, kernel: 2, init: 3, login: 4, app: 4, shutdown: 5 }),
);

export const LOADER = 1;
export const KERNEL = 2;
export const INIT = 3;
export const UP = 4;
export const SHUTDOWN = 5;
