// `node scripts/deb.js [PACKED [OUTPUT]]` wraps the folder that electron-builder has packed as a Debian package, and prints
// its path. electron-builder's own target downloads fpm and wants a home page and an e-mail address; this needs dpkg-deb.
import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const CHECKOUT = new URL("..", import.meta.url);
const unpacked = `release/linux${process.arch === "x64" ? "" : `-${process.arch}`}-unpacked`;
const [packed = unpacked, output = dirname(packed)] = process.argv.slice(2);

/** @param {string} path @returns {Buffer} */
const source = (path) => readFileSync(new URL(path, CHECKOUT));
/** @param {string} command @param {string[]} parameters @returns {string} */
const run = (command, ...parameters) => execFileSync(command, parameters, { encoding: "utf8" }).trim();

const { version, description, author } = JSON.parse(String(source("package.json")));
const architecture = run("dpkg", "--print-architecture");
const SUMMARY = "Record milling forces and fit cutting coefficients";
/** What Electron links to, less what these bring along. */
const LIBRARIES = "libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2, libgbm1, libnss3, libudev1";

const MENU_ENTRY = `[Desktop Entry]
Type=Application
Name=millforce
Comment=${SUMMARY}
Exec=/opt/millforce/millforce %f
Icon=millforce
Categories=Science;Engineering;
Keywords=dynamometer;milling;machining;
MimeType=application/x-millforce;
StartupWMClass=millforce
`;

const FILE_TYPE = `<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-millforce">
    <comment>millforce project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="millforce"/>
    <glob pattern="*.millforce"/>
  </mime-type>
</mime-info>
`;

/** udevadm lists the serial ports. @param {number} kilobytes @returns {string} */
const control = (kilobytes) => `Package: millforce
Version: ${version}
Architecture: ${architecture}
Maintainer: ${author}
Installed-Size: ${kilobytes}
Depends: ${LIBRARIES}, xdg-utils
Recommends: udev
Section: science
Priority: optional
Description: ${SUMMARY}
${description.replace(/(.{1,78})(?: |$)/g, " $1\n")}`;

const root = mkdtempSync(join(output, "deb-"));
/** @param {string} path @param {string | Buffer} content @returns {void} */
function put(path, content) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), content);
}

try {
  cpSync(packed, join(root, "opt/millforce"), { recursive: true, verbatimSymlinks: true });
  // Electron's own welcome page, which stays behind when Electron comes from a folder.
  rmSync(join(root, "opt/millforce/resources/default_app.asar"), { force: true });
  put("usr/share/applications/millforce.desktop", MENU_ENTRY);
  put("usr/share/mime/packages/millforce.xml", FILE_TYPE);
  put("usr/share/icons/hicolor/256x256/apps/millforce.png", source("renderer/static/icon.png"));
  put("usr/share/icons/hicolor/scalable/apps/millforce.svg", source("renderer/static/icon.svg"));
  put("usr/share/doc/millforce/copyright", source("LICENSE"));
  // The plain name belongs to the command line.
  mkdirSync(join(root, "usr/bin"));
  symlinkSync("/opt/millforce/millforce", join(root, "usr/bin/millforce-desktop"));
  // There are no scripts, so removing the package can touch nothing but its own files. dpkg's triggers renew the menus.
  put("DEBIAN/control", control(parseInt(run("du", "-sk", root))));
  run("chmod", "-R", "u=rwX,go=rX", root);
  // With this, the sandbox works where a user may not make namespaces, as on Ubuntu 24.04.
  chmodSync(join(root, "opt/millforce/chrome-sandbox"), 0o4755);
  const file = resolve(output, `millforce_${version}_${architecture}.deb`);
  // The usual level takes minutes over Electron.
  run("dpkg-deb", "--root-owner-group", "-Zxz", "-z1", "--build", root, file);
  console.log(file);
} finally {
  rmSync(root, { recursive: true });
}
