#!/bin/sh
# Builds a guest for each Linux series named (default: 6.12) from Debian's newest packages and this
# machine's Node. The packages are only unpacked, in a cache outside the repository.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
cache=${ACR3901_GUEST_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/acr3901-guest}

programs='busybox-static bluez bluez-test-tools dbus-daemon dbus-system-bus-common libacsccid1
  libcap2-bin libpcsclite1 libstdc++6'
modules='virtio_pci 9pnet_virtio 9p dummy_hcd usb_f_fs hci_vhci algif_hash algif_skcipher
  aes_generic ccm cmac ctr drbg ecb ecdh_generic hmac jitterentropy_rng sha512_generic'

newest_kernel() {
  apt-cache pkgnames "linux-image-$1." | grep -E '(-[0-9]+|\+deb[0-9]+)-amd64$' | sort -V | tail -n 1
}

libraries() {
  apt-cache depends --recurse --important $programs | grep -E '^(lib|zlib1g$)' |
    grep -vE 'perl|elogind|systemd-shared'
}

# unpack FOLDER PACKAGE...
unpack() {
  folder=$1 && shift
  # apt lists only what is missing from the current folder, and downloads only that.
  files=$(cd "$work" && apt-get download --print-uris "$@" | cut -d ' ' -f 2)
  (cd "$cache/packages" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@")
  for file in $files; do dpkg -x "$cache/packages/$file" "$folder"; done
}

# Copies the modules that the guest loads, and those that they need.
add_modules() {
  root/bin/busybox depmod -b kernel "$1"
  mkdir -p "root/lib/modules/$1"
  for name in $modules; do grep -E "/$name\.ko(\.xz)?:" "kernel/lib/modules/$1/modules.dep" || true; done |
    tr -d : | tr ' ' '\n' | sort -u | cpio -pdm --quiet -D "kernel/lib/modules/$1" "$work/root/lib/modules/$1"
  root/bin/busybox depmod -b root "$1"
}

build() {
  kernel=$(newest_kernel "$1")
  [ -n "$kernel" ] || { echo "apt knows no Linux $1 for amd64. Run apt-get update on Debian 12." >&2; exit 1; }
  work=$cache/$1.partial
  rm -rf "$work" && mkdir -p "$work" "$cache/packages" && cd "$work"
  unpack kernel "$kernel"
  # pcscd stands apart, since following its dependencies would bring every reader's driver.
  unpack root $programs pcscd $(libraries)
  rm -rf root/usr/share/doc root/usr/share/man root/usr/share/locale root/usr/lib/*/gconv
  add_modules "$(ls kernel/lib/modules)"
  cp "$(node -p process.execPath)" root/usr/bin/node
  install -m 755 "$here/init.sh" root/init
  cp kernel/boot/vmlinuz-* vmlinuz
  (cd root && find . | cpio -o -H newc -R 0:0 --quiet) > initrd
  cd "$cache" && rm -rf "$work/root" "$work/kernel" "$1" && mv "$work" "$1"
  echo "The guest for $kernel is in $cache/$1."
}

[ $# -gt 0 ] || set -- 6.12
for series in "$@"; do build "$series"; done
