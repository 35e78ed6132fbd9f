#!/bin/busybox sh
# The guest's first process. It mounts the project, then runs each line from the serial port.
/bin/busybox mkdir -p /proc /sys /dev /tmp /run/dbus /var/lib/bluetooth /project /sbin /usr/sbin
/bin/busybox --install -s
export PATH=/usr/bin:/bin:/usr/sbin:/sbin HOME=/tmp NO_COLOR=1
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t devtmpfs dev /dev
chmod 1777 /tmp
ln -s /run /var/run
printf '%s\n' root:x:0:0::/tmp:/bin/sh messagebus:x:100:100::/:/bin/false user:x:1000:1000::/tmp/user:/bin/sh > /etc/passwd
printf '%s\n' root:x:0: messagebus:x:100: bluetooth:x:101: user:x:1000: > /etc/group
install -d -o user -g user /tmp/user
dmesg -n 1
modprobe -aq virtio_pci 9pnet_virtio 9p
mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,ro,cache=loose project /project
. /project/test/system/guest/devices.sh

stty raw -echo
echo "[status 0]"
while read -r line; do
  eval "$line" < /dev/null 2>&1
  echo "[status $?]"
done
