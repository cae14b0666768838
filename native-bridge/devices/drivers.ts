import { dataqDriver } from "./dataq/driver.js";
import type { Driver } from "./driver.js";
import { gsvDriver } from "./gsv/driver.js";
import type { DeviceSettings, DriverName } from "./settings.js";
import { textDriver } from "./text/driver.js";

export const DRIVERS: Record<DriverName, Driver<DeviceSettings>> = {
  text: textDriver,
  "di-1100": dataqDriver,
  "di-1110": dataqDriver,
  "di-2108": dataqDriver,
  "di-4108": dataqDriver,
  "gsv-8": gsvDriver,
  "gsv-6": gsvDriver,
};
