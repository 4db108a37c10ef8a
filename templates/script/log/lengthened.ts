type Column = Uint8Array | Uint32Array | Float64Array;

/** The same numbers, then zeros. There is room to spare behind them, so a log that grows by the line is seldom copied. */
export function lengthened<Numbers extends Column>(numbers: Numbers, length: number): Numbers {
  const View = numbers.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => Numbers;
  const bytes = length * numbers.BYTES_PER_ELEMENT;
  if (bytes <= numbers.buffer.byteLength) return new View(numbers.buffer, 0, length);
  const longer = new View(new ArrayBuffer(Math.max(bytes, 2 * numbers.byteLength)), 0, length);
  longer.set(numbers);
  return longer;
}
