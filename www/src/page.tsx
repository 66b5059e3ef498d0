// The entry of the full page.

import { render } from "preact";
import { App } from "./page/app.tsx";
import { Desk } from "./page/desk.ts";
import { addStyles, adoptBlockedStyles, adoptStyles } from "./styles/adopt.ts";

const desk = new Desk();
adoptStyles(document);
adoptBlockedStyles();
addStyles("body { height: 100dvh; margin: 0; }");
void desk.start();
render(<App desk={desk} />, document.body);
