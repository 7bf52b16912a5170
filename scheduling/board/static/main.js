// The page starts here. The server holds the work and all rules; these modules show and ask.

import { startChart } from "./chart.js";
import { startColours } from "./colours.js";
import { startComparison } from "./comparison.js";
import { startControls } from "./controls.js";
import { startFindings } from "./findings.js";
import { startHandouts } from "./handouts.js";
import { startInput } from "./input.js";
import { startKeys } from "./keys.js";
import { startOrders } from "./orders.js";
import { startPointer } from "./pointer.js";
import { connect } from "./server.js";
import { startStep } from "./step.js";
import { startWhatIfs } from "./what-ifs.js";

// The controls come first: they show the page that the chart then measures.
startControls();
startInput();
startColours();
startChart();
startPointer();
startKeys();
startFindings();
startStep();
startComparison();
startOrders();
startWhatIfs();
startHandouts();
connect();
