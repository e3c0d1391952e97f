// What every overview does: lighting up a discipline, searching, the arrow keys, fitting the screen and printing.

import "./keys.js";
import "./pointing.js";
import "./printing.js";
import "./search.js";
import "./width.js";
