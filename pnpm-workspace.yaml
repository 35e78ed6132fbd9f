packages:
  - packages/*
  - apps/*
  - examples/*

# noble's builds are optional: without a compiler everything but a real adapter still works.
onlyBuiltDependencies:
  - "@abandonware/bluetooth-hci-socket"
  - "@abandonware/noble"
  - esbuild

# dbus-next needs this native module only to pass file descriptors, which no test does.
ignoredOptionalDependencies:
  - usocket
