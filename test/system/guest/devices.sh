# The commands that tests run in the guest. Daemons and simulated devices log to /tmp/*.log.
guest=/project/test/system/guest
reader=00:AA:01:01:00:01
acr3901='node /project/dist/main.js'

# await COMMAND...: repeats it until it succeeds, for two minutes at most.
await() {
  for _ in $(seq 600); do "$@" > /dev/null 2>&1 && return; sleep 0.2; done
  echo "Still failing: $*"; tail /tmp/*.log
  return 1
}

# An ordinary user, in no group and with no capability.
as_user() { su user -c "exec $*"; }
is_up() { hciconfig "$1" | grep -q UP; }

is_connected() { hcitool -i hci0 con | grep -q LE; }
is_idle() { ! is_connected; }

# Logs what passes between the kernel and the computer's adapter.
trace_up() {
  btmon -i hci0 -w /tmp/hci.snoop > /dev/null &
  await test -s /tmp/hci.snoop
}
trace() { btmon -P -C 200 -r /tmp/hci.snoop; }

# controllers_up le|dual: hci0 is the computer's adapter, and hci1 the reader's.
controllers_up() {
  export NOBLE_HCI_DEVICE_ID=0
  modprobe -aq hci_vhci algif_hash algif_skcipher cmac ecb
  btvirt $([ "$1" = le ] && echo -L) -l2 > /tmp/btvirt.log 2>&1 &
  await test -e /sys/class/bluetooth/hci1
}

# bluez_up le|dual [SPECIMEN...]: one bluetoothd serves the computer and the reader.
bluez_up() {
  controllers_up "$1" || return
  # Two copies of BlueZ 5.66 would open Enhanced ATT channels, which the reader lacks, and lose a
  # request on them. Nor does the reader look at the computer's services.
  printf '%s\n' [General] ReverseServiceDiscovery=false [GATT] Channels=1 [Policy] AutoEnable=true \
    > /etc/bluetooth/main.conf
  echo 0123456789abcdef0123456789abcdef > /etc/machine-id
  dbus-daemon --system --fork --nopidfile
  /usr/libexec/bluetooth/bluetoothd -n > /tmp/bluetoothd.log 2>&1 &
  await is_up hci0 && await is_up hci1 || return
  # Whatever the computer has, the reader is LE only.
  [ "$1" = le ] || for setting in 'power off' 'bredr off' 'power on'; do
    yes '' | btmgmt -i 1 $setting > /dev/null
  done
  shift
  node $guest/peripheral.js hci1 "$@" > /tmp/peripheral.log 2>&1 &
  peripheral=$!
  await grep ready /tmp/peripheral.log
}

reader_power() { yes '' | btmgmt -i 1 power "$1" > /dev/null; }
swap_card() { kill -USR2 $peripheral; }
drop_link() { hcitool -i hci1 ledc "$(hcitool -i hci1 con | awk '/LE/ { print $5 }')"; }

# has_lines COUNT PATTERN FILE
has_lines() { [ "$(grep -c "$2" "$3")" -ge "$1" ]; }

# Another user of bluetoothd: a bluetoothctl that stays open.
other_up() {
  rm -f /tmp/other && mkfifo /tmp/other && : > /tmp/other.log
  su user -c 'exec bluetoothctl' < /tmp/other >> /tmp/other.log 2>&1 &
  other=$!
  exec 3> /tmp/other
  await grep 'Agent registered' /tmp/other.log && echo 'select 00:AA:01:00:00:00' >&3
}
other_down() { kill $other; wait $other; exec 3>&-; }

# other_types LINE ANSWER
other_types() { : > /tmp/other.log && echo "$1" >&3 && await grep "$2" /tmp/other.log; }

# It disconnects, so the reader is free, but its subscription to the replies stays.
other_subscribes() {
  other_types 'scan on' "Device $reader" &&
    other_types 'scan off' 'Discovery stopped' &&
    other_types "connect $reader" 'ServicesResolved: yes' &&
    echo 'gatt.select-attribute ae448002-6e87-df33-adb8-51dfd29be725' >&3 &&
    other_types 'gatt.notify on' 'Notify started' &&
    other_types "disconnect $reader" 'Connected: no'
}

# An LE-only controller of btvirt advertises once, as a scan starts. A reader does so all the time.
advertiser_up() {
  while sleep 1; do hcitool -i hci1 cmd 8 0xa 0 && hcitool -i hci1 cmd 8 0xa 1; done > /dev/null &
  advertiser=$!
}
advertiser_down() { kill $advertiser; wait $advertiser; hcitool -i hci1 cmd 8 0xa 1; }

# No bluetoothd and no bus. The user's Node gets the capability that the docs ask for.
bare_up() {
  controllers_up "$1" || return
  setcap cap_net_raw+eip /usr/bin/node
  await hciconfig hci0 up
  await hciconfig hci1 down
  node $guest/bare-peripheral.js 1 > /tmp/peripheral.log 2>&1 &
  echo $! > /tmp/peripheral.pid
  await grep ready /tmp/peripheral.log
}

# The reader's controller is reset, or it would go on accepting connections.
vanish() {
  if pidof bluetoothd; then
    hcitool -i hci1 cmd 3 3 && hciconfig hci1 down
  else
    kill -USR2 "$(cat /tmp/peripheral.pid)" && await grep vanished /tmp/peripheral.log
  fi
}

gadget=/sys/kernel/config/usb_gadget/reader

# Plugs in the simulated reader, with the real one's vendor and product numbers.
usb_up() {
  modprobe dummy_hcd is_high_speed=0
  modprobe usb_f_fs
  mount -t configfs config /sys/kernel/config
  mkdir -p $gadget/configs/c.1 $gadget/functions/ffs.ccid /dev/ffs
  echo 0x072f > $gadget/idVendor
  echo 0xb000 > $gadget/idProduct
  ln -s $gadget/functions/ffs.ccid $gadget/configs/c.1/
  mount -t functionfs ccid /dev/ffs
  # Each endpoint blocks a thread.
  UV_THREADPOOL_SIZE=8 node $guest/gadget.js > /tmp/gadget.log 2>&1 &
  await grep ready /tmp/gadget.log || return
  echo dummy_udc.0 > $gadget/UDC
  await test -e /sys/bus/usb/devices/1-1:1.0
}

# The guest has no driver but ACS's own.
pcscd_up() {
  pcscd --foreground --info > /tmp/pcscd.log 2>&1 &
  await grep 'Card ATR' /tmp/pcscd.log
}
