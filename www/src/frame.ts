// The entry of embed.html: one playground that fills a frame. The link is after `#`, and the element's attributes
// are the query.

import { mountFrame } from "./embed/mount.tsx";

mountFrame(document.body.appendChild(document.createElement("main")));
