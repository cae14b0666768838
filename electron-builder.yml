appId: org.millforce.app
productName: millforce
directories:
  output: release
icon: main/icon.png

# The package's own entry is the library.
extraMetadata:
  main: dist/main/index.js
  # By this a Linux desktop ties the window to its menu entry.
  desktopName: millforce.desktop

files:
  - dist/**
  - "!dist/**/*.d.ts"
  - examples/simulated-slot/**
  # Only Node 20 uses this one, and it is built for that alone. The others came with it, to fetch its binary.
  - "!node_modules/better-sqlite3-node20/**"
  - "!node_modules/{base64-js,bindings,bl,buffer,chownr,decompress-response,deep-extend,detect-libc,end-of-stream}/**"
  - "!node_modules/{expand-template,file-uri-to-path,fs-constants,github-from-package,ieee754,inherits,ini}/**"
  - "!node_modules/{mimic-response,minimist,mkdirp-classic,napi-build-utils,node-abi,once,prebuild-install,pump,rc}/**"
  - "!node_modules/{readable-stream,safe-buffer,semver,simple-concat,simple-get,string_decoder,strip-json-comments}/**"
  - "!node_modules/{tar-fs,tar-stream,tunnel-agent,util-deprecate,wrappy}/**"
  # These are within our own bundles, so only their licences are needed.
  - "!node_modules/{chart.js,@kurkle/color,zod,papaparse,ml-*,is-any-array}/!(LICENSE*){,/**}"
  # What only serves to build or to read a package, and the binaries of other systems.
  - "!node_modules/**/node-addon-api/**"
  - "!node_modules/better-sqlite3/{deps,src}/**"
  - "!node_modules/jstat/{doc,src,Makefile}{,/**}"
  - "!node_modules/**/*.{ts,cts,mts,map,c,cpp,h,gyp,gypi}"
  - "!node_modules/**/{.*,!(LICENSE*).md}"
  - "!node_modules/{better-sqlite3,@serialport/bindings-cpp}/prebuilds/!(${platform}-*${arch}*){,/**}"

# Every native module ships Node-API binaries.
npmRebuild: false

# Native modules cannot load from the archive, and nor can worker threads or anything that they import.
asarUnpack:
  - package.json
  - dist/{app,calibration,chunks,native-bridge,renderer}/**
  - dist/main/engine-process.js
  - examples/**
  - node_modules/**

electronFuses:
  runAsNode: false
  # There are no cookies, and on macOS the key for them would be asked of the Keychain at the start.
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: millforce
    name: millforce project
    mimeType: application/x-millforce
    role: Editor

win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
mac:
  target: dmg
  category: public.app-category.productivity
linux:
  target: AppImage
  category: Science
toolsets:
  # The default runtime needs FUSE 2, which Ubuntu 24.04 lacks, and always turns the sandbox off.
  appimage: 1.0.3
