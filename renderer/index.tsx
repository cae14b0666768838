import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/controls.css";
import { render } from "preact";
import { followEngine } from "./engine/state.js";
import { acceptDroppedFiles } from "./import/file-drop.js";
import { App } from "./shell/app.js";

followEngine();
acceptDroppedFiles();
render(<App />, document.body);
