/** What `--list` prints. */
import { type SerialPort, stableName } from "./serial_ports.ts";

export function portsAsJson(ports: readonly SerialPort[]): string {
  return ports.map((port) => {
    const { id: usb, serial, product } = port.usb ?? {};
    return JSON.stringify({ device: port.path, driver: port.driver, usb, serial, product, link: stableName(port) }) +
      "\n";
  }).join("");
}

export function portsAsTable(ports: readonly SerialPort[]): string {
  const rows = [
    ["DEVICE", "DRIVER", "USB ID", "SERIAL", "PRODUCT", "STABLE NAME"],
    ...ports.map((port) =>
      [port.path, port.driver, port.usb?.id, port.usb?.serial, port.usb?.product, stableName(port)]
        // An adapter chooses its own strings.
        .map((cell) => cell?.replace(/\p{Cc}/gu, "?") ?? "-")
    ),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join("  ").trimEnd() + "\n").join("");
}
