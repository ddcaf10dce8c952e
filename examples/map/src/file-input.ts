/** Hears of each file that the user picks, or drops anywhere on the page. */
export function listenForFiles(input: HTMLInputElement, open: (file: File) => void): void {
  const showTarget = (isShown: boolean): boolean => document.body.classList.toggle('dropping', isShown);
  input.addEventListener('change', () => {
    const file = input.files?.[0];
    // Otherwise picking the same file again would be no change.
    input.value = '';
    if (file) open(file);
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    showTarget(true);
  });
  addEventListener('dragleave', () => showTarget(false));
  addEventListener('drop', (event) => {
    event.preventDefault();
    showTarget(false);
    const file = event.dataTransfer?.files[0];
    if (file) open(file);
  });
}
