/**
 * What plain TypeScript means in a kernel. Each file from lib/ gets these names in place of the global ones: a number
 * is an integer, and an array is the bare address of its first element, with no length and no check.
 */

export type number = i32;

@final @unmanaged
export class Uint8Array {
  constructor(length: i32) {
    return changetype<Uint8Array>(heap.alloc(length));
  }

  @inline @operator("[]")
  get(at: i32): i32 {
    return load<u8>(changetype<usize>(this) + at);
  }
}

@final @unmanaged
export class Uint16Array {
  constructor(length: i32) {
    return changetype<Uint16Array>(heap.alloc(2 * length));
  }

  @inline @operator("[]")
  get(at: i32): i32 {
    return load<u16>(changetype<usize>(this) + (at << 1));
  }

  @inline @operator("[]=")
  set(at: i32, value: i32): void {
    store<u16>(changetype<usize>(this) + (at << 1), value);
  }
}

@final @unmanaged
export class Int32Array {
  constructor(length: i32) {
    return changetype<Int32Array>(heap.alloc(4 * length));
  }

  @inline @operator("[]")
  get(at: i32): i32 {
    return load<i32>(changetype<usize>(this) + (at << 2));
  }

  @inline @operator("[]=")
  set(at: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (at << 2), value);
  }
}

@final @unmanaged
export class DataView {
  constructor(_buffer: ArrayBuffer) {
    return changetype<DataView>(0);
  }

  @inline
  getUint8(at: i32): i32 {
    return load<u8>(changetype<usize>(this) + at);
  }

  @inline
  getInt32(at: i32, _isLittleEndian: bool): i32 {
    return load<i32>(changetype<usize>(this) + at);
  }
}

export class Math {
  @inline
  static imul(first: i32, second: i32): i32 {
    return first * second;
  }

  @inline
  static clz32(value: i32): i32 {
    return clz(value);
  }
}

/** Every kernel exports this. Memory is never given back, so all beyond the last allocation is the caller's. */
export function allocate(size: i32): usize {
  return heap.alloc(size);
}
