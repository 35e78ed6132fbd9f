/**
 * The first click of a double click often puts another button under the pointer, such as Cancel or
 * Insert. So only the first one counts.
 */
export function ignoreDoubleClicks(root: HTMLElement): void {
  const ignore = (event: MouseEvent): void => {
    if (event.detail < 2 || !(event.target as Element).closest('button')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  root.addEventListener('click', ignore, { capture: true });
}
