/** `dist.js VERSION FOLDER`: from the glue in `package/generated` to the npm tarball and the page. */

import { packPackage } from "./package.js";
import { buildPage } from "./page.js";

const [version, folder] = process.argv.slice(2);
if (version === undefined || folder === undefined) throw new Error("usage: dist.js VERSION FOLDER");
packPackage(version, folder);
await buildPage(folder);
