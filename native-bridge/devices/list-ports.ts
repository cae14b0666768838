import { readdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import { SerialPort } from "serialport";
import { DEVICES, type DriverName } from "./devices.js";

export interface Port {
  path: string;
  /** The maker and product, where the system knows them. */
  label?: string;
  /** The driver that fits the port's USB identity. */
  driver?: DriverName;
}

type ListedPort = Partial<Awaited<ReturnType<typeof SerialPort.list>>[number]> & { path: string };

export function identifyPort({ path, manufacturer, pnpId, vendorId, productId }: ListedPort): Port {
  const known = Object.entries(DEVICES).find(
    ([, { usb }]) => usb && usb.vendorId === vendorId?.toLowerCase() && usb.productId === productId?.toLowerCase(),
  );
  return known
    ? { path, label: known[1].label, driver: known[0] as DriverName }
    : { path, label: manufacturer ?? pnpId };
}

/** USB and on-board ports by their names alone. The `ttyS` ports are left out: Linux makes them whether fitted or not. */
export async function scanDeviceFolder(folder: string): Promise<ListedPort[]> {
  const names = (path: string): Promise<string[]> => readdir(path).catch(() => []);
  const identities = new Map<string, string>();
  const byId = join(folder, "serial", "by-id");
  for (const id of await names(byId)) identities.set(await realpath(join(byId, id)).catch(() => ""), id);
  return (await names(folder))
    .filter((name) => /^(tty(USB|ACM|AMA)|rfcomm)\d+$/.test(name))
    .map((name) => ({ path: join(folder, name), pnpId: identities.get(join(folder, name)) }));
}

/** On Linux serialport asks udevadm, which containers and small systems lack. */
export async function listPorts(): Promise<Port[]> {
  const listed: ListedPort[] = await SerialPort.list().catch(() => scanDeviceFolder("/dev"));
  const ports = listed.map(identifyPort);
  // Ports with something known behind them come first.
  return ports.sort(
    (a, b) => Number(!a.label) - Number(!b.label) || a.path.localeCompare(b.path, "en", { numeric: true }),
  );
}
