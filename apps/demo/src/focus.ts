/**
 * A control that is removed or disabled drops the focus, and a keyboard or screen reader would
 * start again from the top. This parks it on the nearest part that is marked `tabindex="-1"`, and
 * hands it back if the control returns to use.
 */
export function keepFocus(root: HTMLElement): void {
  let homes: HTMLElement[] = [];
  let parked: HTMLElement | undefined;
  root.addEventListener('focusin', (event) => {
    if (event.target === parked) return;
    parked = undefined;
    const path = event.composedPath().filter((node) => node instanceof HTMLElement);
    homes = path.filter((node, i) => i === 0 || node.getAttribute('tabindex') === '-1');
    homes.push(...root.querySelectorAll('main'));
  });
  const isUsable = (node: HTMLElement): boolean =>
    node.isConnected && !node.matches(':disabled, [hidden], [hidden] *');
  new MutationObserver(() => {
    const home = homes.find(isUsable);
    if (!home || home === (parked ?? homes[0])) return;
    parked = home;
    home.focus({ preventScroll: true });
  }).observe(root, { subtree: true, childList: true, attributeFilter: ['disabled', 'hidden'] });
}
