/** For DBUS_SYSTEM_BUS_ADDRESS: it keeps the default route away from this machine's own BlueZ. */
export const NO_BUS = 'unix:path=/nonexistent/system_bus_socket';
