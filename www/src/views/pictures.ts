// All that is loaded after the first verdict: the panel with its views, and the rest of the editor.

import { addStyles } from "../styles/adopt.ts";
import panel from "./panel.css?inline";
import pictures from "./pictures.css?inline";
import views from "./views.css?inline";

export { assistance } from "../editor/assistance.ts";
export { Panel } from "./panel.tsx";

addStyles(panel, views, pictures);
