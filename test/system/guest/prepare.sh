#!/bin/sh
# Builds each guest named, from Debian's newest packages and this machine's Node. A name is a Debian
# release, for the programs, and a Linux series of Debian 12. The packages are only unpacked, in a
# cache outside the repository.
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
  apt_cache depends --recurse --important $programs | grep -E '^(lib|zlib1g$)' |
    grep -vE 'perl|elogind|systemd-shared'
}

# Points this shell's apt at another release in the same archive. The machine's own lists stay.
use_release() {
  archive=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1)
  state=$cache/apt/$1
  mkdir -p "$state/lists/partial" "$state/parts" && : > "$state/status"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $archive $1 main" > "$state/sources.list"
  cat > "$state/apt.conf" << END
Dir::Etc::SourceList "$state/sources.list";
Dir::Etc::SourceParts "$state/parts";
Dir::State "$state";
Dir::State::status "$state/status";
Dir::Cache "$state";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
END
  apt_options="$apt_options -c $state/apt.conf"
  apt_get -qq --error-on=any update
}
apt_get() { apt-get $apt_options "$@"; }
apt_cache() { apt-cache $apt_options "$@"; }

# unpack FOLDER PACKAGE...
unpack() {
  folder=$1 && shift
  # apt lists only what is missing from the current folder, and downloads only that.
  files=$(cd "$work" && apt_get download --print-uris "$@" | cut -d ' ' -f 2)
  (cd "$cache/packages" && apt_get download -qq "$@")
  mkdir -p "$folder"
  for file in $files; do
    dpkg --fsys-tarfile "$cache/packages/$file" | tar -x --keep-directory-symlink -C "$folder"
  done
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
  release=${1%%-*} series=${1#*-}
  apt_options="-o APT::Sandbox::User=$(id -un)"
  kernel=$(newest_kernel "$series")
  [ -n "$kernel" ] || { echo "apt knows no Linux $series for amd64. Run apt-get update on Debian 12." >&2; exit 1; }
  work=$cache/$1.partial
  rm -rf "$work" && mkdir -p "$work" "$cache/packages" && cd "$work"
  unpack kernel "$kernel"
  if [ "$release" != bookworm ]; then
    use_release "$release"
    # Since Debian 13, packages put everything under /usr and count on these links.
    for name in bin sbin lib lib64; do mkdir -p root/usr/$name && ln -s usr/$name root/$name; done
  fi
  # pcscd stands apart, since following its dependencies would bring every reader's driver.
  unpack root $programs pcscd $(libraries)
  rm -rf root/usr/share/doc root/usr/share/man root/usr/share/locale root/usr/lib/*/gconv
  add_modules "$(ls kernel/lib/modules)"
  cp "$(node -p process.execPath)" root/usr/bin/node
  install -m 755 "$here/init.sh" root/init
  cp kernel/boot/vmlinuz-* vmlinuz
  (cd root && find . | cpio -o -H newc -R 0:0 --quiet) > initrd
  cd "$cache" && rm -rf "$work/root" "$work/kernel" "$1" && mv "$work" "$1"
  echo "The guest with $kernel and $release's programs is in $cache/$1."
}

[ $# -gt 0 ] || set -- bookworm-6.12 trixie-6.12
for name in "$@"; do build "$name"; done
