import { readData, readDraws } from "./data.js";
import { Explorer } from "./explorer.js";
import { closeFolds } from "./folds.js";

closeFolds();
// An older browser keeps the note that stands in the explorer's place.
if ("DecompressionStream" in globalThis) new Explorer(readData(), await readDraws()).start();
