import { render } from 'preact';
import { ignoreDoubleClicks } from './double-click.js';
import { keepFocus } from './focus.js';
import { Workbench } from './model/workbench.js';
import { App } from './views/app.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/tools.css';
import './styles/memory.css';
import './styles/card.css';

const root = document.getElementById('app') as HTMLElement;
render(<App workbench={new Workbench()} />, root);
keepFocus(root);
ignoreDoubleClicks(root);
