import { render } from 'preact';
import { Workbench } from './model/workbench.js';
import { App } from './views/app.js';
import './styles/base.css';
import './styles/layout.css';
import './styles/tools.css';
import './styles/memory.css';

render(<App workbench={new Workbench()} />, document.getElementById('app') as HTMLElement);
