packages:
  - packages/*
  - internal/*
  - apps/*
  - test/support

# noble's builds are optional: without a compiler everything but a real adapter still works.
onlyBuiltDependencies:
  - "@abandonware/bluetooth-hci-socket"
  - "@abandonware/noble"
  - esbuild

# dbus-next needs this native module only to pass file descriptors, which no test does.
ignoredOptionalDependencies:
  - usocket

packageExtensions:
  # The tests run these libraries' JavaScript over fakes, with no React Native.
  react-native-ble-manager: &withoutReactNative
    peerDependenciesMeta:
      react: { optional: true }
      react-native: { optional: true }
  react-native-ble-plx: *withoutReactNative
  # Users install this one themselves if they need it. The tests always do.
  "@acr3901/transport-node":
    optionalDependencies: &noble
      "@abandonware/noble": 1.9.2-26
  # What the tests, benchmarks and examples import. npm reads the root package.json when it installs
  # from git, and would stop at "workspace:".
  acr3901:
    optionalDependencies: *noble
    dependencies:
      "@acr3901-internal/testing": workspace:*
      "@acr3901/auth": workspace:*
      "@acr3901/cards": workspace:*
      "@acr3901/ccid": workspace:*
      "@acr3901/codec": workspace:*
      "@acr3901/diagnostics": workspace:*
      "@acr3901/iso7816": workspace:*
      "@acr3901/keys": workspace:*
      "@acr3901/ledger": workspace:*
      "@acr3901/memory-cards": workspace:*
      "@acr3901/pcsc-bridge": workspace:*
      "@acr3901/pki": workspace:*
      "@acr3901/reader": workspace:*
      "@acr3901/relay": workspace:*
      "@acr3901/serve": workspace:*
      "@acr3901/simulator": workspace:*
      "@acr3901/transport-mobile": workspace:*
      "@acr3901/transport-node": workspace:*
      "@acr3901/transport-web": workspace:*
      "@acr3901/types": workspace:*
