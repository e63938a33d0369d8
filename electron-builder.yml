# `npm run installers` builds the installers of the system that it runs on, into release/.
appId: org.bdacheck.app
productName: bdacheck
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
publish: null

directories:
  output: release
  buildResources: main/icons

files:
  - dist/**
  - "!dist/types/**"
  - main/icons/icon.png
  - LICENSE

# Every native module ships binaries for Node-API, which Electron loads as they are.
npmRebuild: false

# The system loads native modules from real files. Workers go with the code that they import.
asarUnpack:
  - dist/*.worker.js
  - dist/chunks/**
  - "**/*.node"
  - node_modules/@koromix/**
  - node_modules/@node-usb/**
  - node_modules/@serialport/bindings-cpp/**
  - node_modules/koffi/**
  - node_modules/usb/**

# The installed program runs this app, and cannot be made to run other code.
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

win:
  target: nsis
  icon: main/icons/icon.ico
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  icon: main/icons/icon.icns
  category: public.app-category.utilities
  extendInfo:
    NSLocalNetworkUsageDescription: bdacheck talks to your spectrum analyzer and signal generator over the network.

# The .deb sets up Chromium's sandbox, which an AppImage cannot do where user namespaces are restricted.
linux:
  target: [deb, AppImage]
  icon: main/icons/icon.png
  category: Science
  maintainer: The bdacheck authors
appImage:
  # The default is --no-sandbox.
  executableArgs: []
