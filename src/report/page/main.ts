// The script inside report.html. The figures are whole without it; it adds the controls.
import { connectFieldMap } from './fieldMapControls.js';
import { connectSaveButton } from './saveButton.js';

for (const figure of document.querySelectorAll('figure')) {
  connectSaveButton(figure);
  connectFieldMap(figure);
}
document.body.classList.add('scripted');
